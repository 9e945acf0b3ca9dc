//! A file cut into the parts that the page edits apart, and put together again.

use super::arrows::{self, outline::Outline};
use super::formula::is_prose;
use super::rest::PROSE;
use super::tables::{Options, Tables, comment_out};
use super::terms::Tokens;
use super::token::{Token, TokenKind};
use crate::{Diagnostic, Edit, Language, limits, smv};
use serde::{Deserialize, Serialize};
use unfold_logic::quote::is_letter;

/// The start state or a formula, with the comments around it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Term {
    /// White space and comments above it.
    pub before: String,
    /// Without its full stop.
    pub text: String,
    /// A comment on its line, after the full stop.
    pub after: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Parts {
    /// The two tables, with any title and comments. If they are broken, the whole file. In the arrow
    /// notation, all but the formulas; in SMV, all but those of the module `main`.
    pub model: String,
    /// Only a lab file has one.
    pub state: Option<Term>,
    pub formulas: Vec<Term>,
    /// What follows the last formula.
    pub tail: String,
}

/// How many tokens a warning about prose covers. A gap can hold a whole second model.
const PROSE_TOKENS: usize = 10_000;

const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// The end of the comment, if any, that finishes the line at `at`.
fn comment_end(text: &str, at: usize) -> usize {
    let gap = &text[at..Token::at(text, at).start];
    let line = gap.split(LINE_ENDS).next().unwrap_or(gap);
    let is_whole = at + line.len() == text.len() || line.len() < gap.len();
    let is_closed = Token::at(line, 0).kind == TokenKind::End;
    if is_whole && is_closed && line.contains(['%', '/']) { at + line.len() } else { at }
}

/// The last token of a short text.
fn last_token(text: &str) -> Option<Token> {
    Token::at(text, 0).onwards(text).take_while(|token| token.kind != TokenKind::End).last()
}

/// Whether what is appended to `text` would be part of a comment.
fn ends_in_comment(text: &str) -> bool {
    let line = last_line(text);
    (line.contains('%') || line.contains("//"))
        && last_token(&format!("{text}.")).is_none_or(|last| last.end <= text.len())
}

fn last_line(text: &str) -> &str {
    text.rsplit(LINE_ENDS).next().unwrap_or(text)
}

/// Whether `name` stands in `tables` other than as a part of a longer name.
fn has_word(tables: &str, name: &str) -> bool {
    let continues = |c| is_letter(c) || c == '.';
    tables.match_indices(name).any(|(at, _)| {
        !tables[..at].ends_with(continues) && !tables[at + name.len()..].starts_with(continues)
    })
}

fn tables_end(text: &str) -> Option<usize> {
    Tables::of(text, Options { skim: true, ..Options::default() }).ok()?.end
}

/// The warning for text in a gap between terms that is neither a formula nor a comment.
pub fn prose(gap: &str) -> Option<Diagnostic> {
    let tokens = Token::at(gap, 0).onwards(gap).take_while(|token| token.kind != TokenKind::End);
    let mut tokens = tokens.skip_while(|token| token.kind == TokenKind::Stop).take(PROSE_TOKENS);
    let first = tokens.next()?;
    let span = first.start..tokens.last().unwrap_or(first).end;
    Some(comment_out(gap, Diagnostic::warning(span, PROSE)))
}

impl Parts {
    /// Never fails, and loses nothing.
    pub fn split(text: &str) -> Self {
        match Language::of(text) {
            Language::Lab => Self::after_tables(text, tables_end(text)),
            Language::Arrows => arrows::parts::split(text, &Outline::of(text).checks),
            Language::Smv => smv::split(text),
        }
    }

    /// The parts of a file whose tables end at `end`, or are broken.
    pub(super) fn after_tables(text: &str, end: Option<usize>) -> Self {
        let Some(end) = end else {
            return Self { model: text.into(), ..Self::default() };
        };
        let mut done = comment_end(text, end);
        let mut parts = Self { model: text[..done].into(), ..Self::default() };
        let mut at = done;
        let is_atom = |name: &str| has_word(&text[..end], name);
        for index in 0..=limits::FORMULAS {
            let state = (index == 0).then(|| Tokens::at(text, at, true)).flatten();
            let state = state.filter(|state| state.lone_name().is_some());
            let Some(tokens) = state.or_else(|| Tokens::formula(text, at, true, &is_atom)) else {
                break;
            };
            at = tokens.end();
            if !parts.formulas.is_empty() && tokens.is_table() {
                break;
            } else if !parts.formulas.is_empty() && is_prose(text, &tokens, &is_atom) {
                continue;
            }
            let span = tokens.span();
            // A comment before the full stop stays with the term.
            let inner = span.start..if tokens.has_stop() { tokens.after.start } else { span.end };
            let end = comment_end(text, at);
            let term = Term {
                before: text[done..span.start].into(),
                text: text[inner].into(),
                after: text[at..end].into(),
            };
            match tokens.lone_name() {
                Some(_) if index == 0 => parts.state = Some(term),
                _ => parts.formulas.push(term),
            }
            done = end;
            at = end;
        }
        Self { tail: text[done..].into(), ..parts }
    }

    /// Puts `formulas`, if there are any, in place of the file's.
    pub fn replace_formulas(&mut self, formulas: &[String]) {
        if !formulas.is_empty() {
            let term =
                |text: &String| Term { before: "\n".into(), text: text.clone(), ..Term::default() };
            // What follows the file's own formulas is about them, and goes with them.
            let tail = if self.formulas.is_empty() { self.tail.trim_start() } else { "" };
            self.tail = format!("\n{tail}");
            self.formulas = formulas.iter().map(term).collect();
        }
    }

    /// The file, with whatever full stops and line breaks it takes to keep the parts apart. Terms
    /// that are blank are left out.
    pub fn join(&self) -> String {
        match Language::of(&self.model) {
            Language::Arrows => return arrows::parts::join(self),
            Language::Smv => return smv::join(self),
            Language::Lab => {}
        }
        let mut file = self.model.clone();
        let terms = self.state.iter().chain(&self.formulas);
        let mut terms = terms.filter(|term| !term.text.trim().is_empty()).peekable();
        let mut in_comment = false;
        // A large model nearly always ends plainly, and is then not scanned.
        let is_plain = file.ends_with("].") && !last_line(&file).contains(['%', '/']);
        if !is_plain && (terms.peek().is_some() || !self.tail.is_empty()) {
            let end = tables_end(&file);
            in_comment = end.is_none_or(|end| ends_in_comment(&file[end..]));
            if let Some(end) =
                end.filter(|&end| terms.peek().is_some() && file[..end].ends_with(']'))
            {
                file.insert(end, '.');
            }
            in_comment &= !last_line(&file).is_empty();
        }
        let add = |file: &mut String, in_comment: bool, gap: &str| {
            if in_comment && !gap.starts_with(LINE_ENDS) {
                file.push('\n');
            }
            file.push_str(gap);
        };
        for term in terms {
            let is_new = term.before.is_empty() && !file.is_empty() && !file.ends_with(LINE_ENDS);
            add(&mut file, in_comment, if is_new { "\n" } else { &term.before });
            add(&mut file, ends_in_comment(&term.before), &term.with_stop());
            in_comment = ends_in_comment(&term.text);
            if !term.after.is_empty() {
                add(&mut file, in_comment, &term.after);
                in_comment = ends_in_comment(&term.after);
            }
        }
        if !self.tail.is_empty() {
            add(&mut file, in_comment, &self.tail);
        }
        file
    }
}

impl Term {
    fn with_stop(&self) -> String {
        let text = &self.text;
        if !text.contains(['%', '/', '.']) {
            return format!("{text}.");
        }
        match last_token(text).filter(|last| last.kind != TokenKind::Stop) {
            Some(last) if ends_in_comment(text) => {
                Edit::apply(&[Edit::insert(last.end, ".")], text)
            }
            Some(_) => format!("{text}."),
            None => text.clone(),
        }
    }

    /// The comments above the term, as plain text on one line.
    pub fn caption(&self) -> String {
        let lines =
            self.before.split(LINE_ENDS).map(str::trim).filter(|line| !line.starts_with("```"));
        let lines = lines.map(|line| {
            let line = line.strip_suffix("*/").unwrap_or(line);
            let line = line.strip_suffix("--/").unwrap_or(line).trim_start_matches(['%', '/', '*']);
            if line.starts_with("--") { line.trim_matches('-') } else { line }.trim()
        });
        lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
    }
}
