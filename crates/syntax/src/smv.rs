//! What can be told of an SMV text from its tokens alone, whatever its mistakes: that it is SMV, and
//! where its comments and sections stand. The crate `unfold-smv` reads it.

use crate::Span;

/// The words that start a module or one of its sections.
pub const SECTIONS: [&str; 22] = [
    "MODULE",
    "VAR",
    "IVAR",
    "FROZENVAR",
    "DEFINE",
    "MDEFINE",
    "CONSTANTS",
    "ASSIGN",
    "INIT",
    "TRANS",
    "INVAR",
    "FAIRNESS",
    "JUSTICE",
    "COMPASSION",
    "SPEC",
    "CTLSPEC",
    "LTLSPEC",
    "INVARSPEC",
    "PSLSPEC",
    "COMPUTE",
    "ISA",
    "FUN",
];

pub const CTL_OPERATORS: [&str; 13] =
    ["AX", "EX", "AF", "EF", "AG", "EG", "A", "E", "ABF", "EBF", "ABG", "EBG", "BU"];

pub const LTL_OPERATORS: [&str; 11] = ["X", "F", "G", "Y", "Z", "O", "H", "U", "V", "S", "T"];

/// The other words of the language, as far as Unfold reads it.
pub const WORDS: [&str; 34] = [
    "TRUE", "FALSE", "boolean", "array", "of", "process", "self", "case", "esac", "init", "next",
    "mod", "union", "in", "xor", "xnor", "count", "toint", "bool", "abs", "min", "max", "NAME",
    "word", "word1", "signed", "unsigned", "extend", "resize", "sizeof", "uwconst", "swconst",
    "MIN", "MAX",
];

/// What may follow a number without a space, as in `n=0U n=1`; and so may a section's keyword.
const AFTER_NUMBERS: [&str; 12] =
    ["U", "V", "S", "T", "BU", "mod", "union", "in", "xor", "xnor", "of", "IN"];

/// How far into a text a sign of SMV is looked for.
const SEARCHED_BYTES: usize = 1 << 14;

fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// The length of the comment at the start of `text`. One that is not closed is none.
pub(crate) fn comment_length(text: &str) -> Option<usize> {
    match text.strip_prefix("/--") {
        Some(rest) => rest.find("--/").map(|end| end + 6),
        None => text.starts_with("--").then(|| text.find(['\n', '\r']).unwrap_or(text.len())),
    }
}

/// The places of the words, quoted names, numbers and `::` of `text`, and of each other character that is
/// neither white space nor in a comment.
pub fn tokens(text: &str) -> impl Iterator<Item = Span> + Clone {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = loop {
            let rest = text[at..].trim_start_matches(is_space);
            at = text.len() - rest.len();
            let Some(length) = comment_length(rest) else { break rest };
            at += length;
        };
        let first = rest.chars().next()?;
        let is_letter = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let continues = |c| is_letter(c) || !first.is_ascii_digit() && "$#-".contains(c);
        let length = match first {
            _ if rest.starts_with("/--") => rest.len(),
            ':' if rest.starts_with("::") => 2,
            '"' => {
                let end = rest[1..].find(['"', '\n', '\r']).map(|end| end + 2);
                end.filter(|&end| rest[..end].ends_with('"')).unwrap_or(1)
            }
            _ if is_letter(first) => {
                let word = &rest[..rest.find(|c| !continues(c)).unwrap_or(rest.len())];
                let letters = word.trim_start_matches(|c: char| c.is_ascii_digit());
                let is_glued = first.is_ascii_digit()
                    && (AFTER_NUMBERS.contains(&letters) || SECTIONS.contains(&letters));
                word.len() - if is_glued { letters.len() } else { 0 }
            }
            _ => first.len_utf8(),
        };
        at += length;
        Some(at - length..at)
    })
}

/// The comments in `text[span]`, which starts between tokens.
pub fn comments(text: &str, span: Span) -> Vec<Span> {
    let inner = &text[span.clone()];
    crate::read::comments::between(inner, tokens(inner), comment_length, span.start)
}

/// The carriage returns that end a comment, with a token before the next line feed. NuSMV takes that
/// token for a part of the comment, although an editor shows it on a line of its own.
pub fn hiding_returns(text: &str) -> Vec<usize> {
    if !text.match_indices('\r').any(|(at, _)| !text[at..].starts_with("\r\n")) {
        return Vec::new();
    }
    let (mut found, mut done) = (Vec::new(), 0);
    for token in tokens(text) {
        let line = text[done..token.start].rfind('\n').map_or(done, |feed| done + feed);
        if text[line..token.start].contains('\r') {
            let ends = comments(text, done..token.start).into_iter();
            let ends = ends.filter(|it| text[it.clone()].starts_with("--")).map(|it| it.end);
            found.extend(ends.filter(|&end| end > line));
        }
        done = token.end;
    }
    found
}

/// Each section and each head of a module, from its keyword to its last token.
pub fn sections(text: &str) -> Vec<Span> {
    let mut sections: Vec<Span> = Vec::new();
    for token in tokens(text) {
        match sections.last_mut() {
            Some(last) if !SECTIONS.contains(&&text[token.clone()]) => last.end = token.end,
            _ => sections.push(token),
        }
    }
    sections
}

/// Whether a token is a name or a keyword.
pub fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
}

/// Whether `text` starts with the head of a module, which no title of a lab file does.
pub(crate) fn starts_with_module(text: &str) -> bool {
    let mut words = tokens(text).map(|span| &text[span]);
    if words.next() != Some("MODULE") || words.next().is_none_or(|name| !is_name(name)) {
        return false;
    }
    let mut after = words.next();
    if after == Some("(") {
        after = words.find(|&word| word == ")").and_then(|_| words.next());
    }
    after.is_some_and(|word| SECTIONS.contains(&word))
}

/// Whether an early line starts as only one in SMV does: a text with a mistake before its first
/// section is still SMV.
pub(crate) fn has_section(text: &str) -> bool {
    let end = (0..=SEARCHED_BYTES).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
    // What follows a comment of the other languages may be within it.
    let start = text[..end].split("/*").next().unwrap_or_default();
    start.split(['\n', '\r']).any(|line| {
        let mut words = tokens(line).map(|span| &line[span]);
        match (words.next(), words.next()) {
            (Some("MODULE" | "module" | "Module"), Some("main")) => true,
            (Some("MODULE" | "VAR"), next) => next.is_none_or(is_name),
            (Some("@"), Some("TIME_DOMAIN")) => true,
            _ => false,
        }
    })
}
