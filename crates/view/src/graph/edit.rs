//! Drawing: new names, and moving a state.

use unfold::internal::draw::graph::{Drawing, Outline, Point, free_spot, route};

/// How near a dragged node must come to another's row or column to be drawn into it.
const SNAP: f32 = 7.0;

/// A name for a new state, `s0` or the like, that stands nowhere in `text`.
pub fn fresh_name(text: &str) -> String {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    let numbers = words.filter_map(|word| word.strip_prefix('s')?.parse::<u32>().ok());
    format!("s{}", numbers.max().map_or(0, |last| u64::from(last) + 1))
}

/// The name that the user means by what is in a field. Quotes around it are optional.
pub fn typed_name(field: &str) -> String {
    let field = field.trim();
    let unquoted = |quote: char| field.strip_prefix(quote)?.strip_suffix(quote);
    unquoted('\'').or_else(|| unquoted('"')).unwrap_or(field).to_owned()
}

/// The names in a field that may list several. A comma in quotes is a part of its name.
pub fn typed_names(mut field: &str) -> Vec<String> {
    let mut names = Vec::new();
    while !field.is_empty() {
        field = field.trim_start();
        let quote = field.chars().next().filter(|first| ['\'', '"'].contains(first));
        let quoted = quote.and_then(|quote| field[1..].find(quote)).unwrap_or(0);
        let end = field[quoted..].find(',').map_or(field.len(), |comma| quoted + comma);
        names.extend(Some(typed_name(&field[..end])).filter(|name| !name.is_empty()));
        field = field.get(end + 1..).unwrap_or_default();
    }
    names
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
