//! Node, and the npm packages in the lock file.

use std::fs;

use anyhow::{Context, Result, ensure};

use super::apt::Apt;
use crate::shell::{Run, Shell, announce};

/// The oldest major and minor version of Node that will do.
const OLDEST: (u32, u32) = (20, 19);
/// npm too, since Debian's keeps its modules where another Node may not look for them.
const OWN_COPIES: &str = "node@22 npm@10";
const DEBIAN_PACKAGES: &str = "nodejs npm";
const ADVICE: &str = "Node 20.19 or newer is needed, with npm: install it from https://nodejs.org";

pub fn ensure(shell: &Shell) -> Result<()> {
    ensure_node(shell).context(ADVICE)?;
    let lock = fs::read(shell.root.join("package-lock.json"))?;
    let installed = shell.root.join("node_modules/.installed-lock.json");
    if !fs::read(&installed).is_ok_and(|installed| installed == lock) {
        announce("Installing the npm packages into node_modules");
        let mut npm = shell.command("npm ci --include=dev --ignore-scripts --prefer-offline");
        // Standard output is for the benchmark's tables.
        npm.stdout(std::io::stderr()).run()?;
        fs::write(installed, lock)?;
    }
    Ok(())
}

fn ensure_node(shell: &Shell) -> Result<()> {
    if is_usable(shell) {
        return Ok(());
    }
    let system = shell.without_own_tools();
    if system.find("npm").is_none() {
        Apt::prepare(shell, DEBIAN_PACKAGES)?.install(DEBIAN_PACKAGES)?;
        if is_usable(shell) {
            return Ok(());
        }
    }
    let npm = system.find("npm").context("there is no npm on PATH")?;
    let folder = shell.cache.join("node");
    announce(format_args!("Installing {OWN_COPIES} into {}", folder.display()));
    fs::create_dir_all(&folder)?;
    // The system's npm must run under the Node that it came with, whatever else is on PATH.
    let beside_npm = system.preferring(npm.parent().context("npm is in no folder")?);
    beside_npm.command(&format!("npm install {OWN_COPIES} --prefix")).arg(folder).run()?;
    ensure!(is_usable(shell), "the installed Node or npm does not run");
    Ok(())
}

fn is_usable(shell: &Shell) -> bool {
    let node = shell.command("node --version").read();
    node.is_ok_and(|text| version(&text) >= Some(OLDEST))
        && shell.command("npm --version").read().is_ok()
}

fn version(text: &str) -> Option<(u32, u32)> {
    let mut numbers = text.strip_prefix('v')?.split('.').map(|number| number.parse().ok());
    Some((numbers.next()??, numbers.next()??))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_compare_as_numbers() {
        assert!(version("v20.9.0") < Some(OLDEST));
        assert!(version("v100.0.0") > Some(OLDEST));
        assert!(version("command not found") < Some(OLDEST));
    }
}
