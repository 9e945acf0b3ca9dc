//! Reading on after a syntax error, so that one pass reports several.
//!
//! The grammar stops at a mistake. It is started again at the next arm, entry or section, on the
//! rest of the text, so a part without a mistake is read once.

use super::cases::Cases;
use super::errors::{Context, Failure, Resumption};
use super::{Grammar, Rule};
use crate::compile::Findings;
use crate::tokens::{Tokens, declares, defines};
use pest::Parser;
use pest::error::Error;
use unfold_syntax::{Diagnostic, limits};

/// How often the grammar is started again. Not every start ends in an error that is reported.
const STARTS: usize = 10 * limits::DIAGNOSTICS;

struct Reader<'a> {
    tokens: &'a Tokens<'a>,
    cases: Cases,
    /// The token that `context` is about.
    at: usize,
    context: Context<'a>,
    /// Whether this section has had an entry of the wrong kind, perhaps for a missing keyword.
    is_mixed: bool,
    /// The reserved words that are known to be used as names.
    misused: Vec<&'a str>,
}

/// The error for a text of which only the first mistake is wanted.
pub fn first_error(text: &str, stop: &Error<Rule>) -> Diagnostic {
    let tokens = Tokens::of(text);
    Reader::new(&tokens).failure(0, stop).explain().0
}

/// Reports `first`, where the grammar has stopped in a file, and the mistakes after it.
pub fn report_errors(text: &str, first: Error<Rule>, findings: &mut Findings) {
    let tokens = Tokens::of(text);
    let mut reader = Reader::new(&tokens);
    reader.recover(0, &first, findings);
    for _ in 0..STARTS {
        let (rule, from) = (reader.rule(), reader.at);
        if findings.report.is_full() || from == tokens.count() && rule != Rule::from_arm {
            return;
        }
        let offset = tokens.span(from).start;
        match Grammar::parse(rule, &text[offset..]) {
            Ok(mut pairs) if rule == Rule::from_arm => {
                let esac = pairs.next_back().expect("the arms end with `esac`");
                reader.advance(tokens.at_byte(offset + esac.as_span().end()));
                reader.skip();
            }
            Ok(_) => return,
            Err(stop) => reader.recover(offset, &stop, findings),
        }
        if (reader.rule(), reader.at) == (rule, from) {
            reader.advance(from + 1);
            reader.skip();
        }
    }
}

impl<'a> Reader<'a> {
    fn new(tokens: &'a Tokens<'a>) -> Self {
        let (cases, context) = (Cases::of(tokens), Context::default());
        Self { tokens, cases, at: 0, context, is_mixed: false, misused: Vec::new() }
    }

    /// Moves to where the grammar has stopped, which had the text from `offset` on.
    fn failure<'b>(&'b mut self, offset: usize, stop: &'b Error<Rule>) -> Failure<'b> {
        let (byte, expected) = super::errors::stopping_place(stop);
        self.advance(self.tokens.at_byte(offset + byte));
        let Self { tokens, cases, at, context, .. } = self;
        Failure { tokens, cases, at: *at, context, expected }
    }

    /// Reports a mistake, unless it follows from an earlier one, and moves to where reading goes on.
    fn recover(&mut self, offset: usize, stop: &Error<Rule>, findings: &mut Findings) {
        let (error, resumption) = self.failure(offset, stop).explain();
        let is_known = |word| self.misused.contains(&word);
        if is_known(self.tokens.word(self.at)) || is_known(self.tokens.previous(self.at)) {
            return self.skip();
        }
        let is_needless = match resumption {
            Resumption::AsOtherEntry => std::mem::replace(&mut self.is_mixed, true),
            // The grammar of arms does not know that a constraint may end without a `;`.
            _ => self.tokens.previous(self.at) == "esac" && self.is_complete(),
        };
        if !is_needless {
            findings.add(error);
        }
        let context = &mut self.context;
        match resumption {
            Resumption::Later => return self.skip(),
            Resumption::WithoutWord(word) => {
                self.misused.push(self.tokens.word(word));
                return self.skip();
            }
            Resumption::AfterCase => {
                self.close_case();
                return self.skip();
            }
            Resumption::After(at) => {
                self.at = at;
                return self.skip();
            }
            Resumption::At(at) => self.at = at,
            Resumption::InCase(case) => context.open.push(case),
            Resumption::InSection(section, at) => {
                (context.section, self.at) = (section, at);
                context.open.clear();
            }
            Resumption::AsOtherEntry => {
                context.section = if declares(context.section) { "ASSIGN" } else { "VAR" };
                self.at = context.item;
            }
            Resumption::OutsideCases(at) => {
                context.open.clear();
                self.at = at;
            }
        }
        self.context.item = self.at;
        if !self.takes_item() {
            self.skip();
        }
    }

    /// Whether a section that has no entries ends here.
    fn is_complete(&self) -> bool {
        !self.takes_item() && self.context.open.is_empty() && self.tokens.ends_section(self.at)
    }

    fn is_in_case(&self) -> bool {
        self.context.open.last().is_some_and(|&open| !self.is_bracket(open))
    }

    fn is_bracket(&self, at: usize) -> bool {
        ["(", "[", "{"].contains(&self.tokens.word(at))
    }

    /// Whether an arm or an entry may stand here.
    fn takes_item(&self) -> bool {
        self.rule() != Rule::from_section
    }

    fn rule(&self) -> Rule {
        match self.context.section {
            _ if self.is_in_case() => Rule::from_arm,
            section if declares(section) => Rule::from_declaration,
            section if defines(section) => Rule::from_definition,
            _ => Rule::from_section,
        }
    }

    fn close_brackets(&mut self) {
        while !self.is_in_case() && self.context.open.pop().is_some() {}
    }

    fn close_case(&mut self) {
        self.close_brackets();
        self.context.open.pop();
    }

    fn advance(&mut self, to: usize) {
        for at in self.at..to.min(self.tokens.count()) {
            self.at = at + 1;
            match self.tokens.word(at) {
                "(" | "[" | "{" => self.context.open.push(at),
                ")" | "]" | "}" if !self.is_in_case() => drop(self.context.open.pop()),
                "case" => {
                    self.context.open.push(at);
                    self.context.item = at + 1;
                }
                "esac" => self.close_case(),
                ";" => self.context.item = at + 1,
                section if self.tokens.starts_section(at) => {
                    self.context = Context { section, open: Vec::new(), item: at + 1 };
                    self.is_mixed = false;
                }
                _ => {}
            }
        }
    }

    /// Passes over the rest of an arm, an entry or a section.
    fn skip(&mut self) {
        while !self.tokens.ends_section(self.at) {
            if self.tokens.starts_remark(self.at) {
                self.at = self.tokens.next_line(self.at);
                continue;
            }
            let (word, next) = (self.tokens.word(self.at), self.at + 1);
            self.advance(next);
            // Within a line, it may stand for a comma.
            if word == ";" && (self.tokens.starts_line(next) || self.tokens.starts_remark(next)) {
                self.close_brackets();
            }
            let ends_item = match word {
                "case" => ![":", ",", "}", ";", ")", "="].contains(&self.tokens.word(next)),
                ";" if self.context.open.is_empty() => self.cases.unopened(next).is_none(),
                ";" => self.is_in_case(),
                _ => false,
            };
            if ends_item && self.takes_item() {
                return;
            }
        }
        self.context = Context { item: self.at, ..Context::default() };
    }
}
