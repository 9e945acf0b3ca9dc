//! The formula as it was read. Pointing at a subformula marks the states that satisfy it.

use crate::host;
use crate::store::{Layer, use_answer, use_marks, use_store};
use crate::widgets::{math, sign};
use unfold_view::check::{Checked, Occurrence, Satisfying};
use unfold_view::glossary::Term;
use unfold_view::page::{Asked, Status};
use unfold_view::{Piece, Style};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct EchoProps {
    pub checked: Asked<Checked>,
    pub status: Status,
}

#[component]
pub fn Echo(EchoProps { checked, status }: &EchoProps) -> Html {
    let store = use_store();
    // Numbers of occurrences: the one under the pointer, and the one chosen by a click or the keys.
    let (hovered, chosen) = (use_state_eq(|| None::<usize>), use_state_eq(|| None::<usize>));
    let reset = (hovered.setter(), chosen.setter());
    use_effect_with(store.entry().text.clone(), move |_| {
        reset.0.set(None);
        reset.1.set(None);
    });
    let decided = matches!(status, Status::Holds | Status::Fails);
    let occurrences = checked.shown().map_or(&[][..], |checked| &checked.occurrences);
    let pointed = hovered.or(*chosen).and_then(|index| occurrences.get(index)).filter(|_| decided);
    let marks = use_answer(
        pointed.map(|at| Satisfying { subject: store.subject(), subformula: at.subformula }),
    );
    use_marks(Layer::Pointer, marks.fresh().map(|marks| (**marks).clone()));
    let Some(view) = checked.shown() else { return Html::default() };

    let under =
        |event: &Event| host::closest(event, "[data-at]")?.get_attribute("data-at")?.parse().ok();
    let hover = hovered.setter();
    let onpointerover = Callback::from(move |event: PointerEvent| {
        hover.set(under(&event).filter(|_| event.pointer_type() == "mouse"))
    });
    let (hover, choose, now, count) =
        (hovered.setter(), chosen.setter(), *chosen, occurrences.len());
    let onclick = Callback::from(move |event: MouseEvent| {
        choose.set(under(&event).filter(|&at| Some(at) != now))
    });
    let choose = chosen.setter();
    let onkeydown = Callback::from(move |event: KeyboardEvent| {
        choose.set(match event.key().as_str() {
            "ArrowRight" => Some(now.map_or(0, |at| (at + 1) % count)),
            "ArrowLeft" => Some(now.map_or(0, |at| (at + count - 1) % count)),
            "Escape" if now.is_some() => None,
            _ => return,
        });
        event.prevent_default();
    });
    let piece = |(index, piece): (usize, &Piece)| {
        let covers = |at: &Occurrence| (at.start..at.end).contains(&(index as u32));
        let class = classes!(
            (piece.style == Style::Name).then_some("name"),
            pointed.is_some_and(covers).then_some("pointed")
        );
        html! { <span {class} data-at={occurrences.iter().rposition(covers).map(|at| at.to_string())}>{&piece.text}</span> }
    };
    let relation = if *status == Status::Fails { " ⊭ " } else { " ⊨ " };
    html! {
        <span class="math echo">
            if !view.state.is_empty() {
                <i>{if *status == Status::Fails { &view.failing } else { &view.state }}</i>{sign(Term::Satisfies, relation.into())}
            }
            if count == 0 {
                {math(&view.echo)}
            } else {
                <span role="group" class={classes!("subformulas", decided.then_some("live"))} tabindex="0"
                    aria-label="Its parts: the left and right keys mark the states that satisfy each"
                    title="Point at a part to mark the states that satisfy it"
                    {onpointerover} onpointerleave={Callback::from(move |_: PointerEvent| hover.set(None))} {onclick} {onkeydown}>
                    {for view.echo.0.iter().enumerate().map(piece)}
                </span>
            }
            if *status == Status::Hidden {
                {" ?"}
            }
        </span>
    }
}
