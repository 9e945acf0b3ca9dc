//! Sentences with mathematics in them.

use unfold_logic::{
    Constraint, Id, Kripke, Math, Model, Node, Quantifier, StateId, Style, Subformulas, grouped,
};

/// Something that can stand in a sentence.
pub trait Phrase {
    fn add_to(&self, sentence: Math) -> Math;
}

impl Phrase for &str {
    fn add_to(&self, sentence: Math) -> Math {
        sentence.operator(self)
    }
}

impl Phrase for String {
    fn add_to(&self, sentence: Math) -> Math {
        sentence.operator(self)
    }
}

impl Phrase for Math {
    fn add_to(&self, sentence: Math) -> Math {
        sentence.then(self.clone())
    }
}

/// Joins words and [`Math`] into a sentence.
#[macro_export]
macro_rules! say {
    ($($phrase:expr),+ $(,)?) => {
        $crate::prose::join(&[$(&$phrase),+])
    };
}

#[doc(hidden)]
pub fn join(phrases: &[&dyn Phrase]) -> Math {
    phrases.iter().fold(Math::default(), |sentence, phrase| phrase.add_to(sentence))
}

/// How many bytes of a formula a sentence quotes.
pub const QUOTED: usize = 60;

/// How many states a sentence lists.
pub const LISTED: usize = 6;

/// The most states that a sentence goes through to name or count those that it is about.
pub(crate) const EXPLORED: usize = 1000;

/// A state's [label](Model::label).
pub fn state(model: &Model, state: StateId) -> Math {
    model.label(state)
}

/// The initial state that a reason starts at. In a model with variables it has no name, and is told
/// from the others by its values.
pub fn start(kripke: &Kripke, start: StateId) -> Math {
    let model = kripke.model();
    let Some(variables) = model.variables() else { return state(model, start) };
    let others = || kripke.initial().iter().take(EXPLORED);
    let differs = |&nth: &usize| {
        others().any(|&other| variables.index(other, nth) != variables.index(start, nth))
    };
    match Vec::from_iter((0..variables.count()).filter(differs)) {
        telling if telling.is_empty() => say!("the start"),
        telling => say!("the initial state with ", values(model, start, &telling)),
    }
}

/// `x = 1 and y = 2`: the values of some variables at a state. A long list ends in a count.
pub fn values(model: &Model, state: StateId, chosen: &[usize]) -> Math {
    let Some(variables) = model.variables() else { return Math::default() };
    let value = |&nth: &usize| {
        Math::default().name(&format!("{} = {}", variables.name(nth), variables.value(state, nth)))
    };
    list(chosen.iter().map(value), "and", LISTED)
}

/// `a`, `a and b`, `a, b and c`, with `word` for "and". Past `most` items it ends in a count.
pub fn list(items: impl ExactSizeIterator<Item = Math>, word: &str, most: usize) -> Math {
    let count = items.len();
    let shown = if count > most { most - 1 } else { count };
    let rest = (shown < count).then(|| say!(format!("{} more", grouped(count - shown))));
    let last = count.min(most).saturating_sub(1);
    items.take(shown).chain(rest).enumerate().fold(Math::default(), |list, (index, item)| {
        match index {
            0 => item,
            _ if index == last => say!(list, format!(" {word} "), item),
            _ => say!(list, ", ", item),
        }
    })
}

/// A [`list`] of states.
pub fn state_list(model: &Model, states: &[StateId], word: &str, most: usize) -> Math {
    let label = if states.len() == 1 { Model::label } else { Model::short_label };
    list(states.iter().map(|&listed| label(model, listed)), word, most)
}

/// `a, b and c`; a long list ends in a count.
pub fn states(model: &Model, states: &[StateId]) -> Math {
    state_list(model, states, "and", LISTED)
}

/// `a, b or c`; a long list ends in a count.
pub fn any_state(model: &Model, states: &[StateId]) -> Math {
    state_list(model, states, "or", LISTED)
}

/// Whether an atom is true because it is a state's name, and not as a label.
pub fn names_a_state(model: &Model, table: &Subformulas, atom: Id) -> bool {
    matches!(table.node(atom), Node::Atom(symbol)
        if model.atom(table.name(symbol)).is_none() && model.state(table.name(symbol)).is_some())
}

/// `C₁ (¬t1)`: a fairness constraint, by its name in proofs and as it was written.
pub fn constraint(kripke: &Kripke, index: usize) -> Math {
    say!(Constraint::name(index), " (", kripke.fairness()[index].written().math(QUOTED), ")")
}

/// "path", or "fair path" where only those count.
pub fn path_word(kripke: &Kripke) -> &'static str {
    if kripke.fairness().is_empty() { "path" } else { "fair path" }
}

/// The paths that a quantifier with this value speaks of.
pub fn how_many(quantifier: Quantifier, value: bool) -> &'static str {
    match (quantifier, value) {
        (Quantifier::All, true) => "every ",
        (Quantifier::All, false) => "not every ",
        (Quantifier::Exists, true) => "some ",
        (Quantifier::Exists, false) => "no ",
    }
}

/// "some fair path from a satisfies φ", with "some " from [`how_many`].
pub fn paths_satisfy(kripke: &Kripke, how_many: &str, start: Math, formula: Math) -> Math {
    say!(how_many, path_word(kripke), " from ", start, " satisfies ", formula)
}

/// The sentence for a verdict about all paths, none of which does the `exception`.
pub fn search_finds_none(kripke: &Kripke, exception: &str) -> String {
    let path = path_word(kripke);
    format!(" A search of all {path}s, loops included, finds none that {exception}.")
}

/// " can reach", or " can reach on a fair path".
pub fn can_reach(kripke: &Kripke) -> &'static str {
    if kripke.fairness().is_empty() { " can reach" } else { " can reach on a fair path" }
}

/// The most states of a path that a sentence lists, and how many at each end of a longer one.
const PATH_STATES: usize = 12;
const PATH_ENDS: usize = 3;

/// `a → b → c`. The middle of a long path is left out.
pub fn path(model: &Model, states: &[StateId]) -> Math {
    let names =
        |states: &[StateId]| states.iter().map(|&at| model.short_label(at)).collect::<Vec<_>>();
    let items = match states.len() {
        0..=PATH_STATES => names(states),
        count => {
            let middle = say!(format!("({} more)", grouped(count - 2 * PATH_ENDS)));
            [names(&states[..PATH_ENDS]), vec![middle], names(&states[count - PATH_ENDS..])]
                .concat()
        }
    };
    items.into_iter().reduce(|path, next| path.symbol(" → ").then(next)).unwrap_or_default()
}

/// What a path does that takes `stem`, if that has any state, and then `cycle` for ever. It
/// follows "can".
pub fn lasso(model: &Model, stem: &[StateId], cycle: &[StateId]) -> Math {
    let round = match cycle {
        &[only] => say!("stay at ", state(model, only), " for ever"),
        _ => say!("circle ", path(model, cycle), " for ever"),
    };
    match stem {
        [] => round,
        _ => say!("go ", path(model, &[stem, &cycle[..1]].concat()), " and then ", round),
    }
}

/// A clause with a capital, unless it starts with a name, and a full stop.
pub fn sentence(mut clause: Math) -> Math {
    let first = clause.0.iter_mut().find(|piece| !piece.text.is_empty());
    if let Some(initial) =
        first.filter(|piece| piece.style != Style::Name).and_then(|piece| piece.text.get_mut(..1))
    {
        initial.make_ascii_uppercase();
    }
    clause.operator(".")
}

/// A text with code in backticks.
pub fn with_code(text: &str) -> Math {
    let piece = |math: Math, (nth, part): (usize, &str)| {
        if nth % 2 == 1 { math.name(part) } else { say!(math, part.to_owned()) }
    };
    text.split('`').enumerate().filter(|own| !own.1.is_empty()).fold(Math::default(), piece)
}
