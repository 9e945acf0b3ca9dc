//! Building and serving dist/.

mod serve;
pub mod trunk;
mod wasm;
mod watch;

use std::fs;
use std::path::Path;

use anyhow::Result;

pub use self::serve::serve;
use crate::setup;
use crate::shell::{Run, Shell, announce};

#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    Debug,
    Release,
}

impl Profile {
    pub fn name(self) -> &'static str {
        match self {
            Self::Debug => "debug",
            Self::Release => "release",
        }
    }
}

/// Writes the page to dist/, and with `with_api` the JavaScript API to dist/api/.
pub fn build(shell: &Shell, profile: Profile, with_api: bool) -> Result<()> {
    setup::for_building(shell)?;
    rebuild(shell, profile, with_api)
}

/// [`build`], when set-up has been run.
fn rebuild(shell: &Shell, profile: Profile, with_api: bool) -> Result<()> {
    announce(format_args!("Building the site ({})", profile.name()));
    let modules = [wasm::PAGE, wasm::ENGINES, wasm::API];
    wasm::build(shell, profile, &modules[..if with_api { 3 } else { 2 }])?;

    let dist = shell.root.join("dist");
    let html = shell.root.join("index.html");
    assemble(shell, profile, &html, &wasm::PAGE.folder(shell, profile), &dist)?;
    if with_api {
        copy_files(&wasm::API.folder(shell, profile), &dist.join("api"))?;
    }
    announce("The site is in dist/");
    Ok(())
}

/// Replaces the folder `site` with the page that is made from `html`, the module in `bindings` and the
/// engines' module.
fn assemble(
    shell: &Shell,
    profile: Profile,
    html: &Path,
    bindings: &Path,
    site: &Path,
) -> Result<()> {
    let engines = wasm::ENGINES.folder(shell, profile);
    shell.command("node web/site/build.mjs").args([html, bindings, &engines, site]).run()
}

fn copy_files(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        fs::copy(entry.path(), to.join(entry.file_name()))?;
    }
    Ok(())
}
