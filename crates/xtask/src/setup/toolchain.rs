//! A Rust toolchain that can build for the browser.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::apt;
use crate::shell::{Run, Shell, WASM, announce};

/// The name under which rustup knows Debian's compiler.
const DEBIAN: &str = "debian";

pub fn ensure(shell: &mut Shell) -> Result<()> {
    for toolchain in [None, Some(DEBIAN)] {
        shell.toolchain = toolchain;
        if has_wasm(shell) {
            return Ok(());
        }
    }
    shell.toolchain = None;
    ensure!(
        shell.find("rustup").is_some(),
        "this Rust has no {WASM} target: install your system's package for it, or Rust from https://rustup.rs"
    );
    announce(format_args!("Installing the {WASM} target with rustup"));
    if shell.command("rustup target add").arg(WASM).run().is_ok() {
        return Ok(());
    }
    announce(
        "rustup could not add it; trying Debian's compiler, which comes with its library's source",
    );
    from_debian(shell)
        .with_context(|| format!("no {WASM} target: run `rustup target add {WASM}` once online"))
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

fn wasm_libraries(shell: &Shell) -> Result<PathBuf> {
    let mut rustc = shell.command("rustc --print target-libdir --target");
    // Only looking: rustup must not try to download a toolchain that it does not have.
    Ok(rustc.arg(WASM).env("RUSTUP_AUTO_INSTALL", "0").read()?.into())
}

fn has_wasm(shell: &Shell) -> bool {
    wasm_libraries(shell).is_ok_and(|folder| libraries(&folder, "libstd-").next().is_some())
}

fn libraries(folder: &Path, prefix: &str) -> impl Iterator<Item = PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let named =
        entries.filter(move |entry| entry.file_name().to_string_lossy().starts_with(prefix));
    named.map(|entry| entry.path())
}

fn from_debian(shell: &mut Shell) -> Result<()> {
    apt::install(
        shell,
        "rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web rust-web-llvm",
    )?;
    let files = shell.command("dpkg --listfiles rustc-web").read()?;
    let rustc = files
        .lines()
        .find(|file| file.ends_with("/bin/rustc"))
        .context("rustc-web has no rustc")?;
    let about = shell.program(rustc).arg("-vV").read()?;
    let llvm =
        about.lines().find_map(|line| line.strip_prefix("LLVM version: ")?.split('.').next());
    apt::install(shell, &format!("lld-{}", llvm.context("rustc names no LLVM version")?))?;

    let sysroot = shell.program(rustc).args(["--print", "sysroot"]).read()?;
    shell.command("rustup toolchain link").args([DEBIAN, &sysroot]).run()?;
    shell.toolchain = Some(DEBIAN);
    if has_wasm(shell) { Ok(()) } else { build_standard_library(shell) }
}

/// Has cargo build the standard library for an empty crate, and gives the result to the compiler.
fn build_standard_library(shell: &Shell) -> Result<()> {
    let destination = wasm_libraries(shell)?;
    announce(format_args!("Building the standard library into {}", destination.display()));
    let folder = shell.cache.join("wasm-std");
    fs::remove_dir_all(&folder).ok();
    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("src/lib.rs"), "")?;
    fs::write(
        folder.join("Cargo.toml"),
        "[package]\nname = \"empty\"\nedition = \"2021\"\n[workspace]\n",
    )?;
    shell
        .command(
            "cargo build --release --target-dir target -Zbuild-std=std,panic_abort,test --target",
        )
        .arg(WASM)
        .current_dir(&folder)
        .env("RUSTC_BOOTSTRAP", "1")
        // As in the official library: its inner crates stay private, and LTO can see into it.
        .env("RUSTFLAGS", "-Zforce-unstable-if-unmarked -Cembed-bitcode=yes")
        .run()?;

    let built = folder.join("target").join(WASM).join("release/deps");
    libraries(&built, "libempty-").try_for_each(fs::remove_file)?;
    let mut install = apt::as_root(shell, "install -D --mode=644 --target-directory");
    install.arg(destination).args(libraries(&built, "lib")).run()?;
    Ok(fs::remove_dir_all(folder)?)
}
