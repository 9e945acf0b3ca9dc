//! One statement of the arrow notation, by the grammar.

use super::lexeme::{Kind, lexemes};
use crate::Span;
use crate::read::comments::comment_length;
use crate::read::token::{Rule, Token, TokenKind, parse, span_of};
use unfold_logic::Strength;

/// An arrow, with the states that it points at. Only the last of a chain has several, or none.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Link {
    pub is_both_ways: bool,
    pub targets: Vec<Span>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Body {
    /// `a -> b <-> c, d`. With an arrow before `first`, that state is initial.
    Edges {
        is_initial: bool,
        first: Span,
        links: Vec<Link>,
    },
    Labels {
        state: Span,
        atoms: Vec<Span>,
    },
    Initial(Vec<Span>),
    /// The text of a formula, which may be empty.
    Fair(Span),
    Check(Span),
    /// `fair weak a -> b, c -> d`, with both ends of each edge.
    Action(Strength, Vec<[Span; 2]>),
    /// The line fits no rule.
    Mistake,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Statement {
    /// Without its terminator, and without comments at either end.
    pub span: Span,
    pub body: Body,
    /// A `;` or a full stop after it.
    pub terminator: Option<Span>,
}

/// An action from its parts: the strength, and then names with an arrow or a comma between them. After
/// a comma, a name without an arrow is a further target, as in a line of edges.
fn action(parts: &[(Rule, Span)]) -> Body {
    let strength = if parts[0].0 == Rule::weak { Strength::Weak } else { Strength::Strong };
    let (mut edges, mut from, mut is_both_ways) = (Vec::new(), &parts[1].1, false);
    for at in (3..parts.len()).step_by(2) {
        let (joint, to) = (parts[at - 1].0, &parts[at].1);
        if joint != Rule::separator {
            (from, is_both_ways) = (&parts[at - 2].1, joint == Rule::both_ways);
        } else if parts.get(at + 1).is_some_and(|next| next.0 != Rule::separator) {
            continue;
        }
        edges.push([from.clone(), to.clone()]);
        edges.extend(is_both_ways.then(|| [to.clone(), from.clone()]));
    }
    Body::Action(strength, edges)
}

impl Statement {
    /// The first statement at or after `from`.
    pub fn at(text: &str, from: usize) -> Option<Self> {
        let first = Some(Token::at(text, from)).filter(|token| token.kind != TokenKind::End)?;
        let found = parse(Rule::maybe_statement, &text[first.start..]);
        let Some(statement) = found.and_then(|pair| pair.into_inner().next()) else {
            let is_unclosed = first.kind == TokenKind::OpenComment;
            let end = if is_unclosed { text.len() } else { content_end(text, first.start) };
            return Some(Self { span: first.start..end, body: Body::Mistake, terminator: None });
        };
        let (whole, rule) = (span_of(&statement, first.start), statement.as_rule());
        if rule == Rule::action {
            let parts =
                statement.into_inner().map(|part| (part.as_rule(), span_of(&part, first.start)));
            return Some(Self::terminated(text, whole, action(&Vec::from_iter(parts))));
        }
        let (mut is_initial, mut names, mut links) = (false, Vec::new(), Vec::<Link>::new());
        for part in statement.into_inner() {
            let (rule, span) = (part.as_rule(), span_of(&part, first.start));
            match rule {
                Rule::entry => is_initial = true,
                Rule::one_way => links.push(Link { is_both_ways: false, targets: Vec::new() }),
                Rule::both_ways => links.push(Link { is_both_ways: true, targets: Vec::new() }),
                _ => links.last_mut().map_or(&mut names, |link| &mut link.targets).push(span),
            }
        }
        let body = match rule {
            Rule::edges => Body::Edges { is_initial, first: names.remove(0), links },
            Rule::labelling => Body::Labels { state: names.remove(0), atoms: names },
            Rule::initial => Body::Initial(names),
            Rule::fair => Body::Fair(names.remove(0)),
            Rule::check => Body::Check(names.remove(0)),
            other => unreachable!("the rule `statement` does not give {other:?}"),
        };
        Some(Self::terminated(text, whole, body))
    }

    fn terminated(text: &str, whole: Span, body: Body) -> Self {
        let terminator = parse(Rule::maybe_terminator, &text[whole.end..])
            .and_then(|pair| pair.into_inner().next())
            .map(|pair| span_of(&pair, whole.end));
        Self { span: whole, body, terminator }
    }

    /// Every statement of `text`.
    pub fn all(text: &str) -> impl Iterator<Item = Self> {
        std::iter::successors(Self::at(text, 0), |last| Self::at(text, last.end()))
    }

    /// Where the search for the next one starts.
    pub fn end(&self) -> usize {
        self.terminator.as_ref().unwrap_or(&self.span).end
    }

    /// Where it names states so that they exist, in order.
    pub fn states(&self) -> Vec<Span> {
        match &self.body {
            Body::Edges { first, links, .. } => [first]
                .into_iter()
                .chain(links.iter().flat_map(|link| &link.targets))
                .cloned()
                .collect(),
            Body::Labels { state, .. } => vec![state.clone()],
            Body::Initial(states) => states.clone(),
            Body::Fair(_) | Body::Check(_) | Body::Action(..) | Body::Mistake => Vec::new(),
        }
    }
}

/// Where the line at `at` ends, but for white space and comments.
pub(crate) fn content_end(text: &str, at: usize) -> usize {
    at + parse(Rule::rest_of_line, &text[at..]).map_or(0, |rest| rest.as_span().end())
}

/// Where a new line can be put after the line at `at`: at its line break, past any comment.
pub(crate) fn line_end(text: &str, mut at: usize) -> usize {
    loop {
        at = content_end(text, at);
        let rest = &text[at..];
        let line = rest.split(['\n', '\r']).next().unwrap_or_default();
        let unclosed = Token::at(line, 0);
        match (unclosed.kind == TokenKind::OpenComment)
            .then(|| comment_length(&rest[unclosed.start..]))
        {
            Some(Some(length)) => at += unclosed.start + length,
            _ => return at + line.len(),
        }
    }
}

/// How many lines are looked at for a sign of this notation.
const TELLING_LINES: usize = 200;

/// Whether some line of `text` is a statement, or an evident attempt at one.
pub(crate) fn has_statement(text: &str) -> bool {
    Statement::all(text).take(TELLING_LINES).any(|statement| match statement.body {
        Body::Mistake => lexemes(text, statement.span).take(5).any(|lexeme| {
            lexeme.kind == Kind::Arrow
                || lexeme.kind == Kind::NearArrow && text[lexeme.span].contains(['>', '='])
        }),
        _ => true,
    })
}
