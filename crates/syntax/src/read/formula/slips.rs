//! What to say about each mistake in a formula.

use super::operator::{Functor, Infix};
use crate::name::shown;
use crate::nearest::within;
use crate::read::terms::Tokens;
use crate::read::token::{Rule, Token};
use crate::{Diagnostic, Edit, Quantifier, Span, limits};

const FUNCTORS: &str = "ef eg ex af ag ax and or neg not imp iff eu au er ar ew aw";

/// Words that people try as operators before `(`, with the spelling that works.
const SYNONYMS: &str = "implies:imp impl:imp if:imp implication:imp equiv:iff eq:iff negation:neg \
    x:X f:F g:G y:Y z:Z o:O h:H a:A e:E next:X eventually:F finally:F always:G globally:G \
    previously:Y once:O historically:H och:and eller:or inte:neg";

/// What people try between two formulas, with the spelling that works.
const INFIXES: &str = "and:& or:| imp:-> implies:-> iff:<-> u:U w:W r:R s:S t:T until:U since:S \
    release:R v:| ^:& *:& ·:& +:| ;:| >:-> -->:-> ==>:-> ⊃:-> =:<-> ==:<-> ≡:<-> <-->:<->";

fn look_up(pairs: &'static str, spelling: &str) -> Option<&'static str> {
    let mut pairs = pairs.split(' ').filter_map(|pair| pair.split_once(':'));
    pairs.find(|(wrong, _)| wrong.eq_ignore_ascii_case(spelling)).map(|(_, right)| right)
}

fn closer(bracket: Token) -> &'static str {
    if bracket.kind == Rule::open_square { "]" } else { ")" }
}

fn respelled(span: Span, message: String, right: &str) -> Diagnostic {
    Diagnostic::error(span, message)
        .with_hint(format!("Did you mean `{}`?", right.trim()))
        .with_replacement(right)
}

/// Where the parser is stuck.
pub(super) struct Place<'a> {
    pub text: &'a str,
    pub before: Option<Token>,
    pub token: Token,
    pub after: Token,
    /// The innermost open bracket, and the word before it.
    pub bracket: Option<Token>,
    pub functor: Option<Token>,
}

impl Place<'_> {
    /// A formula should start here.
    pub fn no_operand(&self) -> Diagnostic {
        let Self { text, token, .. } = *self;
        let found = token.shown(text);
        let error = |message: String| Diagnostic::error(token.span(), message);
        match (self.before, token.kind) {
            (_, Rule::stray) if matches!(token.text(text), "-" | "−" | "–") => {
                respelled(token.span(), format!("{found} is not a way to write negation."), "!")
            }
            (_, Rule::stray) if matches!(token.text(text), "∀" | "∃") => {
                let letter = if token.text(text) == "∀" { "A " } else { "E " };
                respelled(token.span(), format!("{found} is written as a letter."), letter)
            }
            (_, Rule::stray | Rule::open_curly | Rule::inverse) => self.stray(),
            (Some(before), Rule::comma) if before.kind == Rule::comma || before.opens() => {
                error("There is an extra `,` here.".into())
                    .with_hint("Remove it.")
                    .with_replacement("")
            }
            (Some(before), Rule::close_round) if self.functor.is_some() && before.opens() => {
                let word = self.functor.unwrap_or(before);
                let message = format!("{} has no argument.", word.shown(text));
                Diagnostic::error(word.start..token.end, message)
                    .with_hint("Put a formula between the brackets.")
            }
            (Some(before), _) => {
                let message = format!("A formula is missing after {}.", before.shown(text));
                Diagnostic::error(before.span(), message).with_hint(match before.kind {
                    Rule::prefixes => {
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
        if token.kind == Rule::comma {
            return match self.after.kind {
                Rule::EOI => Diagnostic::error(token.span(), "There is an extra `,` here.")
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
            let is_prefix = matches!(Functor::of(&word), Some(Functor::Prefix(_)))
                && FUNCTORS.split(' ').any(|functor| functor == word);
            let right = match word.as_str() {
                "neg" | "not" => Some("!".into()),
                _ if is_prefix => Some(word.to_ascii_uppercase()),
                _ => look_up(SYNONYMS, &word).filter(|right| right.len() == 1).map(String::from),
            };
            let is_infix = look_up(INFIXES, token.text(text)).is_some();
            let is_argument = word.len() == 1 && self.functor.is_some() && token.kind == Rule::name;
            if let Some(right) =
                right.filter(|_| !is_infix && !is_argument && token.kind != Rule::stray)
            {
                let message = format!("{left} is not an operator here.");
                let hint = format!(
                    "Write `{right}`: a word in small letters is an operator only before `(`."
                );
                return Diagnostic::error(before.span(), message)
                    .with_hint(hint)
                    .with_replacement(&right);
            }
            if before.kind == Rule::functor && token.opens() {
                let message = format!("The arguments of {left} go in round brackets.");
                return Diagnostic::error(token.span(), message)
                    .with_hint(format!("Write `{word}(…)`."));
            }
        }
        let symbols = text[token.start..].bytes().take_while(|b| b"<-=>".contains(b)).count();
        let span = token.start..token.end.max(token.start + symbols);
        let has_operand =
            !(self.after.closes() || matches!(self.after.kind, Rule::EOI | Rule::comma));
        let is_call =
            token.kind == Rule::functor && self.functor.is_some() && self.after.start == token.end;
        let is_separator = token.text(text) == ";" && self.functor.is_some();
        let right = look_up(INFIXES, &text[span.clone()]).filter(|_| has_operand && !is_call);
        if let Some(right) = right.map(|right| if is_separator { "," } else { right }) {
            let message =
                format!("{} cannot stand between two formulas.", shown(&text[span.clone()]));
            return respelled(span, message, right);
        }
        if matches!(token.kind, Rule::stray | Rule::open_curly | Rule::inverse) {
            return self.stray();
        }
        let takes_two =
            |word: Token| matches!(Functor::of(word.text(text)), Some(Functor::Infix(_)));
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
            _ if self.before.is_some() && self.after.kind == Rule::EOI => {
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

/// The formula ends while `open` brackets are open.
pub(super) fn unclosed(text: &str, term: &Tokens, open: &[Token]) -> Diagnostic {
    let tokens = &term.tokens;
    if term.has_stop() && Tokens::at(text, term.end(), true).is_some_and(|rest| rest.balance() < 0)
    {
        return respelled(
            term.after.span(),
            "This full stop is inside the formula's brackets.".into(),
            ",",
        );
    }
    // In `and(ef(p, q)` the bracket belongs before the comma that `ef` has no use for.
    let mut unary = Vec::new();
    let mut early = None;
    for (at, token) in tokens.iter().enumerate() {
        let word = at.checked_sub(1).map(|at| tokens[at]).filter(|word| word.kind == Rule::functor);
        match token.kind {
            _ if token.opens() => {
                unary.push(word.filter(|word| {
                    matches!(Functor::of(word.text(text)), Some(Functor::Prefix(_)))
                }))
            }
            _ if token.closes() => drop(unary.pop()),
            Rule::comma if unary.len() > 1 && early.is_none() => {
                early = unary[unary.len() - 1].map(|word| (word, tokens[at - 1].end));
            }
            _ => {}
        }
    }
    let (message, at, closers) = match early {
        Some((word, at)) => (
            format!("A `)` is missing after the argument of {}.", word.shown(text)),
            at,
            ")".into(),
        ),
        None => {
            let closers: String = open.iter().rev().map(|&bracket| closer(bracket)).collect();
            let message = format!("The formula ends before its closing {}.", shown(&closers));
            (message, tokens[tokens.len() - 1].end, closers)
        }
    };
    Diagnostic::error(at..at, message)
        .with_hint(format!("Add {}.", shown(&closers)))
        .with_fix("Close the bracket", vec![Edit::insert(at, closers)])
}

pub(super) fn closed_early(bracket: Token) -> Diagnostic {
    Diagnostic::error(bracket.span(), "This `)` ends the formula before its next argument.")
        .with_hint("There is one closing bracket too many. Remove it.")
        .with_replacement("")
}

pub(super) fn unknown_operator(text: &str, word: Token) -> Diagnostic {
    let message = format!("{} is not an operator.", word.shown(text));
    let spelling = word.text(text);
    let hint = match spelling.to_ascii_lowercase().as_str() {
        "until" | "u" => Some("Write `au(p, q)` or `eu(p, q)` in CTL, and `p U q` in LTL."),
        "xor" => Some("Write `neg(iff(p, q))`."),
        "nor" | "nand" => Some("Put `neg` around `or` or `and`."),
        _ => None,
    };
    if let Some(hint) = hint {
        return Diagnostic::error(word.span(), message).with_hint(hint);
    }
    let reversed: String = spelling.chars().rev().collect();
    let functor =
        |slips, word: &str| within(slips, word, &mut FUNCTORS.split(' ')).map(|near| near.name);
    let near = look_up(SYNONYMS, spelling).or_else(|| functor(0, &reversed));
    let near = near.or_else(|| functor(usize::from(spelling.len() > 1), spelling));
    match near {
        Some(right) => respelled(word.span(), message, right),
        None => Diagnostic::error(word.span(), message)
            .with_hint("The lab's operators are neg, and, or, ax, ex, ag, eg, af and ef."),
    }
}

pub(super) fn arity(
    text: &str,
    word: Token,
    functor: Functor,
    count: usize,
    end: usize,
) -> Diagnostic {
    let name = word.text(text);
    let (wanted, hint) = match functor {
        Functor::Prefix(_) => (
            "one argument",
            format!("Join them first, as in `{name}(and(p, q))`, or close the bracket earlier."),
        ),
        Functor::Infix(Infix::And | Infix::Or) => {
            ("two or more arguments", format!("Write `{name}(p, q)`."))
        }
        Functor::Infix(_) => ("two arguments", format!("Write `{name}(p, q)`.")),
    };
    Diagnostic::error(word.start..end, format!("`{name}` takes {wanted}, but here it has {count}."))
        .with_hint(hint)
}

/// A bare temporal operator in a formula that has path quantifiers.
pub(super) fn mixed(text: &str, span: Span, is_past: bool) -> Diagnostic {
    let operator = &text[span.clone()];
    let (message, ctl) = match operator {
        _ if is_past => (
            format!(
                "The past operator `{operator}` belongs to LTL, but this formula has an `A` or `E`."
            ),
            "CTL has no past operators".into(),
        ),
        _ => (
            format!("This `{operator}` lacks its `A` or `E`: the formula mixes CTL and LTL."),
            match operator {
                "U" | "W" | "R" | "V" => {
                    format!("For CTL, write `A[p {operator} q]` or `E[p {operator} q]`")
                }
                _ => format!("For CTL, write `A{operator}` or `E{operator}`"),
            },
        ),
    };
    Diagnostic::error(span, message).with_hint(format!("{ctl}. For LTL, remove every `A` and `E`."))
}

pub(super) fn lone_quantifier(quantifier: Quantifier, span: Span) -> Diagnostic {
    let q = quantifier.letter();
    Diagnostic::error(span, format!("`{q}` needs a temporal operator right after it."))
        .with_hint(format!("Write `{q}X p`, `{q}F p`, `{q}G p` or `{q}[p U q]`."))
}

pub(super) fn too_deep(span: Span) -> Diagnostic {
    let message =
        format!("This formula is nested too deeply: the limit is {} levels.", limits::NESTING);
    Diagnostic::error(span, message).with_hint("Split it into several formulas.")
}

pub(super) fn too_large(span: Span) -> Diagnostic {
    let limit = limits::FORMULA_SIZE;
    Diagnostic::error(
        span,
        format!("This formula is too large: the limit is {limit} atoms and operators."),
    )
    .with_hint("Split it into several formulas.")
}
