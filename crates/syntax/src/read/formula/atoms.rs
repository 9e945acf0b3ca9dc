//! Warnings about a formula's atoms.

use super::{ParsedFormula, Vocabulary};
use crate::name::{shown, unquote};
use crate::nearest::{close_to, least_far};
use crate::read::report::Report;
use crate::read::token::{Token, TokenKind, prefix_letter};
use crate::{Diagnostic, Edit};
use unfold_logic::{Operator, quote_name};

impl ParsedFormula {
    /// Warns once of each atom that labels no state or, without a model, that looks like `Gp`.
    pub(in crate::read) fn warn(
        &self,
        text: &str,
        vocabulary: Option<Vocabulary>,
        report: &mut Report,
    ) {
        for name in self.formula.table().names() {
            if !report.wants_warnings() {
                break;
            }
            if vocabulary.is_some_and(|vocabulary| vocabulary.has(name)) {
                continue;
            }
            let spaced = with_space(name, vocabulary);
            if vocabulary.is_none() && spaced.is_none() {
                continue;
            }
            let places: Vec<&Token> =
                self.atoms.iter().filter(|atom| unquote(atom.text(text)) == name).collect();
            let Some(first) = places.first() else { continue };
            let spaced = spaced.filter(|_| first.kind != TokenKind::Quoted);
            let (message, meant) = match vocabulary {
                Some(vocabulary) => (
                    "labels no state, so it is false everywhere",
                    spaced.or_else(|| {
                        let near = close_to(name, &mut vocabulary.names());
                        Some(quote_name(near.filter(|near| near.is_unique)?.name).into())
                    }),
                ),
                None if spaced.is_some() => ("is read as one atom", spaced),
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
                _ => warning.with_hint(atoms_hint(name, vocabulary)),
            });
        }
    }
}

/// From this many atoms on, a hint names the nearest and does not list them.
const MANY_ATOMS: usize = 9;

fn atoms_hint(name: &str, vocabulary: Option<Vocabulary>) -> String {
    let atoms = || vocabulary.into_iter().flat_map(Vocabulary::names);
    let listed: Vec<String> = atoms().take(MANY_ATOMS).map(shown).collect();
    match (listed.len(), least_far(name, &mut atoms())) {
        (0, _) => "The model has no atoms.".into(),
        (MANY_ATOMS, Some(near)) => format!("The nearest atom is {}.", shown(near)),
        _ => format!("The model's atoms: {}.", listed.join(", ")),
    }
}

/// `AG p` for `AGp`, and `p U q` for `pUq`.
fn with_space(name: &str, vocabulary: Option<Vocabulary>) -> Option<String> {
    let is_atom = |name: &str| match vocabulary {
        Some(vocabulary) => vocabulary.has(name) && quote_name(name) == name,
        None => name.starts_with(['p', 'q', 'r']) && name[1..].bytes().all(|b| b.is_ascii_digit()),
    };
    let atom = name.trim_start_matches(|letter| prefix_letter(letter).is_some());
    let operators = &name[..name.len() - atom.len()];
    let last = operators.chars().next_back().and_then(prefix_letter);
    if last.is_some_and(|last| !matches!(last, Operator::Quantifier(_))) && is_atom(atom) {
        return Some(format!("{operators} {atom}"));
    }
    Operator::ALL.iter().filter(|operator| operator.arity() == 2).find_map(|operator| {
        let letter = operator.row().ascii;
        let (left, right) = name.split_once(letter)?;
        let is_glued = letter.starts_with(char::is_alphabetic) && is_atom(left) && is_atom(right);
        is_glued.then(|| format!("{left} {letter} {right}"))
    })
}
