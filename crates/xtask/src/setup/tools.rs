//! The build tools that come from crates.io.

use anyhow::{Context, Result};

use crate::shell::{Run, Shell, announce};

struct Tool {
    package: &'static str,
    version: &'static str,
    programs: &'static [&'static str],
    locked: bool,
    /// Dependencies worth optimising. The rest is not, to shorten the wait.
    hot: &'static [&'static str],
}

const TRUNK: Tool =
    Tool { package: "trunk", version: "0.21.14", programs: &["trunk"], locked: true, hot: &[] };

const WASM_BINDGEN: Tool = Tool {
    package: "wasm-bindgen-cli",
    version: "0.2.130",
    programs: &["wasm-bindgen", "wasm-bindgen-test-runner"],
    locked: false,
    hot: &["walrus", "wasmparser", "wasm-encoder", "wasm-bindgen-cli-support"],
};

pub fn ensure(shell: &Shell) -> Result<()> {
    for tool in [TRUNK, WASM_BINDGEN] {
        let is_current = |program: &&str| {
            let about = shell.command(program).arg("--version").read();
            about.is_ok_and(|about| about.split_whitespace().any(|word| word == tool.version))
        };
        if !tool.programs.iter().all(is_current) {
            install(shell, &tool)?;
        }
    }
    Ok(())
}

fn install(shell: &Shell, tool: &Tool) -> Result<()> {
    let package = format!("{}@{}", tool.package, tool.version);
    let folder = shell.cache.join("tools");
    announce(format_args!(
        "Installing {package} into {} (once; it takes some minutes)",
        folder.display()
    ));
    let mut cargo = shell.command("cargo install --force --debug --config profile.dev.debug=false");
    for name in tool.hot {
        cargo.arg("--config").arg(format!("profile.dev.package.{name}.opt-level=1"));
    }
    for program in tool.programs {
        cargo.args(["--bin", program]);
    }
    cargo.args(tool.locked.then_some("--locked")).arg("--root").arg(folder).arg(&package);
    cargo.env("CARGO_INCREMENTAL", "0").env_remove("CARGO_TARGET_DIR");
    cargo.run().with_context(|| {
        format!("{package} needs crates.io and a C compiler; one on PATH would do instead")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wasm_bindgen_has_the_version_in_the_lock_file() {
        let lock: Vec<_> = include_str!("../../../../Cargo.lock").lines().collect();
        let name = lock.iter().position(|line| *line == r#"name = "wasm-bindgen""#).unwrap();
        assert_eq!(lock[name + 1], format!(r#"version = "{}""#, WASM_BINDGEN.version));
    }
}
