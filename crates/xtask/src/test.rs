//! The three kinds of test: native, wasm in the browser, and the page end to end.

use std::collections::BTreeSet;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::setup;
use crate::setup::programs::{self, CHROMEDRIVER, CHROMIUM, FIREFOX};
use crate::shell::{Run, Shell, WASM, announce, variable};
use crate::site::{self, Profile};

pub const PARTS: &[&str] = &["native", "wasm", "browser"];

const CASES: &str = "UNFOLD_CASES";

const WASM_TIMEOUT_SECONDS: &str = "300";

/// How many files of browser tests run at once, each with a browser of its own: one for each core,
/// within these bounds.
const FEWEST_BROWSERS: usize = 2;
const MOST_BROWSERS: usize = 8;

pub fn run(shell: &Shell, profile: Profile, parts: &[&str]) -> Result<()> {
    let cases = variable(CASES).map(|folder| {
        fs::canonicalize(&folder).with_context(|| format!("{CASES} names {}", folder.display()))
    });
    let cases = cases.transpose()?;
    set_up(shell, parts)?;

    let mut failed = Vec::new();
    for &part in parts {
        announce(format_args!("Running the {part} tests"));
        let result = match part {
            "native" => native(shell, &cases),
            "wasm" => wasm(shell),
            _ => browser(shell, profile, &cases),
        };
        failed.extend(result.err().map(|error| format!("{part}: {error:#}")));
    }
    ensure!(failed.is_empty(), "tests failed\n  {}", failed.join("\n  "));
    announce("All tests passed");
    Ok(())
}

/// Installs what these parts need, so that any question or failure comes before the first test.
fn set_up(shell: &Shell, parts: &[&str]) -> Result<()> {
    if parts != ["native"] {
        programs::require(shell, &programs::BROWSER)?;
        setup::for_building(shell)?;
    }
    if parts != ["wasm"] {
        programs::offer(shell, &programs::OPTIONAL);
    }
    if parts.contains(&"wasm") {
        setup::test_runner::ensure(shell)?;
    }
    Ok(())
}

/// Runs the ordinary tests, then those ignored for a need that this machine meets.
fn native(shell: &Shell, cases: &Option<PathBuf>) -> Result<()> {
    let cargo = || {
        let mut cargo = shell.command("cargo test --workspace --no-fail-fast");
        cargo.args(["--exclude", "unfold-wasm"]).envs(cases.iter().map(|folder| (CASES, folder)));
        cargo
    };
    let (output, passed) = run_and_keep_output(&mut cargo())?;

    let absent = programs::OPTIONAL.iter().filter(|program| program.path(shell).is_none());
    let absent: Vec<_> =
        absent.map(|program| program.names[0]).chain(cases.is_none().then_some(CASES)).collect();
    let mut included = BTreeSet::new();
    let mut left_out = BTreeSet::new();
    for (test, needs) in output.iter().filter_map(|line| needs_of(line)) {
        match absent.iter().find(|name| needs.contains(*name)) {
            Some(name) => left_out.insert(*name),
            None => included.insert(test),
        };
    }
    if !included.is_empty() {
        announce("Running the tests that need other programs or outside cases");
        cargo().args(["--tests", "--", "--ignored", "--exact"]).args(included).run()?;
    }
    for name in left_out {
        announce(format_args!("Left out the tests that need {name}"));
    }
    ensure!(passed, "`cargo test` failed");
    Ok(())
}

/// The test and what it needs, from a line that reports it as ignored.
fn needs_of(line: &str) -> Option<(&str, &str)> {
    line.strip_prefix("test ")?.split_once(" ... ignored, needs ")
}

fn run_and_keep_output(command: &mut Command) -> Result<(Vec<String>, bool)> {
    let mut child = command.stdout(Stdio::piped()).spawn()?;
    let lines = BufReader::new(child.stdout.take().context("no output")?)
        .split(b'\n')
        .map_while(Result::ok);
    let lines = lines.map(|line| String::from_utf8_lossy(&line).trim_end().to_owned());
    let output = lines.inspect(|line| println!("{line}")).collect();
    Ok((output, child.wait()?.success()))
}

fn wasm(shell: &Shell) -> Result<()> {
    let chromium = CHROMIUM.path(shell).context("Chromium is missing")?;
    let flags = [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];
    let settings = shell.root.join("target/webdriver.json");
    fs::create_dir_all(shell.root.join("target"))?;
    fs::write(
        &settings,
        format!(r#"{{"goog:chromeOptions": {{"binary": {chromium:?}, "args": {flags:?}}}}}"#),
    )?;
    shell
        .command(&format!("cargo test --package unfold-wasm --tests --target {WASM}"))
        .env("CHROMEDRIVER", CHROMEDRIVER.path(shell).context("ChromeDriver is missing")?)
        .env("WASM_BINDGEN_TEST_WEBDRIVER_JSON", settings)
        .env("WASM_BINDGEN_TEST_TIMEOUT", WASM_TIMEOUT_SECONDS)
        .run()
}

fn browser(shell: &Shell, profile: Profile, cases: &Option<PathBuf>) -> Result<()> {
    site::build(shell, profile, true)?;
    let mut files = Vec::new();
    for entry in fs::read_dir(shell.root.join("tests"))? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        files.extend(name.ends_with(".test.mjs").then(|| format!("tests/{name}")));
    }
    files.sort();
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let browsers = cores.clamp(FEWEST_BROWSERS, MOST_BROWSERS);
    shell
        .command("node --test --test-reporter=spec")
        .arg(format!("--test-concurrency={browsers}"))
        .args(files)
        .env("UNFOLD_PROFILE", profile.name())
        .envs(FIREFOX.setting.zip(FIREFOX.path(shell)))
        .envs(cases.iter().map(|folder| (CASES, folder)))
        .run()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_tests_ignored_for_a_need_are_run_later() {
        assert_eq!(
            needs_of("test lab::reads ... ignored, needs swipl"),
            Some(("lab::reads", "swipl"))
        );
        assert_eq!(needs_of("test lab::reads ... ignored, slow"), None);
        assert_eq!(needs_of("test lab::reads ... ok"), None);
    }
}
