//! The panes of an LTL formula.

use crate::workspace::Tab;
use yew::prelude::*;

/// The tabs of an LTL formula.
pub const TABS: &[Tab] = &[Tab { id: "paths", label: "Explanation" }];

/// Those that a formula without temporal operators has too, after CTL's.
pub const PROPOSITIONAL_TABS: &[Tab] = &[];

#[derive(Properties, PartialEq)]
pub struct LtlProps {
    pub tab: &'static str,
}

#[component]
pub fn LtlPane(_: &LtlProps) -> Html {
    Html::default()
}
