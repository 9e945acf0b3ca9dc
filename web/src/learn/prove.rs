//! Prove it yourself, or try to against the opponent.

use super::palette::Palette;
use crate::proof::outline_toggle;
use crate::store::{Layer, Store, use_answer, use_marks, use_picker, use_store};
use crate::widgets::{Steps, TreeView, button, fallback, math, term};
use unfold_view::Marks;
use unfold_view::glossary::Term;
use unfold_view::learn::attempt::{AttemptView, MakePlay, Play, Reply, ShowAttempt};
use unfold_view::marks::StateChoice;
use unfold_view::page::{Action, State};
use unfold_view::workbook::Attempt;
use yew::prelude::*;

/// The game needs no first choice: it is always an attempt to prove the formula.
fn question(state: &State, opponent: bool) -> Option<ShowAttempt> {
    let entry = state.entry();
    let game = || entry.game.clone().unwrap_or(Attempt { holds: true, ..Attempt::default() });
    let attempt = if opponent { game() } else { entry.attempt.clone()? };
    Some(ShowAttempt { subject: state.subject(), attempt, opponent })
}

fn first_choice(store: &Store) -> Html {
    let begin = |holds| {
        let attempt = Some(Attempt { holds, ..Attempt::default() });
        store.on(move || Action::Attempt { opponent: false, attempt: attempt.clone() })
    };
    html! {
        <div class="placeholder">
            <p>{"Do you think that it holds? Choose, then build the proof rule by rule. To refute it is to prove its negation."}</p>
            <div class="choices">
                {button("Prove that it holds", "", true, begin(true))}
                {button("Refute it", "", true, begin(false))}
            </div>
        </div>
    }
}

fn progress(view: &AttemptView, holds: bool, opponent: bool) -> Html {
    let (aim, done) = if holds { ("Proving it", "Proved") } else { ("Refuting it", "Refuted") };
    match view.open_goals {
        0 => html! { <>{done}{": the "}{term(Term::Kernel, "kernel")}{" accepts every step."}</> },
        _ if opponent => "Try to prove it anyway.".into(),
        1 => html! { <>{aim}{": 1 open "}{term(Term::Turnstile, "sequent")}{"."}</> },
        open => {
            html! { <>{format!("{aim}: {open} open ")}{term(Term::Turnstile, "sequents")}{"."}</> }
        }
    }
}

/// The reply to the last move, or else what to do next.
fn remark(view: &AttemptView, reply: &Reply, opponent: bool) -> Html {
    html! {
        <>
            <span class={classes!(reply.bad.then_some("bad"))}>{math(&reply.message)}</span>
            if let Some(lost) = &view.lost {
                <span class="bad"><b>{" The attempt ends here. "}</b>{math(lost)}</span>
            } else if reply.message.is_empty() && view.open_goals > 0 && view.dropped == 0 {
                <span class="hint">{if opponent {
                    "Pick a rule. The opponent answers with a premise that cannot be proved."
                } else {
                    "Select an open sequent, and pick a rule for it."
                }}</span>
            }
            if view.dropped > 0 {
                <span class="hint">{format!(" Steps that no longer apply, and go with your next move: {}.", view.dropped)}</span>
            }
        </>
    }
}

#[derive(Properties, PartialEq)]
pub struct ProveProps {
    pub opponent: bool,
    /// A step that an exercise's feedback points at.
    #[prop_or_default]
    pub flagged: Option<u32>,
}

#[component]
pub fn ProvePane(&ProveProps { opponent, flagged }: &ProveProps) -> Html {
    let store = use_store();
    let asking = question(&store, opponent);
    let holds = asking.as_ref().map(|asking| asking.attempt.holds);
    let asked = use_answer(asking);
    let reply = use_state_eq(Reply::default);
    let asking_first = use_state_eq(|| None::<Play>);
    let withdraw = asking_first.setter();
    use_effect_with(store.entry().attempt.clone(), move |_| withdraw.set(None));
    let forget = reply.setter();
    use_effect_with(
        (store.subject(), store.book.model().as_ptr(), holds, store.travels),
        move |_| forget.set(Reply::default()),
    );

    let setter = reply.setter();
    let play = store.with(move |store, play: Play| {
        let setter = setter.clone();
        store.command(
            move |state| Some(MakePlay { of: question(state, opponent)?, play }),
            move |store, (attempt, reply)| {
                setter.set(reply);
                store.dispatch(Action::Attempt { opponent, attempt: Some(attempt) });
            },
        );
    });
    let successors = asked
        .fresh()
        .filter(|_| reply.waiting.is_some())
        .map(|view| view.successors.clone())
        .unwrap_or_default();
    let rule = reply.waiting.clone().unwrap_or_default();
    let follow =
        play.reform(move |name: String| Play::Apply { rule: rule.clone(), successor: Some(name) });
    let (names, picked) = (successors.clone(), follow.clone());
    use_picker(Some(Callback::from(move |state| {
        names
            .iter()
            .find(|next| next.state == state)
            .inspect(|next| picked.emit(next.name.clone()));
    })));
    let pickable: Vec<_> = successors.iter().map(|next| next.state).collect();
    use_marks(Layer::Pane, asked.fresh().map(|view| Marks { pickable, ..view.marks.clone() }));

    let Some(holds) = holds else { return first_choice(&store) };
    let Some(view) = asked.shown() else { return fallback(&asked) };
    let (shown, forget) = (view.clone(), reply.setter());
    let on_move = store.with(move |store, action| {
        if let Some((step, asking)) =
            shown.step_after(action).zip(question(&store.latest(), opponent))
        {
            forget.set(Reply::default());
            store.dispatch(Action::Attempt {
                opponent,
                attempt: Some(Attempt { step, ..asking.attempt }),
            });
        }
    });
    let forget = reply.setter();
    let restart = store.with(move |store, _| {
        forget.set(Reply::default());
        store.dispatch(Action::Attempt { opponent, attempt: None });
    });
    let does = |action: Play| play.reform(move |_| action.clone());
    // Whether the conclusion can be proved is the verdict.
    let is_telling = view.selected == 0 && store.entry().is_being_proved();
    let helps = |action: Play| {
        let (ask, wanted) = (asking_first.setter(), action.clone());
        if is_telling {
            Callback::from(move |_| ask.set(Some(wanted.clone())))
        } else {
            does(action)
        }
    };
    let question = (*asking_first).clone().filter(|_| is_telling).map(|wanted| {
        let (play, [yes, no]) = (play.clone(), [(); 2].map(|()| asking_first.setter()));
        let go_on = store.with(move |store, _| {
            yes.set(None);
            store.dispatch(Action::Reveal);
            play.emit(wanted.clone());
        });
        html! {
            <>
                <b>{"At the conclusion, this gives the verdict away. "}</b>
                <span class="choices">
                    {button("Tell me anyway", "", true, go_on)}
                    {button("Keep it hidden", "", true, Callback::from(move |_| no.set(None)))}
                </span>
            </>
        }
    });
    let (open, exercise) = (view.open_goals > 0, store.book.is_exercise());
    let successor = |StateChoice { name, label, .. }: &StateChoice| {
        let picked = name.clone();
        button(label, &format!("Successor {label}"), true, follow.reform(move |_| picked.clone()))
    };
    html! {
        <div class={classes!("inferences", (!asked.current).then_some("stale"))} aria-busy={(!asked.current).to_string()}>
            <div class="toolbar proving-tools">
                {button("Take back", "", view.derivation.steps.len() > 1 || view.rule.is_some(), does(Play::TakeBack))}
                if !opponent {
                    {button("Still provable?", "", open, helps(Play::Assess))}
                    {button("Hint", "", open, helps(Play::Hint))}
                }
                if !opponent && !exercise {
                    {button("Finish branch", "", open, does(Play::Finish))}
                }
                {button("Start over", "", true, restart)}
                {outline_toggle(&store)}
            </div>
            <p class={classes!("introduction", (!open).then_some("good"))} aria-live="polite"><b>{progress(view, holds, opponent)}</b></p>
            <TreeView label="Proof" steps={Steps(view.derivation.clone())} selected={view.selected} reached={if open { u32::MAX } else { 0 }} flagged={reply.culprit.or(flagged)}
                outline={store.book.outline} {on_move} />
            <Palette rules={view.rules.clone()} chosen={reply.waiting.clone().or(view.rule.clone())}
                on_rule={play.reform(|rule| Play::Apply { rule, successor: None })}>
                <p class="sentence" aria-live="polite">
                    if let Some(question) = question {
                        {question}
                    } else {
                        {remark(view, &reply, opponent)}
                    }
                    <span class="choices">{for successors.iter().map(successor)}</span>
                </p>
            </Palette>
        </div>
    }
}
