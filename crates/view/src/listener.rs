//! What a worker tells while it is answering: its progress, and the chunks of a file.

use crate::Outcome;
use serde::{Deserialize, Serialize};
use std::fmt::{self, Write};

/// The most bytes of a file that are held at a time.
const CHUNK_BYTES: usize = 1 << 20;

/// How far long work has come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    /// From 0 to 1.
    Fraction(f32),
    /// The states found, of a number that is not known yet.
    States(usize),
}

pub trait Listener {
    fn progress(&self, progress: Progress);

    /// The next part of the file that goes with the coming answer. A refusal voids the file.
    fn chunk(&self, text: &str);
}

/// The answer to a question for a file, whose text has gone to the [`Listener`].
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SentFile {
    /// A sentence on each thing that the file cannot hold.
    pub losses: Vec<String>,
}

/// Hands what `write` writes to the listener, a chunk at a time.
pub(crate) fn send_file(
    listener: Option<&dyn Listener>,
    write: impl FnOnce(&mut dyn Write) -> Outcome<Vec<String>>,
) -> Outcome<SentFile> {
    let mut chunks = Chunks { listener, held: String::new() };
    let losses = write(&mut chunks)?;
    chunks.flush();
    Ok(SentFile { losses })
}

struct Chunks<'a> {
    listener: Option<&'a dyn Listener>,
    held: String,
}

impl Chunks<'_> {
    fn flush(&mut self) {
        self.listener.inspect(|listener| listener.chunk(&self.held));
        self.held.clear();
    }
}

impl Write for Chunks<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.held.len() + text.len() <= CHUNK_BYTES {
            self.held += text;
        } else {
            self.flush();
            self.listener.inspect(|listener| listener.chunk(text));
        }
        Ok(())
    }
}
