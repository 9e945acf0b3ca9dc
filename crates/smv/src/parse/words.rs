//! The words that are reserved, those that Unfold lacks, and those of other languages.

use crate::{Result, error_with_hint};
use unfold_syntax::smv::{CTL_OPERATORS, LTL_OPERATORS, SECTIONS, WORDS};
use unfold_syntax::{Diagnostic, Span, shown};

/// NuSMV reserves these too.
const OTHER_WORDS: [&str; 5] = ["IN", "Word", "READ", "WRITE", "CONSTRAINT"];

const WORD_ARRAY: &str = "array word";

/// Whether NuSMV refuses `word` as a name.
pub fn is_reserved(word: &str) -> bool {
    [&SECTIONS[..], &CTL_OPERATORS, &LTL_OPERATORS, &WORDS, &OTHER_WORDS]
        .iter()
        .any(|words| words.contains(&word))
}

/// An error if `token` belongs to a part of NuSMV's or nuXmv's language that Unfold lacks.
pub fn refuse_unsupported(token: &str, span: &Span) -> Result<()> {
    let range = "Use a range, such as `0..15`.";
    let (what, hint) = match token {
        "READ" | "WRITE" | "CONSTARRAY" | WORD_ARRAY => {
            ("word arrays", "Use `array 0..7 of …`, which a word can index: `a[w]`.")
        }
        "integer" | "real" => ("unbounded types", range),
        "@" | "clock" | "URGENT" => ("nuXmv's timed models", "Count time with a range."),
        "FUN" => ("uninterpreted functions", "Use an array."),
        _ => return Ok(()),
    };
    let message = format!("Unfold does not read {what}, to which {} belongs.", shown(token));
    error_with_hint(span, message, hint)
}

/// The error for `word`, at `span`, in place of an array's indices.
pub fn refuse_word_array(span: &Span) -> Result<()> {
    refuse_unsupported(WORD_ARRAY, span)
}

/// The error for the type of a word that is not written out.
pub fn without_width(span: Span) -> Diagnostic {
    let message = "The type of a word has its width in square brackets.";
    Diagnostic::error(span, message).with_hint("Write `unsigned word[8]` or `signed word[8]`.")
}

/// Signs and words from other languages, and what SMV has for each.
pub const FOREIGN: [(&str, &str); 24] = [
    ("==", "="),
    ("&&", "&"),
    ("||", "|"),
    ("<>", "!="),
    ("=>", "->"),
    ("<=>", "<->"),
    ("%", "mod"),
    ("~", "!"),
    ("/\\", "&"),
    ("\\/", "|"),
    ("and", "&"),
    ("or", "|"),
    ("AND", "&"),
    ("OR", "|"),
    ("R", "V"),
    ("¬", "!"),
    ("∧", "&"),
    ("∨", "|"),
    ("→", "->"),
    ("↔", "<->"),
    ("≠", "!="),
    ("≤", "<="),
    ("≥", ">="),
    ("^", "xor"),
];

/// `AG EF` for `AGEF`, if `word` is one or more unary temporal operators.
pub fn operators_apart(word: &str) -> Option<String> {
    let operators = Vec::from_iter(word.split_inclusive(|c| c != 'A' && c != 'E'));
    let is_unary =
        |word: &&str| CTL_OPERATORS[..6].contains(word) || LTL_OPERATORS[..7].contains(word);
    (!operators.is_empty() && operators.iter().all(is_unary)).then(|| operators.join(" "))
}
