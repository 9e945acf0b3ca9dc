//! The short proof: claims in words, each of which opens to its lines.

use super::{aim, forms};
use crate::store::{Layer, use_answer, use_marks, use_store};
use crate::widgets::{
    button, definitions, explained, fallback, math, reveal_match, rule_name, schema, step_buttons,
    term,
};
use unfold_view::glossary::Term;
use unfold_view::grouped;
use unfold_view::page::Action;
use unfold_view::short::{
    ClaimLine, ClaimView, ShortMove, ShortView, ShowShortProof, Span, WINDOW, label,
};
use unfold_view::workbook::Mode;
use yew::prelude::*;

/// In pixels: the room kept over and under the selected claim or line.
const MARGIN: f64 = 40.0;

/// A reference that can be followed.
fn link(text: &str, name: String, action: ShortMove, on_move: &Callback<ShortMove>) -> Html {
    html! { <button type="button" class="reference" aria-label={name} onclick={on_move.reform(move |_| action)}>{text}</button> }
}

fn line(view: &ShortView, line: &ClaimLine, on_move: &Callback<ShortMove>) -> Html {
    let number = line.number;
    let cited = |(index, &premise): (usize, &u32)| {
        let reference = link(
            &premise.to_string(),
            format!("Line {premise}"),
            ShortMove::Line(premise),
            on_move,
        );
        html! { <>{if index == 0 { " from " } else { ", " }}{reference}</> }
    };
    html! {
        <li key={number} class="short-line" aria-current={(view.cursor.line == Some(number)).then_some("step")}>
            <button type="button" class="short-fact" onclick={on_move.reform(move |_| ShortMove::Line(number))}>
                <span class="line-number">{number.to_string()}{"."}</span>{" "}{math(&line.sequent)}
            </button>
            <span class="grounds">
                {"by "}{rule_name(&line.rule)}
                {for line.premises.iter().take(WINDOW as usize).enumerate().map(cited)}
                if let Some(more) = line.premises.len().checked_sub(WINDOW as usize).filter(|&more| more > 0) {
                    {format!(" and {} more", grouped(more))}
                }
                if !line.condition.is_empty() {
                    {", "}{explained(&line.condition)}
                }
            </span>
        </li>
    }
}

/// The way to what lies `count` items beyond the window.
fn beyond(count: u32, what: &str, action: ShortMove, on_move: &Callback<ShortMove>) -> Html {
    html! {
        if count > 0 {
            <li class="beyond">{button(&format!("{} {what}", grouped(count as usize)), "", true, on_move.reform(move |_| action))}</li>
        }
    }
}

fn claim(
    view: &ShortView,
    ClaimView { number, claim, lines }: &ClaimView,
    on_move: &Callback<ShortMove>,
) -> Html {
    let (number, all) = (*number, view.lines_of(*number));
    let span = |span: &Span| match *span {
        Span::Text(ref text) => math(text),
        Span::Reference(claim) => {
            let label = label(claim as usize);
            link(&label, format!("Claim {label}"), ShortMove::Claim(claim), on_move)
        }
    };
    html! {
        <li key={number} class="short-claim" aria-current={(number == view.cursor.claim).then_some("true")}>
            <button type="button" class="statement" aria-expanded={(!lines.is_empty()).to_string()}
                onclick={on_move.reform(move |_| ShortMove::Toggle(number))}>
                <span class="claim-label">{label(number as usize)}</span>{" "}{math(&claim.statement)}
            </button>
            <p class="reason">{for claim.reason.iter().map(span)}</p>
            if let Some((first, last)) = lines.first().zip(lines.last()) {
                <ul class="short-lines">
                    {beyond(first.number - all.start, "earlier lines", ShortMove::Line(first.number.saturating_sub(1)), on_move)}
                    <>{for lines.iter().map(|shown| line(view, shown, on_move))}</>
                    {beyond(all.end - last.number - 1, "further lines", ShortMove::Line(last.number + 1), on_move)}
                </ul>
            }
        </li>
    }
}

#[component]
pub fn ShortPane() -> Html {
    let store = use_store();
    let asked = use_answer(Some(ShowShortProof {
        subject: store.subject(),
        cursor: store.entry().short.clone(),
    }));
    let shown = asked.shown().cloned();
    let on_move = store.with(move |store, action| {
        if let Some(view) = shown.clone() {
            store.dispatch(Action::ShortCursor(
                view.after(store.latest().entry().short.clone(), action),
            ));
        }
    });
    use_marks(Layer::Pane, asked.fresh().map(|view| view.marks.clone()));
    use_effect_with(asked.shown().map(|view| (view.cursor.claim, view.cursor.line)), |selected| {
        let is_line = selected.is_some_and(|(_, line)| line.is_some());
        let selector = if is_line {
            ".short-line[aria-current]"
        } else {
            ".short-claim[aria-current] .reason"
        };
        reveal_match(".short-proof", selector, (0.0, MARGIN));
    });
    let Some(view) = asked.shown() else {
        return html! { <div class="inferences"><div class="toolbar">{forms(&store)}</div>{fallback(&asked)}</div> };
    };

    let (first, last) = (view.claims[0].number, view.claims[view.claims.len() - 1].number);
    let is_open = |claim: &ClaimView| !claim.lines.is_empty();
    let counter =
        (store.book.mode != Mode::Edit).then(|| (view.cursor.claim + 1, Some(view.claim_count())));
    html! {
        <div class={classes!("inferences", (!asked.current).then_some("stale"))} aria-busy={(!asked.current).to_string()}>
            <div class="toolbar">
                {forms(&store)}
                {button("Unfold all", "", !view.claims.iter().all(is_open), on_move.reform(|_| ShortMove::UnfoldAll))}
                {button("Fold all", "", view.claims.iter().any(is_open), on_move.reform(|_| ShortMove::FoldAll))}
            </div>
            <p class="introduction">{aim(view.holds, &view.rewritten)}</p>
            {definitions(&view.definitions)}
            <ol class="short-proof" aria-label="Short proof">
                {beyond(first, "earlier claims", ShortMove::Claim(first.saturating_sub(1)), &on_move)}
                <>{for view.claims.iter().map(|shown| claim(view, shown, &on_move))}</>
                {beyond(view.claim_count() - last - 1, "further claims", ShortMove::Claim(last + 1), &on_move)}
            </ol>
            <div class="commentary short-commentary">
                {view.inference.as_ref().map(schema)}
                <p class="sentence" aria-live="polite">
                    if view.inference.is_some() {
                        {math(&view.explanation)}
                    } else {
                        <b class="good">{"Certified."}</b>{" The "}{term(Term::Kernel, "kernel")}{" "}{&view.certification}
                    }
                </p>
                {step_buttons(&store.stepper(), view.can_step(), counter)}
            </div>
        </div>
    }
}
