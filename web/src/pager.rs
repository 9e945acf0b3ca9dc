//! Turning the pages of a workbook with several models.

use crate::store::Store;
use crate::widgets::button;
use unfold_view::page::Action;
use yew::prelude::*;

/// Nothing, for a single model.
pub fn pager(store: &Store) -> Html {
    let (page, count) = (store.book.page(), store.book.page_count());
    html! {
        if count > 1 {
            <div class="formula-steps pager">
                {button("‹", "Previous model", page > 0, store.on(move || Action::Turn(page - 1, None)))}
                <span>{format!("Model {} of {count}", page + 1)}</span>
                {button("›", "Next model", page + 1 < count, store.on(move || Action::Turn(page + 1, None)))}
            </div>
        }
    }
}
