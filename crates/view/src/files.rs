//! Opening, generating and saving files.

use crate::problem::{as_sentence, sentence};
use crate::{Outcome, Question, Session, Subject};
use serde::{Deserialize, Serialize};
use unfold::ProofFormat;
use unfold_logic::grouped;
use unfold_proof::attempt::Proving;
use unfold_proof::browser::ProofBrowser;
use unfold_syntax::{Family, Parts, decode, generate};
use unfold_workbook::{Attempt, Cursor, Workbook};

pub use unfold_syntax::limits::FILE_BYTES;

crate::questions![Generate, HandIn, ExportProof];

/// Answers [`protocol::open`](crate::protocol::open).
pub(crate) fn open(bytes: Vec<u8>, session: &mut Session) -> Outcome<Opened> {
    Ok(model_last(session.open(decode(bytes).map_err(|diagnostic| sentence(&diagnostic.message))?)))
}

/// A file's other parts, and then its model, so that a large one is copied as seldom as can be.
type Opened<Text = String> = (Parts, Text);

fn model_last(mut parts: Parts) -> Opened {
    let model = std::mem::take(&mut parts.model);
    (parts, model)
}

/// The workbook in the reply to opening a file, or to [`Generate`].
pub fn opened(reply: &[u8]) -> Outcome<Workbook> {
    let (parts, model): Opened<&str> = crate::protocol::reply(reply)?;
    Ok(Workbook { model: model.into(), ..parts.into() })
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
    type Answer = Opened;

    fn answer(self, session: &mut Session) -> Outcome<Opened> {
        let &OfferedFamily { family, name, most_states: most, .. } =
            FAMILIES.get(self.family).ok_or("There is no such family.")?;
        if !(1..=most).contains(&self.states) {
            return Err(format!("{name} models have from 1 to {} states.", grouped(most as usize)));
        }
        Ok(model_last(session.open(generate(family, self.states as usize, 1))))
    }
}

/// The file that the course's Prolog programs read, and a sentence on each thing that it cannot hold.
#[derive(Serialize, Deserialize)]
pub struct HandIn(pub Subject);

impl Question for HandIn {
    const NAME: &str = "hand in";
    type Answer = (String, Vec<String>);

    fn answer(self, session: &mut Session) -> Outcome<Self::Answer> {
        session.hand_in(&self.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ProofFile {
    Text,
    Json,
    Latex,
    Svg,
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
    pub format: ProofFile,
}

impl Question for ExportProof {
    const NAME: &str = "export proof";
    type Answer = String;

    fn answer(self, session: &mut Session) -> Outcome<String> {
        let format = match self.format {
            ProofFile::Text => ProofFormat::Text,
            ProofFile::Json => ProofFormat::Json,
            ProofFile::Latex => ProofFormat::Latex,
            ProofFile::Svg => ProofFormat::Svg,
        };
        let (labelling, start) = session.labelling(&self.subject)?;
        let written = match self.extent {
            Extent::Whole => {
                session.verdict(&self.subject)?.proof().and_then(|proof| proof.write(format, None))
            }
            Extent::Short => session.short_proof(&self.subject)?.write(format),
            Extent::Shown(cursor) => format.write(
                &ProofBrowser::new(&labelling, start, &cursor).map_err(as_sentence)?.tree,
                labelling.holds(start),
            ),
            Extent::Own(attempt) => {
                format.write(&Proving::new(&labelling, start, &attempt).tree, attempt.holds)
            }
        };
        written.map_err(|error| match error {
            unfold::Error::ProofTooLarge { fits: Some(_), .. } => {
                "This proof is too large to save whole. Save the short proof, or unfold the part that you need and save it under “As far as unfolded”.".into()
            }
            error => as_sentence(error),
        })
    }
}
