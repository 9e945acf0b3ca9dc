//! The name that a misspelt one was meant to be.

use crate::name::shown;

/// A candidate at the least distance.
#[derive(Clone, Copy)]
pub(crate) struct Near<'a> {
    pub name: &'a str,
    /// Whether no other is as near, which makes it the evident repair.
    pub is_unique: bool,
}

/// The candidate that `name` is most likely a misspelling of, if any is close. The first wins a tie.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    close_to(name, &mut candidates.into_iter()).map(|near| near.name)
}

/// The nearest candidate that differs in at most a third of the letters.
pub(crate) fn close_to<'a>(
    name: &str,
    candidates: &mut dyn Iterator<Item = &'a str>,
) -> Option<Near<'a>> {
    let length = name.chars().count();
    within(length.div_ceil(3).min(length.saturating_sub(1)), name, candidates)
}

/// How many candidates are compared where none need be close.
pub(crate) const MOST_CANDIDATES: usize = 1000;

/// The nearest of the first [`MOST_CANDIDATES`], however far.
pub(crate) fn least_far<'a>(
    name: &str,
    candidates: &mut dyn Iterator<Item = &'a str>,
) -> Option<&'a str> {
    within(LONGEST, name, &mut candidates.take(MOST_CANDIDATES)).map(|near| near.name)
}

/// From this many atoms on, a hint names the nearest and does not list them.
const MANY_ATOMS: usize = 9;

/// The hint for a `name` that is close to none of the `atoms` of a model or a formula, their `owner`.
pub(crate) fn known_atoms<'a>(
    owner: &str,
    name: &str,
    mut atoms: impl Iterator<Item = &'a str> + Clone,
) -> String {
    let listed: Vec<String> = atoms.clone().take(MANY_ATOMS).map(shown).collect();
    match (listed.len(), least_far(name, &mut atoms)) {
        (0, _) => format!("The {owner} has no atoms."),
        (MANY_ATOMS, Some(near)) => format!("The nearest atom is {}.", shown(near)),
        _ => format!("The {owner}'s atoms: {}.", listed.join(", ")),
    }
}

/// Longer names are passed over, since the distance takes quadratic time.
const LONGEST: usize = 100;

/// The nearest candidate that at most `most_edits` edits make of `name`, a change of case being free.
pub(crate) fn within<'a>(
    mut most_edits: usize,
    name: &str,
    candidates: &mut dyn Iterator<Item = &'a str>,
) -> Option<Near<'a>> {
    // The set of a name's letters, a bit for each.
    let letters = |name: &str| {
        name.chars().fold(0u128, |set, c| set | 1 << (u32::from(c.to_ascii_lowercase()) % 128))
    };
    let (lower, length, set) = (name.to_ascii_lowercase(), name.chars().count(), letters(name));
    let mut best: Option<(Near, usize)> = None;
    for candidate in candidates.filter(|other| other.len().max(name.len()) <= LONGEST) {
        // Two lower bounds spare most of a million candidates the full comparison.
        let other = letters(candidate);
        let unshared = (set & !other).count_ones().max((other & !set).count_ones()) as usize;
        if unshared.max(length.abs_diff(candidate.chars().count())) > most_edits {
            continue;
        }
        let distance = match most_edits {
            0 => usize::from(!candidate.eq_ignore_ascii_case(name)),
            _ => strsim::osa_distance(&lower, &candidate.to_ascii_lowercase()),
        };
        match &mut best {
            _ if distance > most_edits => {}
            Some((near, least)) if *least == distance => {
                near.is_unique = false;
                most_edits = distance.saturating_sub(1);
            }
            _ => {
                best = Some((Near { name: candidate, is_unique: true }, distance));
                most_edits = distance;
            }
        }
    }
    best.map(|(near, _)| near)
}
