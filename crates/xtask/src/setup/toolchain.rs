//! The parts of the Rust toolchain that rustup does not install by default.

use std::fs;

use anyhow::{Context, Result, ensure};

use crate::shell::{Run, Shell, WASM, announce};

pub fn ensure_wasm_target(shell: &Shell) -> Result<()> {
    if has_wasm_target(shell) {
        return Ok(());
    }
    ensure!(
        shell.find("rustup").is_some(),
        "this Rust has no {WASM} target: install your system's package for it, or Rust from https://rustup.rs"
    );
    announce(format_args!("Installing the {WASM} target with rustup"));
    let added = shell.command("rustup target add").arg(WASM).run();
    added.with_context(|| format!("no {WASM} target: check the connection, and try again"))
}

pub fn ensure_linters(shell: &Shell) -> Result<()> {
    for (probe, component) in
        [("cargo fmt --version", "rustfmt"), ("cargo clippy --version", "clippy")]
    {
        if shell.command(probe).read().is_err() {
            announce(format_args!("Installing {component} with rustup"));
            shell.command("rustup component add").arg(component).run()?;
        }
    }
    Ok(())
}

/// Asks rustc rather than rustup, since a system's own Rust may have the target too.
fn has_wasm_target(shell: &Shell) -> bool {
    let Ok(folder) = shell.command("rustc --print target-libdir --target").arg(WASM).read() else {
        return false;
    };
    let mut libraries = fs::read_dir(folder).into_iter().flatten().flatten();
    libraries.any(|library| library.file_name().to_string_lossy().starts_with("libstd-"))
}
