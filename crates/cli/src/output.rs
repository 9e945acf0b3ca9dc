//! Standard output, standard error and the exit status.

use crate::report::Report;
use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, StdoutLock, Write};
use std::process::ExitCode;
use unfold_logic::bidi::isolated;

/// The exit status. Of several results, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Holds = 0,
    Fails = 1,
    BadInput = 2,
}

impl Status {
    pub fn of(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::Fails }
    }
}

pub struct Output {
    stdout: BufWriter<StdoutLock<'static>>,
    is_coloured: bool,
    /// The first failure to write. Work goes on, so that the exit status is still the verdict.
    error: Option<io::Error>,
}

fn wants_colour(stream: &dyn IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_some_and(|term| term != "dumb")
}

/// `text` with its names in Hebrew or Arabic isolated. A colour code ends in a letter, which is no part
/// of the name after it.
fn for_terminal(text: &str) -> String {
    let mut parts = text.split('\x1b');
    let first = isolated(parts.next().unwrap_or_default()).into_owned();
    parts.fold(first, |done, part| {
        let (code, rest) = part.split_at(part.find('m').map_or(0, |at| at + 1));
        done + "\x1b" + code + &isolated(rest)
    })
}

impl Output {
    pub fn new() -> Self {
        let stdout = io::stdout().lock();
        Self {
            is_coloured: wants_colour(&stdout),
            stdout: BufWriter::with_capacity(1 << 16, stdout),
            error: None,
        }
    }

    /// A line for people.
    pub fn line(&mut self, text: impl Display) {
        self.data(for_terminal(&text.to_string()));
    }

    /// A line for programs, which is written as it is.
    pub fn data(&mut self, text: impl Display) {
        self.attempt(|stdout| writeln!(stdout, "{text}"));
    }

    /// A whole document for programs, which ends with exactly its own line end or a new one.
    pub fn document(&mut self, text: &str) {
        self.data(text.strip_suffix('\n').unwrap_or(text));
    }

    /// The same, a piece at a time.
    pub fn stream<T>(&mut self, write: impl FnOnce(&mut dyn std::fmt::Write) -> T) -> T {
        /// The output, and whether a line has been begun.
        struct Stream<'a>(&'a mut Output, bool);
        impl std::fmt::Write for Stream<'_> {
            fn write_str(&mut self, text: &str) -> std::fmt::Result {
                self.0.attempt(|stdout| stdout.write_all(text.as_bytes()));
                self.1 = text.bytes().last().map_or(self.1, |last| last != b'\n');
                Ok(())
            }
        }
        let mut stream = Stream(self, false);
        let outcome = write(&mut stream);
        if stream.1 {
            self.data("");
        }
        outcome
    }

    /// A whole document for people.
    pub fn text(&mut self, text: &str) {
        self.document(&for_terminal(text));
    }

    /// `word` in green or red, on a terminal.
    pub fn painted(&self, word: &str, is_good: bool) -> String {
        match self.is_coloured {
            true => format!("\x1b[1;{}m{word}\x1b[0m", if is_good { 32 } else { 31 }),
            false => word.into(),
        }
    }

    pub fn verdict(&self, holds: bool) -> String {
        self.painted(if holds { "holds" } else { "fails" }, holds)
    }

    /// Writes to standard error, after what has been written to standard output.
    pub fn report(&mut self, reports: &[Report]) {
        self.flush();
        for report in reports {
            let rendered = report.rendered(wants_colour(&io::stderr()));
            let _ = writeln!(io::stderr(), "{}\n", for_terminal(&rendered));
        }
    }

    /// Writes lines for people to standard error, where standard output is for programs.
    pub fn remark(&mut self, lines: &str) {
        self.flush();
        let _ = write!(io::stderr(), "{}", for_terminal(lines));
    }

    pub fn flush(&mut self) {
        self.attempt(Write::flush);
    }

    fn attempt(
        &mut self,
        write: impl FnOnce(&mut BufWriter<StdoutLock<'static>>) -> io::Result<()>,
    ) {
        if self.error.is_none() {
            self.error = write(&mut self.stdout).err();
        }
    }

    pub fn finish(mut self, mut status: Status) -> ExitCode {
        self.flush();
        // A reader such as `head` has seen all that it wants.
        if let Some(error) =
            self.error.as_ref().filter(|error| error.kind() != ErrorKind::BrokenPipe)
        {
            self.report(&[Report::error(format!("Cannot write the output: {error}."))]);
            status = Status::BadInput;
        }
        ExitCode::from(status as u8)
    }
}
