//! The shortest bad prefix: follow the word through the states that can still accept.

use crate::Timeline;
use crate::bdd::{Bdd, Cube, Diagrams};
use crate::error::{Budget, Result};
use crate::normal::Normal;
use crate::tableau::Tableau;
use rustc_hash::{FxHashMap, FxHashSet};
use unfold_logic::Node;

impl Timeline {
    /// The least number of letters after which no continuation satisfies the formula, or `None` if
    /// every prefix of the word has such a continuation.
    pub fn bad_prefix(&self) -> Result<Option<usize>> {
        if self.holds() {
            return Ok(None);
        }
        let table = self.formula().table();
        let rows = table.iter().filter(|(_, node)| matches!(node, Node::Atom(_)));
        let rows: Vec<_> = rows.map(|(id, _)| id).collect();
        let mut bdds = Diagrams::new(Budget::Steps.limit());
        let mut tableau = Tableau::new(&Normal::new(self.formula())?, &mut bdds)?;
        let live = tableau.live()?;
        let mut states = tableau.bdds.and(tableau.initial, live)?;
        let mut known = FxHashMap::default();
        let mut at_loop_start = FxHashSet::default();
        let mut position = 0;
        while states != Bdd::FALSE {
            if self.letter(position) == self.stem() && !at_loop_start.insert(states) {
                return Ok(None);
            }
            tableau.bdds.spend(1 + rows.len() / 4)?;
            let atoms = tableau.atoms.iter();
            let letter: Cube =
                atoms.map(|&(at, var)| (var, self.value(rows[at], position))).collect();
            let key = (states, tableau.bdds.cube(&letter)?);
            states = match known.get(&key) {
                Some(&next) => next,
                None => {
                    let moves = tableau.moves_among(key.1)?;
                    let next = tableau.image(states, moves)?;
                    *known.entry(key).or_insert(tableau.bdds.and(next, live)?)
                }
            };
            position += 1;
        }
        Ok(Some(position))
    }
}
