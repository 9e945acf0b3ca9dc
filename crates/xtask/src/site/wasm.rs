//! Compiling crates to wasm modules with JavaScript bindings.

use std::fs;
use std::path::{Path, PathBuf};
use std::thread;

use anyhow::Result;

use super::Profile;
use crate::shell::{Artifacts, Run, Shell, WASM, announce, executable, variable};

pub struct Module {
    package: &'static str,
    /// What the generated files are called: NAME.js, NAME_bg.wasm and so on.
    name: &'static str,
    /// Its profile in Cargo.toml, in a release.
    release: &'static str,
}

/// Named as Trunk would name it, so that both ways of building share web/site/build.mjs.
pub const PAGE: Module = Module { package: "unfold-web", name: "unfold-web", release: "page" };
pub const ENGINES: Module =
    Module { package: "unfold-engines", name: "unfold-engines", release: "web" };
pub const API: Module = Module { package: "unfold-wasm", name: "unfold", release: "web" };

const GENERATOR: &str = "unfold-bindgen";

impl Module {
    /// Where [`build`] leaves the module and its bindings.
    pub fn folder(&self, shell: &Shell, profile: Profile) -> PathBuf {
        shell.root.join("target/site").join(profile.name()).join(self.package)
    }

    fn cargo_profile(&self, profile: Profile) -> &'static str {
        if profile == Profile::Release { self.release } else { "dev" }
    }
}

/// Each profile has a build of its own. They run at once, since each ends with link-time
/// optimisation, which uses one core.
pub fn build(shell: &Shell, profile: Profile, modules: &[Module]) -> Result<()> {
    let groups = modules.chunk_by(|a, b| a.cargo_profile(profile) == b.cargo_profile(profile));
    thread::scope(|scope| {
        let start = |group| (group, scope.spawn(move || compile(shell, profile, group)));
        let builds = Vec::from_iter(groups.map(start));
        let generator = compile_generator(shell)?;
        for (group, build) in builds {
            let compiled = build.join().expect("the build does not panic")?;
            for module in group {
                let wasm = compiled.find(&format!("{}.wasm", module.package.replace('-', "_")))?;
                generate_bindings(shell, &generator, &wasm, module, profile)?;
            }
        }
        Ok(())
    })
}

/// The modules must share their profile.
fn compile(shell: &Shell, profile: Profile, modules: &[Module]) -> Result<Artifacts> {
    let mut cargo = shell.command("cargo build");
    cargo.args(["--target", WASM, "--profile", modules[0].cargo_profile(profile)]);
    for module in modules {
        cargo.args(["--package", module.package]);
    }
    let home = variable("HOME").or_else(|| variable("USERPROFILE"));
    if let Some(home) = home.filter(|_| profile == Profile::Release) {
        // A panic names its source file, and a published site should not name its builder's folders.
        let flags = [format!("--remap-path-prefix={}=~", home.display())];
        cargo.arg("--config").arg(format!("target.{WASM}.rustflags={flags:?}"));
    }
    Artifacts::build(&mut cargo)
}

/// At a low priority, so that it takes the cores that the modules' builds leave idle.
fn compile_generator(shell: &Shell) -> Result<PathBuf> {
    let nice = if shell.find("nice").is_some() { "nice" } else { "" };
    let mut cargo = shell.command(&format!("{nice} cargo build --package {GENERATOR}"));
    Artifacts::build(&mut cargo)?.find(&executable(GENERATOR))
}

/// Runs the generator, unless the module's folder was made from this very file.
fn generate_bindings(
    shell: &Shell,
    generator: &Path,
    wasm: &Path,
    module: &Module,
    profile: Profile,
) -> Result<()> {
    let (folder, name) = (&module.folder(shell, profile), module.name);
    let modified = |file: &Path| fs::metadata(file)?.modified();
    let inputs = format!("{wasm:?} {:?} {:?}", modified(wasm)?, modified(generator)?);
    let stamp = folder.with_extension("stamp");
    if folder.is_dir() && fs::read_to_string(&stamp).is_ok_and(|stamped| stamped == inputs) {
        return Ok(());
    }
    announce(format_args!("Generating the bindings of {name}"));
    fs::remove_file(&stamp).ok();
    fs::remove_dir_all(folder).ok();
    shell.program(generator).arg(wasm).arg(folder).arg(name).run()?;
    Ok(fs::write(stamp, inputs)?)
}
