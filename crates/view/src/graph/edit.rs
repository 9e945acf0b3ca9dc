//! Drawing, as changes to the model's text and the start state.

use super::GraphView;
use crate::Outcome;
use crate::problem::{Replacement, replacements};
use serde::{Deserialize, Serialize};
use unfold_draw::graph::{Drawing, Outline, Point, free_spot, route};
use unfold_logic::quote_name;
use unfold_syntax::edit::{Change, plan};
use unfold_syntax::{Edit, Language};

/// How near a dragged node must come to another's row or column to be drawn into it.
const SNAP: f32 = 7.0;

/// One step of the undo history.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Revision {
    pub replacements: Vec<Replacement>,
    /// The start state's new text, if it changes.
    pub start: Option<String>,
}

impl Revision {
    /// The one replacement that makes `after` of `before`.
    pub fn between(before: &str, after: &str) -> Self {
        let common =
            |a: &mut dyn Iterator<Item = char>, b: &mut dyn Iterator<Item = char>| -> usize {
                a.zip(b).take_while(|(a, b)| a == b).map(|(c, _)| c.len_utf8()).sum()
            };
        let start = common(&mut before.chars(), &mut after.chars());
        let end = common(&mut before[start..].chars().rev(), &mut after[start..].chars().rev());
        let edit =
            Edit { span: start..before.len() - end, text: after[start..after.len() - end].into() };
        Self { replacements: replacements(before, &[edit]), start: None }
    }
}

/// What makes `changes` in `text`, whose picture is `view`. `start` is the start state's text.
pub fn revise(text: &str, start: &str, view: &GraphView, changes: &[Change]) -> Outcome<Revision> {
    let is_lab = Language::of(text) == Language::Lab && !view.states.is_empty();
    let spelled =
        |name: &str| if name.is_empty() { String::new() } else { quote_name(name).into() };
    let revision = match changes {
        [Change::SetInitial { state, on }] if is_lab => {
            return Ok(Revision { replacements: Vec::new(), start: on.then(|| spelled(state)) });
        }
        [change] => {
            Revision { replacements: replacements(text, &plan(text, change)?), start: None }
        }
        _ => {
            let apply =
                |text: String, change| Outcome::Ok(Edit::apply(&plan(&text, change)?, &text));
            Revision::between(text, &changes.iter().try_fold(text.to_owned(), apply)?)
        }
    };
    // A lab file's start state, or the state picked in arrows, follows its name.
    let nodes = &view.drawing.graph.nodes;
    let is_start = |name: &str| match is_lab {
        true => view.node(name).is_some_and(|node| nodes[node].start),
        false => start == spelled(name),
    };
    let start = changes.iter().find_map(|change| match change {
        Change::RenameState { from, to } if is_start(from) => Some(to.as_str()),
        Change::DeleteState { name } if is_start(name) => {
            Some(nodes.iter().find(|node| is_lab && !node.start).map_or("", |node| &node.title))
        }
        _ => None,
    });
    Ok(Revision { start: start.map(spelled), ..revision })
}

/// A name for a new state, `s0` or the like, that stands nowhere in `text`.
pub fn fresh_name(text: &str) -> String {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    let numbers = words.filter_map(|word| word.strip_prefix('s')?.parse::<u32>().ok());
    format!("s{}", numbers.max().map_or(0, |last| u64::from(last) + 1))
}

/// The name that the user means by what is in a field. Quotes around it are optional.
pub fn typed_name(field: &str) -> String {
    let field = field.trim();
    field.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(field).to_owned()
}

/// `drawing` with a node as near to `centre` as the others let it, and the edges routed anew.
pub fn with_node_moved(drawing: &Drawing, node: usize, centre: Point) -> Drawing {
    let mut others: Vec<Outline> = drawing.figures.iter().map(|figure| figure.outline).collect();
    let half = others.remove(node).half;
    let mut centre = centre.round();
    for other in others.iter().map(|other| other.centre) {
        centre.x = if (other.x - centre.x).abs() < SNAP { other.x } else { centre.x };
        centre.y = if (other.y - centre.y).abs() < SNAP { other.y } else { centre.y };
    }
    let mut centres = drawing.centres();
    centres[node] = free_spot(Outline { centre, half }, &others);
    route(drawing.graph.clone(), &centres)
}
