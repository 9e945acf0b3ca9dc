//! What to say when a token cannot continue a formula.

use super::comparison;
use super::errors::{SYNONYMS, arity_of, closer, foreign_operator, look_up, respelled};
use crate::name::shown;
use crate::read::token::{Token, TokenKind};
use crate::{Diagnostic, Edit};

/// What people try between two formulas, with the spelling that works.
const INFIXES: &[(&str, &str)] =
    &[("u", "U"), ("w", "W"), ("r", "R"), ("s", "S"), ("t", "T"), ("och", "&"), ("eller", "|")];

/// What has two meanings between formulas, or none of ours, so that no repair is evident.
const AMBIGUOUS: &[(&str, &str)] = &[
    ("^", "Write `&` for and, or `xor` for exclusive or."),
    ("v", "Write `|` for or, or `R` for release."),
    (";", "Write `|` for Prolog's or, or `&` if both must hold."),
    ("=", SAME_VALUE),
    ("==", SAME_VALUE),
    ("<-", "For an implication, swap its sides and write `->`."),
    ("←", "For an implication, swap its sides and write `->`."),
];

const SAME_VALUE: &str = "A comparison goes in quotes, as the name of an atom. Two formulas that agree are joined by `iff`.";

/// A token that the parser cannot use, with what stands around it.
pub(super) struct Unexpected<'a> {
    pub text: &'a str,
    pub before: Option<Token>,
    pub token: Token,
    pub after: Token,
    /// Whether `before` is an atom of the model.
    pub follows_label: bool,
    /// Whether a formula starts at `after`.
    pub precedes_operand: bool,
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
            (Some(before), TokenKind::Stray) if comparison::end(text, before).is_some() => {
                comparison::error(text, before, self.follows_label).unwrap_or_else(|| self.stray())
            }
            (_, TokenKind::Stray | TokenKind::OpenCurly | TokenKind::Inverse) => self.stray(),
            (Some(before), TokenKind::Comma)
                if before.kind == TokenKind::Comma || before.opens() =>
            {
                error("There is an extra `,` here.".into()).with_removal()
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
                    TokenKind::Prefixes if before.text(text) == "F" => {
                        "If it is an atom, put it in quotes: `'F'`. The constant is `false`.".into()
                    }
                    TokenKind::Prefixes
                        if before.text(text).bytes().all(|b| b.is_ascii_uppercase()) =>
                    {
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
        let begins_statement = !self.follows_label && text[..before.start].trim().is_empty();
        match before.text(text) {
            "check" if begins_statement => {
                return Diagnostic::error(before.span(), "`check` is not part of a formula.")
                    .with_hint("It only begins a formula's line in a file in arrows.")
                    .with_fix("Remove it", vec![Edit::replace(before.start..token.start, "")]);
            }
            "fair" if begins_statement => {
                return Diagnostic::error(before.span(), "`fair` is not part of a formula.")
                    .with_hint("A constraint is a line of a model in arrows. Write it there.");
            }
            _ => {}
        }
        let foreign = || foreign_operator(text, before).filter(|_| !self.follows_label);
        let foreign =
            || foreign_operator(text, token).filter(|_| self.precedes_operand).or_else(foreign);
        if let Some(error) = comparison::error(text, before, self.follows_label).or_else(foreign) {
            return error;
        }
        if before.is_name() && !token.is_binary_connective() && !self.follows_label {
            let word = before.text(text).to_ascii_lowercase();
            let is_prefix = arity_of(&word) == Some(1) && !matches!(&*word, "neg" | "not");
            let right = match word.as_str() {
                _ if is_prefix => Some(word.to_ascii_uppercase()),
                "a" | "e"
                    if !matches!(
                        token.kind,
                        TokenKind::Prefixes | TokenKind::Modality | TokenKind::OpenSquare
                    ) =>
                {
                    None
                }
                _ => look_up(SYNONYMS, &word)
                    .filter(|right| right.starts_with(char::is_uppercase))
                    .map(String::from),
            };
            // In `x foo y` the unknown operator is the second word, and in `g f p` the first.
            let is_infix = word.len() == 1
                && token.kind == TokenKind::Name
                && self.precedes_operand
                && look_up(SYNONYMS, token.text(text)).is_none();
            let is_argument =
                word.len() == 1 && self.functor.is_some() && token.kind == TokenKind::Name;
            if let Some(right) =
                right.filter(|_| !is_infix && !is_argument && token.kind != TokenKind::Stray)
            {
                let message = format!("{left} is not an operator here.");
                let hint = format!(
                    "Write `{right}`: without `(` after it, an operator's letters are capitals."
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
        let takes_two = |word: Token| arity_of(word.text(text)) == Some(2);
        let typed = &text[span.clone()];
        let message = format!("{} cannot stand between two formulas.", shown(typed));
        let is_separator = typed == ";" && self.functor.is_some_and(takes_two);
        match (look_up(INFIXES, typed), look_up(AMBIGUOUS, typed)) {
            _ if !has_operand => {}
            _ if is_separator => return respelled(span, message, ","),
            (Some(right), _) => return respelled(span, message, right),
            (_, Some(hint)) => return Diagnostic::error(span, message).with_hint(hint),
            _ => {}
        }
        if matches!(token.kind, TokenKind::Stray | TokenKind::OpenCurly | TokenKind::Inverse) {
            return self.stray();
        }
        if token.kind == TokenKind::Name && self.precedes_operand && !self.after.opens() {
            return Diagnostic::error(token.span(), format!("{found} is not an operator.")).with_hint(
                "Between two formulas stands one such as `&`, `|`, `->` or `U`. A name with a space goes in quotes.",
            );
        }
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
            "?" if self.after.text(self.text) == "-" => Diagnostic::error(self.token.start..self.after.end, "`?-` is Prolog's prompt, not part of a formula.").with_removal(),
            "{" => error.with_hint("Group with round brackets."),
            // Between two formulas it is TLA+'s “differs from”, and a comment would drop one.
            "#" if self.before.is_some() => error.with_hint("If it starts a comment, write `%`."),
            "#" => error.with_hint("A comment starts with `%`.").with_replacement("%"),
            "⁻¹" | "^-1" => error.with_hint("It follows `X`, `F` or `G`, and makes it look back."),
            "⧫" => error.with_hint("Write `F` for eventually, or `O` for once."),
            "¯" | "‾" | "′" => error.with_hint("For a negation write `!p`, and for the next state `X p`."),
            "?" | ":" | ";" | "…" if self.before.is_some() && self.after.kind == TokenKind::End => {
                error.with_removal()
            }
            _ => error.with_hint(
                "The connectives are `!`, `&`, `|`, `->` and `<->`. A name with other signs goes in quotes.",
            ),
        }
    }

    /// Whether the closing bracket here matches the open one.
    pub fn check_closing(&self) -> Result<(), Diagnostic> {
        let (span, found) = (self.token.span(), self.token.text(self.text));
        let closed = match self.token.kind {
            TokenKind::CloseRound => ")",
            TokenKind::CloseSquare => "]",
            _ => found,
        };
        match self.bracket.map(|bracket| (bracket.text(self.text), closer(bracket))) {
            Some((_, right)) if right == closed => Ok(()),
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
