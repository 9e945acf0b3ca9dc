//! What ties the panes together: marks for the graph and the editor, and picks from it.

use super::{Store, use_store};
use std::cell::RefCell;
use std::rc::Rc;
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

/// Who shows marks.
#[derive(Clone, Copy)]
pub enum Watcher {
    Graph,
    Editor,
}

/// Something that one mounted component at a time provides.
type Slot<T> = RefCell<Option<Rc<T>>>;

#[derive(Default)]
pub struct Channels {
    layers: [Slot<Marks>; 4],
    watchers: [RefCell<Callback<()>>; 2],
    picker: Slot<Callback<StateId>>,
}

impl Channels {
    fn notify(&self) {
        self.watchers.iter().for_each(|watcher| watcher.borrow().emit(()));
    }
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
        store.shared.channels.notify();
        OnDrop(Some(Box::new(move || {
            empty();
            store.shared.channels.notify();
        })))
    });
}

/// All layers' marks. There is one component for each kind of watcher.
#[hook]
pub fn use_shown_marks(watcher: Watcher) -> Marks {
    let (store, update) = (use_store(), use_force_update());
    let channels = &store.shared.channels;
    channels.watchers[watcher as usize].replace(Callback::from(move |()| update.force_update()));
    store.shown_marks()
}

/// Hears of clicks on the states that [`Marks::pickable`] lists.
#[hook]
pub fn use_picker(picker: Option<Callback<StateId>>) {
    let store = use_store();
    use_effect(move || fill(store, |channels| &channels.picker, picker));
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
}
