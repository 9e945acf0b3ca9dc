//! Debian's packages. Nothing here removes a package, or uses sudo without permission.

use anyhow::{Context, Result, ensure};

use crate::shell::{Run, Shell, announce};

/// With `--no-remove`, apt gives up where a package conflicts with one that is installed.
const INSTALL: &str = "env DEBIAN_FRONTEND=noninteractive \
                       apt-get install -y -qq --no-remove --no-install-recommends";

/// The permission to run apt-get as root.
pub struct Apt<'a> {
    shell: &'a Shell,
    /// What goes before a command to run it as root.
    as_root: &'static str,
}

impl<'a> Apt<'a> {
    /// Gets ready to install `packages`, asking first if that takes sudo.
    pub fn prepare(shell: &'a Shell, packages: &str) -> Result<Self> {
        ensure!(
            shell.find("apt-get").is_some(),
            "this system has no apt-get to install {packages}"
        );
        let is_root = shell.command("id -u").read().is_ok_and(|id| id == "0");
        ensure!(
            is_root || (shell.may_use_sudo)(&format!("apt-get install {packages}")),
            "run `sudo apt-get install {packages}`, or allow set-up to with UNFOLD_SUDO=yes"
        );
        let apt = Self { shell, as_root: if is_root { "" } else { "sudo" } };
        // One unreachable source fails an update, though the others may have the packages.
        apt.run("apt-get update -qq").ok();
        Ok(apt)
    }

    /// Installs all or none of `packages`, which is split at spaces.
    pub fn install(&self, packages: &str) -> Result<()> {
        announce(format_args!("Installing with apt-get: {packages}"));
        self.run(&format!("{INSTALL} {packages}"))
            .with_context(|| format!("cannot install {packages}"))
    }

    fn run(&self, line: &str) -> Result<()> {
        self.shell.command(&format!("{} {line}", self.as_root)).run()
    }
}
