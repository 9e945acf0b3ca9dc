//! Warnings about a formula's atoms.

use super::glued::{self, Certainty, Place};
use super::spellings::is_operator_word;
use super::{Atom, ParsedFormula, Vocabulary};
use crate::name::shown;
use crate::nearest::{close_to, known_atoms};
use crate::read::dots::IsAtom;
use crate::read::report::Report;
use crate::read::token::{TokenKind, prefix_letter};
use crate::{Diagnostic, Edit};
use rustc_hash::FxHashMap;
use unfold_logic::quote::quote_atom;

impl ParsedFormula {
    /// Says which reading was taken where there are two. Warns once of each atom that labels no
    /// state or, without a model, that looks like `Fack` or like a constant.
    pub(in crate::read) fn warn(
        &self,
        text: &str,
        vocabulary: Option<Vocabulary>,
        report: &mut Report,
    ) {
        self.warnings.0.iter().for_each(|warning| report.add(warning.clone()));
        let mut written: FxHashMap<&str, Vec<&Atom>> = FxHashMap::default();
        self.atoms.iter().for_each(|atom| written.entry(&atom.name).or_default().push(atom));
        let (known, vocabulary) = (vocabulary, vocabulary.filter(|names| !names.is_open));
        let trusts_capitals = vocabulary.is_none() && self.shows_capitals_are_names(text);
        for name in self.formula.table().names() {
            if !report.wants_warnings() {
                break;
            }
            if known.is_some_and(|known| known.has(name)) {
                continue;
            }
            let Some(places) = written.get(name) else { continue };
            let first = places[0];
            // Replacing `a̅` would take its negation too.
            let is_verbatim = places.iter().all(|at| at.is_verbatim(text));
            let is_bare = is_verbatim && first.token.kind != TokenKind::Quoted;
            let respelled = is_bare.then(|| {
                as_constant(name, vocabulary)
                    .or_else(|| with_space(name, vocabulary, trusts_capitals))
            });
            let respelled = respelled.flatten();
            let (message, meant) = match vocabulary {
                Some(vocabulary) => (
                    "labels no state, so it is false everywhere",
                    respelled.or_else(|| nearest_label(name, vocabulary).filter(|_| is_verbatim)),
                ),
                None if respelled.is_some() => ("is read as one atom", respelled),
                None => continue,
            };
            let warning = Diagnostic::warning(first.span(), format!("{} {message}.", shown(name)));
            report.add(match (vocabulary, meant) {
                (Some(vocabulary), _) if vocabulary.model.state(name).is_some() => warning.with_hint(
                    "It is a state, and a formula speaks of atoms. Add it to that state's labels.",
                ),
                (_, Some(meant)) => {
                    let edits = places.iter().map(|at| Edit::replace(at.span(), &meant)).collect();
                    let hint = format!("Did you mean {}?", shown(&meant));
                    warning.with_hint(hint).with_fix(format!("Change to {meant}"), edits)
                }
                _ if is_bare && (is_operator_word(name) || name == "M") => warning.with_hint(format!(
                    "It is an operator only where it has its operands. {}",
                    atoms_hint(name, vocabulary)
                )),
                _ => warning.with_hint(atoms_hint(name, vocabulary)),
            });
        }
    }

    /// Whether the author capitalises names, or puts a space after operators, so that `Grant` is
    /// not `G rant`.
    fn shows_capitals_are_names(&self, text: &str) -> bool {
        self.atoms.iter().any(|atom| {
            let before = text[..atom.token.start].strip_suffix(' ');
            let is_spaced = before.is_some_and(|before| before.ends_with(['X', 'F', 'G']));
            (is_spaced || atom.name.starts_with(char::is_uppercase))
                && glued::split(&atom.name, None, Place::default()).is_none()
        })
    }
}

fn atoms_hint(name: &str, vocabulary: Option<Vocabulary>) -> String {
    known_atoms("model", name, vocabulary.into_iter().flat_map(Vocabulary::names))
}

/// The label that `name` is a misspelling of, after any operators that are glued to it.
fn nearest_label(name: &str, vocabulary: Vocabulary) -> Option<String> {
    let nearest = |name: &str| {
        let near = close_to(name, &mut vocabulary.names()).filter(|near| near.is_unique)?.name;
        // `unsafe` is no slip for `safe`.
        let has_prefix = |long: &str, short: &str| {
            long.strip_suffix(short).is_some_and(|prefix| prefix.len() > 1)
        };
        (!has_prefix(name, near) && !has_prefix(near, name)).then_some(near)
    };
    let atom = name.trim_start_matches(|letter| prefix_letter(letter).is_some());
    let operators = &name[..name.len() - atom.len()];
    let starts_alike = |near: &&str| {
        let start = near.get(..operators.len()).unwrap_or(near);
        atom.is_empty() || start.eq_ignore_ascii_case(operators)
    };
    match nearest(name).filter(starts_alike) {
        _ if is_operator_word(name) => None,
        Some(near) => Some(quote_atom(near).into()),
        None if operators.ends_with(['X', 'F', 'G']) => {
            Some(format!("{operators} {}", quote_atom(nearest(atom)?)))
        }
        None => None,
    }
}

/// The constant that other tools write as `name`.
fn as_constant(name: &str, vocabulary: Option<Vocabulary>) -> Option<String> {
    let (word, sign) = match name {
        "1" | "T" | "tt" => ("true", "⊤"),
        "0" | "ff" => ("false", "⊥"),
        _ => return None,
    };
    Some(if vocabulary.is_some_and(|names| names.has(word)) { sign } else { word }.into())
}

/// `F ack` for `Fack`, and `req U ack` for `reqUack`.
fn with_space(name: &str, vocabulary: Option<Vocabulary>, trusts_capitals: bool) -> Option<String> {
    let is_atom = |name: &str| vocabulary.is_some_and(|vocabulary| vocabulary.has(name));
    let split = glued::split(name, vocabulary.map(|_| &is_atom as IsAtom), Place::default())?;
    let is_name = trusts_capitals
        && split.certainty == Certainty::Possible
        && name.starts_with(char::is_uppercase);
    // A name with other signs needs quotes of its own.
    let is_word = name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '.');
    (is_word && !is_name).then(|| split.spaced(name))
}
