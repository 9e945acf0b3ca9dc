//! A Büchi automaton in the Hanoi Omega-Automata format.

use crate::{Formula, Notation};
use unfold_logic::{Id, Node, budget};
use unfold_ltl::{Buchi, Error};

/// The work charged for a byte of text, so that the budget bounds its memory too.
const BYTE_WORK: u64 = 8;

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// A guard as HOA's label expression, in which an atom is its index in `atoms`.
fn expression(guard: &Formula, atoms: &[&str]) -> Result<String, Error> {
    let table = guard.table();
    let mut texts: Vec<String> = Vec::new();
    for (_, node) in table.iter() {
        let operand = |id: Id| {
            let (inner, text) = (table.node(id), &texts[id.index()]);
            let is_chain = std::mem::discriminant(&inner) == std::mem::discriminant(&node);
            if inner.operands().count() < 2 || is_chain {
                text.clone()
            } else {
                format!("({text})")
            }
        };
        let text = match node {
            Node::True => "t".into(),
            Node::False => "f".into(),
            Node::Atom(symbol) => {
                atoms.iter().take_while(|atom| **atom != table.name(symbol)).count().to_string()
            }
            Node::Not(a) => format!("!{}", operand(a)),
            Node::And(a, b) => format!("{} & {}", operand(a), operand(b)),
            Node::Or(a, b) => format!("{} | {}", operand(a), operand(b)),
            Node::Iff(a, b) => {
                let [a, b] = [a, b].map(|side| format!("({})", texts[side.index()]));
                format!("{a} & {b} | !{a} & !{b}")
            }
            Node::Implies(..) | Node::Quantified(..) | Node::Unary(..) | Node::Binary(..) => {
                unreachable!("a guard has no such operator")
            }
        };
        // HOA has no `↔`, so the text can double at each one.
        budget::spend(BYTE_WORK * text.len() as u64)?;
        texts.push(text);
    }
    Ok(texts.swap_remove(guard.root().index()))
}

/// Version 1 of the format (Babiak and others, 2015).
pub fn hoa(formula: &Formula, automaton: &Buchi) -> Result<String, Error> {
    let atoms: Vec<&str> = formula.table().names().collect();
    let names: String = atoms.iter().map(|atom| format!(" {}", quoted(atom))).collect();
    let mut out = format!(
        "HOA: v1\nname: {}\nStates: {}\n{}AP: {}{names}\nacc-name: Buchi\nAcceptance: 1 Inf(0)\n\
         properties: trans-labels explicit-labels state-acc\n--BODY--\n",
        quoted(&formula.spelled(Notation::Ascii)),
        automaton.states.len(),
        if automaton.states.is_empty() { "" } else { "Start: 0\n" },
        atoms.len(),
    );
    for (index, state) in automaton.states.iter().enumerate() {
        out += &format!("State: {index}{}\n", if state.accepting { " {0}" } else { "" });
        for (target, guard) in &state.edges {
            out += &format!("[{}] {target}\n", expression(guard, &atoms)?);
        }
    }
    Ok(out + "--END--\n")
}
