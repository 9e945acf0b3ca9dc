//! What ties the panes together: marks for the graph, picks from it, and the lecture's step keys.

use super::{Store, use_store};
use std::cell::RefCell;
use std::rc::Rc;
use unfold_view::page::Asked;
use unfold_view::{Marks, StateId};
use yew::prelude::*;

/// Who sets marks. A later layer's marks cover an earlier one's.
#[derive(Clone, Copy, PartialEq)]
pub enum Layer {
    /// The verdict's witness or counterexample.
    Evidence,
    /// An exercise's task.
    Task,
    /// The open tab.
    Pane,
    /// The subformula pointed at.
    Pointer,
}

/// A pane's way of going through its steps.
#[derive(Clone)]
pub struct Stepper {
    /// It gets `true` for forward.
    pub step: Callback<bool>,
    /// Whether there is a step back, and one forward.
    pub can: [bool; 2],
}

impl Stepper {
    /// `can` says that of the pane's answer. While the first is on its way, a key must not skip the pane.
    pub fn new<A>(
        step: Callback<bool>,
        asked: &Asked<A>,
        can: impl FnOnce(&A) -> [bool; 2],
    ) -> Self {
        Self { step, can: asked.shown().map_or([asked.error().is_none(); 2], |answer| can(answer)) }
    }
}

/// Something that one mounted component at a time provides.
type Slot<T> = RefCell<Option<Rc<T>>>;

#[derive(Default)]
pub struct Channels {
    layers: [Slot<Marks>; 4],
    watcher: RefCell<Callback<()>>,
    picker: Slot<Callback<StateId>>,
    stepper: Slot<Stepper>,
}

/// Fills a slot, and gives what empties it unless another component has filled it since.
fn fill<T: 'static>(
    store: Store,
    slot: impl Fn(&Channels) -> &Slot<T> + 'static,
    value: Option<T>,
) -> impl FnOnce() + 'static {
    let value = value.map(Rc::new);
    if value.is_some() {
        slot(&store.shared.channels).replace(value.clone());
    }
    move || {
        let mut held = slot(&store.shared.channels).borrow_mut();
        if held.as_ref().zip(value.as_ref()).is_some_and(|(a, b)| Rc::ptr_eq(a, b)) {
            *held = None;
        }
    }
}

/// Calls a function when it is dropped.
struct OnDrop(Option<Box<dyn FnOnce()>>);

impl Drop for OnDrop {
    fn drop(&mut self) {
        self.0.take().into_iter().for_each(|action| action());
    }
}

/// Shows `marks` on the graph while the component is mounted.
#[hook]
pub fn use_marks(layer: Layer, marks: Option<Marks>) {
    let store = use_store();
    // While rendering, not after: the graph then changes before any effect forces a layout.
    use_memo(marks, move |marks| {
        let empty =
            fill(store.clone(), move |channels| &channels.layers[layer as usize], marks.clone());
        store.shared.channels.watcher.borrow().emit(());
        OnDrop(Some(Box::new(move || {
            empty();
            store.shared.channels.watcher.borrow().emit(());
        })))
    });
}

/// All layers' marks, for the graph pane alone.
#[hook]
pub fn use_shown_marks() -> Marks {
    let (store, update) = (use_store(), use_force_update());
    let channels = &store.shared.channels;
    channels.watcher.replace(Callback::from(move |()| update.force_update()));
    store.shown_marks()
}

/// Hears of clicks on the states that [`Marks::pickable`] lists.
#[hook]
pub fn use_picker(picker: Option<Callback<StateId>>) {
    let store = use_store();
    use_effect(move || fill(store, |channels| &channels.picker, picker));
}

/// Hears of the lecture's step keys.
#[hook]
pub fn use_stepper(stepper: &Stepper) {
    let (store, stepper) = (use_store(), stepper.clone());
    use_effect(move || fill(store, |channels| &channels.stepper, Some(stepper)));
}

impl Store {
    /// All layers' marks, as they are now.
    pub fn shown_marks(&self) -> Marks {
        let layers = self.shared.channels.layers.iter().filter_map(|layer| layer.borrow().clone());
        layers.fold(Marks::default(), |marks, layer| marks.under(&layer))
    }

    pub fn pick(&self, state: StateId) {
        let picker = self.shared.channels.picker.borrow().clone();
        picker.inspect(|picker| picker.emit(state));
    }

    /// Steps the open tab, and tells whether it had a step in that direction.
    pub fn step(&self, forward: bool) -> bool {
        let stepper = self.shared.channels.stepper.borrow().clone();
        stepper
            .filter(|it| it.can[usize::from(forward)])
            .inspect(|it| it.step.emit(forward))
            .is_some()
    }
}
