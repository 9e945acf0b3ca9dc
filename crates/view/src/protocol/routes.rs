//! The worker's side: which question a request is, and which of the two modules answers it.

use super::question::{
    GARBLED, LIGHT_BYTES, LOAD, NEEDS_ENGINES, OPEN, Question, answer, handle, refusal, take_name,
};
use crate::check::{
    Check, FindProblems, FormulaKind, Satisfying, ShowComputations, ShowEvidence, ShowInitial,
    ShowModel, Why,
};
use crate::files::{self, ExportProof, Generate, HandIn};
use crate::graph::{Export, ExportDiagram, ShowDiagram, ShowGraph, ShowTree};
use crate::learn::attempt::{MakePlay, ShowAttempt};
use crate::learn::class::{CheckSheet, MarkClass};
use crate::learn::exercise::{Grade, Score};
use crate::learn::labelling::{ExportTable, ShowStage};
use crate::learn::path::ShowPath;
use crate::lookup::LookUp;
use crate::ltl::ReadingNotes;
use crate::ltl::automaton::{ExportAutomaton, ShowAutomaton};
use crate::ltl::words::{Classify, Compare, EditWord, ReadWord};
use crate::ltl::{elimination::ShowElimination, product::ShowProduct, timeline::ShowTimeline};
use crate::page::Upgrade;
use crate::proof::{CountSteps, Navigate, ShowProof};
use crate::rewrite::{Rewrite, Switch};
use crate::short::ShowShortProof;
use crate::step::{CtlStep, Step};
use crate::variables::chart::{ExportChart, ShowChart};
use crate::variables::{ShowTrace, ShowValues, Simulate};
use crate::{Outcome, Session, Subject};
use unfold::internal::syntax::{Language, decode};

type Reply = Outcome<Vec<u8>>;

/// Answers any request.
pub fn respond(session: &mut Session, mut request: Vec<u8>) -> Vec<u8> {
    let name = take_name(&mut request);
    macro_rules! route {
        ($($question:ty),*) => {
            match name.as_str() {
                LOAD => load(request, session),
                OPEN => files::open(request, session),
                $(<$question>::NAME => handle::<$question>(&request, session),)*
                _ => Err(GARBLED.into()),
            }
        };
    }
    let reply = route! {
        ShowModel, ShowComputations, Check, FindProblems, Why, ShowInitial, ShowEvidence, Satisfying,
        Generate, HandIn, ExportProof, Rewrite, Switch, Upgrade, LookUp,
        ShowGraph, ShowTree, ShowDiagram, Export, ExportDiagram,
        ShowProof, Navigate, CountSteps, ShowShortProof, Step,
        ShowAttempt, MakePlay, ShowStage, ExportTable, Grade, Score, CheckSheet, MarkClass, ShowPath,
        ShowTimeline, ShowProduct, ShowAutomaton, ExportAutomaton, ShowElimination,
        Classify, Compare, EditWord, ReadWord, ReadingNotes,
        ShowTrace, ShowValues, Simulate, ShowChart, ExportChart
    };
    reply.unwrap_or_else(refusal)
}

/// Answers what a first visit asks: CTL on a small model that lists its states. To all else it
/// replies that it [needs the engines](super::needs_engines), so the page's module can do without
/// their code.
pub fn respond_lightly(session: &mut Session, request: Vec<u8>) -> Vec<u8> {
    let reply = if request.len() <= LIGHT_BYTES { route_lightly(request, session) } else { None };
    reply.map_or(vec![NEEDS_ENGINES], |reply| reply.unwrap_or_else(refusal))
}

fn route_lightly(mut request: Vec<u8>, session: &mut Session) -> Option<Reply> {
    let name = take_name(&mut request);
    let bytes = request.as_slice();
    let has_variables = |text: &str| Language::of(text).has_variables();
    match name.as_str() {
        LOAD if str::from_utf8(bytes).is_ok_and(has_variables) => None,
        OPEN if decode(bytes.into()).is_ok_and(|text| has_variables(&text)) => None,
        LOAD => Some(load(request, session)),
        OPEN => Some(files::open(request, session)),
        FindProblems::NAME => Some(handle::<FindProblems>(bytes, session)),
        ShowGraph::NAME => Some(handle::<ShowGraph>(bytes, session)),
        ShowTree::NAME => Some(handle::<ShowTree>(bytes, session)),
        ShowModel::NAME => if_ctl(bytes, session, |ShowModel(subject)| subject),
        Check::NAME => if_ctl(bytes, session, |Check(subject)| subject),
        Why::NAME => if_ctl(bytes, session, |Why(subject)| subject),
        ShowInitial::NAME => if_ctl(bytes, session, |ShowInitial(subject)| subject),
        ShowEvidence::NAME => if_ctl(bytes, session, |ShowEvidence(subject)| subject),
        Satisfying::NAME => if_ctl(bytes, session, |Satisfying { subject, .. }| subject),
        ShowProof::NAME => if_ctl(bytes, session, |ShowProof { subject, .. }| subject),
        Navigate::NAME => if_ctl(bytes, session, |Navigate { from, .. }| &from.subject),
        CountSteps::NAME => if_ctl(bytes, session, |CountSteps(subject)| subject),
        ShowShortProof::NAME => if_ctl(bytes, session, |ShowShortProof { subject, .. }| subject),
        ShowAttempt::NAME => if_ctl(bytes, session, |ShowAttempt { subject, .. }| subject),
        MakePlay::NAME => if_ctl(bytes, session, |MakePlay { of, .. }| &of.subject),
        ShowStage::NAME => if_ctl(bytes, session, |ShowStage { subject, .. }| subject),
        Step::NAME if postcard::from_bytes(bytes).is_ok_and(|step: Step| step.is_in_ctl_tab()) => {
            if_ctl(bytes, session, |CtlStep(step)| &step.subject)
        }
        _ => None,
    }
}

/// Answers a question unless its formula is of another logic. One with a mistake is of none.
fn if_ctl<Q: Question>(
    bytes: &[u8],
    session: &mut Session,
    subject: fn(&Q) -> &Subject,
) -> Option<Reply> {
    let question = postcard::from_bytes(bytes).ok()?;
    let kind = session.formula(&subject(&question).formula).map(|read| FormulaKind::of(&read));
    (kind.unwrap_or_default() == FormulaKind::Ctl).then(|| handle::<Q>(bytes, session))
}

fn load(model: Vec<u8>, session: &mut Session) -> Reply {
    session.load(String::from_utf8(model).unwrap_or_default());
    Ok(answer(&()))
}
