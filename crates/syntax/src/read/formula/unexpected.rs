//! What to say when a token cannot continue a formula.

use super::errors::{SYNONYMS, arity_of, closer, look_up, respelled};
use crate::name::shown;
use crate::read::token::{Token, TokenKind};
use crate::{Diagnostic, Edit};

/// What people try between two formulas, with the spelling that works.
const INFIXES: &[(&str, &str)] = &[
    ("and", "&"),
    ("or", "|"),
    ("imp", "->"),
    ("implies", "->"),
    ("iff", "<->"),
    ("u", "U"),
    ("w", "W"),
    ("r", "R"),
    ("s", "S"),
    ("t", "T"),
    ("until", "U"),
    ("since", "S"),
    ("release", "R"),
    ("v", "|"),
    ("^", "&"),
    ("*", "&"),
    ("·", "&"),
    ("+", "|"),
    (";", "|"),
    (">", "->"),
    ("-->", "->"),
    ("==>", "->"),
    ("⊃", "->"),
    ("=", "<->"),
    ("==", "<->"),
    ("≡", "<->"),
    ("<-->", "<->"),
];

/// A token that the parser cannot use, with what stands around it.
pub(super) struct Unexpected<'a> {
    pub text: &'a str,
    pub before: Option<Token>,
    pub token: Token,
    pub after: Token,
    /// The innermost open bracket, and the word before it.
    pub bracket: Option<Token>,
    pub functor: Option<Token>,
}

impl Unexpected<'_> {
    /// A formula should start here.
    pub fn no_operand(&self) -> Diagnostic {
        let Self { text, token, .. } = *self;
        let found = token.shown(text);
        let error = |message: String| Diagnostic::error(token.span(), message);
        match (self.before, token.kind) {
            (_, TokenKind::Stray) if matches!(token.text(text), "-" | "−" | "–") => {
                respelled(token.span(), format!("{found} is not a way to write negation."), "!")
            }
            (_, TokenKind::Stray) if matches!(token.text(text), "∀" | "∃") => {
                let letter = if token.text(text) == "∀" { "A " } else { "E " };
                respelled(token.span(), format!("{found} is written as a letter."), letter)
            }
            (_, TokenKind::Stray | TokenKind::OpenCurly | TokenKind::Inverse) => self.stray(),
            (Some(before), TokenKind::Comma)
                if before.kind == TokenKind::Comma || before.opens() =>
            {
                error("There is an extra `,` here.".into())
                    .with_hint("Remove it.")
                    .with_replacement("")
            }
            (Some(before), TokenKind::CloseRound) if self.functor.is_some() && before.opens() => {
                let word = self.functor.unwrap_or(before);
                let message = format!("{} has no argument.", word.shown(text));
                Diagnostic::error(word.start..token.end, message)
                    .with_hint("Put a formula between the brackets.")
            }
            (Some(before), _) => {
                let message = format!("A formula is missing after {}.", before.shown(text));
                Diagnostic::error(before.span(), message).with_hint(match before.kind {
                    TokenKind::Prefixes => {
                        format!("If it is an atom, put it in quotes: `'{}'`.", before.text(text))
                    }
                    _ => "Add an atom such as `p`, or a longer formula.".into(),
                })
            }
            (None, _) => error(format!("A formula cannot start with {found}."))
                .with_hint("Put a formula before it, or remove it."),
        }
    }

    /// A formula has just ended, and what follows cannot continue it.
    pub fn no_operator(&self) -> Diagnostic {
        let Self { text, token, .. } = *self;
        let before = self.before.unwrap_or(token);
        let (left, found) = (before.shown(text), token.shown(text));
        if token.kind == TokenKind::Comma {
            return match self.after.kind {
                TokenKind::End => Diagnostic::error(token.span(), "There is an extra `,` here.")
                    .with_hint("A formula ends with a full stop.")
                    .with_replacement(""),
                _ => Diagnostic::error(token.span(), "This `,` is not between a term's arguments.")
                    .with_hint(
                        "Check the brackets before it. For both, write `and(p, q)` or `p & q`.",
                    ),
            };
        }
        if before.is_name() && !token.is_binary_connective() {
            let word = before.text(text).to_ascii_lowercase();
            let is_prefix = arity_of(&word) == Some(1);
            let right = match word.as_str() {
                "neg" | "not" => Some("!".into()),
                _ if is_prefix => Some(word.to_ascii_uppercase()),
                _ => look_up(SYNONYMS, &word).filter(|right| right.len() == 1).map(String::from),
            };
            let is_infix = look_up(INFIXES, token.text(text)).is_some();
            let is_argument =
                word.len() == 1 && self.functor.is_some() && token.kind == TokenKind::Name;
            if let Some(right) =
                right.filter(|_| !is_infix && !is_argument && token.kind != TokenKind::Stray)
            {
                let message = format!("{left} is not an operator here.");
                let hint = format!(
                    "Write `{right}`: a word in small letters is an operator only before `(`."
                );
                return Diagnostic::error(before.span(), message)
                    .with_hint(hint)
                    .with_replacement(&right);
            }
            if before.kind == TokenKind::Functor && token.opens() {
                let message = format!("The arguments of {left} go in round brackets.");
                return Diagnostic::error(token.span(), message)
                    .with_hint(format!("Write `{word}(…)`."));
            }
        }
        let symbols = text[token.start..].bytes().take_while(|b| b"<-=>".contains(b)).count();
        let span = token.start..token.end.max(token.start + symbols);
        let has_operand =
            !(self.after.closes() || matches!(self.after.kind, TokenKind::End | TokenKind::Comma));
        let is_call = token.kind == TokenKind::Functor
            && self.functor.is_some()
            && self.after.start == token.end;
        let is_separator = token.text(text) == ";" && self.functor.is_some();
        let right = look_up(INFIXES, &text[span.clone()]).filter(|_| has_operand && !is_call);
        if let Some(right) = right.map(|right| if is_separator { "," } else { right }) {
            let message =
                format!("{} cannot stand between two formulas.", shown(&text[span.clone()]));
            return respelled(span, message, right);
        }
        if matches!(token.kind, TokenKind::Stray | TokenKind::OpenCurly | TokenKind::Inverse) {
            return self.stray();
        }
        let takes_two = |word: Token| arity_of(word.text(text)) == Some(2);
        if self.functor.is_some_and(takes_two) {
            let message = format!("A comma is missing between {left} and {found}.");
            return Diagnostic::error(before.end..token.start, message)
                .with_hint("Put `,` between the arguments.")
                .with_fix("Add the comma", vec![Edit::insert(before.end, ",")]);
        }
        Diagnostic::error(
            token.span(),
            format!("An operator is missing between {left} and {found}."),
        )
        .with_hint(
            "Join them with one such as `&`, `|` or `->`. A name with a space goes in quotes.",
        )
    }

    fn stray(&self) -> Diagnostic {
        let found = self.token.text(self.text);
        let message = match found.chars().next().filter(|c| c.is_control()) {
            Some(c) => {
                format!("The invisible character U+{:04X} is not part of a formula.", c as u32)
            }
            None => format!("`{found}` is not an operator here."),
        };
        let error = Diagnostic::error(self.token.span(), message);
        match found {
            "?" if self.after.text(self.text) == "-" => Diagnostic::error(self.token.start..self.after.end, "`?-` is Prolog's prompt, not part of a formula.")
                .with_hint("Remove it.").with_replacement(""),
            "{" => error.with_hint("Group with round brackets."),
            "#" => error.with_hint("A comment starts with `%`.").with_replacement("%"),
            "⁻¹" | "^-1" => error.with_hint("It follows `X`, `F` or `G`, and makes it look back."),
            _ if self.before.is_some() && self.after.kind == TokenKind::End => {
                error.with_hint("Remove it.").with_replacement("")
            }
            _ => error.with_hint(
                "The connectives are `!`, `&`, `|`, `->` and `<->`. A name with other signs goes in quotes.",
            ),
        }
    }

    /// Whether the closing bracket here matches the open one.
    pub fn check_closing(&self) -> Result<(), Diagnostic> {
        let (span, found) = (self.token.span(), self.token.text(self.text));
        match self.bracket.map(|bracket| (bracket.text(self.text), closer(bracket))) {
            Some((_, right)) if right == found => Ok(()),
            Some((open, right)) => {
                let message = format!("The `{open}` before this `{found}` is still open.");
                let error =
                    Diagnostic::error(span, message).with_hint(format!("Close it with `{right}`."));
                let rest = self.token.onwards(self.text).take_while(|token| !token.ends_term());
                let is_last = rest.take(2).count() == 1;
                Err(if is_last { error.with_replacement(right) } else { error })
            }
            None => Err(Diagnostic::error(span, format!("This `{found}` closes nothing."))
                .with_hint("Remove it, or add the opening bracket that is missing.")
                .with_replacement("")),
        }
    }
}
