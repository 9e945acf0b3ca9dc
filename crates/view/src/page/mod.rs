//! The page's policy: what it knows, what each action does to that, what is hidden when, and how
//! work is kept. None of it touches the browser, so native tests cover it. The crate `unfold-web`
//! shows what this says, and sends back what the user did.

mod action;
mod asked;
mod autosave;
mod clicker;
mod drafts;
mod editing;
mod entries;
mod history;
mod moves;
mod overlay;
mod problems;
mod progress;
mod reducer;
mod state;
mod status;
mod tab;
mod teaching;
mod upgrade;
mod visibility;

pub use action::{Action, Input, TextChange, WhatIf};
pub use asked::{Asked, NoAnswer};
pub use autosave::{Autosave, Origin, Restored};
pub use drafts::{Browser, Drafts, Storage, draft_title};
pub use overlay::{Dialog, Notice};
pub use problems::{listed_problems, underlined_problems};
pub use state::{State, Tried};
pub use status::Status;
pub use tab::Tab;
pub use teaching::{course_drafts, offered_tasks, own_sheet, place_in_course, resumed};
pub use upgrade::Upgrade;
pub use visibility::{Pane, Visibility, VisibilityMemory};
