//! A timeline beside the reason for its selected cell, as several tabs show it.

use super::frame;
use super::timeline::{Gesture, timeline};
use crate::host;
use crate::store::{Layer, Store, use_answer, use_marks, use_store};
use crate::widgets::{Steps, TreeView, button, fallback, math, reveal_cell, step_buttons};
use unfold_view::ltl::Source;
use unfold_view::ltl::timeline::{ShowTimeline, TimelineView};
use unfold_view::ltl::words::Change;
use unfold_view::page::{Asked, State, Tab};
use unfold_view::proof::Move;
use unfold_view::workbook::{Cursor, Focus, Mode};
use yew::prelude::*;

fn set_focus(store: &Store, tab: Tab, focus: Focus) {
    store.change_ltl(|work| {
        work.focused = tab.id().into();
        work.focus = focus;
    });
}

/// Selects a cell, with the first rule of its reason unfolded.
fn select(store: &Store, tab: Tab, cell: (u32, u32)) {
    set_focus(
        store,
        tab,
        Focus { cell: Some(cell), cursor: Cursor { open: vec![(0, 0)], ..Cursor::default() } },
    );
}

/// Keeps the selected cell in view, and with it the keyboard's focus if that is in the timeline.
fn follow_selection() {
    if let Some((frame, cell)) =
        host::find(".timeline").zip(host::find(".timeline [aria-selected=true]"))
    {
        reveal_cell(&frame, &cell, ".positions .corner");
        if frame.contains(host::document().active_element().as_deref()) {
            host::focus(Some(cell));
        }
    }
}

/// The answer for `source`, and the timeline with its reasons. With `on_change`, atoms can be toggled.
#[hook]
pub fn use_explorer(
    tab: Tab,
    source: Option<Source>,
    on_change: Option<Callback<Change>>,
) -> (Asked<TimelineView>, Html) {
    let store = use_store();
    let question = move |state: &State, source: Option<Source>, action| {
        let counts_steps = state.book.mode != Mode::Edit;
        source.map(|source| ShowTimeline { source, focus: state.focus(tab), action, counts_steps })
    };
    let asked = use_answer(question(&store, source.clone(), None));
    let on_move = store.with(move |store, action| {
        let source = source.clone();
        store.command(
            move |state| question(state, source, Some(action)),
            move |store, view| set_focus(store, tab, view.focus),
        );
    });
    use_marks(Layer::Pane, asked.shown().filter(|_| asked.current).map(|view| view.marks.clone()));
    use_effect_with(asked.shown().map(|view| view.cell), |_| follow_selection());
    let Some(view) = asked.shown().cloned() else { return (asked.clone(), fallback(&asked)) };

    let (size, shown, editable) = (view.size, view.cell, on_change.is_some());
    let on_gesture = store.with(move |store, gesture| match gesture {
        Gesture::Select(cell) => select(store, tab, cell),
        Gesture::Shift(rows, positions) => {
            // Keys can come faster than answers.
            let latest = store.latest().focus(tab);
            let (row, at) = latest.cell.filter(|_| latest.cursor.step == 0).unwrap_or(shown);
            let moved = |from: u32, by, count: u32| from.saturating_add_signed(by).min(count - 1);
            select(store, tab, (moved(row, rows, size.0), moved(at, positions, size.1)));
        }
        Gesture::Edit(change) => {
            on_change.iter().for_each(|on_change| on_change.emit(change.clone()))
        }
    });
    let lecture = store.book.mode != Mode::Edit;
    let Cursor { step: selected, reached, .. } = view.focus.cursor;
    let taken = selected + u32::from(view.derivation.steps[selected as usize].has_bar());
    let can_unfold = view.derivation.has_folded() || reached > 0;
    let content = html! {
        <>
            <div class="explorer">
                {timeline(&view, editable, on_gesture)}
                <TreeView label="Reason" steps={Steps(view.derivation.clone())} {selected} {reached} outline={store.book.outline} on_move={on_move.clone()} />
            </div>
            <div class="commentary explorer-commentary">
                <p class="sentence" aria-live="polite">{math(&view.explanation)}</p>
                <div class="step-buttons">
                    {button("Unfold all", "", can_unfold, on_move.reform(|_| Move::UnfoldAll))}
                    {crate::proof::outline_toggle(&store)}
                    {step_buttons(&store.stepper(), view.can_step(), lecture.then_some((taken, view.step_count)))}
                </div>
            </div>
        </>
    };
    let html = frame(asked.current, content);
    (asked, html)
}
