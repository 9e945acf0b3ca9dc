//! Any text as Promela: it is preprocessed, read and searched within its budget.
#![no_main]

use unfold::Options;
use unfold::internal::Checker;
use unfold_fuzz::{check_edits, check_places};
use unfold_logic::budget::Budget;
use unfold_syntax::{Language, Replaced};

const BUDGET: Budget =
    Budget { states: 100, edges: 3_000, state_bytes: 1 << 16, work: 100_000, ..Budget::NATIVE };

libfuzzer_sys::fuzz_target!(|text: &str| {
    check_edits(text);
    if Language::of(text) != Language::Promela {
        return;
    }
    let checker = BUDGET.run(|| Checker::of(text));
    check_places(text, &checker.contents(Replaced::default()).diagnostics);
    checker.front_end().look_up(None, text.len() / 2);
    BUDGET.run(|| {
        for verdict in checker.document(Options::default()).claims().iter().flat_map(|own| own.check()) {
            drop((verdict.reason(), verdict.trace()));
        }
    });
});
