//! Node, and the npm packages in the lock file.

use std::fs;

use anyhow::{Context, Result, ensure};

use super::apt;
use crate::shell::{Run, Shell, announce};

const OLDEST: (u32, u32) = (20, 19);
const ADVICE: &str = "Node 20.19 or newer is needed, with npm: install it from https://nodejs.org";

pub fn ensure(shell: &Shell) -> Result<()> {
    ensure_node(shell).context(ADVICE)?;
    let lock = fs::read(shell.root.join("package-lock.json"))?;
    let installed = shell.root.join("node_modules/.installed-lock.json");
    if !fs::read(&installed).is_ok_and(|installed| installed == lock) {
        announce("Installing the npm packages into node_modules");
        shell.command("npm ci --include=dev --ignore-scripts --prefer-offline").run()?;
        fs::write(installed, lock)?;
    }
    Ok(())
}

fn ensure_node(shell: &Shell) -> Result<()> {
    if shell.find("npm").is_none() {
        apt::install(shell, "nodejs npm")?;
    }
    if !is_new_enough(shell) {
        let folder = shell.cache.join("node");
        announce(format_args!("Installing Node 22 into {}", folder.display()));
        fs::create_dir_all(&folder)?;
        shell.command("npm install node@22 --prefix").arg(folder).run()?;
        ensure!(is_new_enough(shell), "the installed Node does not run");
    }
    Ok(())
}

fn is_new_enough(shell: &Shell) -> bool {
    shell.command("node --version").read().is_ok_and(|text| version(&text) >= Some(OLDEST))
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
