//! What is said of each file in `diagnostics.txt`.

#[path = "../common/diagnostics.rs"]
mod common;

#[test]
fn mistakes_are_explained() {
    common::check(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/promela/diagnostics.txt"), |text| {
        // A case without a process is the body of one.
        match text.contains("proctype") || text.contains("init") {
            true => text.into(),
            false => format!(
                "byte x, a[2]; chan c = [1] of {{ byte }}; active proctype P() {{\n{text}\n}}"
            ),
        }
    });
}
