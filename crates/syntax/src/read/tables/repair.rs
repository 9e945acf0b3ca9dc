//! The cheapest way to make a table of some tokens.
//!
//! A table nests to a fixed depth, so its tokens form a regular language. The least-cost correction
//! to a regular language is a shortest path through pairs of a position and a state of its
//! automaton (Wagner, 1974). That puts a missing bracket where it belongs, not where a parser first
//! misses it. The costs are our own.
//!
//! Invariant: once the insertions at position `at` are relaxed, `best[at][state]` has the least
//! cost of turning the first `at` tokens into a sequence that leads to `state`, and the last step
//! of it.

use crate::read::token::{Token, TokenKind};

/// What has just been read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum State {
    Nothing,
    /// The table's `[`, or the comma after a row.
    BeforeRow,
    RowOpen,
    Head,
    HeadComma,
    /// The list's `[`, or the comma after an item.
    BeforeItem,
    Item,
    ListClose,
    ListComma,
    RowClose,
    TableClose,
    Stop,
}

use State::*;

impl State {
    pub fn is_in_row(self) -> bool {
        !matches!(self, Nothing | BeforeRow | RowClose | TableClose | Stop)
    }
}

const STATES: usize = Stop as usize + 1;

/// The automaton, in an order in which one pass finds most runs of insertions.
const EDGES: [(State, &str, State); 16] = [
    (Nothing, "[", BeforeRow),
    (Item, "]", ListClose),
    (BeforeItem, "]", ListClose),
    (ListClose, "]", RowClose),
    (ListComma, "]", RowClose),
    (RowClose, ",", BeforeRow),
    (RowClose, "]", TableClose),
    (BeforeRow, "]", TableClose),
    (TableClose, ".", Stop),
    (BeforeRow, "[", RowOpen),
    (RowOpen, NAME, Head),
    (Head, ",", HeadComma),
    (HeadComma, "[", BeforeItem),
    (BeforeItem, NAME, Item),
    (Item, ",", BeforeItem),
    (ListClose, ",", ListComma),
];

/// Stands for any name where a sign is expected.
pub(super) const NAME: &str = "name";

// The costs of repairs. Names cost most, since they are what the author meant to say.
const INSERT_SIGN: u32 = 10;
const INSERT_NAME: u32 = 40;
/// Also for a name straight after a row's state, which is likely the rest of that state's name.
const REMOVE_SIGN: u32 = 11;
const REMOVE_NAME: u32 = 35;
/// `(` for `[`, and the like.
const REPLACE_BRACKET_SHAPE: u32 = 5;
/// `;` for `,`, and the like.
const REPLACE_SEPARATOR: u32 = 8;
/// `]` for `[`, or the reverse.
const REPLACE_BRACKET_DIRECTION: u32 = 15;
// An unlikely reading costs 1 more, to settle near ties.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    Keep,
    /// Before the token.
    Insert(&'static str),
    Replace(&'static str),
    Remove,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    /// The index of the token.
    pub at: usize,
    pub action: Action,
    pub from: State,
    pub to: State,
}

/// The cheapest steps over all `tokens` from `start` to `goal`, or without a goal to any state.
pub(super) fn cheapest_repair(
    text: &str,
    tokens: &[Token],
    start: State,
    goal: Option<State>,
) -> Vec<Step> {
    let mut best: Vec<[Option<(u32, Step)>; STATES]> = vec![[None; STATES]; tokens.len() + 1];
    best[0][start as usize] =
        Some((0, Step { at: 0, action: Action::Keep, from: start, to: start }));
    let mut relax = |step: Step, step_cost: u32| {
        let Some((cost, _)) = best[step.at][step.from as usize] else { return false };
        let next = step.at + usize::from(!matches!(step.action, Action::Insert(_)));
        let slot = &mut best[next][step.to as usize];
        // Of equal signs side by side, the last is the one that is missing or extra.
        let is_better = slot.is_none_or(|(known, rival)| {
            let is_later = rival.action == Action::Keep && step.action != Action::Keep;
            cost + step_cost < known || cost + step_cost == known && is_later
        });
        if is_better {
            *slot = Some((cost + step_cost, step));
        }
        is_better
    };
    // If the brackets balance, a mistake is more likely inside a row than between rows.
    let depth = |state| isize::from(!matches!(state, Some(Nothing | TableClose | Stop)));
    let balance: isize = tokens.iter().map(|token| token.balance()).sum();
    let is_balanced = depth(Some(start)) + balance == depth(goal);
    let outside = |state: State| u32::from(is_balanced && !state.is_in_row());
    for at in 0..=tokens.len() {
        // Insertions stay at one position and can form cycles, so they are relaxed to a fixpoint.
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (from, sign, to) in EDGES {
                let step_cost = if sign == NAME {
                    INSERT_NAME
                } else {
                    INSERT_SIGN + u32::from(is_rare(from, to)) + outside(from)
                };
                changed |= relax(Step { at, action: Action::Insert(sign), from, to }, step_cost);
            }
        }
        let Some(&token) = tokens.get(at) else { break };
        for state in EDGES.iter().map(|edge| edge.0).chain([Stop]) {
            let step_cost = if token.is_name() && state != Head {
                REMOVE_NAME
            } else {
                REMOVE_SIGN + outside(state)
            };
            relax(Step { at, action: Action::Remove, from: state, to: state }, step_cost);
        }
        let found = if token.is_name() { NAME } else { token.text(text) };
        for (from, sign, to) in EDGES {
            if sign == found {
                relax(Step { at, action: Action::Keep, from, to }, u32::from(is_rare(from, to)));
            } else if let Some(step_cost) = replacement_cost(token, sign) {
                relax(Step { at, action: Action::Replace(sign), from, to }, step_cost);
            }
        }
    }
    let last = &best[tokens.len()];
    let cheapest_state =
        || last.iter().flatten().min_by_key(|(cost, _)| *cost).map(|(_, step)| step.to);
    let mut at = tokens.len();
    let mut state = goal.or_else(cheapest_state).unwrap_or(start);
    // Follow the last steps back to the start.
    let mut steps = Vec::new();
    while let Some((_, step)) = best[at][state as usize].filter(|_| at > 0 || state != start) {
        steps.push(step);
        at = step.at;
        state = step.from;
    }
    steps.reverse();
    steps
}

/// Trailing commas are allowed, but are the less likely reading.
fn is_rare(from: State, to: State) -> bool {
    matches!((from, to), (_, ListComma) | (BeforeRow, TableClose))
}

fn replacement_cost(token: Token, sign: &str) -> Option<u32> {
    let is_separator = !token.is_name() && !token.opens() && !token.closes();
    match sign {
        "[" if token.opens() => Some(REPLACE_BRACKET_SHAPE),
        "]" if token.closes() => Some(REPLACE_BRACKET_SHAPE),
        "," if is_separator => Some(REPLACE_SEPARATOR),
        "." if is_separator => Some(REPLACE_SEPARATOR),
        "[" | "]" if matches!(token.kind, TokenKind::OpenSquare | TokenKind::CloseSquare) => {
            Some(REPLACE_BRACKET_DIRECTION)
        }
        _ => None,
    }
}
