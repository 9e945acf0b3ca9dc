//! The state graph.

use crate::store::use_shown_marks;
use yew::prelude::*;

#[component]
pub fn GraphPane() -> Html {
    let _marks = use_shown_marks();
    html! { <section class="pane graph-pane" aria-label="Graph" /> }
}
