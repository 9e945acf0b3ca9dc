//! Operators that are run together with their atoms: `Ga`, `AGEFp`, `aUb`, `𝐅grant`.

use crate::Span;
use crate::name::unquote;
use crate::read::dots::IsAtom;
use crate::read::token::prefix_letter;
use unfold_logic::Operator;
use unfold_logic::letters::{GLUED_INFIXES, is_short_atom, unbarred, unstyled};

/// How many leading letters are tried as operators before a label that has capitals itself.
const MOST_PREFIXES: usize = 8;

/// Names that have the shape of `Ga`.
const WORDS: [&str; 7] = ["Go", "Hi", "Hz", "Of", "Oh", "Ok", "On"];

/// How surely a word is several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Certainty {
    /// `Ga`
    Evident,
    /// `Fgrant`: it is split, with a warning.
    Likely,
    /// `Fack`, which looks like `Fail`: it stays whole, with a warning.
    Possible,
}

/// What stands around a word.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub follows_operand: bool,
    pub precedes_operand: bool,
    /// Whether it is all that stands in `A[…]` or `E[…]`, where one atom could not.
    pub is_path: bool,
}

pub(super) struct Split {
    /// Ranges of the word.
    pub pieces: Vec<Span>,
    pub certainty: Certainty,
}

impl Split {
    pub fn spaced(&self, word: &str) -> String {
        self.pieces.iter().map(|piece| &word[piece.clone()]).collect::<Vec<_>>().join(" ")
    }
}

fn plain(c: char) -> char {
    unstyled(c).map_or(c, |(plain, _)| plain)
}

/// The name that an unquoted word spells, without typefaces and the markup of `p\_{1}`.
pub(super) fn plain_name(word: &str) -> String {
    let letters = word.chars().filter(|c| !matches!(c, '\\' | '{' | '}'));
    unquote(&letters.map(plain).collect::<String>()).into_owned()
}

/// `word`, cut around the operators that a typeface of their own sets off.
pub(super) fn by_typeface(word: &str) -> Vec<Span> {
    let mut runs: Vec<(Option<u32>, Span, bool)> = Vec::new();
    for (at, c) in word.char_indices() {
        let typeface = unstyled(c).map(|(_, typeface)| typeface);
        let is_operator = prefix_letter(plain(c)).is_some() || GLUED_INFIXES.contains(&plain(c));
        match runs.last_mut() {
            Some((last, run, all)) if *last == typeface || !c.is_alphabetic() => {
                (run.end, *all) = (at + c.len_utf8(), *all && is_operator);
            }
            _ => runs.push((typeface, at..at + c.len_utf8(), is_operator)),
        }
    }
    let pieces = runs.chunk_by(|a, b| !a.2 && !b.2);
    pieces.map(|runs| runs[0].1.start..runs[runs.len() - 1].1.end).collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Prefixes,
    Infix,
    Atom,
}

/// The operators and atoms that `word` may be. With a model, each atom must be one of its own.
pub(super) fn split(word: &str, labels: Option<IsAtom>, place: Place) -> Option<Split> {
    let is_known = |is_atom: IsAtom, spelling: &str| {
        let name = plain_name(spelling);
        matches!(&*name, "true" | "false")
            || is_atom(&name)
            || name != spelling && is_atom(spelling)
            || unbarred(&name).is_some_and(|name| is_atom(&name))
    };
    if let Some(is_atom) = labels.filter(|_| !place.follows_operand && !place.precedes_operand) {
        let prefixes = word.char_indices().take(MOST_PREFIXES);
        let mut prefixes =
            prefixes.map_while(|(at, c)| Some((prefix_letter(plain(c))?, at + c.len_utf8())));
        let found = prefixes.find(|&(operator, end)| {
            matches!(operator, Operator::Unary(_))
                && end < word.len()
                && is_known(is_atom, &word[end..])
        });
        if let Some((_, end)) = found {
            let pieces = vec![0..end, end..word.len()];
            return Some(Split { pieces, certainty: Certainty::Evident });
        }
    }
    let parts = parts(word, place)?;
    let spelled = |wanted| {
        parts.iter().filter(move |(part, _)| *part == wanted).map(|(_, at)| &word[at.clone()])
    };
    let are_short = spelled(Part::Atom).all(|atom| is_short_atom(&plain_name(atom)));
    let has_infix = spelled(Part::Infix).next().is_some();
    let certainty = match labels {
        Some(is_atom) if !spelled(Part::Atom).all(|atom| is_known(is_atom, atom)) => return None,
        // A name such as `reqUack` is printed without quotes, and must read back.
        Some(_) if has_infix && !are_short => {
            match place.is_path || place.follows_operand || place.precedes_operand {
                true => Certainty::Evident,
                false => Certainty::Possible,
            }
        }
        Some(_) => Certainty::Evident,
        None if WORDS.contains(&&*plain_name(word)) => Certainty::Possible,
        None if are_short || has_infix && place.is_path => Certainty::Evident,
        None => {
            let names: Vec<String> =
                parts.iter().map(|(_, at)| plain_name(&word[at.clone()])).collect();
            guess(parts[0].0, &names)?
        }
    };
    Some(Split { pieces: parts.into_iter().map(|(_, at)| at).collect(), certainty })
}

/// Without a model, only the letters tell a long atom after an operator from a word.
fn guess(first: Part, names: &[String]) -> Option<Certainty> {
    match (first, names) {
        (Part::Prefixes, [operators, atom]) if atom.starts_with(char::is_alphabetic) => {
            let is_future = !operators.chars().filter_map(prefix_letter).any(Operator::is_past);
            let is_small = atom.starts_with(char::is_lowercase);
            let starts_word =
                operators != "X" && !atom.starts_with(|c| "bcdfgkmpqstvxz".contains(c));
            match (is_future, operators.len()) {
                (true, _) if !is_small => Some(Certainty::Possible),
                (true, 1) if starts_word => Some(Certainty::Possible),
                (true, 1) => Some(Certainty::Likely),
                (true, _) => Some(Certainty::Evident),
                (false, 2..) if is_small => Some(Certainty::Possible),
                (false, _) => None,
            }
        }
        // `isUp`, `inUse` and `doorUnlocked` are names.
        (Part::Atom, [_, infix, atom]) if infix == "U" && !atom.starts_with(['p', 's', 'n']) => {
            atom.starts_with(char::is_lowercase).then_some(Certainty::Possible)
        }
        _ => None,
    }
}

/// `word` with each capital as an operator, if that makes a formula in this place.
fn parts(word: &str, place: Place) -> Option<Vec<(Part, Span)>> {
    let mut parts: Vec<(Part, Span)> = Vec::new();
    let mut wants_operand = !place.follows_operand;
    let mut follows_quantifier = false;
    for (at, c) in word.char_indices() {
        let (letter, end) = (plain(c), at + c.len_utf8());
        let last = parts.last().map(|(part, _)| *part);
        let prefix = prefix_letter(letter);
        let is_small = !letter.is_ascii_uppercase();
        let part = match wants_operand {
            true if prefix.is_some() => Part::Prefixes,
            true if !follows_quantifier && (is_small || end == word.len()) => Part::Atom,
            false if is_small && last == Some(Part::Atom) => Part::Atom,
            false if GLUED_INFIXES.contains(&letter) => Part::Infix,
            _ => return None,
        };
        wants_operand = part != Part::Atom;
        follows_quantifier = matches!(prefix, Some(Operator::Quantifier(_)));
        match parts.last_mut() {
            Some((last, span)) if *last == part => span.end = end,
            _ => parts.push((part, at..end)),
        }
    }
    (parts.len() > 1 && wants_operand == place.precedes_operand).then_some(parts)
}
