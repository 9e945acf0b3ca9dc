//! The rules to pick from, with the schema of the one pointed at.

use crate::widgets::{math, schema};
use unfold_view::schema::{self as rules, Schema};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct PaletteProps {
    /// The names of the rules that are offered.
    pub rules: Vec<String>,
    /// The rule that is applied, or waits for a successor.
    pub chosen: Option<String>,
    pub on_rule: Callback<String>,
    /// What stands beside the schema.
    pub children: Html,
}

#[component]
pub fn Palette(props: &PaletteProps) -> Html {
    let (schemas, pointed) = (use_memo((), |()| rules::all()), use_state_eq(|| None::<usize>));
    let rule = |(index, rule): (usize, &Schema)| {
        let (name, setter) = (rule.name.clone(), pointed.setter());
        let point = Callback::from(move |()| setter.set(Some(index)));
        html! {
            <button type="button" data-rule={name.clone()} aria-label={rule.rule.0.iter().fold("Rule ".to_owned(), |name, piece| name + &piece.text)}
                aria-pressed={(props.chosen.as_ref() == Some(&name)).to_string()}
                onpointerenter={point.reform(|_: PointerEvent| ())} onfocus={point.reform(|_: FocusEvent| ())}
                onclick={props.on_rule.reform(move |_: MouseEvent| name.clone())}>{math(&rule.rule)}</button>
        }
    };
    let chosen = || schemas.iter().find(|rule| props.chosen.as_ref() == Some(&rule.name));
    html! {
        <>
            <div class="commentary">
                {props.children.clone()}
                {pointed.and_then(|index| schemas.get(index)).or_else(chosen).map(schema)}
            </div>
            <div class="palette" role="group" aria-label="Rules">
                {for schemas.iter().enumerate().filter(|(_, rule)| props.rules.contains(&rule.name)).map(rule)}
            </div>
        </>
    }
}
