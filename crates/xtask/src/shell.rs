//! Running other programs, in the project's folder and with its tools on PATH.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

pub const WASM: &str = "wasm32-unknown-unknown";

/// The folders of the cache that hold installed programs. They go before the user's PATH.
const OWN_TOOLS: [&str; 3] = ["tools/bin", "node/node_modules/node/bin", "node/node_modules/.bin"];

#[derive(Clone)]
pub struct Shell {
    pub root: PathBuf,
    /// The user's cache, where installed tools outlive `cargo clean`.
    pub cache: PathBuf,
    /// Whether the user lets a command run as root.
    pub may_use_sudo: fn(&str) -> bool,
    path: Vec<PathBuf>,
}

impl Shell {
    pub fn new(
        root: PathBuf,
        cache: PathBuf,
        user_path: &OsStr,
        may_use_sudo: fn(&str) -> bool,
    ) -> Self {
        let own_tools = OWN_TOOLS.iter().map(|folder| cache.join(folder));
        let path = own_tools.chain(env::split_paths(user_path)).collect();
        Self { root, cache, may_use_sudo, path }
    }

    pub fn from_environment(may_use_sudo: fn(&str) -> bool) -> Result<Self> {
        let manifest = variable("CARGO_MANIFEST_DIR").context("run this as `cargo xtask`")?;
        let root = manifest.ancestors().nth(2).context("xtask is outside the project")?.to_owned();
        let cache = variable("XDG_CACHE_HOME")
            .or_else(|| variable("LOCALAPPDATA"))
            .or_else(|| Some(variable("HOME")?.join(".cache")))
            .context("there is no folder for tools: set XDG_CACHE_HOME")?
            .join("unfold");
        Ok(Self::new(root, cache, &env::var_os("PATH").unwrap_or_default(), may_use_sudo))
    }

    /// The same, with nothing on PATH that set-up has installed into the cache.
    pub fn without_own_tools(&self) -> Self {
        let mut shell = self.clone();
        shell.path.retain(|folder| !folder.starts_with(&self.cache));
        shell
    }

    /// The same, with `folder` first on PATH.
    pub fn preferring(&self, folder: &Path) -> Self {
        let mut shell = self.clone();
        shell.path.insert(0, folder.to_owned());
        shell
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
}

/// What a cargo build says that it has made, wherever the user has put the target folder.
pub struct Artifacts {
    messages: String,
}

impl Artifacts {
    pub fn build(cargo: &mut Command) -> Result<Self> {
        cargo.arg("--message-format=json-render-diagnostics").stderr(Stdio::inherit());
        Ok(Self { messages: cargo.read()? })
    }

    /// The file called `name`.
    pub fn find(&self, name: &str) -> Result<PathBuf> {
        // The paths are JSON strings. A parser for them would delay every first run of xtask.
        let strings = self.messages.rsplit('"').map(|text| text.replace(r"\\", r"\"));
        let is_wanted =
            |file: &PathBuf| file.is_absolute() && file.ends_with(name) && file.is_file();
        strings.map(PathBuf::from).find(is_wanted).with_context(|| format!("cargo made no {name}"))
    }
}

/// The name of a program's file on this system.
pub fn executable(name: &str) -> String {
    format!("{name}{}", env::consts::EXE_SUFFIX)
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
