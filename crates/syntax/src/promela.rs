//! What can be told of a Promela text from its tokens alone, whatever its mistakes: that it is Promela,
//! and where its comments and directives stand. The crate `unfold-promela` reads it.

use crate::Span;

pub const TYPES: [&str; 9] =
    ["bit", "bool", "byte", "short", "int", "unsigned", "pid", "mtype", "chan"];

/// The other reserved words.
#[rustfmt::skip]
pub const WORDS: [&str; 48] = [
    "active", "assert", "atomic", "break", "d_step", "do", "else", "empty", "enabled", "eval", "false",
    "fi", "for", "full", "goto", "hidden", "if", "init", "inline", "len", "local", "ltl", "nempty",
    "never", "nfull", "np_", "od", "of", "printf", "printm", "proctype", "D_proctype", "provided",
    "return", "run", "select", "show", "skip", "timeout", "true", "typedef", "unless", "xr", "xs",
    "_", "_pid", "_nr_pr", "_last",
];

/// The words for operators that Spin reads in a formula.
#[rustfmt::skip]
pub const SPIN_OPERATORS: [&str; 11] = [
    "U", "V", "W", "always", "eventually", "until", "stronguntil", "weakuntil", "release", "implies",
    "equivalent",
];

/// Those that only Unfold reads. Spin's own build leaves out `X`.
#[rustfmt::skip]
pub const FURTHER_OPERATORS: [&str; 19] = [
    "X", "next", "F", "G", "R", "Y", "Z", "O", "H", "S", "T", "A", "E", "AX", "EX", "AF", "EF", "AG", "EG",
];

/// Whether a formula with this token may be one that Spin does not read.
pub fn is_beyond_spin(word: &str) -> bool {
    FURTHER_OPERATORS.contains(&word)
        || word.len() > 1 && word.bytes().all(|own| b"AEFGX".contains(&own))
        || !word.is_ascii()
        || ["=", "=>", "<=>", "&", "|", "_last", "empty", "nempty", "full", "nfull"].contains(&word)
}

/// Longer ones come before their beginnings.
#[rustfmt::skip]
const SIGNS: [&str; 22] = [
    "<->", "<=>", "::", "->", "--", "++", "<<", ">>", "<=", ">=", "==", "!=", "!!", "??", "&&", "||", "..",
    "##", "<>", "[]", "=>", "\\/",
];

/// How far into a text a sign of Promela is looked for.
const SEARCHED_BYTES: usize = 1 << 15;

/// The length of the backslash and the line break at the start of `text`, which join two lines.
fn joint_length(text: &str) -> Option<usize> {
    let rest = text.strip_prefix('\\')?.trim_start_matches([' ', '\t', '\r']);
    rest.starts_with('\n').then(|| text.len() - rest.len() + 1)
}

/// The length of the comment at the start of `text`. One that is not closed is none.
pub(crate) fn comment_length(text: &str) -> Option<usize> {
    if let Some(rest) = text.strip_prefix("/*") {
        return rest.find("*/").map(|end| end + 4);
    }
    let is_last = |&(end, _): &(usize, &str)| {
        !text[..end].trim_end_matches([' ', '\t', '\r']).ends_with('\\')
    };
    let end = text.starts_with("//").then(|| text.match_indices('\n').find(is_last))?;
    Some(text[..end.map_or(text.len(), |end| end.0)].trim_end_matches('\r').len())
}

fn string_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        match c {
            '\n' if !is_escaped => break,
            '"' if !is_escaped => return Some(at + 1),
            _ => is_escaped = c == '\\' && !is_escaped,
        }
    }
    None
}

fn token_length(rest: &str, first: char) -> usize {
    let is_letter = |c: char| c.is_ascii_alphanumeric() || c == '_';
    match rest.as_bytes() {
        _ if is_letter(first) => rest.find(|c| !is_letter(c)).unwrap_or(rest.len()),
        [b'/', b'*', ..] => rest.len(),
        [b'/', b'\\', ..] if joint_length(&rest[1..]).is_none() => 2,
        [b'"', ..] => string_length(rest).unwrap_or(1),
        [b'\'', b'\\', b' '..=b'~', b'\'', ..] => 4,
        [b'\'', b' '..=b'~', b'\'', ..] => 3,
        _ => SIGNS
            .iter()
            .find(|sign| rest.starts_with(**sign))
            .map_or(first.len_utf8(), |sign| sign.len()),
    }
}

#[derive(Clone, Debug)]
pub struct Token {
    pub span: Span,
    /// Whether it is the first on its line, as the preprocessor counts lines. A comment does not end one,
    /// and a backslash joins two.
    pub starts_line: bool,
}

/// The words, numbers, strings and signs of `text`. A comment that is not closed is one token.
pub fn tokens(text: &str) -> impl Iterator<Item = Token> + Clone {
    let mut at = 0;
    std::iter::from_fn(move || {
        let mut starts_line = at == 0;
        loop {
            let rest = &text[at..];
            let first = rest.chars().next()?;
            starts_line |= first == '\n';
            let space = (first.is_whitespace() || first == '\u{feff}').then(|| first.len_utf8());
            match space.or_else(|| comment_length(rest)).or_else(|| joint_length(rest)) {
                Some(length) => at += length,
                None => {
                    let start = at;
                    at += token_length(rest, first);
                    return Some(Token { span: start..at, starts_line });
                }
            }
        }
    })
}

/// The texts of those.
pub fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    tokens(text).map(|token| &text[token.span])
}

/// The comments in `text[span]`, which starts between tokens.
pub fn comments(text: &str, span: Span) -> Vec<Span> {
    let inner = &text[span.clone()];
    crate::read::comments::between(
        inner,
        tokens(inner).map(|token| token.span),
        comment_length,
        span.start,
    )
}

/// Whether a token is a name or a keyword.
pub fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
}

/// Whether some early line starts as only one in Promela does. A declaration counts if it is `enough`.
fn has_sign(text: &str, enough: bool) -> bool {
    let end = (0..=SEARCHED_BYTES).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
    let (text, mut tokens) = (&text[..end], tokens(&text[..end]));
    let mut follows_statement = false;
    while let Some(Token { span, starts_line }) = tokens.next() {
        let first = &text[span];
        if first == "%" && starts_line {
            // The other languages' comment may say anything.
            let rest = tokens.clone().take_while(|token| !token.starts_line).count();
            tokens.by_ref().take(rest).for_each(drop);
            continue;
        }
        let may_start = std::mem::replace(&mut follows_statement, matches!(first, ";" | "}"));
        if !(starts_line || may_start) || !(is_name(first) || first == "#") {
            continue;
        }
        let mut rest = tokens.clone().map(|token| &text[token.span]);
        let is_sign =
            match (first, rest.next().unwrap_or_default(), rest.next().unwrap_or_default()) {
                ("active", "proctype", _) | ("init" | "never", "{", _) => true,
                ("proctype", name, "(") => is_name(name),
                ("active", "[", _) => rest.any(|word| word == "proctype"),
                _ if !enough => false,
                ("#", "define" | "include" | "if" | "ifdef" | "ifndef", _)
                | ("mtype", "=" | "{", _) => true,
                ("typedef" | "ltl", name, "{") | ("inline", name, "(") => is_name(name),
                (word, name, ";" | "=" | "[" | ",") => TYPES.contains(&word) && is_name(name),
                _ => false,
            };
        if is_sign {
            return true;
        }
    }
    false
}

/// Whether `text` has a process, or declarations and nothing that is `other`.
pub(crate) fn is_promela(text: &str, other: impl Fn() -> bool) -> bool {
    let start = &text.as_bytes()[..text.len().min(SEARCHED_BYTES)];
    // Most texts of the other languages have none of these, and are spared the tokens.
    start.iter().any(|byte| b";{#=".contains(byte))
        && has_sign(text, true)
        && (has_sign(text, false) || !other())
}
