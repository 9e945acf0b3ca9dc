//! `cargo xtask serve`.

use std::io::Write;
use std::net::{Ipv4Addr, TcpListener};
use std::ops::Range;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, bail};

use super::watch::Snapshot;
use super::{Profile, rebuild};
use crate::setup;
use crate::shell::{Run, Shell, announce};

const DEFAULT_PORTS: Range<u16> = 8080..8100;
const POLL_INTERVAL: Duration = Duration::from_millis(300);

pub fn serve(shell: &Shell, profile: Profile, with_api: bool, port: Option<u16>) -> Result<()> {
    let port = free_port(port).context("the port is in use: choose another with --port")?;
    setup::for_building(shell)?;
    let mut server = shell.command("node web/site/serve.mjs");
    server.arg(port.to_string());
    match profile {
        Profile::Debug => serve_and_rebuild(shell, &mut server, with_api),
        Profile::Release => {
            rebuild(shell, profile, with_api)?;
            server.run()
        }
    }
}

fn free_port(wanted: Option<u16>) -> Option<u16> {
    let is_free = |port: &u16| TcpListener::bind((Ipv4Addr::LOCALHOST, *port)).is_ok();
    match wanted {
        Some(port) => Some(port).filter(is_free),
        None => DEFAULT_PORTS.into_iter().find(is_free),
    }
}

fn serve_and_rebuild(shell: &Shell, server: &mut Command, with_api: bool) -> Result<()> {
    let try_build = || {
        let result = rebuild(shell, Profile::Debug, with_api);
        result
            .inspect_err(|error| announce(format_args!("{error:#}\nWaiting for a change")))
            .is_ok()
    };
    // Each snapshot is taken before its build, so that an edit during the build starts another.
    let mut built = Snapshot::take(&shell.root);
    try_build();

    // The server reloads its pages at each line of its input, and stops when the input closes.
    let mut server = server.arg("--live-reload").stdin(Stdio::piped()).spawn()?;
    let mut reloads = server.stdin.take().context("the server has no input")?;
    loop {
        thread::sleep(POLL_INTERVAL);
        if let Some(status) = server.try_wait()? {
            bail!("the server stopped ({status})");
        }
        let sources = Snapshot::take(&shell.root);
        if sources != built {
            built = sources;
            if try_build() {
                writeln!(reloads)?;
            }
        }
    }
}
