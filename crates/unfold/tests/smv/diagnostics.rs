//! What is said of each file in `diagnostics.txt`.

#[path = "../common/diagnostics.rs"]
mod common;

#[test]
fn mistakes_are_explained() {
    common::check(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/smv/diagnostics.txt"), |text| {
        // A case without a module of its own stands after these declarations.
        let head = "MODULE main VAR b : boolean; x : 0..3; c : {red, green}; IVAR i : boolean;\n";
        format!("{}{text}", if text.to_uppercase().contains("MODULE") { "" } else { head })
    });
}
