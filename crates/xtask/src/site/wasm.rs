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
}

/// Named as Trunk would name it, so that both ways of building share web/site/build.mjs.
pub const PAGE: Module = Module { package: "unfold-web", name: "unfold-web" };
pub const MAIL: Module = Module { package: "unfold-mail-wasm", name: "unfold-mail" };
pub const API: Module = Module { package: "unfold-wasm", name: "unfold" };

const GENERATOR: &str = "unfold-bindgen";

impl Module {
    /// Where [`build`] leaves the module and its bindings.
    pub fn folder(&self, shell: &Shell, profile: Profile) -> PathBuf {
        shell.root.join("target/site").join(profile.name()).join(self.package)
    }
}

pub fn build(shell: &Shell, profile: Profile, modules: &[Module]) -> Result<()> {
    let (compiled, generator) = thread::scope(|scope| {
        let generator = scope.spawn(|| compile_generator(shell));
        (compile(shell, profile, modules), generator.join().expect("the build does not panic"))
    });
    let compiled = compiled?;
    let generator = generator?;
    for module in modules {
        let wasm = compiled.find(&format!("{}.wasm", module.package.replace('-', "_")))?;
        generate_bindings(shell, &generator, &wasm, module, profile)?;
    }
    Ok(())
}

fn compile(shell: &Shell, profile: Profile, modules: &[Module]) -> Result<Artifacts> {
    let mut cargo = shell.command("cargo build");
    cargo.args(["--target", WASM, "--profile", profile.cargo_name()]);
    for module in modules {
        cargo.args(["--package", module.package]);
    }
    let home = variable("HOME").or_else(|| variable("USERPROFILE"));
    if matches!(profile, Profile::Release) {
        // The generator orders the functions by their names, and then drops those.
        let mut flags = vec!["-Clink-arg=--keep-section=name".to_owned()];
        // A panic names its source file, and a published site should not name its builder's folders.
        flags.extend(home.map(|home| format!("--remap-path-prefix={}=~", home.display())));
        cargo.arg("--config").arg(format!("target.{WASM}.rustflags={flags:?}"));
    }
    Artifacts::build(&mut cargo)
}

/// The modules' build ends with link-time optimisation, which uses one core. At a low priority, this
/// build takes the cores that are idle then.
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
    let release = matches!(profile, Profile::Release).then_some("--release");
    shell.program(generator).arg(wasm).arg(folder).arg(name).args(release).run()?;
    Ok(fs::write(stamp, inputs)?)
}
