//! The tabs that need no model of the user's: evaluation, equivalence and satisfiability.

use super::explorer::use_explorer;
use super::{finding, revise, revising};
use crate::example::{chosen, example};
use crate::store::{Store, use_answer, use_store};
use crate::widgets::{FormulaInput, button, fallback, toggle, with_code, with_names};
use std::rc::Rc;
use unfold_view::example::Finding;
use unfold_view::language::PLAIN_FORMULAS;
use unfold_view::ltl::Source;
use unfold_view::ltl::words::{
    BLANK_WORD, Change, Classify, Compare, EditWord, Equivalence, Part, ReadWord,
};
use unfold_view::page::{Tab, TextChange};
use unfold_view::problem::Problem;
use unfold_view::workbook::LtlWork;
use yew::prelude::*;

/// A labelled field for one of the texts of an [`LtlWork`].
fn field(
    store: &Store,
    [label, placeholder]: [&'static str; 2],
    text: fn(&mut LtlWork) -> &mut String,
    problems: Option<&Vec<Problem>>,
    current: bool,
) -> Html {
    let on_change = store.with(move |store, TextChange { text: typed, .. }| {
        if *text(&mut store.latest().entry().ltl.clone()) != *typed {
            revise(store, move |work| *text(work) = typed.to_string());
        }
    });
    let language = if store.language().has_variables() { store.language() } else { PLAIN_FORMULAS };
    html! {
        <div class="ltl-field">
            <span aria-hidden="true">{label}</span>
            <FormulaInput {label} {placeholder} {language} text={Rc::<str>::from(text(&mut store.entry().ltl.clone()).as_str())}
                document={store.selection()} problems={problems.cloned().unwrap_or_default()} {current} {on_change} />
        </div>
    }
}

fn edit(store: &Store, change: Change) {
    store.command(
        |state| {
            let (word, formula) = (state.entry().ltl.word.clone(), state.entry().text.clone());
            Some(EditWord { word, formula, change })
        },
        |store, word| store.change_ltl(|work| work.word = word),
    );
}

/// A finding with the word that bears it out, dimmed unless it is `current`.
fn report(current: bool, finding: Html, word: Option<&String>, controls: Html) -> Html {
    html! {
        <div class={classes!("toolbar", (!current).then_some("stale"))}>
            {finding}
            if let Some(word) = word {
                <code class="witness">{with_names(word)}</code>
            }
            {controls}
        </div>
    }
}

/// A finding about all models, with one of its examples.
fn on_models(store: &Store, found: &Finding, current: bool) -> Html {
    let labels = Vec::from_iter(found.examples.iter().map(|example| example.label.as_str()));
    let (at, choices) = chosen(store, &labels);
    let shown = found.examples.get(at).map(|view| example(store, view, None));
    html! {
        <>
            {report(current, finding(found.is_yes, &found.verdict, &found.rest), None, choices)}
            {super::frame(current, shown.unwrap_or_default())}
        </>
    }
}

#[component]
pub fn WordPane() -> Html {
    let store = use_store();
    let (formula, word) = (store.entry().text.clone(), store.entry().ltl.word.clone());
    let problems = use_answer(Some(ReadWord { word: word.clone(), formula: formula.clone() }));
    let on_change = store.with(edit);
    let (asked, explorer) =
        use_explorer(Tab::Word, Some(Source::Word { formula, word }), Some(on_change.clone()));
    let view = asked.shown();
    let resize = |part: Part, name: &str, can_shorten: bool| {
        let (shorter, longer) = (format!("Shorten the {name}"), format!("Lengthen the {name}"));
        html! {
            <span class="resize">
                <span class="hint" aria-hidden="true">{name}</span>
                {button("−", &shorter, can_shorten, on_change.reform(move |_| Change::Shorten(part)))}
                {button("+", &longer, view.is_some(), on_change.reform(move |_| Change::Lengthen(part)))}
            </span>
        }
    };
    let verdict = view.map(|view| match view.holds {
        true => finding(
            Some(true),
            "The word satisfies the formula.",
            "Click in an atom’s row to change a letter.",
        ),
        false => finding(Some(false), "The word violates the formula.", &view.loss),
    });
    html! {
        <div class="inferences">
            <div class="toolbar">
                {field(&store, ["Word", BLANK_WORD], |work| &mut work.word, problems.shown().map(|problems| &**problems), problems.current)}
                {resize(Part::Stem, "stem", view.is_some_and(|view| view.stem > 0))}
                {resize(Part::Loop, "loop", view.is_some_and(|view| view.period > 1))}
            </div>
            {report(asked.current, verdict.unwrap_or_default(), None, Html::default())}
            {explorer}
        </div>
    }
}

#[component]
pub fn EquivalencePane() -> Html {
    let store = use_store();
    let asked =
        use_answer(Some(Compare([store.entry().text.clone(), store.entry().ltl.other.clone()])));
    let compared = asked.shown();
    let verdict = match compared.map(|compared| &compared.equivalence) {
        Some(Ok(Equivalence::Equivalent)) => {
            finding(Some(true), "Equivalent.", "They agree at every position of every word.")
        }
        Some(Ok(Equivalence::InitiallyEquivalent(_, at))) => {
            let rest = format!(
                "They agree at position 0 of every word, but differ at position {at} of this one."
            );
            finding(None, "Initially equivalent, but not equivalent.", &rest)
        }
        Some(Ok(Equivalence::Different(_))) => {
            let rest = "They differ at position 0 of this word.";
            finding(Some(false), "Not equivalent, not even initially.", rest)
        }
        Some(Ok(Equivalence::OnModels(_))) => Html::default(),
        Some(Err(message)) => html! { <p class="finding hint">{with_code(message)}</p> },
        None => fallback(&asked),
    };
    let (word, source) = (
        compared.and_then(|compared| compared.word()),
        compared.and_then(|compared| compared.source()),
    );
    let (_, explorer) = use_explorer(Tab::Equivalence, source, None);
    let problems = compared.map(|compared| &compared.problems);
    html! {
        <div class="inferences">
            <div class="toolbar">
                {field(&store, ["Compare with", "another formula"], |work| &mut work.other, problems, asked.current)}
            </div>
            if let Some(Ok(Equivalence::OnModels(found))) = compared.map(|compared| &compared.equivalence) {
                {on_models(&store, found, asked.current)}
            } else {
                {report(asked.current, verdict, word, Html::default())}
                {super::frame(asked.current, explorer)}
            }
        </div>
    }
}

#[component]
pub fn SatisfiabilityPane() -> Html {
    let store = use_store();
    let asked = use_answer(Some(Classify(store.entry().text.clone())));
    let violates = store.entry().ltl.violating;
    let word = asked.shown().and_then(|found| found.word(violates));
    let source = asked.shown().and_then(|found| found.source(violates));
    let (_, explorer) = use_explorer(Tab::Satisfiability, source, None);
    let Some(found) = asked.shown() else { return fallback(&asked) };
    if let Some(models) = &found.models {
        return html! { <div class="inferences">{on_models(&store, models, asked.current)}</div> };
    }
    let side = |text: &str, side: bool| {
        toggle(text.into(), violates == side, revising(&store, move |work| work.violating = side))
    };
    let (verdict, controls) = match (&found.satisfying, &found.violating) {
        (None, _) => (
            finding(Some(false), "Unsatisfiable.", "Every word violates it, such as this one."),
            Html::default(),
        ),
        (_, None) => (
            finding(Some(true), "Valid.", "Every word satisfies it, such as this one."),
            Html::default(),
        ),
        _ => (
            finding(
                None,
                "Satisfiable, but not valid.",
                if violates { "This word violates it." } else { "This word satisfies it." },
            ),
            html! { <>{side("Satisfying word", false)}{side("Violating word", true)}</> },
        ),
    };
    html! {
        <div class="inferences">
            {report(asked.current, verdict, word, controls)}
            {super::frame(asked.current, explorer)}
        </div>
    }
}
