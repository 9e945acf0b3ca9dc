//! Drawing, as changes to the model's text and the start state.

use super::GraphView;
use crate::Outcome;
use crate::problem::{Replacement, replacements};
use unfold_draw::graph::{Drawing, Outline, Point, free_spot, route};
use unfold_logic::quote_name;
use unfold_syntax::Edit;
use unfold_syntax::edit::{Change, plan};

/// How near a dragged node must come to another's row or column to be drawn into it.
const SNAP: f32 = 7.0;

/// One step of the undo history.
#[derive(Debug, Default, PartialEq)]
pub struct Revision {
    pub replacements: Vec<Replacement>,
    /// The start state's new text, if it changes.
    pub start: Option<String>,
}

impl Revision {
    /// Makes the state with this name the start state.
    pub fn starting_at(name: &str) -> Self {
        Self { replacements: Vec::new(), start: Some(quote_name(name).into()) }
    }
}

/// The edits that do what `first` and then `second` do, where none of them touch.
fn compose(first: Vec<Edit>, second: Vec<Edit>) -> Vec<Edit> {
    let mut composed = Vec::new();
    let mut first = first.into_iter().peekable();
    // Where a place of the middle text is in the original: less `added`, plus `removed`.
    let (mut added, mut removed) = (0, 0);
    for Edit { span, text } in second {
        while let Some(edit) =
            first.next_if(|edit| edit.span.start + added + edit.text.len() <= span.start + removed)
        {
            added += edit.text.len();
            removed += edit.span.len();
            composed.push(edit);
        }
        composed
            .push(Edit { span: span.start + removed - added..span.end + removed - added, text });
    }
    composed.extend(first);
    composed
}

/// What makes `changes` in `text`, whose picture is `view`. No change may touch the rows that an
/// earlier one adds.
pub fn revise(text: &str, view: &GraphView, changes: &[Change]) -> Outcome<Revision> {
    let nodes = &view.drawing.graph.nodes;
    let is_start = |name: &str| view.node(name).is_some_and(|node| nodes[node].start);
    let mut edits = Vec::new();
    let mut start = None;
    for change in changes {
        let next = plan(&Edit::apply(&edits, text), change)?;
        edits = compose(edits, next);
        start = start.or(match change {
            Change::AddState { name } if nodes.is_empty() => Some(name.as_str()),
            Change::RenameState { from, to } if is_start(from) => Some(to),
            Change::DeleteState { name } if is_start(name) => {
                Some(nodes.iter().find(|node| !node.start).map_or("", |node| &node.title))
            }
            _ => None,
        });
    }
    let spelled =
        |name: &str| if name.is_empty() { String::new() } else { quote_name(name).into() };
    Ok(Revision { replacements: replacements(text, &edits), start: start.map(spelled) })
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
