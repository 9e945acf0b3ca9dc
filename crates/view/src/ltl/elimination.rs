//! Past elimination by both routes, step by step.

use super::automaton::Figure;
use super::{counted, math};
use crate::problem::as_sentence;
use crate::{Outcome, Question, Session, say};
use serde::{Deserialize, Serialize};
use unfold::internal::draw::graph::Node;
use unfold::internal::logic::{Formula, Math};
use unfold::internal::ltl::{
    Elimination, Method, Positions, Reading, Refusal, Rewrite, Routes, has_past,
};
use unfold::internal::workbook::Route;
use unfold::internal::{Alphabet, Picture};

/// How many bytes are shown of a rewritten part, and of a whole formula.
const SHOWN_PART: usize = 300;
const SHOWN_WHOLE: usize = 3000;

/// The width of the room for a monitor, over its height.
const MONITOR_ASPECT: f32 = 1.6;

#[derive(Serialize, Deserialize)]
pub struct ShowElimination(pub String);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct MonitorView {
    pub summary: String,
    pub figure: Option<Figure>,
    pub patterns: Vec<Math>,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RewriteView {
    pub name: String,
    /// The whole formula after the step, behind the sign that relates it to the one before. It is
    /// empty if it has grown too large.
    pub whole: Math,
    /// The part that is rewritten, and what it becomes, unless that is the whole.
    pub part: Math,
    /// The rule in general, if the step is one rule.
    pub schema: Math,
    pub idea: String,
    pub monitor: Option<MonitorView>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct RouteView {
    pub result: Math,
    /// The whole result, as it can be typed for the model, unless it is too large for that.
    pub text: Option<String>,
    pub size: usize,
    /// How the result is proved, in words.
    pub proof: String,
    /// The first is the formula as it was given.
    pub steps: Vec<RewriteView>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct EliminationView {
    /// That of the formula with past.
    pub size: usize,
    pub automata: Outcome<RouteView>,
    pub separation: Outcome<RouteView>,
    /// The route with the smaller result, or of two alike the one with fewer steps.
    pub better: Route,
}

impl EliminationView {
    pub fn route(&self, route: Route) -> &Outcome<RouteView> {
        match route {
            Route::Automata => &self.automata,
            Route::Separation => &self.separation,
        }
    }

    /// The route that is shown for the user's choice of one, and their selected step.
    pub fn chosen(&self, route: Option<Route>, step: u32) -> Route {
        route.unwrap_or(if step > 0 { Route::Separation } else { self.better })
    }
}

fn sign(positions: Positions) -> Math {
    let sign = Math::default().symbol("≡");
    if positions == Positions::All { sign } else { sign.subscript(say!("0")) }
}

fn equation(left: &Formula, positions: Positions, right: &Formula) -> Math {
    say!(math(left, SHOWN_PART), " \u{a0}", sign(positions), "\u{a0} ", math(right, SHOWN_PART))
}

fn monitor_view(Reading { is_negated, edges, patterns }: &Reading) -> MonitorView {
    let (end, meaning) = if *is_negated { ("⊤", "satisfied") } else { ("⊥", "violated") };
    let mut picture = Picture::new(&Vec::from_iter(edges.iter().map(Vec::as_slice)));
    if edges.iter().flatten().any(|edge| edge.0 == edges.len()) {
        picture.nodes.push(Node { title: end.into(), ..Node::default() });
    }
    let summary = match (edges.len(), patterns.len()) {
        (0, _) => format!("The formula is {meaning} before any letter is read."),
        (_, 0) => format!("The formula is never {meaning}, so the monitor has no state {end}."),
        (states, _) => format!(
            "The minimal monitor has {} and {end}, which it enters once the formula is {meaning} \
             whatever follows. The words that lead there are those with one of these patterns:",
            counted(states, "state"),
        ),
    };
    MonitorView {
        summary,
        figure: picture.figure(MONITOR_ASPECT),
        patterns: patterns.iter().map(|pattern| math(pattern, SHOWN_PART)).collect(),
    }
}

fn rewrite_view(found: &Elimination, index: usize) -> RewriteView {
    let Rewrite { name, idea, schema, before, after, positions, whole, reading } =
        &found.rewrites[index];
    let is_whole = whole.as_ref() == Some(after) && schema.is_none();
    let whole = whole.as_ref().map(|whole| {
        say!(sign(found.positions_of_whole(index)), "\u{a0} ", math(whole, SHOWN_WHOLE))
    });
    RewriteView {
        name: (*name).into(),
        whole: whole.unwrap_or_default(),
        part: if is_whole { Math::default() } else { equation(before, *positions, after) },
        schema: schema
            .as_ref()
            .map(|rule| equation(&rule.left, rule.positions, &rule.right))
            .unwrap_or_default(),
        idea: (*idea).into(),
        monitor: reading.as_ref().map(monitor_view),
    }
}

fn route_view(alphabet: Alphabet, formula: &Formula, found: &Elimination) -> RouteView {
    let given = RewriteView {
        name: "The formula".into(),
        whole: math(formula, SHOWN_WHOLE),
        idea:
            "Each line follows from the one above it, with Boolean laws and dualities unmentioned. \
               ≡ is equivalence, and ≡₀ is equivalence at position 0, where a model checker looks."
                .into(),
        ..RewriteView::default()
    };
    let mut steps = vec![given];
    steps.extend((0..found.rewrites.len()).map(|index| rewrite_view(found, index)));
    let omitted = found.rewrite_count - found.rewrites.len();
    let last_rule = found.rewrites.iter().rposition(|rewrite| rewrite.schema.is_some());
    if let Some(step) = last_rule.filter(|_| omitted > 0).and_then(|at| steps.get_mut(at + 2)) {
        step.name += &format!(", after {}", counted(omitted, "further step"));
    }
    let proof = match found.is_proved_whole {
        true => "The equivalence checker has proved it.",
        false => "Each of its steps is proved; the whole is too large for the equivalence checker.",
    };
    RouteView {
        result: math(&found.result, SHOWN_WHOLE),
        text: alphabet.spelled(&found.result),
        size: found.result.size() as usize,
        proof: proof.into(),
        steps,
    }
}

impl Question for ShowElimination {
    const NAME: &str = "eliminate-past";
    const COSTLY: bool = true;
    type Answer = EliminationView;

    fn answer(self, session: &mut Session) -> Outcome<EliminationView> {
        let formula = session.formula_alone(&self.0)?;
        if !has_past(&formula) {
            return Err(
                "This formula has no past operator. Try one with `Y`, `O`, `H` or `S`.".into()
            );
        }
        let routes = Routes::new(&formula).map_err(as_sentence)?;
        let is_shorter = matches!((&routes.automata, &routes.separation), (Ok(a), Ok(b))
            if a.result.size() == b.result.size() && a.rewrite_count < b.rewrite_count);
        let is_automata = is_shorter || routes.better() == Method::Automata;
        let view = |found| route_view(session.checker().alphabet(), &formula, &found);
        Ok(EliminationView {
            size: formula.size() as usize,
            better: if is_automata { Route::Automata } else { Route::Separation },
            separation: routes.separation.map(view).map_err(as_sentence),
            automata: routes.automata.map(view).map_err(|refusal| match refusal {
                Refusal::Uncovered(reason) => {
                    format!("This route does not cover the formula: {reason}.")
                }
                Refusal::Failed(error) => as_sentence(error),
            }),
        })
    }
}
