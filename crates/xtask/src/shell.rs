//! Running other programs, in the project's folder and with its tools on PATH.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

pub const WASM: &str = "wasm32-unknown-unknown";

pub struct Shell {
    pub root: PathBuf,
    /// The user's cache, where installed tools outlive `cargo clean`.
    pub cache: PathBuf,
    /// The rustup toolchain to use instead of the one that built this program.
    pub toolchain: Option<&'static str>,
    path: Vec<PathBuf>,
}

impl Shell {
    pub fn new() -> Result<Self> {
        let manifest = variable("CARGO_MANIFEST_DIR").context("run this as `cargo xtask`")?;
        let root = manifest.ancestors().nth(2).context("xtask is outside the project")?.to_owned();
        let cache = variable("XDG_CACHE_HOME")
            .or_else(|| variable("LOCALAPPDATA"))
            .or_else(|| Some(variable("HOME")?.join(".cache")))
            .context("there is no folder for tools: set XDG_CACHE_HOME")?
            .join("unfold");
        let mut path = vec![cache.join("tools/bin"), cache.join("node/node_modules/node/bin")];
        path.extend(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
        Ok(Self { root, cache, toolchain: None, path })
    }

    pub fn find(&self, program: &str) -> Option<PathBuf> {
        let extensions: &[&str] = if cfg!(windows) { &[".exe", ".cmd"] } else { &[""] };
        let candidates = self.path.iter().flat_map(|folder| {
            extensions.iter().map(move |extension| folder.join(format!("{program}{extension}")))
        });
        candidates.into_iter().find(|file| file.is_file())
    }

    /// The program and arguments in `line`, which is split at spaces.
    pub fn command(&self, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let name = words.next().unwrap_or_default();
        let mut command = self.program(self.find(name).unwrap_or_else(|| name.into()));
        command.args(words);
        command
    }

    pub fn program(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.root);
        command.envs(env::join_paths(&self.path).map(|path| ("PATH", path)));
        command.envs(self.toolchain.map(|name| ("RUSTUP_TOOLCHAIN", name)));
        // What `cargo run` says about xtask would mislead other builds, or make them start over.
        for (name, _) in env::vars_os() {
            let about_xtask = |name: &str| {
                name == "CARGO"
                    || name.starts_with("CARGO_PKG_")
                    || name.starts_with("CARGO_MANIFEST_")
            };
            if name.to_str().is_some_and(about_xtask) {
                command.env_remove(name);
            }
        }
        command
    }

    /// Runs a cargo build, and returns the file named `name` among those that it reports.
    pub fn artifact(&self, build: &str, name: &str) -> Result<PathBuf> {
        let mut cargo = self.command(build);
        cargo.arg("--message-format=json-render-diagnostics").stderr(Stdio::inherit());
        let messages = cargo.read()?;
        let mut strings = messages.rsplit('"').map(|text| PathBuf::from(text.replace(r"\\", r"\")));
        let is_wanted =
            |file: &PathBuf| file.is_absolute() && file.ends_with(name) && file.is_file();
        strings.find(is_wanted).with_context(|| format!("`{build}` made no {name}"))
    }
}

/// An environment variable that holds a path.
pub fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// Says what is about to happen.
pub fn announce(step: impl std::fmt::Display) {
    eprintln!("==> {step}");
}

pub trait Run {
    /// Runs to the end, showing its output, and fails if it does.
    fn run(&mut self) -> Result<()>;
    /// Runs to the end and returns its standard output, trimmed.
    fn read(&mut self) -> Result<String>;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let status = self.status().with_context(|| format!("cannot start `{}`", line(self)))?;
        ensure!(status.success(), "`{}` failed ({status})", line(self));
        Ok(())
    }

    fn read(&mut self) -> Result<String> {
        let output = self.output().with_context(|| format!("cannot start `{}`", line(self)))?;
        let errors = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "`{}` failed\n{}", line(self), errors.trim());
        Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }
}

fn line(command: &Command) -> String {
    let program = Path::new(command.get_program()).file_name().unwrap_or_default();
    let words = std::iter::once(program).chain(command.get_args());
    words.map(OsStr::to_string_lossy).collect::<Vec<_>>().join(" ")
}
