//! Words: how far one reaches, and which operators and atoms it has.

use super::Scanner;
use crate::name::{shown, unquote};
use crate::read::formula::glued::{self, Certainty, Place, plain_name};
use crate::read::formula::lexeme::Lexeme;
use crate::read::formula::spellings::{self, PHRASES, is_operator_word};
use crate::read::formula::{bounds, comparison};
use crate::read::token::{Token, TokenKind, word_kind};
use crate::{Diagnostic, Span, limits};
use unfold_logic::Operator;
use unfold_logic::letters::unbarred;
use unfold_logic::quote::is_letter;

/// NuSMV's bounded operators, each with the one that it bounds.
const BOUNDED: [(&str, &str); 5] =
    [("ABF", "AF"), ("ABG", "AG"), ("EBF", "EF"), ("EBG", "EG"), ("BU", "U")];

/// The words that PSL makes strong with a `!`, which is what they are here.
const STRONG: [&str; 3] = ["eventually", "next", "until"];

impl Scanner<'_, '_> {
    pub(super) fn word(&mut self, token: Token) {
        let spelling = token.text(self.text);
        if token.kind == TokenKind::Quoted {
            return self.out.lexemes.push(Lexeme::new(token, unquote(spelling)));
        }
        if self.operator_with_more(token) || self.compared_label(token) {
            return;
        }
        let end = self.name_end(token);
        self.at = end;
        let whole = &self.text[token.start..end];
        let is_simple = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_';
        if let Some(last) = self.out.lexemes.last_mut().filter(|last| {
            whole.starts_with('_') && last.token.end == token.start && last.word().is_some()
        }) {
            // The index of `\mathit{crit}_1`.
            last.spelling.to_mut().push_str(&plain_name(whole));
            last.token = Token { kind: TokenKind::Name, end, ..last.token };
        } else if end == token.end
            && (token.kind != TokenKind::Name
                || whole.chars().all(is_simple)
                || whole.len() > limits::FORMULA_SIZE
                || self.labels.has(&unquote(whole)))
        {
            self.out.lexemes.push(Lexeme::new(token, unquote(whole)));
        } else if self.labels.has(&plain_name(whole)) {
            self.piece(token.start..end);
        } else {
            for run in glued::by_typeface(whole) {
                self.unglue(token.start + run.start..token.start + run.end);
            }
        }
    }

    /// Reads an operator that goes on past its first word: `weak until`, `F_{<3}`, `ABF 0..2`,
    /// `eventually!`.
    fn operator_with_more(&mut self, token: Token) -> bool {
        let (word, after) = (token.text(self.text), &self.text[token.end..]);
        let rest = &self.text[token.start..];
        let phrase = PHRASES.iter().find(|(phrase, _)| {
            rest.split_at_checked(phrase.len()).is_some_and(|(start, after)| {
                start.eq_ignore_ascii_case(phrase) && !after.starts_with(is_letter)
            })
        });
        let bounded = BOUNDED.iter().find(|(name, _)| *name == word);
        if let Some((phrase, word)) = phrase {
            self.push(token.start, token.start + phrase.len(), *word);
        } else if let Some(((_, plain), (bound, length))) =
            bounded.and_then(|entry| Some((entry, bounds::read_bare(after)?)))
        {
            self.push(token.start, token.end, *plain);
            self.set_bound(bound, token.end + length);
        } else if STRONG.contains(&word) && (after.starts_with("! ") || after.starts_with("!(")) {
            let span = token.start..token.end + 1;
            self.push(span.start, span.end, word);
            if after.starts_with("!(") {
                self.out.warnings.add(|| {
                    let message = format!("`{word}!` is read as PSL's strong `{word}`.");
                    Diagnostic::warning(span, message)
                        .with_hint("For a negation, put a space before the `!`.")
                });
            }
        } else if let Some(name) = word.strip_suffix('_').map(plain_name) {
            let owner = Lexeme::new(Token { kind: word_kind(&name), ..token }, name);
            let Some((bound, end)) = self.bound_of(&owner, token.end - 1) else { return false };
            self.out.lexemes.push(owner);
            self.set_bound(bound, end);
        } else {
            return false;
        }
        true
    }

    /// Reads `mode = idle` as one atom, if the model has it.
    fn compared_label(&mut self, token: Token) -> bool {
        let Some(end) = comparison::end(self.text, token) else { return false };
        let typed = &self.text[token.start..end];
        let names = [typed.to_owned(), typed.split_whitespace().collect()];
        let Some(name) = names.into_iter().find(|name| self.labels.has(name)) else { return false };
        self.out.lexemes.push(Lexeme::new(Token { kind: TokenKind::Name, end, ..token }, name));
        self.at = end;
        true
    }

    /// Where the name that starts with `token` ends: after `p_{1}`, `door\_open` or `req[0]`.
    fn name_end(&self, token: Token) -> usize {
        let enclosed = |text: &str, open: char, close: char, inside: fn(char) -> bool| {
            let inner = text.strip_prefix(open)?;
            let rest = inner.trim_start_matches(inside);
            (rest.len() < inner.len() && rest.starts_with(close))
                .then(|| text.len() - rest.len() + 1)
        };
        let mut end = token.end;
        loop {
            let (name, rest) = (&self.text[token.start..end], &self.text[end..]);
            let is_operator = || {
                let name = plain_name(name);
                !matches!(word_kind(&name), TokenKind::Name)
                    || is_operator_word(&name)
                    || name == "M"
            };
            end += if let Some(more) = rest.strip_prefix("\\_") {
                rest.len() - more.trim_start_matches(is_letter).len()
            } else if let Some(length) = enclosed(rest, '{', '}', |c| is_letter(c) || c == ',')
                .filter(|_| name.ends_with('_'))
            {
                length
            } else if let Some(length) = enclosed(rest, '[', ']', |c| c.is_ascii_digit())
                .filter(|_| end > token.end || !is_operator())
            {
                length
            } else {
                return end;
            };
        }
    }

    fn place(&self, end: usize) -> Place {
        let is_quantifier =
            |lexeme: &Lexeme| matches!(lexeme.prefixes().last(), Some(Operator::Quantifier(_)));
        let is_cut = end < self.at;
        Place {
            follows_operand: self.last().is_some_and(Lexeme::ends_operand),
            precedes_operand: !is_cut && self.operand_at(end),
            is_path: !is_cut
                && matches!(&self.out.lexemes[..], [.., a, b] if b.token.opens() && is_quantifier(a))
                && self.token_at(end).closes(),
        }
    }

    /// Adds the word at `span`, as several if it is.
    fn unglue(&mut self, span: Span) {
        let word = &self.text[span.clone()];
        let name = plain_name(word);
        let may_split = self.splits_words
            && word_kind(&name) == TokenKind::Name
            && !is_operator_word(&name)
            && spellings::functor(&name).is_none()
            && !self.labels.has(&name);
        let split = |labels| {
            glued::split(word, labels, self.place(span.end))
                .filter(|split| split.certainty != Certainty::Possible)
        };
        let by_model = || split(Some(self.labels.is_atom?));
        let by_letters = || self.labels.is_open.then(|| split(None))?;
        let Some(split) = may_split.then(|| by_model().or_else(by_letters)).flatten() else {
            return self.piece(span);
        };
        self.out.has_split = true;
        if split.certainty == Certainty::Likely {
            self.out.warnings.add(|| {
                let spaced = split.spaced(word);
                let message = format!("{} is read as {}.", shown(word), shown(&spaced));
                Diagnostic::warning(span.clone(), message)
                    .with_hint("If it is one atom, put it in quotes.")
                    .with_replacement(&spaced)
            });
        }
        for piece in split.pieces {
            self.piece(span.start + piece.start..span.start + piece.end);
        }
    }

    /// Adds one operator or atom, which may have a typeface, a bar or an index.
    fn piece(&mut self, Span { start, end }: Span) {
        let spelling = &self.text[start..end];
        let (typed, plain) = (unquote(spelling).into_owned(), plain_name(spelling));
        // `p_{1}` is the label `p_1` or the label `p1`.
        let joined = spelling.contains("_{").then(|| plain_name(&spelling.replace("_{", "")));
        let names = [Some(&typed), Some(&plain), joined.as_ref()];
        let label = names.into_iter().flatten().find(|name| self.labels.has(name)).cloned();
        // Without its bar, a letter may compose with another accent.
        let bare = unbarred(&plain).filter(|_| label.is_none()).map(crate::name::composed);
        if bare.is_some() {
            self.push(start, end, "¬");
        }
        // A typeface makes an operator of a letter, but a soft hyphen inside a word does not.
        let is_atom = bare.is_some() || plain == typed && plain != spelling;
        let name = label.or(bare).unwrap_or(plain);
        let kind = if is_atom || name.is_empty() { TokenKind::Name } else { word_kind(&name) };
        self.out.lexemes.push(Lexeme::new(Token { kind, start, end, starts_line: false }, name));
    }
}
