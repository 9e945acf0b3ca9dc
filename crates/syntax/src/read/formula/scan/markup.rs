//! LaTeX source: commands, braces, dollars and ties.

use super::{Scanner, kind_of};
use crate::Diagnostic;
use crate::read::formula::builder::Result;
use crate::read::formula::errors;
use crate::read::formula::latex::{self, Command};
use crate::read::formula::lexeme::Lexeme;
use crate::read::formula::spellings;
use crate::read::token::{Token, TokenKind};

/// The commands that TLA+ has too. There `~` is negation.
const TLA_COMMANDS: [&str; 5] = ["land", "lor", "lnot", "neg", "equiv"];

/// What is known of the LaTeX so far.
#[derive(Default)]
pub(super) struct Markup {
    /// Whether the formula has a command, or starts with `$`.
    is_present: bool,
    /// Whether some of that is not TLA+.
    is_latex: bool,
    /// Whether a `~` has stood where it could not be negation.
    has_tie: bool,
    groups: Vec<Group>,
    /// The span of the last command that takes an argument, and whether it is a bar.
    command: Option<(usize, usize, bool)>,
}

/// An open brace.
struct Group {
    brace: Token,
    /// Where its command starts, or else itself.
    start: usize,
    /// The index of the bracket that stands for it among the lexemes.
    index: usize,
    is_bar: bool,
}

impl Markup {
    pub fn of(text: &str, tokens: &[Token]) -> Self {
        let commands = || {
            let backslashes = tokens.iter().filter(|token| token.text(text) == "\\");
            backslashes.map(|token| latex::name(&text[token.end..]))
        };
        let is_latex =
            tokens[0].text(text) == "$" || commands().any(|name| !TLA_COMMANDS.contains(&name));
        Self { is_present: is_latex || commands().next().is_some(), is_latex, ..Self::default() }
    }
}

impl Scanner<'_, '_> {
    /// Reads `token` if it is LaTeX's.
    pub(super) fn markup(&mut self, token: Token) -> Result<bool> {
        match token.text(self.text) {
            _ if !self.markup.is_present => return Ok(false),
            "$" => {}
            "\\" if token.end < self.text.len() => self.command(token)?,
            "{" => self.open_group(token),
            "}" => return Ok(self.close_group(token)),
            "~" if self.markup.is_latex => return Ok(self.tie(token)),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Whether `token` is a command that may start a formula, or a sign of another tool that does.
    pub(super) fn markup_starts_operand(&self, token: Token) -> bool {
        let spelling = match token.text(self.text) {
            "\\" => match latex::command(latex::name(&self.text[token.end..])) {
                Some(Command::Spelling(spelling)) => Some(spelling),
                // These may as well come before an infix operator, but not after a bound.
                Some(_) => {
                    return self.text[..token.start]
                        .trim_end()
                        .ends_with(|c: char| !c.is_alphabetic());
                }
                None => None,
            },
            _ => spellings::sign(&self.text[token.start..]).map(|(spelling, _)| spelling),
        };
        spelling.is_some_and(|sign| spellings::infix(sign).is_none() && !matches!(sign, ")" | "]"))
    }

    fn command(&mut self, backslash: Token) -> Result<()> {
        let name = latex::name(&self.text[backslash.end..]);
        let (start, end) = (backslash.start, backslash.end + name.len());
        self.at = end;
        match latex::command(name).ok_or_else(|| errors::unknown_command(self.text, start..end))? {
            Command::Spelling(spelling) => self.push(start, end, spelling),
            Command::Style => self.markup.command = Some((start, end, false)),
            Command::Bar => {
                self.push(start, end, "¬");
                self.markup.command = Some((start, end, true));
            }
            Command::Gap if self.text[end..].starts_with('{') => {
                self.at = self.text[end..].find('}').map_or(self.text.len(), |at| end + at + 1);
            }
            Command::Gap | Command::Nothing => {}
        }
        Ok(())
    }

    fn open_group(&mut self, brace: Token) {
        let command = self.markup.command.take();
        let command = command.filter(|&(_, end, _)| self.text[end..brace.start].trim().is_empty());
        let (start, is_bar) = match command {
            Some((start, _, false)) => (start, false),
            other => (brace.start, other.is_some()),
        };
        self.markup.groups.push(Group { brace, start, index: self.out.lexemes.len(), is_bar });
        self.push(start, brace.end, "(");
    }

    /// Braces around a whole formula group, as in `\G{p \to q}`. Others only say how far a typeface
    /// reaches, as in `\mathbf{AG}`.
    fn close_group(&mut self, brace: Token) -> bool {
        const LOOKED_AT: usize = 16;
        let Some(Group { start, index, is_bar, .. }) = self.markup.groups.pop() else {
            return false;
        };
        let inside = &self.out.lexemes[index + 1..];
        let is_formula = inside.len() > LOOKED_AT
            || inside.len() > 2
                && inside.last().is_some_and(Lexeme::ends_operand)
                && inside[0].infix().is_none()
                && inside.iter().map(|lexeme| lexeme.token.balance()).sum::<isize>() == 0
                && inside.iter().any(|lexeme| lexeme.infix().is_some());
        if is_bar || is_formula {
            self.push(brace.start, brace.end, ")");
            return true;
        }
        self.out.lexemes.remove(index);
        if let Some(first) = self.out.lexemes.get_mut(index) {
            first.token.start = start;
            self.out.lexemes.last_mut().into_iter().for_each(|last| last.token.end = brace.end);
        }
        true
    }

    /// Whether this `~` is LaTeX's space, and not negation or a part of `~>`.
    fn tie(&mut self, tilde: Token) -> bool {
        if self.text[tilde.end..].starts_with('>') {
            return false;
        }
        let last = self.last().filter(|last| last.token.end == tilde.start);
        let follows_markup = last.is_some_and(|last| {
            last.token.text(self.text).contains('\\')
                && kind_of(&last.spelling) != TokenKind::OpenRound
        });
        self.markup.has_tie |= self.last().is_some_and(Lexeme::ends_operand);
        let is_space = self.markup.has_tie || follows_markup;
        if !is_space {
            self.out.warnings.add(|| {
                Diagnostic::warning(tilde.span(), "This `~` is read as negation.")
                    .with_hint("In LaTeX it is a space. Write `\\neg` or a space to say which.")
            });
        }
        is_space
    }

    pub(super) fn finish_markup(&self) -> Result<()> {
        self.markup.groups.last().map_or(Ok(()), |group| {
            Err(Diagnostic::error(group.brace.span(), "This `{` is never closed.")
                .with_hint("Close it with `}`."))
        })
    }
}
