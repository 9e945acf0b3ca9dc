//! The fairness constraints, each of which can be switched off.

use crate::store::Store;
use crate::widgets::{math, term};
use unfold_view::check::ModelView;
use unfold_view::glossary::Term;
use unfold_view::page::{Action, Asked};
use unfold_view::{Constraint, Math};
use yew::prelude::*;

pub fn constraint_list(store: &Store, model_view: &Asked<ModelView>) -> Html {
    let constraints = model_view.shown().map_or(&[][..], |view| &view.constraints);
    // Those that are switched off take no name, as in the proof.
    let mut names = (0..).map(Constraint::name);
    let switch = |(printed, formula): &(String, Math)| {
        let (printed, is_on) = (printed.clone(), !store.book.ignored_constraints.contains(printed));
        html! {
            <label>
                <input type="checkbox" checked={is_on} disabled={store.book.exercise} aria-label={format!("fair {printed}")}
                    onchange={store.on(move || Action::Constraint(printed.clone(), !is_on))} />
                if let Some(name) = is_on.then(|| names.next()).flatten() {
                    <span class="constraint-name">{math(&name)}</span>
                }
                {math(formula)}
            </label>
        }
    };
    let switches: Html = constraints.iter().map(switch).collect();
    html! {
        if !constraints.is_empty() {
            <div class="constraints" role="group" aria-label="Fairness constraints">
                <span class="pane-note">{term(Term::Fair, "Fair paths")}{" meet"}</span>{switches}
            </div>
        }
    }
}
