//! Finding and shortening a word that satisfies a formula, by trial with the evaluator alone.

use crate::Timeline;
use crate::error::Result;
use crate::lasso::minimise_lasso;
use unfold_logic::{Formula, Word};

/// The number of random words that are tried, times the number of subformulas.
const SAMPLING_EFFORT: usize = 20_000;
const MAX_SAMPLED_STEM: u32 = 15;
const MAX_SAMPLED_LOOP: u32 = 4;
/// Each random word has its own chance for an atom to be true, in parts of this many.
const DENSITIES: u32 = 8;

/// The work allowed for shortening a word, in timeline cells.
const SHORTENING_EFFORT: usize = 3_000_000;
/// What setting up a timeline is charged, in positions.
const TIMELINE_OVERHEAD: usize = 8;
/// A word has quadratically many lassos on its prefixes. Only this many are tried in a round.
const MAX_PREFIXES: usize = 200;

/// A word that satisfies `formula`, among a fixed sample of short ones.
pub fn sampled_word(formula: &Formula) -> Result<Option<Word>> {
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..SAMPLING_EFFORT / formula.table().len() {
        let stem = random.u32(..=MAX_SAMPLED_STEM);
        let length = random.u32(1..=MAX_SAMPLED_LOOP);
        let density = random.u32(1..DENSITIES);
        let mut letter = |_| {
            let atoms = formula.table().names().filter(|_| random.u32(..DENSITIES) < density);
            atoms.map(String::from).collect()
        };
        let word = Word {
            stem: (0..stem).map(&mut letter).collect(),
            cycle: (0..length).map(letter).collect(),
        };
        if Timeline::of_word(formula, &word)?.holds() {
            return Ok(Some(word));
        }
    }
    Ok(None)
}

/// Drops letters and atoms from `word`, for as long as it satisfies `formula` and that is cheap.
pub fn shortened(formula: &Formula, mut word: Word) -> Word {
    let mut effort = 0;
    'shorter: loop {
        minimise_lasso(&mut word.stem, &mut word.cycle);
        let stem = word.stem.len();
        let letters = [&word.stem[..], &word.cycle[..]].concat();
        let (length, period) = (letters.len(), word.cycle.len());
        let lasso = |mut stem: Vec<Vec<String>>, start: usize| {
            let cycle = stem.split_off(start);
            Word { stem, cycle }
        };
        // The candidates: a prefix that loops back into itself, a letter less, an atom less.
        let prefixes = (1..length).flat_map(|end| (0..end).map(move |start| (start, end)));
        let prefixes = prefixes.map(|(start, end)| lasso(letters[..end].to_vec(), start));
        let skips = (0..length).filter(|&at| at < stem || period > 1).map(|at| {
            lasso([&letters[..at], &letters[at + 1..]].concat(), stem - usize::from(at < stem))
        });
        let atoms = (0..length).flat_map(|at| (0..letters[at].len()).map(move |atom| (at, atom)));
        let sparser = atoms.map(|(at, atom)| {
            let mut letters = letters.clone();
            letters[at].remove(atom);
            lasso(letters, stem)
        });
        for candidate in skips.chain(prefixes.take(MAX_PREFIXES)).chain(sparser) {
            effort += (length + TIMELINE_OVERHEAD) * formula.table().len();
            if effort > SHORTENING_EFFORT {
                break;
            }
            let Ok(timeline) = Timeline::of_word(formula, &candidate) else { break };
            if timeline.holds() {
                word = candidate;
                continue 'shorter;
            }
        }
        return word;
    }
}
