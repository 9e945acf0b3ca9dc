//! The stretch of tokens around a mistake in a table.
//!
//! A window runs from the row that could not be read to a synchronisation point: a row that starts
//! well, or the end of the table. Brackets may be what is wrong, so the tests for those points are
//! heuristics on a few tokens to either side. Only the window is repaired, which keeps a mistake in
//! a large file cheap.

use super::{Expected, Kind};
use crate::read::token::{Rule, Token, TokenKind, parse, span_of};
use crate::{Span, limits};

/// Past this many tokens without a sound row, reading stops.
const MAX_TOKENS: usize = 20_000;

/// The most tokens that are joined to the first one of a [`Lexeme`].
const MAX_JOINED: usize = 200;

/// How many brackets are open between rows, and in a row's list.
const TABLE_DEPTH: isize = 1;
const LIST_DEPTH: isize = 3;

/// What ends a window.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    /// A row that starts well.
    Row,
    /// The table ends, or should.
    Table,
    /// Nothing does.
    NotFound,
}

/// A token, or several that stand where one name should.
#[derive(Clone, Copy)]
pub(super) struct Lexeme {
    /// A name if there are several.
    pub token: Token,
    pub form: Form,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Token,
    /// `neg(p)`, with the atom's start and end.
    Negated(usize, usize),
    /// `or(p, q)`, `p & q` or `s(0)`.
    Compound,
    /// `a/b` or `x=1`.
    Signs,
    /// A quote without its end.
    Unclosed,
}

pub(super) struct Window {
    pub lexemes: Vec<Lexeme>,
    /// Comments without their `%`.
    pub stray_lines: Vec<Span>,
    pub end: End,
    /// The token after it.
    pub after: Token,
}

impl Window {
    /// The window that starts at `from`.
    pub fn new(text: &str, kind: Kind, from: usize, expected: Expected) -> Self {
        let mut lexemes: Vec<Lexeme> = Vec::new();
        let mut depth = if expected == Expected::Row { TABLE_DEPTH } else { 0 };
        let mut token = Token::at(text, from);
        let mut unclosed = 0;
        let mut stray_lines = Vec::new();
        let end = loop {
            if let Some(end) = end_before(text, kind, &lexemes, token, depth, expected) {
                break end;
            }
            if lexemes.len() > MAX_TOKENS || unclosed + stray_lines.len() > limits::DIAGNOSTICS {
                break End::NotFound;
            }
            if let Some(stray_line) = stray_line(text, token, depth) {
                token = Token::at(text, stray_line.end);
                stray_lines.push(stray_line);
                continue;
            }
            depth += token.balance();
            let lexeme = Lexeme::at(text, token, kind == Kind::Labels && depth >= LIST_DEPTH);
            unclosed += usize::from(lexeme.form == Form::Unclosed);
            lexemes.push(lexeme);
            token = lexeme.token.next(text);
        };
        Self { lexemes, stray_lines, end, after: token }
    }
}

/// The rest of the line, if it starts with `#` or is words between rows.
fn stray_line(text: &str, token: Token, depth: isize) -> Option<Span> {
    let is_words = depth == TABLE_DEPTH && token.is_name() && token.next(text).is_name();
    let line = (is_words || token.text(text) == "#")
        .then(|| text[token.start..].split(['\n', '\r']).next())??;
    (!is_words || !line.contains(['[', ']'])).then(|| token.start..token.start + line.len())
}

/// How the window ends, if it does so before `token`, where `depth` brackets are open.
fn end_before(
    text: &str,
    kind: Kind,
    lexemes: &[Lexeme],
    token: Token,
    depth: isize,
    expected: Expected,
) -> Option<End> {
    use TokenKind::{CloseSquare, Comma, OpenSquare, Stop};
    match token.kind {
        TokenKind::End => return Some(End::Table),
        TokenKind::OpenComment => return Some(End::NotFound),
        _ => {}
    }
    let back = |count: usize| lexemes.len().checked_sub(count).map(|at| lexemes[at].token);
    let last = back(1)?;
    let opens_row = |token: Token| {
        let mut ahead = token.onwards(text);
        let mut is = |test: fn(Token) -> bool| ahead.next().is_some_and(test);
        is(|t| t.kind == OpenSquare)
            && is(Token::is_name)
            && is(|t| t.kind == Comma)
            && is(Token::opens)
    };
    let is_punctuation = |token: Token| token.closes() || token.kind == Comma;
    let is_row_end = [back(3), back(2)].iter().all(|t| t.is_some_and(|t| t.kind == CloseSquare));
    // Where brackets balance, they show where a row ends, whatever its shape.
    let is_balanced = depth == TABLE_DEPTH
        && token.opens()
        && back(2).is_some_and(Token::closes)
        // The row must have had its own opening bracket.
        && lexemes.iter().take(2).filter(|lexeme| lexeme.token.opens()).count()
            > usize::from(expected == Expected::Table);
    if last.kind == Comma && (is_balanced || is_row_end && opens_row(token)) {
        return Some(End::Row);
    }
    let opens_table = || token.kind == OpenSquare && opens_row(token.next(text));
    let stays_inside = || {
        is_punctuation(token)
            || token.opens() && token.next(text).is_name() && !token.next(text).next(text).closes()
            || token.is_name() && is_punctuation(token.next(text)) && depth > TABLE_DEPTH
    };
    let ends = if last.kind == Stop {
        // A full stop ends the table, unless what follows shows that it stands for a comma.
        depth <= 0 && !is_punctuation(token) || !stays_inside()
    } else if kind == Kind::Successors && lexemes.len() > 3 && opens_table() {
        // The second table starts, though the first has no full stop.
        depth <= 0 || last.closes()
    } else {
        // A name that starts no row is the start state, or the next table's heading.
        let after_table = depth <= 0 && lexemes.len() > 2 || last.closes() && token.starts_line;
        let starts_row =
            || token.next(text).kind == OpenSquare || token.next(text).kind == Comma && depth > 0;
        after_table && token.is_name() && !starts_row()
    };
    ends.then_some(End::Table)
}

impl Lexeme {
    /// The lexeme that starts with `token`. Only `among_labels` do connectives join names.
    fn at(text: &str, token: Token, among_labels: bool) -> Self {
        let name =
            |end: usize, form| Self { token: Token { kind: TokenKind::Name, end, ..token }, form };
        if token.kind == TokenKind::OpenQuote {
            return name(token.quote_end(text), Form::Unclosed);
        }
        if text[token.start..].starts_with("...") {
            let token = Token { kind: TokenKind::Stray, end: token.start + "...".len(), ..token };
            return Self { token, form: Form::Token };
        }
        if !token.is_name() && token.kind != TokenKind::Not {
            return Self { token, form: Form::Token };
        }
        let mut last = token;
        let mut depth = 0;
        let mut form = Form::Token;
        for next in token.onwards(text).skip(1).take(MAX_JOINED) {
            let touches = next.start == last.end;
            let is_sign =
                |t: Token| t.kind == TokenKind::Stray && !matches!(t.text(text), ";" | ":" | "，");
            let is_operator =
                |t: Token| t.kind == TokenKind::Not || among_labels && t.is_binary_connective();
            let joined = match next.kind {
                TokenKind::OpenSquare
                | TokenKind::CloseSquare
                | TokenKind::Stop
                | TokenKind::End => break,
                TokenKind::OpenQuote | TokenKind::OpenComment => break,
                _ if depth > 0 || is_operator(next) && next.kind != TokenKind::Not => {
                    Form::Compound
                }
                TokenKind::OpenRound if touches || last.kind == TokenKind::Functor => {
                    Form::Compound
                }
                _ if is_operator(last) && (next.is_name() || next.opens() || is_operator(next)) => {
                    Form::Compound
                }
                _ if touches && (is_sign(next) || is_sign(last) && next.is_name()) => Form::Signs,
                _ => break,
            };
            depth += next.balance();
            last = next;
            if form != Form::Compound {
                form = joined;
            }
        }
        match form {
            Form::Token => Self { token, form },
            _ => match negated_atom(text, token.start..last.end) {
                Some(atom) => name(last.end, Form::Negated(atom.start, atom.end)),
                None => name(last.end, form),
            },
        }
    }
}

fn negated_atom(text: &str, span: Span) -> Option<Span> {
    let negated = parse(Rule::negated, &text[span.clone()])
        .filter(|pair| pair.as_str().len() == span.len())?;
    Some(span_of(&negated.into_inner().next_back()?, span.start))
}
