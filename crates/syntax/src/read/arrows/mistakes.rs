//! What to say about a line that is no statement.
//!
//! Each guess looks for one kind of mistake. A repair is offered only if it makes the line right.

use super::keywords::{UNDECLARED, is_declaration, keyword_hint, meant_keyword};
use super::lexeme::{Kind, Lexeme, MOST_LEXEMES, lexemes};
use super::statement::{Body, Statement};
use crate::name::shown;
use crate::read::token::Token;
use crate::{Diagnostic, Edit, Span, read_formula};
use unfold_logic::Logic;

const STATEMENTS: &str =
    "A line is `a -> b`, `a: p, q`, `-> a`, `fair p` or `check EF p`. A comment starts with `%`.";

struct Line<'a> {
    text: &'a str,
    span: Span,
    lexemes: Vec<Lexeme>,
}

/// The error for `text[span]`, a line without its comment.
pub(super) fn explain(text: &str, span: Span) -> Diagnostic {
    let line = Line { text, lexemes: lexemes(text, span.clone()).collect(), span };
    let guesses = [
        Line::unclosed,
        Line::foreign_comment,
        Line::list_marker,
        Line::keyword,
        Line::set_notation,
        Line::bare_formula,
        Line::several_sources,
        Line::first_misfit,
    ];
    let is_whole = line.lexemes.len() < MOST_LEXEMES;
    guesses.into_iter().filter(|_| is_whole).find_map(|guess| guess(&line)).unwrap_or_else(|| {
        Diagnostic::error(line.span, "This line is not a statement.").with_hint(STATEMENTS)
    })
}

/// Whether `text` is statements alone, with formulas that can be read.
fn is_right(text: &str) -> bool {
    Statement::all(text).all(|statement| match statement.body {
        Body::Mistake => false,
        Body::Fair(formula) | Body::Check(formula) => {
            read_formula(&text[formula], None).value.is_some()
        }
        _ => true,
    })
}

impl Line<'_> {
    /// The text of a lexeme; empty past the last.
    fn word(&self, at: usize) -> &str {
        self.lexemes.get(at).map_or("", |lexeme| &self.text[lexeme.span.clone()])
    }

    fn is(&self, at: usize, kind: Kind) -> bool {
        self.lexemes.get(at).is_some_and(|lexeme| lexeme.kind == kind)
    }

    fn start(&self, at: usize) -> usize {
        self.lexemes.get(at).map_or(self.span.end, |lexeme| lexeme.span.start)
    }

    /// The line from a lexeme on.
    fn rest(&self, at: usize) -> &str {
        &self.text[self.start(at)..self.span.end]
    }

    fn error(&self, at: usize, message: impl Into<String>) -> Diagnostic {
        let span = self.lexemes.get(at).map_or(&self.span, |lexeme| &lexeme.span);
        Diagnostic::error(span.clone(), message)
    }

    /// `error` with a fix, if these edits make the line right.
    fn repaired(&self, error: Diagnostic, label: &str, edits: Vec<Edit>) -> Diagnostic {
        let within = |edit: &Edit| {
            Edit::replace(
                edit.span.start - self.span.start..edit.span.end - self.span.start,
                &edit.text,
            )
        };
        let line = Edit::apply(&Vec::from_iter(edits.iter().map(within)), self.rest(0));
        if self.start(0) == self.span.start && is_right(&line) {
            error.with_fix(label, edits)
        } else {
            error
        }
    }

    /// The same, for a new text of the line up to a lexeme.
    fn rewritten(&self, error: Diagnostic, label: &str, until: usize, text: String) -> Diagnostic {
        self.repaired(error, label, vec![Edit::replace(self.span.start..self.start(until), text)])
    }

    fn unclosed(&self) -> Option<Diagnostic> {
        let quote = self.lexemes.iter().find(|lexeme| lexeme.kind == Kind::OpenQuote);
        let mut places = [self.span.start].into_iter().chain(quote.map(|quote| quote.span.start));
        places.find_map(|at| Token::at(self.text, at).unclosed(self.text))
    }

    fn foreign_comment(&self) -> Option<Diagnostic> {
        let is_sign = |&at: &usize| self.word(at) == "#" || at == 0 && self.word(at) == "--";
        let at = (0..self.lexemes.len()).find(is_sign)?;
        let error = self.error(at, format!("`{}` does not start a comment.", self.word(at)));
        Some(error.with_hint("A comment starts with `%`.").with_replacement("%"))
    }

    /// `- a -> b` and `1. a -> b`, from a list on a slide.
    fn list_marker(&self) -> Option<Diagnostic> {
        let is_number = self.word(0).bytes().all(|byte| byte.is_ascii_digit())
            && matches!(self.word(1), "." | ")");
        let rest =
            if is_number { 2 } else { matches!(self.word(0), "-" | "*" | "•").then_some(1)? };
        let error = self
            .error(0, "A statement has no bullet or number before it.")
            .with_hint("Remove it. An initial state is marked `-> a`.");
        Some(self.rewritten(error, "Remove it", rest, String::new()))
            .filter(|error| error.fix.is_some())
    }

    /// `start a`, `check: EF p`, `I = {a}`, `CTLSPEC AG p`.
    fn keyword(&self) -> Option<Diagnostic> {
        let keyword = meant_keyword(self.word(0)).filter(|_| !self.is(1, Kind::Arrow))?;
        let is_noun = self.word(1).eq_ignore_ascii_case("state")
            || self.word(1).eq_ignore_ascii_case("states");
        let sign = 1 + usize::from(is_noun);
        let rest = sign + usize::from(matches!(self.word(sign), ":" | "="));
        // States are often called `s0` or `i`.
        if self.word(0).len() <= 2 && (self.word(1) != "=" || self.word(0) == "s0") {
            return None;
        }
        let written = self.text[self.span.start..self.start(rest)].trim_end();
        let message = match rest < self.lexemes.len() {
            true if written == "initial" => return None,
            true => format!("{} does not start a statement.", shown(written)),
            false => format!("Something is missing after {}.", shown(written)),
        };
        let error = Diagnostic::error(self.span.start..self.span.start + written.len(), message);
        let error = error.with_hint(keyword_hint(keyword));
        let error =
            self.rewritten(error, &format!("Change to {keyword}"), rest, format!("{keyword} "));
        // With a colon, a mistake among a state's labels is likelier than an unusable keyword.
        Some(error).filter(|error| error.fix.is_some() || self.word(1) != ":" || keyword != "->")
    }

    /// `L(a) = {p}`, `a = {p}`, `S = {a, b}`, `R = {(a, b)}`.
    fn set_notation(&self) -> Option<Diagnostic> {
        let error = |message: &str, hint: &str| {
            Diagnostic::error(self.span.clone(), message).with_hint(hint)
        };
        let is_pair = |&at: &usize| {
            [self.word(at), self.word(at + 2), self.word(at + 4)] == ["(", ",", ")"]
                && self.is(at + 1, Kind::Name)
                && self.is(at + 3, Kind::Name)
        };
        let pairs: Vec<usize> = (0..self.lexemes.len()).filter(is_pair).collect();
        let all = self.lexemes.len();
        if let Some(&first) = pairs.first().filter(|&&at| at == 0 || self.word(at - 1) == "{") {
            let edge = |&at: &usize| format!("{} -> {}", self.word(at + 1), self.word(at + 3));
            let hint = format!("Write each on a line of its own: {}.", shown(&edge(&first)));
            let error = error("Edges are written as arrows, not as pairs.", &hint);
            let names = (first..all).filter(|&at| self.is(at, Kind::Name)).count();
            let lines: Vec<String> = pairs.iter().map(edge).collect();
            return Some(match names == 2 * pairs.len() {
                true => self.rewritten(error, "Write arrows", all, lines.join("\n")),
                false => error,
            });
        }
        if is_declaration(self.word(0))
            && (self.word(1) == "=" || self.word(0).len() > 2 && self.is(1, Kind::Name))
        {
            let error = error(UNDECLARED, "Remove this line, or make it a comment.");
            return Some(self.rewritten(error, "Make it a comment", 0, "% ".into()));
        }
        let is_applied = matches!(self.word(0), "L" | "l" | "label" | "labels" | "V" | "λ")
            && [self.word(1), self.word(3)] == ["(", ")"]
            && matches!(self.word(4), "=" | ":");
        let (state, rest) = match (self.word(1), self.word(2)) {
            _ if is_applied => (2, 5),
            ("=", "{" | "∅") => (0, 2),
            ("{", _) => (0, 1),
            _ => return None,
        };
        let start = format!("{}: ", self.word(state));
        let example = shown(&format!("{start}{}", self.rest(rest)));
        let error =
            error("A state's atoms follow its name and a colon.", &format!("Write {example}."));
        Some(self.rewritten(error, "Write it with a colon", rest, start))
            .filter(|error| error.fix.is_some() || is_applied)
    }

    fn bare_formula(&self) -> Option<Diagnostic> {
        let formula = read_formula(self.rest(0), None).value?;
        let has_brackets = (0..self.lexemes.len()).any(|at| self.word(at) == "(");
        (formula.logic() != Logic::Propositional || has_brackets).then(|| {
            let error = Diagnostic::error(self.span.clone(), "This formula lacks its `check`.")
                .with_hint(format!("Write {}.", shown(&format!("check {}", self.rest(0)))));
            self.rewritten(error, "Add check", 0, "check ".into())
        })
    }

    /// `a, b -> c` and `a, b: p`.
    fn several_sources(&self) -> Option<Diagnostic> {
        let is_listed = |at: usize| self.is(at, Kind::Name) && self.word(at + 1) == ",";
        let last = (0..).step_by(2).find(|&at| !is_listed(at)).filter(|&last| last > 0)?;
        (self.is(last, Kind::Name)
            && (self.is(last + 1, Kind::Arrow) || self.word(last + 1) == ":"))
            .then(|| {
                let rest = &self.text[self.lexemes[last].span.end..self.span.end];
                let lines = (0..last).step_by(2).map(|at| format!("{}{rest}\n", self.word(at)));
                let error = self
                    .error(1, "A line starts with one state.")
                    .with_hint("Give each state a line of its own.");
                self.rewritten(error, "Split the line", last, lines.collect())
            })
    }

    /// Follows the statement that the line starts as, up to the first lexeme that does not fit.
    fn first_misfit(&self) -> Option<Diagnostic> {
        let is_initial =
            self.is(0, Kind::Arrow) || self.word(0) == "initial" && self.is(1, Kind::Name);
        let is_labels = self.is(0, Kind::Name) && self.word(1) == ":";
        if !is_initial && !is_labels && !self.is(1, Kind::Arrow) {
            return self.bad_start();
        }
        let (mut at, mut is_list) = (if is_initial { 1 } else { 2 }, false);
        loop {
            at += usize::from(self.word(at) == "{");
            if !self.is(at, Kind::Name) {
                return self.no_name(at, is_labels);
            }
            match self.word(at + 1) {
                "," => is_list = true,
                _ if self.is(at + 1, Kind::Arrow) && !is_list && !is_labels => {}
                _ => return self.no_comma(at + 1, is_labels),
            }
            at += 2;
        }
    }

    fn bad_start(&self) -> Option<Diagnostic> {
        let all = self.lexemes.len();
        if self.word(0) == "digraph" || all == 1 && self.word(0) == "}" {
            let error =
                Diagnostic::error(self.span.clone(), "Graphviz's frame is not part of a model.");
            return Some(self.rewritten(
                error.with_hint("Keep only the lines with arrows."),
                "Remove it",
                all,
                String::new(),
            ));
        }
        if self.is(0, Kind::Name) && self.is(1, Kind::NearArrow) || self.is(0, Kind::NearArrow) {
            return Some(self.near_arrow(usize::from(self.is(0, Kind::Name))));
        }
        let error = Diagnostic::error(self.span.clone(), "This line is not a statement.");
        if all == 1 && self.is(0, Kind::Name) {
            let name = self.word(0);
            let (labels, edge) = (shown(&format!("{name}:")), shown(&format!("{name} -> …")));
            return Some(error.with_hint(format!(
                "For a state, write {edge} or {labels}. A comment starts with `%`."
            )));
        }
        let words = (0..all).take_while(|&at| self.is(at, Kind::Name)).count();
        if words > 1 && (self.is(words, Kind::Arrow) || self.word(words) == ":") {
            return Some(self.name_in_parts(0..words));
        }
        (words > 1).then(|| {
            self.rewritten(error.with_hint(STATEMENTS), "Make it a comment", 0, "% ".into())
        })
    }

    fn near_arrow(&self, at: usize) -> Diagnostic {
        let sign = self.word(at);
        let error = self.error(at, format!("{} is not an arrow.", shown(sign)));
        let right =
            match (sign.starts_with(['<', '←', '⇔']), sign.ends_with(['>', '⇒', '⟹', '↦', '⇔']))
            {
                (true, true) => "<->",
                (false, true) => "->",
                (true, false) => {
                    let error = error.with_hint("Arrows point to the right: `a -> b`.");
                    let turned = format!("{} -> {}", self.word(2), self.word(0));
                    return match self.lexemes.len() {
                        3 => self.rewritten(error, "Turn it round", 3, turned),
                        _ => error,
                    };
                }
                (false, false) if at > 0 && self.rest(at + 1).contains('>') => {
                    return self.edge_label(at);
                }
                (false, false) => {
                    return error.with_hint(
                        "An edge is `a -> b`, or `a <-> b` for both ways. Atoms are `a: p, q`.",
                    );
                }
            };
        let edits = vec![Edit::replace(error.span.clone(), right)];
        self.repaired(
            error.with_hint(format!("Write `{right}`.")),
            &format!("Change to {right}"),
            edits,
        )
    }

    fn edge_label(&self, at: usize) -> Diagnostic {
        Diagnostic::error(self.start(at)..self.span.end, "An edge has no label.")
            .with_hint("Atoms belong to states, each on a line of its own: `b: p, q`. A remark starts with `%`.")
    }

    fn name_in_parts(&self, parts: Span) -> Diagnostic {
        let span = self.start(parts.start)..self.lexemes[parts.end - 1].span.end;
        let quoted = unfold_logic::quote_name(&self.text[span.clone()]).into_owned();
        let error = Diagnostic::error(
            span.clone(),
            format!("{} is not one name.", shown(&self.text[span.clone()])),
        )
        .with_hint(format!("A name with spaces or signs goes in quotes: {}.", shown(&quoted)));
        self.repaired(error, "Quote the name", vec![Edit::replace(span, quoted)])
    }

    /// A name is due at this lexeme.
    fn no_name(&self, at: usize, is_labels: bool) -> Option<Diagnostic> {
        let (before, found) = (self.word(at - 1), self.word(at));
        let remove = |span: Span| vec![Edit::replace(span, "")];
        Some(match found {
            "" | "}" | "," if before == "," || found == "," => {
                let error = self
                    .error(if found == "," { at } else { at - 1 }, "There is an extra `,` here.");
                let edits = remove(error.span.clone());
                self.repaired(
                    error.with_hint("Remove it. A statement ends with its line."),
                    "Remove it",
                    edits,
                )
            }
            "" if before == "{" => self.unclosed_braces(),
            "" => self
                .error(at - 1, format!("A state is missing after {}.", shown(before)))
                .with_hint("Write its name."),
            "[" | "(" => {
                let last = self.lexemes.len() - 1;
                let edits = [(at, "{"), (last, "}")]
                    .map(|(at, brace)| Edit::replace(self.lexemes[at].span.clone(), brace));
                let error = self
                    .error(at, "A list has curly brackets, or none.")
                    .with_hint("Write `a: p, q` or `a: {p, q}`.");
                match matches!(self.word(last), "]" | ")") {
                    true => self.repaired(error, "Use curly brackets", edits.into()),
                    false => error,
                }
            }
            "!" | "~" | "¬" | "-" if is_labels && self.is(at + 1, Kind::Name) => {
                let span = self.start(at)..self.lexemes[at + 1].span.end;
                let error = Diagnostic::error(
                    span.clone(),
                    "A state lists only the atoms that are true there.",
                )
                .with_hint("An atom that is not listed is false, so leave it out.");
                let start = if before == "," { self.start(at - 1) } else { span.start };
                let end = if before != "," && self.word(at + 2) == "," {
                    self.start(at + 3)
                } else {
                    span.end
                };
                self.repaired(error, "Remove it", remove(start..end))
            }
            _ => self.misplaced(at),
        })
    }

    fn unclosed_braces(&self) -> Diagnostic {
        let error = Diagnostic::error(
            self.span.end..self.span.end,
            "The line ends before its closing `}`.",
        );
        self.repaired(
            error.with_hint("Add `}`."),
            "Close the bracket",
            vec![Edit::insert(self.span.end, "}")],
        )
    }

    fn misplaced(&self, at: usize) -> Diagnostic {
        self.error(at, format!("{} cannot stand here.", shown(self.word(at)))).with_hint(STATEMENTS)
    }

    /// A name has just ended, and this lexeme cannot follow it.
    fn no_comma(&self, at: usize, is_labels: bool) -> Option<Diagnostic> {
        let (left, found) = (shown(self.word(at - 1)), self.word(at));
        let touches = |at: usize| {
            self.lexemes
                .get(at)
                .is_some_and(|next| next.span.start == self.lexemes[at - 1].span.end)
        };
        Some(match found {
            "" => self.unclosed_braces(),
            _ if self.is(at, Kind::Name) => {
                let gaps = (at..self.lexemes.len()).filter(|&at| self.is(at, Kind::Name) && self.is(at - 1, Kind::Name));
                let edits = gaps.map(|at| Edit::insert(self.lexemes[at - 1].span.end, ",")).collect();
                let error = self.error(at, format!("A comma is missing between {left} and {}.", shown(found)));
                self.repaired(error.with_hint("A name with a space goes in quotes."), "Add the comma", edits)
            }
            _ if self.is(at, Kind::Arrow) && is_labels => self.error(at, "A line has a state's atoms or its edges, not both.")
                .with_hint("Start a new line for the edges."),
            _ if self.is(at, Kind::Arrow) => self.error(at, "It is not clear which states this arrow leaves.")
                .with_hint("Only the last arrow of a line can have several states. Start a new line for it."),
            ":" | "[" | "{" if !is_labels => self.edge_label(at),
            "&" | "∧" if is_labels => {
                let error = self.error(at, "Atoms are listed with commas.").with_hint("Write `a: p, q`.");
                let signs = (at..self.lexemes.len()).filter(|&at| self.word(at) == found);
                let comma = |at: usize| Edit::replace(self.lexemes[at - 1].span.end..self.lexemes[at].span.end, ",");
                self.repaired(error, "Use commas", signs.map(comma).collect())
            }
            _ if self.is(at, Kind::NearArrow) && found != "=" && !is_labels => self.near_arrow(at),
            "}" => self.misplaced(at + usize::from(at + 1 < self.lexemes.len())),
            _ if touches(at) => {
                let goes_on = |&at: &usize| touches(at) && !matches!(self.word(at), "," | "}") && !self.is(at, Kind::Arrow);
                self.name_in_parts(at - 1..(at..).find(|at| !goes_on(at))?)
            }
            _ => self.misplaced(at),
        })
    }
}
