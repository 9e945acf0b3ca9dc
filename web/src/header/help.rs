//! The help panel: syntax, rules and keys.

use crate::widgets::{Modal, schema, with_code};
use unfold_view::schema as rules;
use yew::prelude::*;

const FILE: &str = "[[s0, [s1, s2]], [s1, [s0]], [s2, [s2]]].  % successors
[[s0, [p, q]], [s1, [q]], [s2, []]].       % labels
s0.                                        % start state
ef(and(q, neg(p))).                        % formula";

const SPELLINGS: &[[&str; 3]] = &[
    ["Meaning", "As in the lab", "Infix"],
    ["true, false", "`true` `false`", "`TRUE` `FALSE` `⊤` `⊥`"],
    ["not", "`neg(p)` `not(p)`", "`!p` `~p` `¬p`"],
    ["and, or", "`and(p, q)` `or(p, q)`", "`p & q` `p | q` `∧` `∨`"],
    ["implies, if and only if", "`imp(p, q)` `iff(p, q)`", "`p -> q` `p <-> q` `→` `↔`"],
    ["in every, some next state", "`ax(p)` `ex(p)`", "`AX p` `EX p`"],
    ["eventually, on every or some path", "`af(p)` `ef(p)`", "`AF p` `EF p`"],
    ["always, on every or some path", "`ag(p)` `eg(p)`", "`AG p` `EG p`"],
    [
        "until, weak until, release",
        "`au(p, q)` `ew(p, q)` `ar(p, q)`",
        "`A[p U q]` `E[p W q]` `A[p R q]`",
    ],
    ["LTL: next, eventually, always", "", "`X p` `F p` `G p`"],
    ["LTL: until, weak until, release", "", "`p U q` `p W q` `p R q`"],
    ["Past: previously, weakly so", "", "`Y p` `Z p`"],
    ["Past: once, historically", "", "`O p` `H p`"],
    ["Past: since, trigger", "", "`p S q` `p T q`"],
];

const KEYS: &[[&str; 3]] = &[
    ["Where", "Keys", "What they do"],
    ["Proof", "`↑` `↓` `Home` `End`", "Select a step"],
    ["Proof", "`→` `←` `Enter` `*`", "Unfold, fold, either, unfold all"],
    ["Proof", "`PageDown` `PageUp`", "Step forward, back"],
    ["Formula beside the verdict", "`→` `←`", "Mark the states that satisfy each subformula"],
    ["Lecture", "`→` `↓` `Space` `PageDown`", "Step forward, or reveal the verdict"],
    ["Lecture", "`←` `↑` `PageUp` `Esc`", "Step back; leave"],
    ["Editors", "`Ctrl+Space` `Ctrl+Z`", "Complete a name; undo"],
];

fn table(rows: &[[&str; 3]]) -> Html {
    html! {
        <table>
            <thead><tr>{for rows[0].iter().map(|&text| html! { <th scope="col">{text}</th> })}</tr></thead>
            <tbody>{for rows[1..].iter().map(|row| html! { <tr>{for row.iter().map(|text| html! { <td>{with_code(text)}</td> })}</tr> })}</tbody>
        </table>
    }
}

#[component]
pub fn Help() -> Html {
    let schemas = rules::all();
    let group = |added| html! { <div class="schemas">{for schemas.iter().filter(|rule| rule.added == added).map(schema)}</div> };
    let text = |text| html! { <p>{with_code(text)}</p> };
    html! {
        <Modal title="Help">
            <h3>{"Models"}</h3>
            {text("A lab file has four terms, each ended by a full stop. Type the first two under Model, or open, drop or paste the whole file. Quote a name that has spaces: `'wide open'`.")}
            <pre>{FILE}</pre>
            <h3>{"Formulas"}</h3>
            {table(SPELLINGS)}
            {text("The spellings may be mixed. Infix operators are upper case. Tightest first: the unary operators; `S` `T`; `U` `W` `R`; and; or; implies; if and only if.")}
            <h3>{"The lab’s rules"}</h3>
            {text("A sequent says that a formula holds at a state. Its subscript, U, holds the states at which this same formula has been unfolded on this branch, and is left out when empty. s₁ … sₙ are all successors of s; s′ is some successor. A false formula is refuted by a proof of its negation.")}
            {group(false)}
            <h3>{"Added rules †"}</h3>
            {text("Before a proof starts, negation is pushed to the atoms, → and ↔ are expanded, and φ W ψ becomes ψ R (φ ∨ ψ).")}
            {group(true)}
            <h3>{"Keys"}</h3>
            {table(KEYS)}
            <p class="hint">{"Unfold runs in your browser and sends nothing anywhere. "}<a href="licences.txt" target="_blank">{"Licences"}</a></p>
        </Modal>
    }
}
