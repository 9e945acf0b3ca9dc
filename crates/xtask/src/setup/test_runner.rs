//! wasm-bindgen's test runner, which only the wasm tests need.

use anyhow::{Context, Result};

use crate::shell::{Run, Shell, announce};

const PROGRAM: &str = "wasm-bindgen-test-runner";
const VERSION: &str = "0.2.130";

pub fn ensure(shell: &Shell) -> Result<()> {
    let about = shell.command(PROGRAM).arg("--version").read();
    if about.is_ok_and(|about| about.split_whitespace().any(|word| word == VERSION)) {
        return Ok(());
    }
    let package = format!("wasm-bindgen-cli@{VERSION}");
    let folder = shell.cache.join("tools");
    announce(format_args!(
        "Installing {PROGRAM} into {} (once; it takes some minutes)",
        folder.display()
    ));
    // It runs for seconds, so optimising it would cost more time than it saves.
    shell
        .command("cargo install --force --debug --config profile.dev.debug=false")
        .args(["--bin", PROGRAM, &package, "--root"])
        .arg(folder)
        .env("CARGO_INCREMENTAL", "0")
        .env_remove("CARGO_TARGET_DIR")
        .run()
        .with_context(|| {
            format!("{package} needs crates.io and a C compiler; one on PATH would do instead")
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_runner_and_the_generator_have_the_version_of_wasm_bindgen() {
        let lock: Vec<_> = include_str!("../../../../Cargo.lock").lines().collect();
        for package in ["wasm-bindgen", "wasm-bindgen-cli-support"] {
            let name = lock.iter().position(|line| *line == format!(r#"name = "{package}""#));
            assert_eq!(lock[name.unwrap() + 1], format!(r#"version = "{VERSION}""#));
        }
    }
}
