//! Set-up on a made-up machine, whose only programs are links to `fake-program.sh`.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;

use tempfile::TempDir;

use super::programs::{self, Program};
use super::{node, toolchain};
use crate::shell::Shell;

const FAKE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/setup/fake-program.sh");

const DOT: Program = Program::new(&["dot"], "graphviz");
const FIREFOX: Program = Program::new(&["firefox-esr"], "firefox-esr");

struct Machine {
    shell: Shell,
    _folder: TempDir,
}

impl Machine {
    fn new(user_id: &str, may_use_sudo: fn(&str) -> bool) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path().canonicalize().unwrap();
        for (file, text) in [("user-id", user_id), ("package-lock.json", "{}"), ("log", "")] {
            fs::write(root.join(file), text).unwrap();
        }
        let path = root.join("bin");
        for program in ["apt-get", "env", "id", "rustc", "rustup", "sudo"] {
            provide(&path, program);
        }
        let shell = Shell::new(root.clone(), root.join("cache"), path.as_os_str(), may_use_sudo);
        Self { shell, _folder: folder }
    }

    fn as_root() -> Self {
        Self::new("0", |_| panic!("root needs no sudo"))
    }

    /// The commands so far that begin with `start`.
    fn ran(&self, start: &str) -> Vec<String> {
        let log = fs::read_to_string(self.shell.root.join("log")).unwrap();
        log.lines().filter(|line| line.starts_with(start)).map(String::from).collect()
    }
}

fn provide(folder: &Path, program: &str) {
    fs::create_dir_all(folder).unwrap();
    symlink(FAKE, folder.join(program)).unwrap();
}

#[test]
fn a_machine_without_node_gets_a_node_and_an_npm_that_work_together_and_only_once() {
    let machine = Machine::as_root();
    for _ in 0..2 {
        node::ensure(&machine.shell).unwrap();
    }
    for step in ["apt-get install", "npm install", "npm ci"] {
        assert_eq!(machine.ran(step).len(), 1, "{step}");
    }
}

#[test]
fn a_cached_node_that_cannot_run_debians_npm_gets_an_npm_of_its_own() {
    let machine = Machine::as_root();
    provide(&machine.shell.root.join("bin"), "node");
    provide(&machine.shell.root.join("bin"), "npm");
    provide(&machine.shell.cache.join("node/node_modules/node/bin"), "node");
    node::ensure(&machine.shell).unwrap();
    assert_eq!(machine.ran("npm ci").len(), 1);
    assert!(machine.ran("apt-get").is_empty());
}

#[test]
fn a_failure_of_rustup_is_reported_and_installs_nothing() {
    let machine = Machine::as_root();
    let error = toolchain::ensure_wasm_target(&machine.shell).unwrap_err();
    assert!(format!("{error:#}").contains("rustup target add wasm32-unknown-unknown"), "{error:#}");
    assert!(machine.ran("apt-get").is_empty());
}

#[test]
fn a_package_that_the_system_lacks_does_not_stop_the_others() {
    let machine = Machine::as_root();
    let error = programs::require(&machine.shell, &[FIREFOX, DOT]).unwrap_err();
    assert_eq!(error.to_string(), "apt-get failed, so put firefox-esr on PATH");
    assert!(DOT.path(&machine.shell).is_some());
}

#[test]
fn with_permission_apt_runs_through_sudo_and_may_remove_nothing() {
    let machine = Machine::new("1000", |command| command == "apt-get install graphviz");
    programs::require(&machine.shell, &[DOT]).unwrap();
    assert_eq!(machine.ran("sudo").len(), machine.ran("apt-get").len());
    let [install] = &machine.ran("apt-get install")[..] else { panic!("not one installation") };
    assert!(install.contains(" --no-remove "), "{install}");
}

#[test]
fn without_permission_nothing_runs_as_root_and_the_command_is_named() {
    let machine = Machine::new("1000", |_| false);
    let error = programs::require(&machine.shell, &[DOT]).unwrap_err();
    assert!(error.to_string().contains("`sudo apt-get install graphviz`"), "{error}");
    assert!(machine.ran("sudo").is_empty() && machine.ran("apt-get").is_empty());
}
