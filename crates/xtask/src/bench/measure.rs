//! Timing one command.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use wait4::Wait4;

use super::table::{megabytes, seconds};

pub const CUT_OFF: Duration = Duration::from_secs(15);
/// A command is repeated until it has used this long, or has run [`MOST_RUNS`] times. The best of
/// fifteen small runs against the best of two large ones would overstate the growth.
pub const TIME_PER_COMMAND: Duration = Duration::from_secs(8);
const MOST_RUNS: usize = 15;
/// How much of the output is read. A child's peak memory starts at its parent's, so that must stay small.
const READ_BYTES: u64 = 1 << 20;

#[derive(Clone, Copy)]
pub struct Timing {
    pub seconds: f64,
    pub peak_bytes: u64,
    pub holds: bool,
}

impl fmt::Display for Timing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({} MB)", seconds(self.seconds), megabytes(self.peak_bytes))
    }
}

pub enum Outcome {
    Done(Timing),
    TimedOut,
    /// It crashed, or gave up.
    NoVerdict,
    /// It gave no verdict on a smaller model.
    Skipped,
}

impl Outcome {
    pub fn timing(&self) -> Option<Timing> {
        if let Self::Done(timing) = self { Some(*timing) } else { None }
    }
}

/// The best of the runs that start within `time`. `verdict` reads the exit code and the output, which
/// goes to `output`.
pub fn measure(
    time: Duration,
    command: &mut Command,
    output: &Path,
    verdict: impl Fn(i32, &str) -> Option<bool>,
) -> Result<Outcome> {
    measure_within(CUT_OFF, time, command, output, verdict)
}

/// The same with another limit for a run.
pub fn measure_within(
    cut_off: Duration,
    time: Duration,
    command: &mut Command,
    output: &Path,
    verdict: impl Fn(i32, &str) -> Option<bool>,
) -> Result<Outcome> {
    let begun = Instant::now();
    let mut runs = Vec::new();
    while runs.len() < MOST_RUNS && (runs.is_empty() || begun.elapsed() < time) {
        command.stdin(Stdio::null()).stdout(File::create(output)?).stderr(Stdio::null());
        let (elapsed, usage) = run_until(cut_off, command)?;
        if elapsed >= cut_off {
            return Ok(Outcome::TimedOut);
        }
        let mut text = Vec::new();
        File::open(output)?.take(READ_BYTES).read_to_end(&mut text)?;
        let holds =
            usage.status.code().and_then(|code| verdict(code, &String::from_utf8_lossy(&text)));
        let Some(holds) = holds else { return Ok(Outcome::NoVerdict) };
        runs.push(Timing {
            seconds: elapsed.as_secs_f64(),
            peak_bytes: usage.rusage.maxrss,
            holds,
        });
    }
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(Outcome::Done(runs[0]))
}

fn run_until(cut_off: Duration, command: &mut Command) -> Result<(Duration, wait4::ResUse)> {
    let start = Instant::now();
    let mut child = command.spawn()?;
    let id = child.id().to_string();
    // Waiting borrows the child, so the watchdog stops it by its id.
    let (_running, ended) = mpsc::channel::<()>();
    thread::spawn(move || {
        if ended.recv_timeout(cut_off) == Err(RecvTimeoutError::Timeout) {
            Command::new("sh").args(["-c", "kill -KILL $0", &id]).status().ok();
        }
    });
    let usage = child.wait4()?;
    Ok((start.elapsed(), usage))
}
