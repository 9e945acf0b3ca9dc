//! Telling a remark after a file's formulas from one more formula. With words for operators,
//! `not sure` could be either.

use super::parser::parse_with;
use super::spellings::is_operator_word;
use super::vocabulary::Labels;
use crate::read::dots::IsAtom;
use crate::read::terms::Tokens;
use crate::read::token::TokenKind;
use unfold_logic::Logic;

/// A remark is not read as a formula past this many tokens.
const MOST_TOKENS: usize = 1_000;

pub(crate) fn is_prose(text: &str, term: &Tokens, is_atom: IsAtom) -> bool {
    let tokens = &term.tokens;
    let starts_as_prose = term.starts_as_prose(text, is_atom);
    let is_sentence = || {
        tokens.iter().any(|token| is_operator_word(token.text(text)))
            && tokens.iter().all(|token| token.is_name() || token.kind == TokenKind::Stray)
    };
    if tokens.len() > MOST_TOKENS || !starts_as_prose && !is_sentence() {
        return starts_as_prose;
    }
    let Ok(parsed) = parse_with(text, term, Labels { is_atom: Some(is_atom), is_open: false })
    else {
        return starts_as_prose;
    };
    let (formula, logic) = (&parsed.formula, parsed.formula.logic());
    let mut names = formula.table().names();
    if !starts_as_prose {
        return parsed.has_words && logic != Logic::Ctl && !names.any(is_atom);
    }
    // `A door` is CTL*, but nobody means that.
    let is_temporal = formula.table().iter().any(|(_, node)| node.is_temporal());
    let is_evident = formula.size() > 1
        && (is_temporal || term.has_stop() && logic == Logic::Propositional)
        && names.len() > 0
        && names.all(is_atom);
    !is_evident
}
