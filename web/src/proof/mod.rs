//! The engine's proof: as a tree, rule by rule, or as a short proof.

mod short;

use crate::store::{Layer, Store, use_answer, use_marks, use_store};
use crate::widgets::{Steps, TreeView, button, fallback, math, schema, step_buttons, term, toggle};
use std::rc::Rc;
use unfold_view::glossary::Term;
use unfold_view::page::{Action, State};
use unfold_view::proof::{CountSteps, Move, Navigate, ProofView, SHOWN_STEPS, ShowProof};
use unfold_view::workbook::Mode;
use unfold_view::{Math, Subject};
use yew::prelude::*;

fn question(state: &State) -> ShowProof {
    ShowProof { subject: state.subject(), cursor: state.opening(&state.entry().cursor) }
}

/// A formula, and the model that it is checked on.
#[derive(Clone)]
struct Basis(Subject, Rc<str>);

impl Basis {
    fn is_that_of(&self, state: &State) -> bool {
        self.0 == state.subject() && Rc::ptr_eq(&self.1, state.book.model())
    }
}

/// The latest view that was current, with what it is a view of.
type Answered = Option<(Basis, Rc<ProofView>)>;

fn apply_move(store: &Store, action: Move, answered: &Answered, update: UseForceUpdateHandle) {
    let before = store.latest();
    let navigate = move |state: &State| Navigate { from: question(state), action };
    let now = navigate(&before);
    // Earlier moves may still be with the worker.
    let is_light = store.engine().is_idle()
        && answered
            .as_ref()
            .is_some_and(|(basis, view)| basis.is_that_of(&before) && now.is_light(view));
    let show = move |store: &Store, (to, view): (ShowProof, ProofView)| {
        store.dispatch(Action::Cursor(to.cursor.clone()));
        store.prefill(&before, &to, view);
        update.force_update();
    };
    match is_light.then(|| store.answer_here(now)) {
        Some(Ok(moved)) => show(store, moved),
        Some(Err(why)) => store.show_failure(&why),
        None => store.command(move |state| Some(navigate(state)), show),
    }
}

/// The switch between the textbook's tree and an outline.
pub fn outline_toggle(store: &Store) -> Html {
    let (short, outline) = (store.book.short, !store.book.outline);
    let switch = store.on(move || Action::Form { short, outline });
    toggle("Outline".into(), store.book.outline, switch)
}

/// The switch between the three forms of the engine's proof.
fn forms(store: &Store) -> Html {
    let (short, outline) = (store.book.short, store.book.outline);
    let form = |name: &str, is_open, (short, outline)| {
        let open = store.on(move || Action::Form { short, outline });
        toggle(name.into(), is_open, open)
    };
    html! {
        <div class="forms" role="group" aria-label="Form">
            {form("Tree", !short && !outline, (false, false))}
            {form("Short proof", short, (true, outline))}
            {form("Outline", !short && outline, (false, true))}
        </div>
    }
}

/// Says what is proved, which is not always the formula as it was written.
fn aim(holds: bool, rewritten: &Option<Math>) -> Html {
    html! {
        <>
            <b>{if holds { "Proof." } else { "Refutation." }}</b>{" "}
            if let Some(goal) = rewritten {
                {if holds { "In the form that the rules take, it reads " } else { "It fails, so this proves its negation, " }}
                {math(&goal.clone().symbol("."))}{" "}
            }
        </>
    }
}

#[component]
pub fn ProofPane() -> Html {
    match use_store().book.short {
        true => html! { <short::ShortPane /> },
        false => html! { <TreePane /> },
    }
}

#[component]
fn TreePane() -> Html {
    let (store, update) = (use_store(), use_force_update());
    let asked = use_answer(Some(question(&store.latest())));
    let answered = use_mut_ref(Answered::default);
    if let Some(view) = asked.fresh() {
        answered.replace(Some((
            Basis(store.subject(), Rc::clone(store.book.model())),
            Rc::clone(view),
        )));
    }
    // While only the cursor has moved on, what is shown is still true of this model and formula.
    let is_true = answered.borrow().as_ref().is_some_and(|(basis, _)| basis.is_that_of(&store));
    let on_move = store.with(move |store, action| {
        // A move renders this pane again, which notes its view.
        let answered = answered.borrow().clone();
        apply_move(store, action, &answered, update.clone())
    });
    let step = on_move.reform(|forward| if forward { Move::Forward } else { Move::Back });
    let lecture = store.book.mode != Mode::Edit;
    let count = use_answer(lecture.then(|| CountSteps(store.subject())));
    use_marks(Layer::Pane, asked.shown().filter(|_| is_true).map(|view| view.marks.clone()));
    let Some(view) = asked.shown() else { return fallback(&asked) };

    html! {
        <div class={classes!("inferences", (!is_true).then_some("stale"))} aria-busy={(!asked.current).to_string()}>
            <div class="toolbar">
                {forms(&store)}
                {button("Unfold all", "", view.can_unfold(), on_move.reform(|_| Move::UnfoldAll))}
                {button("Fold all", "", !view.is_at_start(), on_move.reform(|_| Move::FoldAll))}
            </div>
            <p class="introduction">
                {aim(view.holds, &view.rewritten)}
                if view.rewritten.is_none() && !lecture {
                    <span class="hint">
                        {"Read "}{term(Term::Turnstile, "⊢")}{" as “satisfies”. The small list after it, "}{term(Term::Visited, "U")}
                        {", has the states that the branch has passed. Click a line to fold or unfold it."}
                    </span>
                }
            </p>
            <TreeView label="Proof" steps={Steps(view.derivation.clone())} selected={view.selected} reached={view.reached}
                outline={store.book.outline} {on_move} />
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
                {step_buttons(&step, view.can_step(), lecture.then(|| (view.position, count.fresh().and_then(|count| **count))))}
            </div>
        </div>
    }
}
