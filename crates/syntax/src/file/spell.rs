//! How a formula that stands alone is written in a file.
//!
//! Invariant: whatever the text, what is written reads back as just one formula, and leaves all
//! around it as it was. The plainest form that does so is taken, and the last resort is a comment.

use super::comments::{Marker, comments_in};
use super::{Index, scan};
use crate::read::arrows::statement::{Body, Statement};
use crate::read::formula::is_prose;
use crate::read::lines::LINE_ENDS;
use crate::read::terms::Tokens;
use crate::read::token::{Token, TokenKind};
use crate::smv::{self, CTL_OPERATORS, LTL_OPERATORS};
use crate::{Kind, Language, Span, promela};

/// A formula as it stands in a file.
pub(super) struct Spelled {
    pub statement: String,
    /// Whether the statement is a comment, and so needs a line of its own.
    pub is_comment: bool,
    /// The comments that stood around the formula, for the end of its line.
    pub remarks: String,
}

fn smv_words(formula: &str) -> impl Iterator<Item = &str> + Clone {
    smv::tokens(formula).map(|span| &formula[span])
}

/// The keyword that a formula needs in SMV, and a space; nothing if it has one.
fn smv_keyword(formula: &str) -> &'static str {
    let has = |operators: &[&str]| smv_words(formula).any(|word| operators.contains(&word));
    match smv_words(formula).next().map(Kind::of_keyword) {
        None | Some(Some(_)) => "",
        _ if has(&LTL_OPERATORS) && !has(&CTL_OPERATORS) => "LTLSPEC ",
        _ => "CTLSPEC ",
    }
}

/// Whether a formula for SMV has no keyword, and has quantifiers where NuSMV reads none.
fn is_ctl_star(formula: &str) -> bool {
    let words = Vec::from_iter(smv_words(formula));
    let count = |among: &[&str]| words.iter().filter(|word| among.contains(word)).count();
    let untils = words.windows(2).filter(|pair| matches!(pair, ["A" | "E", "["])).count();
    let has_bare_operator = count(&LTL_OPERATORS) + count(&["BU"]) > untils;
    !smv_keyword(formula).is_empty()
        && (count(&["A", "E"]) > untils || has_bare_operator && count(&CTL_OPERATORS) > 0)
}

/// Whether a formula for Promela is no `ltl` block, and could not stand in one that Spin reads.
fn is_beyond_spin(formula: &str) -> bool {
    let words = Vec::from_iter(promela::words(formula));
    match words[..] {
        ["ltl", ..] => words.contains(&"_last"),
        ["assertions"] | ["end", "states"] | [.., "cycles"] | ["never", ..] => true,
        _ => words.into_iter().any(promela::is_beyond_spin),
    }
}

/// From the first token to the last. Outside SMV, that is without a full stop.
fn body(language: Language, formula: &str) -> Span {
    let tokens: Vec<Span> = match language {
        Language::Smv => smv::tokens(formula).collect(),
        Language::Promela => promela::tokens(formula).map(|token| token.span).collect(),
        _ => {
            let all = Token::at(formula, 0).until_end(formula);
            all.filter(|token| token.kind != TokenKind::Stop).map(Token::span).collect()
        }
    };
    tokens.first().zip(tokens.last()).map_or(0..0, |(first, last)| first.start..last.end)
}

fn on_one_line(text: &str) -> String {
    let lines = text.split(LINE_ENDS).map(str::trim).filter(|line| !line.is_empty());
    Vec::from_iter(lines).join(" ")
}

/// `formula` as a statement of `language`, if that reads back. `tables` are a lab file's.
fn statement(language: Language, tables: &str, formula: &str) -> Option<String> {
    match language {
        Language::Lab => {
            let (text, is_atom) = (format!("{formula}.\n"), scan::is_label_in(tables));
            let term = Tokens::formula(&text, 0, true, &is_atom)?;
            let is_whole = term.has_stop() && term.span() == (0..formula.len());
            (is_whole && !term.is_table() && !is_prose(&text, &term, &is_atom))
                .then(|| format!("{formula}."))
        }
        Language::Arrows => {
            let text = format!("check {formula}");
            let whole = Body::Check(text.len() - formula.len()..text.len());
            (Statement::at(&text, 0)?.body == whole && Language::of(&text) == language)
                .then_some(text)
        }
        Language::Smv => {
            let (head, own) = ("MODULE main\n", format!("{}{formula}", smv_keyword(formula)));
            let Index { formulas, .. } = scan::smv(&format!("{head}{own}"));
            (formulas.first()?.text.len() == own.len()).then_some(own)
        }
        Language::Promela => {
            let is_block = promela::words(formula).next() == Some("ltl");
            let own = if is_block { formula.into() } else { format!("ltl {{ {formula} }}") };
            let Index { formulas, .. } = scan::promela(&own);
            (formulas.first()?.text.len() == own.len()).then_some(own)
        }
    }
}

pub(super) fn spell(language: Language, tables: &str, formula: &str) -> Spelled {
    let (span, comments) =
        (body(language, formula), comments_in(language, formula, 0..formula.len()));
    let (mut flat, mut done) = (String::new(), span.start);
    for comment in comments.iter().filter(|comment| span.contains(&comment.start)) {
        flat.extend([formula[done..comment.start].trim_end(), " "]);
        done = comment.end;
    }
    let flat = on_one_line(&(flat + &formula[done..span.end]));
    let spelled = |statement, is_comment, keeps_inner: bool| {
        let moved =
            comments.iter().filter(|comment| !keeps_inner || !span.contains(&comment.start));
        let remarks =
            moved.map(|comment| format!(" {}", on_one_line(&formula[comment.clone()]))).collect();
        Spelled { statement, is_comment, remarks }
    };
    let in_comment = |marker: Marker| {
        let mut comment = format!("{}{flat}", marker.prefix(language)).trim_end().to_owned();
        // A backslash would make the next line a part of it.
        comment.extend((language == Language::Promela && flat.ends_with('\\')).then_some('.'));
        spelled(comment, true, false)
    };
    if flat.is_empty() {
        in_comment(Marker::Unfinished)
    } else if language == Language::Smv && is_ctl_star(&flat)
        || language == Language::Promela && is_beyond_spin(&flat)
    {
        in_comment(Marker::CtlStar)
    } else if let Some(plain) = statement(language, tables, &formula[span.clone()]) {
        spelled(plain, false, true)
    } else {
        // In brackets, a formula is not taken for a remark, nor is it ended by the dot in a name.
        let bracketed = || statement(language, tables, &format!("({flat})"));
        let bracketed = || (language == Language::Lab).then(bracketed)?;
        let found = statement(language, tables, &flat).or_else(bracketed);
        found.map_or_else(
            || in_comment(Marker::Unfinished),
            |statement| spelled(statement, false, false),
        )
    }
}
