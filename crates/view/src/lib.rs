//! What the page asks its worker, and the view data that it gets back.
