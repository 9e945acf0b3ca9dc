//! The stretch of tokens around a mistake in a table.

use super::Kind;
use crate::read::token::{Rule, Token, TokenKind, parse};
use crate::{Span, limits};

/// Past this many tokens without a sound row, reading stops.
const LONGEST: usize = 20_000;

/// What ends a window.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    /// A row that starts well.
    Row,
    /// The table ends, or should.
    Table,
    /// Nothing does.
    Lost,
}

/// A token, or several that stand where one name should.
#[derive(Clone, Copy)]
pub(super) struct Piece {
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
    pub pieces: Vec<Piece>,
    /// Comments without their `%`.
    pub remarks: Vec<Span>,
    pub end: End,
    /// The token after it.
    pub after: Token,
}

impl Window {
    /// From `from`, which is where the table starts if `at_start`, and else where a row does.
    pub fn new(text: &str, kind: Kind, from: usize, at_start: bool) -> Self {
        let mut pieces: Vec<Piece> = Vec::new();
        let mut depth = isize::from(!at_start);
        let mut token = Token::at(text, from);
        let (mut unclosed, mut remarks) = (0, Vec::new());
        let end = loop {
            if let Some(end) = end_before(text, kind, &pieces, token, depth, at_start) {
                break end;
            }
            if pieces.len() > LONGEST || unclosed + remarks.len() > limits::DIAGNOSTICS {
                break End::Lost;
            }
            if let Some(remark) = remark(text, token, depth) {
                token = Token::at(text, remark.end);
                remarks.push(remark);
                continue;
            }
            depth += token.balance();
            let piece = Piece::at(text, token, kind == Kind::Labels && depth >= 3);
            unclosed += usize::from(piece.form == Form::Unclosed);
            pieces.push(piece);
            token = piece.token.next(text);
        };
        Self { pieces, remarks, end, after: token }
    }
}

/// The rest of the line, if it starts with `#` or is words between rows.
fn remark(text: &str, token: Token, depth: isize) -> Option<Span> {
    let is_words = depth == 1 && token.is_name() && token.next(text).is_name();
    let line = (is_words || token.text(text) == "#")
        .then(|| text[token.start..].split(['\n', '\r']).next())??;
    (!is_words || !line.contains(['[', ']'])).then(|| token.start..token.start + line.len())
}

fn end_before(
    text: &str,
    kind: Kind,
    pieces: &[Piece],
    token: Token,
    depth: isize,
    at_start: bool,
) -> Option<End> {
    use TokenKind::{CloseSquare, Comma, OpenSquare, Stop};
    match token.kind {
        TokenKind::End => return Some(End::Table),
        TokenKind::OpenComment => return Some(End::Lost),
        _ => {}
    }
    let back = |count: usize| pieces.len().checked_sub(count).map(|at| pieces[at].token);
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
    let is_balanced = depth == 1
        && token.opens()
        && back(2).is_some_and(Token::closes)
        && pieces.iter().take(2).filter(|piece| piece.token.opens()).count()
            > usize::from(at_start);
    if last.kind == Comma && (is_balanced || is_row_end && opens_row(token)) {
        return Some(End::Row);
    }
    let opens_table = || token.kind == OpenSquare && opens_row(token.next(text));
    let stays_inside = || {
        is_punctuation(token)
            || token.opens() && token.next(text).is_name() && !token.next(text).next(text).closes()
            || token.is_name() && is_punctuation(token.next(text)) && depth > 1
    };
    let ends = if last.kind == Stop {
        depth <= 0 && !is_punctuation(token) || !stays_inside()
    } else if kind == Kind::Successors && pieces.len() > 3 && opens_table() {
        depth <= 0 || last.closes()
    } else {
        let after_table = depth <= 0 && pieces.len() > 2 || last.closes() && token.starts_line;
        let starts_row =
            || token.next(text).kind == OpenSquare || token.next(text).kind == Comma && depth > 0;
        after_table && token.is_name() && !starts_row()
    };
    ends.then_some(End::Table)
}

impl Piece {
    fn at(text: &str, token: Token, among_labels: bool) -> Self {
        let name =
            |end: usize, form| Self { token: Token { kind: TokenKind::Name, end, ..token }, form };
        if token.kind == TokenKind::OpenQuote {
            return name(token.quote_end(text), Form::Unclosed);
        }
        if text[token.start..].starts_with("...") {
            let token = Token { kind: TokenKind::Stray, end: token.start + 3, ..token };
            return Self { token, form: Form::Token };
        }
        if !token.is_name() && token.kind != TokenKind::Not {
            return Self { token, form: Form::Token };
        }
        let (mut last, mut depth, mut form) = (token, 0, Form::Token);
        for next in token.onwards(text).skip(1).take(200) {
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
            (last, form) = (next, if form == Form::Compound { form } else { joined });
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
    let atom = negated.into_inner().next_back()?.as_span();
    Some(span.start + atom.start()..span.start + atom.end())
}
