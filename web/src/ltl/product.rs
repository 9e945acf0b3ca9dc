//! The argument for a verdict through the product with the automaton of the negation, step by step.

use super::automaton::figure;
use super::frame;
use crate::graph::Diagram;
use crate::store::{Layer, Store, use_answer, use_marks, use_store};
use crate::widgets::{fallback, math, step_buttons, toggle};
use unfold_view::grouped;
use unfold_view::ltl::product::{ProductView, ShowProduct, Stage, StepView};
use unfold_view::workbook::Mode;
use yew::prelude::*;

/// A button for each stage, which goes to its first step.
fn stages(store: &Store, view: &ProductView, current: Stage) -> Html {
    let steps = view.steps.iter().zip(0..);
    let firsts =
        steps.filter(|&(step, at)| at == 0 || view.steps[at as usize - 1].stage != step.stage);
    let stage = |(step, at): (&StepView, u32)| {
        let go = store.with(move |store, _| store.change_ltl(|work| work.product_step = at));
        toggle(step.stage.label().into(), step.stage == current, go)
    };
    html! { <div class="forms" role="group" aria-label="Stages of the argument">{for firsts.map(stage)}</div> }
}

fn summary(view: &ProductView) -> Html {
    let row = |(name, count): &(String, usize)| {
        html! { <tr><th scope="row">{name}</th><td>{grouped(*count)}</td></tr> }
    };
    html! {
        <div class="product-summary" tabindex="0" role="group" aria-label="The product in figures">
            <table><tbody>{for view.summary.iter().map(row)}</tbody></table>
        </div>
    }
}

#[component]
pub fn ProductPane() -> Html {
    let store = use_store();
    let asked = use_answer(Some(ShowProduct(store.subject())));
    let last = asked.shown().map_or(0, |view| view.steps.len() as u32 - 1);
    let selected = store.entry().ltl.product_step.min(last);
    use_marks(Layer::Pane, asked.fresh().map(|view| view.in_model(&view.steps[selected as usize])));
    let Some(view) = asked.shown() else { return fallback(&asked) };

    let step = &view.steps[selected as usize];
    let automaton = view.automaton.as_ref().filter(|_| step.stage >= Stage::Automaton);
    let has_product = step.stage >= Stage::Product;
    // Of a summarised product, only the accepting path is drawn, and it comes last.
    let is_drawn = has_product && (view.summary.is_empty() || step.stage == Stage::Conclusion);
    let product = view.product.as_ref().filter(|_| is_drawn);
    let is_summarised = has_product && product.is_none() && !view.summary.is_empty();
    let content = html! {
        <>
            <div class="toolbar argument-stages">{stages(&store, view, step.stage)}</div>
            <div class={classes!("argument", (product.is_some() || is_summarised).then_some("with-product"))}>
                <div class="argument-automaton">
                    <dl class="negation" tabindex="0">
                        if step.stage == Stage::Negation {
                            <dt>{"Formula"}</dt><dd>{math(&view.formula)}</dd>
                        }
                        <dt>{"Negation"}</dt><dd>{math(&view.negation)}</dd>
                    </dl>
                    {automaton.map(|automaton| figure(&store, automaton, "Automaton of the negation", view.in_automaton(step)))}
                </div>
                if let Some(drawing) = product {
                    <div class="product-drawing">
                        <Diagram drawing={drawing.clone()} label="Product" highlights={view.in_product(step)} lecture={store.book.mode != Mode::Edit} />
                    </div>
                } else if is_summarised {
                    {summary(view)}
                }
            </div>
            <div class="commentary">
                <p class="sentence" aria-live="polite">{math(&step.sentence)}</p>
                {step_buttons(&store.stepper(), [selected > 0, selected < last], Some((selected + 1, Some(last + 1))))}
            </div>
        </>
    };
    frame(asked.current, content)
}
