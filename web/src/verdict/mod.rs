//! The selected formula as it was read, and its verdict.

mod echo;
mod initial;

use crate::formulas::constraint_list;
use crate::progress::Progress;
use crate::store::{Layer, Store, use_answer, use_marks, use_store};
use crate::widgets::{button, math, with_code};
use echo::Echo;
use initial::InitialStates;
use unfold_view::check::{Checked, FormulaKind, ModelView, Reason, ShowEvidence, Why};
use unfold_view::language::presentation;
use unfold_view::page::{Action, Asked, Status, Visibility};
use unfold_view::workbook::Mode;
use yew::prelude::*;

/// The button that adds the constraints which `reason` offers, or switches them on again.
fn assume(store: &Store, reason: &Reason, is_current: bool) -> Html {
    let (offered, language) = (reason.constraints.clone(), store.language().with_fairness());
    let add = store.with(move |store, _| store.rewrite(language, offered.clone()));
    let label = match language == store.language() {
        true => "Assume it".into(),
        false => format!("Assume it, in {}", presentation(language).notation),
    };
    button(&label, "", is_current, add)
}

#[derive(Properties, PartialEq)]
pub struct VerdictProps {
    pub model_view: Asked<ModelView>,
    pub checked: Asked<Checked>,
    pub visibility: Visibility,
}

#[component]
pub fn VerdictBar(VerdictProps { model_view, checked, visibility }: &VerdictProps) -> Html {
    let store = use_store();
    // A formula that a student has yet to write is no mistake.
    let is_awaited = !store.entry().solution.is_empty() && store.entry().text.trim().is_empty();
    let status =
        if is_awaited { Status::Hidden } else { Status::of(checked, visibility.concealed) };
    let decided = matches!(status, Status::Holds | Status::Fails);
    let lacks_verdict = matches!(status, Status::Error | Status::Undecided);
    let why = use_answer((!visibility.concealed).then(|| Why(store.subject())));
    let evidence =
        use_answer((decided && visibility.shows_evidence()).then(|| ShowEvidence(store.subject())));
    use_marks(Layer::Evidence, evidence.fresh().map(|marks| (**marks).clone()));

    let remark = match (status, checked.fresh()) {
        (Status::Error | Status::Undecided, Some(checked)) => checked.verdict.clone().err(),
        (Status::Error, None) => checked.error().map(String::from),
        (Status::Holds, Some(checked)) => {
            let is_open = !store.book.hidden && !store.book.is_exercise();
            checked.vacuity.clone().or(checked.other_failure.clone().filter(|_| is_open))
        }
        _ => None,
    };
    // The sentence that a formula is to be written for is not what that formula says.
    let caption = store.entry().solution.is_empty().then(|| store.entry().caption().to_owned());
    let is_ctl_star =
        checked.shown().is_some_and(|checked| checked.kind == Some(FormulaKind::CtlStar));
    // Beside a program's text, long sentences scroll.
    let tabindex = store.language().has_variables().then_some("0");
    let logic = (decided && is_ctl_star).then(|| html! { <small>{" in CTL*"}</small> });
    html! {
        <section class="verdict-bar" aria-label="Verdict">
            <div role="status" class={classes!("verdict", status.class())} data-verdict={status.class()}>
                <span class="verdict-word"><span aria-hidden="true">{status.sign()}</span>{" "}{status.word()}{logic}</span>
                if let Some(remark) = remark {
                    <span class="verdict-remark">{with_code(&remark)}</span>
                }
            </div>
            <div class={classes!("claim", (!checked.current).then_some("stale"))}>
                if checked.shown().is_some_and(|checked| !checked.echo.is_empty()) {
                    <Echo checked={checked.clone()} {status} />
                    <span class="caption">{caption}</span>
                }
            </div>
            <div class="plain-answer">
                if let Some(english) = checked.shown().and_then(|checked| checked.english.as_ref()) {
                    <p class={classes!("english", (!checked.current).then_some("stale"))} {tabindex}><b>{"It says"}</b>{" "}{math(english)}</p>
                }
                if let Some(reason) = why.shown().filter(|_| !lacks_verdict) {
                    <p class={classes!("why", (!why.current).then_some("stale"))} {tabindex}><b>{"Why"}</b>{" "}{math(&reason.sentences)}{reason.basis.as_ref().map(|basis| html! { <>{" "}<span class="basis">{basis}</span></> })}</p>
                    if let Some(hint) = reason.hint.as_ref().filter(|_| store.is_editable() && !store.book.is_exercise()) {
                        <p class={classes!("way-out", (!why.current).then_some("stale"))}>
                            <b>{"Fair?"}</b>{" "}{math(hint)}
                            if !reason.constraints.is_empty() {
                                {" "}{assume(&store, reason, why.current)}
                            }
                        </p>
                    }
                }
                if decided && !store.book.is_exercise() && model_view.shown().is_some_and(|view| view.initial_count > 1) {
                    <InitialStates />
                }
                if store.book.mode != Mode::Edit {
                    {constraint_list(model_view)}
                }
            </div>
            <div class="verdict-actions">
                <Progress />
                if checked.was_interrupted() {
                    {button("Check again", "", true, store.on(|| Action::Retry))}
                } else if store.book.is_exercise() || lacks_verdict {
                } else if visibility.concealed {
                    {button("Reveal", "", true, store.on(|| Action::Reveal))}
                } else {
                    {button("Hide", "Hide the verdict", true, store.on(|| Action::Hide(true)))}
                }
            </div>
        </section>
    }
}
