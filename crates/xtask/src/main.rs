//! `cargo xtask`: sets the machine up, then builds, serves, tests or measures the project.

mod bench;
mod lint;
mod setup;
mod shell;
mod site;
mod test;

use std::process::ExitCode;

use anyhow::{Context, Result, bail};

use crate::shell::Shell;
use crate::site::Profile;

const USAGE: &str = "\
Usage: cargo xtask COMMAND

Every command first installs what it needs and the machine lacks.

  serve [--debug] [--api] [--port N]
                           Build the page and serve it on loopback; with --debug, rebuild on change
  build [--debug] [--api]  Write the site to dist/; --debug is quick, and has api/ only with --api
  test [--debug] [PART…]   Run the tests: native, wasm, browser
  bench [PART…]            Time Unfold and its peers: ctl, deep, ltl, past, short, arrows, smv, promela, equiv, mark, wasm, page
  lint                     Run rustfmt, clippy, tsc and eslint
  setup                    Install everything, and do nothing else";

fn main() -> ExitCode {
    match run(std::env::args().skip(1).collect()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(words: Vec<String>) -> Result<()> {
    let mut arguments = Arguments(words);
    if arguments.0.is_empty() || ["help", "--help", "-h"].iter().any(|flag| arguments.flag(flag)) {
        println!("{USAGE}");
        return Ok(());
    }
    let shell = &Shell::from_environment(setup::consent::may_use_sudo)?;
    match arguments.0.remove(0).as_str() {
        "serve" => {
            let profile = arguments.profile();
            let with_api = arguments.flag("--api");
            let port = arguments.port()?;
            arguments.finish()?;
            site::serve(shell, profile, with_api, port)
        }
        "build" => {
            let profile = arguments.profile();
            let with_api = arguments.flag("--api") || profile == Profile::Release;
            arguments.finish()?;
            site::build(shell, profile, with_api)
        }
        "test" => {
            let profile = arguments.profile();
            test::run(shell, profile, &arguments.parts(test::PARTS)?)
        }
        "bench" => bench::run(shell, &arguments.parts(bench::PARTS)?),
        "lint" => arguments.finish().and_then(|()| lint::run(shell)),
        "setup" => arguments.finish().and_then(|()| setup::everything(shell)),
        "trunk-pre-build" => arguments.finish().and_then(|()| setup::for_building(shell)),
        "trunk-post-build" => arguments.finish().and_then(|()| site::trunk::post_build(shell)),
        other => bail!("there is no command `{other}`\n\n{USAGE}"),
    }
}

/// The words of the command line that nothing has taken yet.
struct Arguments(Vec<String>);

impl Arguments {
    fn flag(&mut self, name: &str) -> bool {
        let before = self.0.len();
        self.0.retain(|word| word != name);
        self.0.len() < before
    }

    fn profile(&mut self) -> Profile {
        if self.flag("--debug") { Profile::Debug } else { Profile::Release }
    }

    fn port(&mut self) -> Result<Option<u16>> {
        let Some(at) = self.0.iter().position(|word| word == "--port") else { return Ok(None) };
        let port = self.0.get(at + 1).and_then(|word| word.parse().ok());
        let port = port.context("--port needs a number up to 65535")?;
        self.0.drain(at..at + 2);
        Ok(Some(port))
    }

    /// The named parts, or all of them where none is named.
    fn parts(mut self, all: &[&'static str]) -> Result<Vec<&'static str>> {
        let named: Vec<_> = all.iter().copied().filter(|part| self.flag(part)).collect();
        self.finish()?;
        Ok(if named.is_empty() { all.to_vec() } else { named })
    }

    fn finish(self) -> Result<()> {
        match self.0.first() {
            Some(word) => bail!("unexpected argument `{word}`\n\n{USAGE}"),
            None => Ok(()),
        }
    }
}
