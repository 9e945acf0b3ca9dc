//! The help panel: syntax, rules and keys.

use crate::widgets::{Modal, schema, with_code};
use unfold_view::language::{LANGUAGES, help_rows, precedence_levels};
use unfold_view::schema as rules;
use yew::prelude::*;

const KEYS: &[[&str; 3]] = &[
    ["Where", "Keys", "What they do"],
    ["Proof", "`↑` `↓` `Home` `End`", "Select a step"],
    ["Proof", "`→` `←` `Enter` `*`", "Unfold, fold, either, unfold all"],
    ["Proof", "`PageDown` `PageUp`", "Step forward, back"],
    ["Formula beside the verdict", "`→` `←`", "Mark the states that satisfy each subformula"],
    [
        "Lecture",
        "`→` `↓` `Space` `PageDown`",
        "Reveal the verdict, step forward, and go on to the next formula",
    ],
    ["Lecture", "`←` `↑` `PageUp` `Esc`", "Step back; leave"],
    ["Editors", "`Ctrl+Space`", "Complete a name"],
    ["Anywhere", "`Ctrl+Z` `Ctrl+Shift+Z`", "Undo, redo"],
];

fn table<const COLUMNS: usize>(rows: &[[impl AsRef<str>; COLUMNS]]) -> Html {
    html! {
        <table>
            <thead><tr>{for rows[0].iter().map(|text| html! { <th scope="col">{text.as_ref()}</th> })}</tr></thead>
            <tbody>{for rows[1..].iter().map(|row| html! { <tr>{for row.iter().map(|text| html! { <td>{with_code(text.as_ref())}</td> })}</tr> })}</tbody>
        </table>
    }
}

/// Each in backticks.
fn as_code(spellings: &[impl AsRef<str>]) -> String {
    spellings
        .iter()
        .map(|spelling| format!("`{}`", spelling.as_ref()))
        .collect::<Vec<_>>()
        .join(" ")
}

fn operators() -> Html {
    let head = ["Meaning", "As in the lab", "Infix", "Also"].map(String::from);
    let rows = help_rows()
        .into_iter()
        .map(|row| [row.meaning, as_code(&row.terms), as_code(&row.infix), as_code(&row.signs)]);
    let levels: Vec<_> = precedence_levels().iter().map(|level| as_code(level)).collect();
    let note = format!(
        "A formula is CTL if each temporal operator has its own `A` or `E`, LTL if none has, and otherwise CTL*. The spellings may be mixed. Words such as `always` and `until`, LaTeX, and other tools’ signs are read too. Tightest first: the unary operators; {}.",
        levels.join("; ")
    );
    html! { <>{table(&[head].into_iter().chain(rows).collect::<Vec<_>>())}<p>{with_code(&note)}</p></> }
}

#[component]
pub fn Help() -> Html {
    let schemas = rules::all();
    let group = |added, is_plain| html! { <div class="schemas">{for schemas.iter().filter(|rule| (rule.added, rule.is_plain) == (added, is_plain)).map(schema)}</div> };
    let text = |text| html! { <p>{with_code(text)}</p> };
    html! {
        <Modal title="Help">
            <h3>{"Models"}</h3>
            <>{for LANGUAGES.iter().map(|language| html! { <>{text(language.help.0)}<pre>{language.help.1}</pre></> })}</>
            <h3>{"Formulas"}</h3>
            {operators()}
            <h3>{"The lab’s rules"}</h3>
            {text("A sequent says that a formula holds at a state. Its subscript, U, holds the states at which this same formula has been unfolded on this branch, and is left out when empty. s₁ … sₙ are all successors of s; s′ is some successor. A false formula is refuted by a proof of its negation.")}
            {group(false, true)}
            <h3>{"Added rules †"}</h3>
            {text("Before a proof starts, negation is pushed to the atoms, → and ↔ are expanded, and φ W ψ becomes ψ R (φ ∨ ψ).")}
            {group(true, true)}
            <h3>{"Rules for fairness †"}</h3>
            {text("With constraints, these replace the rules that follow some successor, and AF₂ and AU₂. Fair is the set of states from which a fair path starts. A sequent awaits one constraint C at a time, in order; the first is left out, and “met” says that none is left. For AF and AU, U is emptied whenever C is met, so a loop back into U is unfair. For EG and ER, U grows only until the first constraint is met, so a loop back into U after the last is fair.")}
            {text("With a strong constraint, the five strong rules take their place. They use a set W of states. w₁ … wₙ are its states, and e₁ … eₙ its exits: the states outside W that an edge from W leads to. W is unfair if no fair path stays in it, and fair if a fair path can go round all of it.")}
            {group(true, false)}
            <h3>{"Short proofs"}</h3>
            {text("A short proof is a list of lines s ⊢ φ without U, each fact once. A line cites the lines that its rule needs, so a loop needs no rule of its own. No cycle of references may pass through a line for F or until: it would put the goal off for ever.")}
            <h3>{"Keys"}</h3>
            {table(KEYS)}
            <p class="hint">{"Unfold runs in your browser and sends nothing anywhere. "}<a href="licences.txt" target="_blank">{"Licences"}</a></p>
        </Modal>
    }
}
