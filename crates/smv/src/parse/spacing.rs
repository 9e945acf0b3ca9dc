//! White space and line breaks that NuSMV reads otherwise than an editor shows them.

use crate::compile::Findings;
use unfold_syntax::smv::{comments, hiding_returns, tokens};
use unfold_syntax::{Diagnostic, Edit};

const UNUSUAL_SPACES: [char; 3] = ['\u{a0}', '\u{b}', '\u{feff}'];

pub fn warn(text: &str, findings: &mut Findings) {
    lone_returns(text).into_iter().chain(unusual_space(text)).for_each(|it| findings.add(it));
}

fn lone_returns(text: &str) -> Option<Diagnostic> {
    let all = hiding_returns(text);
    let message = "This comment ends with a carriage return and no line feed, so NuSMV takes the next line for a part of it.";
    let warning = Diagnostic::warning(*all.first()?..*all.first()?, message);
    let edits = all.into_iter().map(|at| Edit { span: at..at + 1, text: "\n".into() });
    Some(warning.with_fix("Use line feeds", edits.collect()))
}

fn unusual_space(text: &str) -> Option<Diagnostic> {
    let all = text.match_indices(UNUSUAL_SPACES).map(|(at, space)| at..at + space.len());
    // A byte order mark belongs to the encoding.
    let mut all = all.filter(|space| space.start > 0 || !text.starts_with('\u{feff}')).peekable();
    all.peek()?;
    let mut exempt = comments(text, 0..text.len());
    exempt.extend(tokens(text).filter(|token| text[token.clone()].starts_with('"')));
    exempt.sort_by_key(|span| span.start);
    let edits = Vec::from_iter(
        all.filter(|space| {
            let around = exempt.get(exempt.partition_point(|span| span.end <= space.start));
            around.is_none_or(|span| span.start > space.start)
        })
        .map(|span| Edit { span, text: " ".into() }),
    );
    let message = "This only looks like a space, and NuSMV refuses it.";
    Some(
        Diagnostic::warning(edits.first()?.span.clone(), message)
            .with_fix("Use plain spaces", edits),
    )
}
