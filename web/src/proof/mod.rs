//! The engine's proof, rule by rule.

use crate::store::{Layer, Store, use_answer, use_marks, use_stepper, use_store};
use crate::widgets::{Steps, TreeView, button, fallback, math, schema, step_buttons, toggle};
use std::rc::Rc;
use unfold_view::Outcome;
use unfold_view::page::{Action, State};
use unfold_view::proof::{Move, Navigate, ProofView, SHOWN_STEPS, ShowProof, UNFOLD_ALL_STEPS};
use unfold_view::workbook::Mode;
use yew::prelude::*;

fn question(state: &State) -> ShowProof {
    ShowProof { subject: state.subject(), cursor: state.entry().cursor.clone() }
}

fn apply_move(store: &Store, action: Move, update: UseForceUpdateHandle) {
    let before = store.latest();
    let navigate = move |state: &State| Navigate { from: question(state), action };
    let now = navigate(&before);
    // Earlier moves may still be with the worker.
    let is_light = store.engine().is_idle() && now.is_light(&before.book.model);
    let show = move |store: &Store, moved: Outcome<(ShowProof, ProofView)>| {
        if let Ok((to, view)) = moved {
            store.dispatch(Action::Cursor(to.cursor.clone()));
            store.prefill(&before, &to, view);
            update.force_update();
        }
    };
    if is_light {
        show(store, store.answer_here(now));
    } else {
        store.command(move |state| Some(navigate(state)), show);
    }
}

/// The switch between the textbook's tree and an outline.
pub fn outline_toggle(store: &Store) -> Html {
    let switch = store.with(|store, _| store.change_book(|book| book.outline = !book.outline));
    toggle("Outline".into(), store.book.outline, switch)
}

fn introduction(view: &ProofView) -> Html {
    html! {
        <p class="introduction">
            <b>{if view.holds { "Proof." } else { "Refutation." }}</b>{" "}
            if let Some(goal) = &view.rewritten {
                {if view.holds { "In the form that the rules take, it reads " } else { "It fails, so this proves its negation, " }}
                {math(&goal.clone().symbol("."))}
            } else if view.is_at_start() && !view.is_at_end() {
                <span class="hint">{"Click a sequent to unfold its rule."}</span>
            }
        </p>
    }
}

#[component]
pub fn ProofPane() -> Html {
    let (store, update) = (use_store(), use_force_update());
    let asked = use_answer(Some(question(&store.latest())));
    let on_move = store.with(move |store, action| apply_move(store, action, update.clone()));
    let step = on_move.reform(|forward| if forward { Move::Forward } else { Move::Back });
    use_stepper(step.clone());
    // While only the cursor has moved on, what is shown is still true of this model and formula.
    let (basis, answered) = ((store.subject(), store.book.model.clone()), use_mut_ref(|| None));
    if asked.current {
        answered.replace(Some(basis.clone()));
    }
    let is_true = answered
        .borrow()
        .as_ref()
        .is_some_and(|(subject, model)| *subject == basis.0 && Rc::ptr_eq(model, &basis.1));
    use_marks(Layer::Pane, asked.shown().filter(|_| is_true).map(|view| view.marks.clone()));
    let Some(view) = asked.shown() else { return fallback(&asked) };

    let unfold_all = format!("Unfold all, up to {UNFOLD_ALL_STEPS} more steps");
    html! {
        <div class={classes!("inferences", (!is_true).then_some("stale"))} aria-busy={(!asked.current).to_string()}>
            <div class="toolbar">
                {introduction(view)}
                {button("Unfold all", &unfold_all, view.has_folded() && !view.full, on_move.reform(|_| Move::UnfoldAll))}
                {button("Fold all", "", view.steps.len() > 1, on_move.reform(|_| Move::FoldAll))}
                {outline_toggle(&store)}
            </div>
            <TreeView label="Proof" steps={Steps(view.steps.clone())} selected={view.selected} outline={store.book.outline}
                lecture={store.book.mode != Mode::Edit} {on_move} />
            <div class="commentary">
                {view.schema.as_ref().map(schema)}
                <p class="sentence" aria-live="polite">
                    {math(&view.explanation)}
                    if let Some(visited) = &view.visited {
                        <span class="hint">{" U = "}{math(visited)}</span>
                    }
                    if view.schema.as_ref().is_some_and(|schema| schema.added) {
                        <span class="hint">{" † This rule is an addition to the lab’s."}</span>
                    }
                    if view.full {
                        <b>{format!(" {SHOWN_STEPS} steps are shown; fold some to unfold others.")}</b>
                    }
                </p>
                {step_buttons(!view.is_at_start(), !view.is_at_end(), &step)}
            </div>
        </div>
    }
}
