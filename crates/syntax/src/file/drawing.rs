//! Drawing on a whole file, whose start state and formulas follow the states that they name.

use super::{File, Marker};
use crate::edit::{Change, plan};
use crate::name::unquote;
use crate::{Edit, Language};
use unfold_logic::quote_name;

impl File {
    /// The file after `change`. The error is a sentence for the user.
    pub fn drawn(&self, change: &Change) -> Result<Self, String> {
        if self.model.is_empty() {
            return Ok(self.with_first_model(&Edit::apply(&plan("", change)?, "")));
        }
        let is_start = |name: &str| self.state().is_some_and(|state| unquote(state) == name);
        let planned = |text: &str| plan(text, change).map(|edits| self.edited(&edits));
        Ok(match (change, self.language()) {
            (Change::SetInitial { state, on }, Language::Lab) => {
                if *on {
                    self.with_state(&quote_name(state))
                } else {
                    self.clone()
                }
            }
            (Change::RenameState { from, to }, Language::Lab) if is_start(from) => {
                planned(&self.text)?.with_state(&quote_name(to))
            }
            (Change::DeleteState { name }, Language::Lab) if is_start(name) => {
                planned(&self.text)?.with_state("")
            }
            (Change::RenameState { .. }, Language::Arrows) => {
                planned(&Marker::SwitchedOff.blanked(Language::Arrows, &self.text))?
            }
            _ => planned(&self.text)?,
        })
    }
}
