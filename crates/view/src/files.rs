//! Opening, generating and saving files.

use crate::problem::{as_sentence, sentence};
use crate::{Outcome, Question, SentFile, Session, Subject};
use serde::{Deserialize, Serialize};
use unfold::export::Target;
use unfold::internal::logic::grouped;
use unfold::internal::proof::attempt::Proving;
use unfold::internal::proof::browser::ProofBrowser;
use unfold::internal::syntax::{Family, File, Index, decode, generate};
use unfold::internal::workbook::{Attempt, Cursor};
use unfold::internal::write_tree;

pub use unfold::ProofFormat;
pub use unfold::internal::syntax::limits::FILE_BYTES;

/// Answers [`protocol::open`](crate::protocol::open).
pub(crate) fn open(bytes: Vec<u8>, session: &mut Session) -> Outcome<Vec<u8>> {
    let line = bytes.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let has_crlf = line.ends_with(b"\r") || line.ends_with(b"\r\0");
    let text = decode(bytes).map_err(|diagnostic| sentence(&diagnostic.message))?;
    // The reply is made of the session's own text, so that a large one is copied as seldom as can be.
    Ok(session.open(text, |text, index| crate::protocol::answer(&(index, text, has_crlf))))
}

#[derive(Clone, Debug)]
pub struct Opened {
    pub file: File,
    /// Whether its first line ended as on Windows. In `file`, none does.
    pub has_crlf: bool,
}

/// Reads the reply to opening a file, or to [`Generate`].
pub fn opened(reply: &[u8]) -> Outcome<Opened> {
    let (index, text, has_crlf): (Index, &str, bool) = crate::protocol::reply(reply)?;
    Ok(Opened { file: File::indexed(text.into(), index), has_crlf })
}

/// A family of models that the page can generate.
pub struct OfferedFamily {
    family: Family,
    pub name: &'static str,
    pub description: &'static str,
    pub most_states: u32,
}

pub const FAMILIES: [OfferedFamily; 3] = [
    OfferedFamily {
        family: Family::Complete,
        name: "Complete",
        description: "every state has an edge to every state",
        most_states: 2_000,
    },
    OfferedFamily {
        family: Family::Ring,
        name: "Ring",
        description: "one long cycle",
        most_states: 1_000_000,
    },
    OfferedFamily {
        family: Family::Sparse,
        name: "Sparse",
        description: "a ring, and three random edges a state",
        most_states: 1_000_000,
    },
];

/// Like opening a file, it leaves the worker with the new model.
#[derive(Serialize, Deserialize)]
pub struct Generate {
    /// Its place in [`FAMILIES`].
    pub family: usize,
    pub states: u32,
}

impl Question for Generate {
    const NAME: &str = "generate";
    type Answer = (Index, String, bool);

    fn answer(self, session: &mut Session) -> Outcome<Self::Answer> {
        let &OfferedFamily { family, name, most_states: most, .. } =
            FAMILIES.get(self.family).ok_or("There is no such family.")?;
        if !(1..=most).contains(&self.states) {
            return Err(format!("{name} models have from 1 to {} states.", grouped(most as usize)));
        }
        let file = generate(family, self.states as usize, 1);
        Ok(session.open(file, |text, index| (index.clone(), text.into(), false)))
    }
}

/// The file that the course's Prolog programs read, and a sentence on each thing that it cannot hold.
#[derive(Serialize, Deserialize)]
pub struct HandIn {
    pub subject: Subject,
    /// Whether the user has further formulas.
    pub has_others: bool,
}

impl Question for HandIn {
    const NAME: &str = "hand in";
    type Answer = SentFile;

    fn answer(self, session: &mut Session) -> Outcome<Self::Answer> {
        let Subject { scope, formula } = self.subject;
        session.initial(&scope).and(session.formula(&formula))?;
        let mut file = session
            .send_file(|session, out| session.write(&scope, vec![formula], Target::HandIn, out))?;
        if self.has_others {
            let loss =
                "The lab's program reads one formula, so this file has only the selected one.";
            file.losses.insert(0, loss.into());
        }
        Ok(file)
    }
}

/// Which proof to export.
#[derive(Serialize, Deserialize)]
pub enum Extent {
    Whole,
    Short,
    /// The engine's proof, as far as it is unfolded.
    Shown(Cursor),
    Own(Attempt),
}

#[derive(Serialize, Deserialize)]
pub struct ExportProof {
    pub subject: Subject,
    pub extent: Extent,
    pub format: ProofFormat,
}

impl Question for ExportProof {
    const NAME: &str = "export proof";
    type Answer = SentFile;

    fn answer(self, session: &mut Session) -> Outcome<SentFile> {
        let format = self.format;
        let (labelling, start) = session.labelling(&self.subject)?;
        let written = match self.extent {
            Extent::Whole => {
                session.verdict(&self.subject)?.proof().and_then(|proof| proof.write(format, None))
            }
            Extent::Short => session.short_proof(&self.subject)?.write(format),
            Extent::Shown(cursor) => write_tree(
                &ProofBrowser::new(&labelling, start, &cursor).map_err(as_sentence)?.tree,
                labelling.holds(start),
                format,
            ),
            Extent::Own(attempt) => {
                write_tree(&Proving::new(&labelling, start, &attempt).tree, attempt.holds, format)
            }
        };
        let text = written.map_err(|error| match error {
            unfold::Error::ProofTooLarge { fits: Some(_), .. } => {
                "This proof is too large to save whole. Save the short proof, or unfold the part that you need and save it under “As far as unfolded”.".into()
            }
            error => as_sentence(error),
        })?;
        session.send_text(&text)
    }
}
