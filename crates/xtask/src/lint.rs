//! The linters, with every warning an error.

use anyhow::{Result, ensure};

use crate::setup;
use crate::shell::{Run, Shell, WASM, announce};

pub fn run(shell: &Shell) -> Result<()> {
    setup::for_linting(shell)?;
    let for_browser = format!("-p unfold-web -p unfold-engines -p unfold-wasm --target {WASM}");
    let checks = [
        "cargo fmt --all --check",
        "node node_modules/typescript/bin/tsc",
        "node node_modules/typescript/bin/tsc --project web/js/service-worker",
        "node node_modules/eslint/bin/eslint.js --max-warnings 0",
        "cargo clippy --workspace --all-targets -- -D warnings",
        &format!("cargo clippy {for_browser} --all-targets -- -D warnings"),
    ];
    let mut failed = Vec::new();
    for check in checks {
        announce(check);
        if shell.command(check).run().is_err() {
            failed.push(check);
        }
    }
    ensure!(failed.is_empty(), "these checks failed:\n  {}", failed.join("\n  "));
    Ok(())
}
