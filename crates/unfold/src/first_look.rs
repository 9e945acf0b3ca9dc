//! A short search before the long one, so that a failure near the start of a large Promela model is told at once.

use crate::trace::loss;
use crate::{Claim, Document, Kind, Language, Options, Verdict};
use unfold_logic::budget::Budget;

/// [`Budget::for_processes`] makes 100,000 of them, which take about a twentieth of a second.
const STATES: usize = 25_000;

/// The verdict, if the long search could add nothing to it: it fails within finitely many steps, and no
/// shorter run has been passed over.
fn early_failure(claim: &Claim) -> Option<Verdict> {
    let question = claim
        .question
        .as_ref()
        .filter(|own| !matches!(own.kind, Kind::CtlClaim | Kind::CtlStar))?;
    let verdict = claim.check().ok()?;
    let path = verdict.path()?;
    let mut way = path.stem.iter().chain(&path.cycle).take(loss(&verdict, &path)? + 1);
    way.all(|&state| state < question.reached.breadth_first).then_some(verdict)
}

/// As [`Document::read_with`]. Before a long search, `tell` gets the claims that fail early, each with its
/// index. If those are all, there is no long search.
pub fn read_with_first_look(
    bytes: Vec<u8>,
    options: Options,
    tell: &mut dyn FnMut(usize, &Verdict),
) -> Document {
    Document::decoded(bytes, options, |text, options| match Language::of(&text) {
        Language::Promela => search_twice(text, options, tell),
        _ => Document::of_text(text, options),
    })
}

fn search_twice(text: String, options: Options, tell: &mut dyn FnMut(usize, &Verdict)) -> Document {
    let short = Budget { states: STATES, ..Budget::current() };
    let mut first = short.run(|| Document::of_text(text.clone(), options.clone()));
    if !first.checker.is_cut_short() {
        return first;
    }
    let failures = first.claims().iter().enumerate();
    let failures = failures.filter_map(|(nth, claim)| Some((nth, early_failure(claim)?)));
    let told = failures.inspect(|(nth, verdict)| tell(*nth, verdict)).count();
    if told < first.claims().len() || first.problems().iter().any(|own| own.is_undecided) {
        return Document::of_text(text, options);
    }
    // Nothing is left open for lack of budget.
    let limit = first.checker.unknown_runs().filter(|why| why.span.is_empty());
    first.problems.retain(|own| Some(&own.diagnostic) != limit.as_ref());
    first
}
