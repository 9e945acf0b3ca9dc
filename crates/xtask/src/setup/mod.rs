//! Installs what is missing. Each step looks first, so a second run changes nothing.

mod apt;
mod node;
pub mod programs;
mod toolchain;
mod tools;

use anyhow::Result;

use crate::shell::{Shell, announce};

pub fn for_building(shell: &mut Shell) -> Result<()> {
    // Quick steps first, so that what cannot be mended is reported before the long wait.
    node::ensure(shell)?;
    programs::offer(shell, &[programs::XZ]);
    toolchain::ensure(shell)?;
    tools::ensure(shell)
}

pub fn for_linting(shell: &mut Shell) -> Result<()> {
    node::ensure(shell)?;
    toolchain::ensure(shell)?;
    toolchain::ensure_linters(shell)
}

pub fn everything(shell: &mut Shell) -> Result<()> {
    programs::require(shell, &programs::BROWSER)?;
    programs::offer(shell, &programs::OPTIONAL);
    for_building(shell)?;
    toolchain::ensure_linters(shell)?;
    announce("Set-up is done");
    Ok(())
}
