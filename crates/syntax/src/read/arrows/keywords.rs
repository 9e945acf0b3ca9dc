//! Words that people try at the start of a line, and what they mean by them.

/// Words that people try for a keyword, in small letters, with what is meant.
const KEYWORDS: [(&str, &[&str]); 3] = [
    ("->", &["initial", "initials", "initially", "init", "start", "starts", "begin", "i", "s0"]),
    ("fair", &["fair", "fairness", "justice"]),
    (
        "check",
        &[
            "check", "spec", "ctlspec", "ltlspec", "ctl", "ltl", "formula", "property", "verify",
            "assert",
        ],
    ),
];

/// Words that start a list of all states or all atoms.
const DECLARATIONS: [&str; 7] = ["s", "states", "state", "ap", "atoms", "props", "propositions"];

/// The keyword, or the arrow, that `word` is a guess at.
pub(super) fn meant_keyword(word: &str) -> Option<&'static str> {
    let has_word = |guesses: &[&str]| guesses.iter().any(|guess| guess.eq_ignore_ascii_case(word));
    KEYWORDS.iter().find(|(_, guesses)| has_word(guesses)).map(|(keyword, _)| *keyword)
}

pub(super) fn is_declaration(word: &str) -> bool {
    DECLARATIONS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
}

pub(super) const UNDECLARED: &str = "States and atoms need no list: naming one makes it exist.";

/// How a statement with this keyword is written.
pub(super) fn keyword_hint(keyword: &str) -> &'static str {
    match keyword {
        "fair" => {
            "A fairness constraint is written `fair p`, `fair weak a -> b` or `fair strong a -> b`."
        }
        "check" => "A formula is written `check EF p`.",
        _ => "The initial states are written `-> a, b`, or `initial a, b`.",
    }
}
