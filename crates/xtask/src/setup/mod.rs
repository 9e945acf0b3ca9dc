//! Installs what is missing. Each step looks first, so a second run changes nothing.

mod apt;
pub mod consent;
mod node;
pub mod programs;
pub mod test_runner;
#[cfg(all(test, unix))]
mod tests;
mod toolchain;

use anyhow::Result;

use crate::shell::{Shell, announce};

pub fn for_building(shell: &Shell) -> Result<()> {
    node::ensure(shell)?;
    toolchain::ensure_wasm_target(shell)
}

pub fn for_linting(shell: &Shell) -> Result<()> {
    for_building(shell)?;
    toolchain::ensure_linters(shell)
}

pub fn everything(shell: &Shell) -> Result<()> {
    // What may ask a question, or fail, comes before the long wait for the test runner.
    programs::require(shell, &programs::BROWSER)?;
    programs::offer(shell, &programs::OPTIONAL);
    for_linting(shell)?;
    test_runner::ensure(shell)?;
    announce("Set-up is done");
    Ok(())
}
