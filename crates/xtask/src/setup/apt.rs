//! Debian's packages.

use std::io::IsTerminal;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::shell::{Run, Shell, announce};

/// Installs the packages named in `packages`, which is split at spaces.
pub fn install(shell: &Shell, packages: &str) -> Result<()> {
    ensure!(shell.find("apt-get").is_some(), "this system has no apt-get to install {packages}");
    announce(format_args!("Installing with apt-get: {packages}"));
    let install = format!(
        "env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends {packages}"
    );
    // One unreachable source fails an update, though the others may have the packages.
    as_root(shell, "apt-get update -qq").run().ok();
    as_root(shell, &install)
        .run()
        .with_context(|| format!("as root, run `apt-get install {packages}`"))
}

pub fn as_root(shell: &Shell, line: &str) -> Command {
    if is_root(shell) {
        shell.command(line)
    } else if std::io::stdin().is_terminal() {
        shell.command(&format!("sudo {line}"))
    } else {
        shell.command(&format!("sudo --non-interactive {line}"))
    }
}

fn is_root(shell: &Shell) -> bool {
    shell.command("id -u").read().is_ok_and(|id| id == "0")
}
