//! Long work, and the way to stop it.

use crate::engine::Busy;
use crate::store::use_store;
use crate::widgets::button;
use unfold_view::Progress::{Fraction, States};
use unfold_view::counted;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ProgressProps {
    /// What the work is called, unless it is the reading of a model.
    #[prop_or("Working")]
    pub label: &'static str,
}

#[component]
pub fn Progress(&ProgressProps { label }: &ProgressProps) -> Html {
    let (store, busy) = (use_store(), use_state_eq(|| None::<Busy>));
    let (engine, setter) = (store.engine().clone(), busy.setter());
    use_effect_with((), move |()| engine.watch(Callback::from(move |busy| setter.set(busy))));
    let Some(Busy { reading, progress }) = *busy else { return Html::default() };
    let label = if reading { "Reading the model" } else { label };
    let (text, percent) = match progress {
        Some(States(found)) => (format!("Exploring: {}", counted(found, "state")), None),
        Some(Fraction(done)) => (label.into(), Some(((done * 100.0) as u32).to_string())),
        None => (label.into(), None),
    };
    html! {
        <div class="progress">
            <span>{text}</span>
            <progress aria-label={label} max="100" value={percent} />
            {button("Stop", "", true, store.with(|store, _| store.engine().stop()))}
        </div>
    }
}
