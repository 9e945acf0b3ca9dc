//! Syntax errors in the words of the language, with the likely cause.

use super::Rule;
use super::cases::Cases;
use super::words::{
    FOREIGN, is_reserved, operators_apart, refuse_unsupported, refuse_word_array, without_width,
};
use crate::Result;
use crate::tokens::{Tokens, declares, defines};
use pest::error::{Error, ErrorVariant, InputLocation};
use unfold_syntax::smv::{CTL_OPERATORS, LTL_OPERATORS, SECTIONS, WORDS, is_name};
use unfold_syntax::{Diagnostic, Edit, Span, nearest, shown};

/// What stands around a token. Numbers are those of tokens.
#[derive(Default)]
pub struct Context<'a> {
    /// The keyword of its section.
    pub section: &'a str,
    /// The brackets and each `case` that are open, outermost first.
    pub open: Vec<usize>,
    /// Where the latest entry or arm starts.
    pub item: usize,
}

/// How to read on after a mistake, so that it is not reported again in other words.
pub enum Resumption {
    /// At the next arm, entry or section.
    Later,
    /// The same, and this reserved word is from now on known to be meant as a name.
    WithoutWord(usize),
    /// The same, once the innermost `case` is closed.
    AfterCase,
    /// The same, from this token on.
    After(usize),
    /// An arm or an entry starts at this token.
    At(usize),
    /// Here, as if this token were `case`.
    InCase(usize),
    /// At this token, as if the keyword stood before it.
    InSection(&'static str, usize),
    /// At this entry again: as a declaration if it was to be an assignment, and the other way round.
    AsOtherEntry,
    /// At this token, with every `case` closed.
    OutsideCases(usize),
}

pub type Explanation = (Diagnostic, Resumption);

/// The place where the grammar got no further.
pub struct Failure<'a> {
    pub tokens: &'a Tokens<'a>,
    pub cases: &'a Cases,
    /// The token there; empty at the end.
    pub at: usize,
    pub context: &'a Context<'a>,
    pub expected: &'a [Rule],
}

/// The byte at which the grammar has stopped, and what it expected there.
pub fn stopping_place(stop: &Error<Rule>) -> (usize, &[Rule]) {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = stop.location;
    match &stop.variant {
        ErrorVariant::ParsingError { positives, .. } => (at, positives),
        ErrorVariant::CustomError { .. } => (at, &[]),
    }
}

impl Failure<'_> {
    pub fn explain(&self) -> Explanation {
        let later = |error| (error, Resumption::Later);
        (self.foreign_comment())
            .or_else(|| self.unsupported().err().map(|error| later(*error)))
            .or_else(|| self.foreign().map(later))
            .or_else(|| self.broken_opening().or_else(|| self.broken_closing()))
            .or_else(|| self.glued_operator().or_else(|| self.bad_index()).map(later))
            .or_else(|| self.misspelt_keyword(self.at.checked_sub(1)?))
            .or_else(|| self.misplaced_entry())
            .or_else(|| self.misused_word().map(later))
            .or_else(|| self.reserved_name())
            .or_else(|| self.missing_semicolon())
            .or_else(|| self.misspelt_keyword(self.at))
            .unwrap_or_else(|| later(self.unexpected()))
    }

    pub(super) fn token(&self) -> &str {
        self.tokens.word(self.at)
    }

    pub(super) fn found(&self) -> Span {
        self.tokens.span(self.at)
    }

    /// The token before the one found, with its place.
    pub(super) fn previous(&self) -> (&str, Span) {
        (self.tokens.previous(self.at), self.tokens.span(self.at.wrapping_sub(1)))
    }

    fn here(&self, message: &str) -> Diagnostic {
        Diagnostic::error(self.found(), message)
    }

    pub(super) fn expects(&self, rule: Rule) -> bool {
        self.expected.contains(&rule)
    }

    /// The innermost bracket or `case` that is still open.
    fn opener(&self) -> Option<(&str, usize)> {
        self.context.open.last().map(|&at| (self.tokens.word(at), at))
    }

    /// Where `sign` stands, if it is the token found or has that as a part.
    fn locate(&self, sign: &str) -> Option<Span> {
        let found = self.found();
        let starts = found.start.saturating_sub(sign.len() - 1)..=found.start;
        let span = |start| start..start + sign.len();
        match is_name(sign) {
            true => (self.token() == sign).then_some(found),
            false => starts.map(span).find(|span| self.tokens.text.get(span.clone()) == Some(sign)),
        }
    }

    fn unsupported(&self) -> Result<()> {
        if (self.previous().0, self.token()) == ("array", "word") {
            refuse_word_array(&self.found())?;
        }
        refuse_unsupported(self.token(), &self.found())?;
        let (previous, span) = self.previous();
        refuse_unsupported(previous, &span)
    }

    /// A comment as other languages write it. Its words are then passed over.
    fn foreign_comment(&self) -> Option<Explanation> {
        let tokens = self.tokens;
        let (sign, span) =
            ["//", "/*", "%", "#"].into_iter().find_map(|sign| Some((sign, self.locate(sign)?)))?;
        let start = tokens.at_byte(span.start);
        let mut end = tokens.next_line(start);
        let error = match sign {
            "%" if self.is_remainder(end) => return None,
            "#" => Diagnostic::error(span, "Unfold runs no preprocessor.")
                .with_hint("A comment starts with `--`."),
            "/*" => {
                let error = Diagnostic::error(span.clone(), "SMV writes `/* … */` as `/-- … --/`.");
                let Some(length) = tokens.text[span.end..].find("*/") else {
                    return Some((error, Resumption::OutsideCases(tokens.count())));
                };
                let close = span.end + length..span.end + length + 2;
                end = tokens.at_byte(close.end);
                let edits = [(span, "/--"), (close, "--/")];
                let edits = edits.map(|(span, text)| Edit { span, text: text.into() });
                error.with_fix("Change to /-- … --/", edits.into())
            }
            _ => Diagnostic::error(span, format!("A comment starts with `--`, not with `{sign}`."))
                .with_replacement("--"),
        };
        let resumption = match start == self.context.item {
            true => Resumption::At(end),
            false => Resumption::After(end),
        };
        Some((error, resumption))
    }

    /// Whether the `%` that was found stands between two operands. Its line goes up to `end`.
    fn is_remainder(&self, end: usize) -> bool {
        let is_plain = |at| is_name(self.tokens.word(at)) && !is_reserved(self.tokens.word(at));
        let is_prose = self.at + 2 < end && is_plain(self.at + 1) && is_plain(self.at + 2);
        self.expects(Rule::infix) && !is_prose
    }

    fn foreign(&self) -> Option<Diagnostic> {
        let located = FOREIGN.iter().filter_map(|&(sign, own)| Some((self.locate(sign)?, own)));
        let (span, own) = located.max_by_key(|(span, _)| span.len())?;
        let text = self.tokens.text;
        let message = match &text[span.clone()] {
            "%" => "SMV writes the remainder of a division with `mod`, not with `%`.".into(),
            sign => format!("SMV writes {} as `{own}`.", shown(sign)),
        };
        // A name would take in a word, or the `-` of `->`.
        let space = |is_needed: bool| if is_needed { " " } else { "" };
        let touches = |c: char| !c.is_whitespace();
        let before = space((is_name(own) || own == "->") && text[..span.start].ends_with(touches));
        let after = space(is_name(own) && text[span.end..].starts_with(touches));
        let edit = Edit { span: span.clone(), text: format!("{before}{own}{after}") };
        Some(Diagnostic::error(span, message).with_fix(format!("Change to {own}"), vec![edit]))
    }

    /// `AGEF p`, `pU q` and `p Uq`.
    fn glued_operator(&self) -> Option<Diagnostic> {
        let (token, (previous, previous_span)) = (self.token(), self.previous());
        let apart = |span: Span, text: &str| {
            Some(Diagnostic::error(span, "Temporal operators stand apart.").with_replacement(text))
        };
        if !self.expects(Rule::infix)
            || is_reserved(previous) && operators_apart(previous).is_some()
        {
            return None;
        } else if let Some(operators) = operators_apart(previous) {
            return apart(previous_span, &operators);
        }
        let is_formula = self.context.section.is_empty() || self.context.section.ends_with("SPEC");
        let is_word = |word: &str| is_name(word) && !is_reserved(word);
        let has_no_capital = |word: &str| !word.contains(|c: char| c.is_ascii_uppercase());
        match (previous.strip_suffix('U'), token.strip_prefix('U')) {
            _ if !is_formula || self.tokens.starts_line(self.at) => None,
            (Some(left), _) if is_word(left) && has_no_capital(left) => {
                apart(previous_span, &format!("{left} U"))
            }
            (_, Some(right)) if is_word(right) && has_no_capital(right) => {
                apart(self.found(), &format!("U {right}"))
            }
            _ => None,
        }
    }

    /// A mistake between the square brackets that follow a name.
    fn bad_index(&self) -> Option<Diagnostic> {
        let (_, open) = self.opener().filter(|(opener, _)| *opener == "[")?;
        let array = self.tokens.previous(open);
        if !(is_name(array) && !is_reserved(array) || array == "]") {
            return None;
        }
        let up_to = |last| self.tokens.span(open).start..self.tokens.span(last).end;
        Some(match self.token() {
            "]" if open + 1 == self.at => {
                Diagnostic::error(up_to(self.at), "An index is missing between these brackets.")
            }
            "," => self
                .here("Each index has brackets of its own, as in `a[i][j]`.")
                .with_replacement("]["),
            _ => return None,
        })
    }

    fn misspelt_keyword(&self, at: usize) -> Option<Explanation> {
        let word = self.tokens.word(at);
        let meant = nearest(word, SECTIONS)
            .filter(|section| section.len() > 3 || section.eq_ignore_ascii_case(word))
            .filter(|_| !is_reserved(word) && self.tokens.starts_line(at))?;
        let message = format!("{} is not a keyword. Did you mean `{meant}`?", shown(word));
        let error = Diagnostic::error(self.tokens.span(at), message).with_replacement(meant);
        // A keyword is followed by no sign, so this may be an entry that starts with a name.
        let is_entry = [":", "=", ".", "[", ";"].contains(&self.tokens.word(at + 1));
        (!is_entry).then_some((error, Resumption::InSection(meant, at + 1)))
    }

    /// An assignment among declarations, or the other way round.
    fn misplaced_entry(&self) -> Option<Explanation> {
        let Context { section, open, item } = self.context;
        if self.token() != ":" || !open.is_empty() {
            return None;
        }
        let error = if declares(section) && self.expects(Rule::colon) {
            self.here("A `VAR` section only declares variables, as in `x : boolean;`.")
                .with_hint("Assignments stand after `ASSIGN`, and definitions after `DEFINE`.")
        } else if !defines(section) || !self.expects(Rule::becomes) {
            return None;
        } else if ["init", "next"].contains(&self.tokens.word(*item)) {
            let error = self.here("An assignment is written with `:=`.");
            return Some((error.with_replacement(":="), Resumption::Later));
        } else if *section == "ASSIGN" {
            self.here("Expected `:=`, but found `:`.")
                .with_hint("A declaration, as in `x : boolean;`, stands after `VAR`.")
        } else {
            self.here("A definition is written with `:=`.").with_replacement(":=")
        };
        Some((error, Resumption::AsOtherEntry))
    }

    fn misused_word(&self) -> Option<Diagnostic> {
        let (token, following) = (self.token(), self.tokens.word(self.at + 1));
        Some(match token {
            _ if token.starts_with("/--") => self.here("This comment is never closed with `--/`."),
            "esac" if self.previous().0 == "case" => self
                .here("A `case` needs at least one arm.")
                .with_hint("An arm is `condition : value;`."),
            "=" if declares(self.context.section) && self.expects(Rule::colon) => self
                .here("A declaration is written with `:`, as in `x : 0..7;`.")
                .with_replacement(":"),
            _ if self.expects(Rule::extremum)
                || self.expects(Rule::open_square) && self.context.section == "COMPUTE" =>
            {
                self.here("`COMPUTE` takes `MIN [start, end]` or `MAX [start, end]`.")
            }
            _ if self.expects(Rule::open_square) => without_width(self.previous().1),
            _ if self.expects(Rule::word_word)
                && ["signed", "unsigned"].contains(&self.previous().0) =>
            {
                without_width(self.previous().1)
            }
            "W" if self.expects(Rule::infix) => self
                .here("SMV has no weak until.")
                .with_hint("`p W q` is `(p U q) | G p`, and `A [p W q]` is `!E [!q U !p & !q]`."),
            "A" | "E" if following == "(" => {
                self.here("CTL's until has square brackets.").with_hint("Write `A [p U q]`.")
            }
            "A" | "E" if ["X", "F", "G"].contains(&following) => Diagnostic::error(
                self.found().start..self.tokens.span(self.at + 1).end,
                "A CTL operator is one word.",
            )
            .with_replacement(&format!("{token}{following}")),
            "=" if self.expects(Rule::becomes) => self
                .here("An assignment or a definition is written with `:=`.")
                .with_replacement(":="),
            _ => return None,
        })
    }

    fn reserved_name(&self) -> Option<Explanation> {
        let (token, (previous, _)) = (self.token(), self.previous());
        let is_declaring = declares(self.context.section);
        let is_operator = CTL_OPERATORS.contains(&previous) || LTL_OPERATORS.contains(&previous);
        let is_keyword = |at| SECTIONS.contains(&self.tokens.word(at));
        let is_misused = |at| is_keyword(at) && !self.tokens.starts_section(at);
        // These are names to the grammar, so it has stopped for another reason.
        let is_read = WORDS.contains(&token) && self.expects(Rule::infix);
        let at = match token {
            _ if is_misused(self.at) => self.at,
            _ if is_reserved(token)
                && (is_declaring || self.expects(Rule::name))
                && !is_keyword(self.at)
                && !is_read
                && !(is_declaring && ["boolean", "array", "process"].contains(&token))
                && token != "esac" =>
            {
                self.at
            }
            _ if is_operator && (is_declaring || !is_name(token) && !token.is_empty()) => {
                self.at - 1
            }
            _ if is_misused(self.at.wrapping_sub(1)) && token == ":" => self.at - 1,
            _ => return None,
        };
        let word = shown(self.tokens.word(at));
        let message = format!("{word} is a reserved word, so it cannot be a name.");
        let error = Diagnostic::error(self.tokens.span(at), message);
        Some((error.with_hint("Choose another name."), Resumption::WithoutWord(at)))
    }

    fn missing_semicolon(&self) -> Option<Explanation> {
        let (tokens, (previous, span)) = (self.tokens, self.previous());
        let is_last = self.token() == "esac" || tokens.ends_section(self.at);
        if !self.expects(Rule::semicolon)
            || self.expects(Rule::EOI)
            || !is_last && !tokens.starts_line(self.at)
        {
            return None;
        }
        let message = format!("A `;` is missing after {}.", shown(previous));
        let insertion = vec![Edit::insert(span.end, ";")];
        let error = Diagnostic::error(span, message).with_fix("Add ;", insertion);
        // What follows may also be the rest of an expression that lacks an operator.
        let mut rest = (self.at..tokens.count()).map(|at| tokens.word(at));
        let is_assignment = self.opener().is_none() && ["init", "next"].contains(&self.token());
        let is_item =
            is_last || is_assignment || rest.find(|word| [":", ";"].contains(word)) == Some(":");
        Some((error, if is_item { Resumption::At(self.at) } else { Resumption::Later }))
    }

    fn unexpected(&self) -> Diagnostic {
        let token = self.token();
        let found = if token.is_empty() { "the end".into() } else { shown(token) };
        let ends_section = token.is_empty() || SECTIONS.contains(&token);
        let is_between_sections = self.expects(Rule::EOI);
        let closer = [(Rule::close, ")"), (Rule::close_square, "]"), (Rule::close_brace, "}")]
            .into_iter()
            .chain(ends_section.then_some((Rule::esac_word, "esac")))
            .find(|&(rule, _)| self.expects(rule));
        if let Some(((_, closer), (opener, open))) = closer.zip(self.opener())
            && (ends_section || token == ";")
        {
            let message = format!("This {} is never closed.", shown(opener));
            return Diagnostic::error(self.tokens.span(open), message)
                .with_hint(format!("The `{closer}` is missing before {found}."));
        }
        let named = [
            (Rule::colon, "`:`"),
            (Rule::becomes, "`:=`"),
            (Rule::of_word, "`of`"),
            (Rule::semicolon, "`;`"),
            (Rule::comma, "`,`"),
            (Rule::close, "`)`"),
            (Rule::close_square, "`]`"),
            (Rule::close_brace, "`}`"),
            (Rule::esac_word, "`esac`"),
            (Rule::infix, "an operator"),
            (Rule::prefix, "an expression"),
            (Rule::expression, "an expression"),
        ];
        let wanted =
            Vec::from_iter(named.iter().filter(|token| self.expects(token.0)).map(|token| token.1));
        let message = match &wanted[..] {
            _ if [")", "]", "}", "esac"].contains(&token) && self.opener().is_none() => {
                format!("This {found} closes nothing.")
            }
            _ if token.is_empty() && self.expects(Rule::prefix) => {
                "An expression is missing at the end.".into()
            }
            [] if self.at == 0 => format!("Expected `MODULE main`, but found {found}."),
            [] if is_between_sections => format!(
                "Expected an entry or a keyword such as `VAR` or `ASSIGN`, but found {found}."
            ),
            [] => format!("Expected a name, but found {found}."),
            _ => format!("Expected {}, but found {found}.", wanted.join(" or ")),
        };
        let error = self.here(&message);
        match (token, self.context.section) {
            ("(", "DEFINE") => error.with_hint("A definition has no parameters."),
            (":", "INIT" | "TRANS" | "INVAR") => {
                error.with_hint("A constraint compares with `=`. `:=` belongs after `ASSIGN`.")
            }
            _ => error,
        }
    }
}
