//! The short proof: its claims in words, each of which opens to its lines.

use crate::proof::rewritten;
use crate::schema::{Schema, schema};
use crate::{Marks, Outcome, Question, Session, Subject, say};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use unfold::internal::ctl::{Choice, Rule};
use unfold::internal::logic::Math;
use unfold::internal::proof::explain;
use unfold::internal::proof::short::Argument;
pub use unfold::internal::proof::short::{Claim, ClaimLine, Span, label};
use unfold::internal::workbook::ShortCursor;

/// How many claims, lines of a claim, and references of a line are shown at a time.
pub const WINDOW: u32 = 48;

/// How many premises the selected line's inference shows, and how many edges are marked.
const SHOWN_PREMISES: usize = 5;
const MARKED_EDGES: usize = 1000;

#[derive(Serialize, Deserialize)]
pub struct ShowShortProof {
    pub subject: Subject,
    pub cursor: ShortCursor,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct ClaimView {
    pub number: u32,
    pub claim: Claim,
    /// The lines shown; none if it is folded.
    pub lines: Vec<ClaimLine>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct ShortView {
    pub holds: bool,
    /// What is proved, if that is not the formula as it was written.
    pub rewritten: Option<Math>,
    /// What the kernel has checked. It follows "The kernel".
    pub certification: String,
    pub definitions: Vec<Math>,
    /// Where each claim's lines start, and then the number of all lines.
    pub starts: Vec<u32>,
    /// The claims around the selected one.
    pub claims: Vec<ClaimView>,
    /// The question's cursor, as far as it applies to this proof.
    pub cursor: ShortCursor,
    /// The selected line with its premises over a bar, and why it follows.
    pub inference: Option<Schema>,
    pub explanation: Math,
    pub marks: Marks,
}

/// What a reader does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShortMove {
    /// Select a claim, and unfold or fold it.
    Toggle(u32),
    /// Follow a reference to a claim, or to a line.
    Claim(u32),
    Line(u32),
    /// To the next claim, or from a line to the next line; with `false`, to the one before.
    Step(bool),
    UnfoldAll,
    FoldAll,
}

/// The [`WINDOW`] of `range` that holds `at`.
fn window(range: Range<u32>, at: u32) -> Range<u32> {
    let start = range.start + (at - range.start) / WINDOW * WINDOW;
    start..range.end.min(start + WINDOW)
}

impl ShortView {
    pub fn claim_count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    pub fn lines_of(&self, claim: u32) -> Range<u32> {
        self.starts[claim as usize]..self.starts[claim as usize + 1]
    }

    /// Where `action` leads from `cursor`, which may be later than this view's own.
    pub fn after(&self, mut cursor: ShortCursor, action: ShortMove) -> ShortCursor {
        let last = self.claim_count() - 1;
        cursor.claim = cursor.claim.min(last);
        let was_line = cursor.line.take();
        match action {
            ShortMove::Toggle(claim) => {
                let was_open = cursor.open.contains(&claim);
                cursor.open.retain(|&open| open != claim);
                cursor.open.extend((!was_open).then_some(claim));
                cursor.claim = claim;
            }
            ShortMove::Claim(claim) => cursor.claim = claim,
            ShortMove::Line(line) => {
                cursor.claim =
                    (self.starts.partition_point(|&start| start <= line) as u32 - 1).min(last);
                cursor.open.extend((!cursor.open.contains(&cursor.claim)).then_some(cursor.claim));
                cursor.line = Some(line);
            }
            ShortMove::Step(forward) => {
                let by = if forward { 1 } else { -1 };
                let line = was_line.and_then(|line| line.checked_add_signed(by));
                cursor.line = line.filter(|line| self.lines_of(cursor.claim).contains(line));
                if cursor.line.is_none() && (forward || was_line.is_none()) {
                    cursor.claim = cursor.claim.saturating_add_signed(by).min(last);
                }
            }
            ShortMove::UnfoldAll => {
                cursor.open = self.claims.iter().map(|claim| claim.number).collect()
            }
            ShortMove::FoldAll => cursor.open.clear(),
        }
        cursor
    }

    /// Whether a step back, and one forward, lead anywhere.
    pub fn can_step(&self) -> [bool; 2] {
        let has_next_line = self
            .cursor
            .line
            .is_some_and(|line| self.lines_of(self.cursor.claim).contains(&(line + 1)));
        [
            self.cursor.claim > 0 || self.cursor.line.is_some(),
            has_next_line || self.cursor.claim + 1 < self.claim_count(),
        ]
    }
}

/// A line over its bar, and the sentence on it.
fn inference(argument: &Argument, number: usize) -> (Option<Schema>, Math) {
    let certificate = argument.certificate();
    let (line, shown) = (certificate.proof().lines[number], argument.line(number));
    let premises = shown
        .premises
        .iter()
        .take(SHOWN_PREMISES)
        .map(|&cited| argument.line(cited as usize).sequent);
    let premises =
        premises.chain((shown.premises.len() > SHOWN_PREMISES).then(|| say!("…"))).collect();
    let choice = Choice::new(line.rule, certificate.edges(number).next().map(|edge| edge.1));
    let inference = schema(line.rule).map(|schema| Schema {
        premises,
        conclusion: shown.sequent,
        condition: shown.condition,
        ..schema
    });
    (inference, explain::line(certificate.kernel(), &line.sequent(), &choice).text)
}

impl Question for ShowShortProof {
    const NAME: &str = "short proof";
    const URGENT: bool = true;
    type Answer = ShortView;

    fn answer(self, session: &mut Session) -> Outcome<ShortView> {
        let proof = session.short_proof(&self.subject)?;
        let certificate = unfold::internal::certificate(&proof);
        let (argument, claims, lines) =
            (Argument::new(certificate), certificate.claims(), &certificate.proof().lines);
        let mut cursor = self.cursor;
        cursor.claim = cursor.claim.min(claims.len() as u32 - 1);
        let selected = claims[cursor.claim as usize].clone();
        cursor.line = cursor.line.filter(|&line| selected.contains(&(line as usize)));
        let claim = |number: u32| {
            let all = &claims[number as usize];
            let at = cursor.line.filter(|_| number == cursor.claim).unwrap_or(all.start as u32);
            let shown = window(all.start as u32..all.end as u32, at)
                .filter(|_| cursor.open.contains(&number));
            let lines = shown.map(|line| argument.line(line as usize)).collect();
            ClaimView { number, claim: argument.claim(number as usize), lines }
        };
        let line = cursor.line.map(|line| line as usize);
        let (inference, explanation) =
            line.map(|line| inference(&argument, line)).unwrap_or_default();
        // A line at a state that does not count says nothing of that state.
        let own = lines[selected.clone()].iter().filter(|line| line.rule != Rule::Unfair);
        let states = own.map(|line| line.state as usize).collect();
        let legend = say!("the states of claim ", label(cursor.claim as usize));
        let marked = line.map_or(selected, |line| line..line + 1);
        Ok(ShortView {
            holds: certificate.holds(),
            rewritten: rewritten(session, &self.subject)?,
            certification: argument.certification(),
            definitions: argument.definitions(),
            starts: claims
                .iter()
                .map(|claim| claim.start as u32)
                .chain([lines.len() as u32])
                .collect(),
            claims: window(0..claims.len() as u32, cursor.claim).map(claim).collect(),
            inference,
            explanation,
            marks: Marks {
                satisfying: Some((states, legend)),
                current: line.map(|line| lines[line].state),
                edges: marked.flat_map(|line| certificate.edges(line)).take(MARKED_EDGES).collect(),
                ..Marks::default()
            },
            cursor,
        })
    }
}
