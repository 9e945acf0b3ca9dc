//! Building and serving dist/.

use std::fs;
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::setup;
use crate::shell::{Run, Shell, WASM, announce};

const PORTS: std::ops::Range<u16> = 8080..8100;

#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    Debug,
    Release,
}

impl Profile {
    pub fn name(self) -> &'static str {
        if self == Self::Debug { "debug" } else { "release" }
    }

    pub fn cargo_name(self) -> &'static str {
        if self == Self::Debug { "dev" } else { "web" }
    }
}

pub fn build(shell: &mut Shell, profile: Profile, with_api: bool) -> Result<()> {
    setup::for_building(shell)?;
    build_page(shell, profile)?;
    if with_api {
        build_api(shell, profile)?;
    }
    announce("The site is in dist/");
    Ok(())
}

pub fn serve(shell: &mut Shell, profile: Profile, port: Option<u16>) -> Result<()> {
    let is_free = |port: &u16| TcpListener::bind((Ipv4Addr::LOCALHOST, *port)).is_ok();
    let port =
        port.map_or_else(|| PORTS.into_iter().find(is_free), |port| Some(port).filter(is_free));
    let port = port.context("the port is in use: choose another with --port")?.to_string();
    if profile == Profile::Debug {
        setup::for_building(shell)?;
        return trunk(shell, "serve").args(["--port", &port]).run();
    }
    build(shell, profile, true)?;
    shell.command("node web/site/serve.mjs").arg(port).run()
}

fn compile(shell: &Shell, profile: Profile, package: &str, options: &str) -> Result<PathBuf> {
    let profile = profile.cargo_name();
    let build =
        format!("cargo build --package {package} --target {WASM} --profile {profile} {options}");
    shell.artifact(&build, &format!("{}.wasm", package.replace('-', "_")))
}

fn trunk(shell: &Shell, command: &str) -> Command {
    let mut trunk = shell.command("trunk");
    // Trunk reads NO_COLOR as a flag of its own, and rejects the usual value 1.
    trunk.args([command, "--skip-version-check"]).env_remove("NO_COLOR");
    // Standard output is for the benchmark's tables.
    trunk.stdout(std::io::stderr());
    trunk
}

fn build_page(shell: &Shell, profile: Profile) -> Result<()> {
    announce(format_args!("Building the page ({})", profile.name()));
    let wasm = compile(shell, profile, "unfold-web", "")?;
    let inputs = [wasm, shell.root.join("index.html"), shell.root.join("Trunk.toml")];
    let changed: Result<Vec<_>, _> =
        inputs.iter().map(|file| fs::metadata(file)?.modified()).collect();
    let state = format!("{inputs:?} {:?}", changed?);

    // Trunk runs wasm-bindgen every time, so it is skipped while its inputs stay the same. Its hook
    // empties this folder, which keeps the note true even if Trunk is run by hand.
    let note = shell.root.join("target/site/trunk/inputs");
    if fs::read_to_string(&note).is_ok_and(|noted| noted == state) {
        return shell.command("node web/site/build.mjs").env("TRUNK_PROFILE", profile.name()).run();
    }
    trunk(shell, "build").args((profile == Profile::Release).then_some("--release")).run()?;
    Ok(fs::write(note, state)?)
}

fn build_api(shell: &Shell, profile: Profile) -> Result<()> {
    announce("Building the JavaScript API");
    // Unlike the page, it has no budget for its size. A profile of its own would rebuild every macro.
    let for_speed =
        "--config profile.web.opt-level=3 --config profile.web.package.unfold-ctl.opt-level=3";
    let wasm = compile(shell, profile, "unfold-wasm", for_speed)?;
    let mut bindgen =
        shell.command("wasm-bindgen --target web --out-name unfold --out-dir dist/api");
    bindgen.args((profile == Profile::Release).then_some("--remove-name-section")).arg(wasm).run()
}
