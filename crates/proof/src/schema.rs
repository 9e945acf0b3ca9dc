//! Rules as the textbook prints them. They are derived from the kernel's, so they cannot differ.

use serde::{Deserialize, Serialize};
use unfold_kernel::{Carry, Condition, Rule, RuleSet};
use unfold_logic::Quantifier::{All, Exists};
use unfold_logic::{Ctl, Id, Math, Subformulas};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Schema {
    /// The rule's name in JSON.
    pub name: String,
    pub rule: Math,
    pub premises: Vec<Math>,
    pub conclusion: Math,
    pub condition: Math,
    pub added: bool,
    /// Whether it is among the rules without fairness constraints.
    pub is_plain: bool,
    /// What it does, in words.
    pub meaning: String,
}

/// One formula of each form.
fn forms(table: &mut Subformulas) -> Vec<Id> {
    let (p, a, b) = (table.atom("p"), table.atom("φ"), table.atom("ψ"));
    let mut forms = vec![Ctl::Not(p), Ctl::True, Ctl::And(a, b), Ctl::Or(a, b)];
    for q in [All, Exists] {
        forms.extend([Ctl::Next(q, a), Ctl::Finally(q, a), Ctl::Globally(q, a)]);
        forms.extend([Ctl::Until(q, a, b), Ctl::Release(q, a, b)]);
    }
    [p].into_iter().chain(forms.into_iter().map(|form| table.add_ctl(form))).collect()
}

pub fn schema(rule: Rule) -> Option<Schema> {
    let mut table = Subformulas::default();
    // One rule is for any formula.
    let forms = if rule == Rule::Unfair { vec![table.atom("φ")] } else { forms(&mut table) };
    let (formula, instance) =
        forms.into_iter().find_map(|id| Some((id, rule.instance(&table, id)?)))?;
    let new = Math::default;
    let s = || new().name("s");
    let sequent = |state: Math, visited: Math, id| {
        state.symbol(" ⊢").subscript(visited).symbol(" ").then(table.math(id, usize::MAX))
    };
    let awaiting =
        |prime| new().operator("U").symbol(prime).symbol("; ").operator("C").symbol(prime);
    let mut premises: Vec<_> = instance.here.iter().map(|&id| sequent(s(), new(), id)).collect();
    if let Some(onward) = instance.onward {
        let visited = match onward.carry {
            Carry::Nothing => new(),
            Carry::Visited => new().operator("U").symbol(",").name("s"),
            Carry::UntilMet | Carry::BeforeMet => awaiting("′"),
        };
        let at = |state| sequent(state, visited.clone(), onward.formula);
        premises.extend(match onward.quantifier {
            Exists => vec![at(s().symbol("′"))],
            All => vec![
                at(s().subscript(new().operator("1"))),
                new().symbol("…"),
                at(s().subscript(new().name("n"))),
            ],
        });
    }
    let for_each = |name: &str, id| {
        let numbered = |number: Math| sequent(new().name(name).subscript(number), new(), id);
        [numbered(new().operator("1")), new().symbol("…"), numbered(new().name("n"))]
    };
    premises.extend(instance.throughout.into_iter().flat_map(|id| for_each("w", id)));
    premises.extend(instance.at_exits.into_iter().flat_map(|id| for_each("e", id)));
    let in_region = |what| s().symbol(" ∈ ").operator("W").symbol(", ").operator(what);
    let labels =
        |relation| new().name("p").symbol(relation).operator("L").symbol("(").name("s").symbol(")");
    let (mut visited, mut condition) = match instance.condition {
        Condition::None => (new(), new()),
        Condition::Labelled(_) => (new(), labels(" ∈ ")),
        Condition::Unlabelled(_) => (new(), labels(" ∉ ")),
        Condition::Visited => (new().operator("U"), s().symbol(" ∈ ").operator("U")),
        Condition::Unvisited => (new().operator("U"), s().symbol(" ∉ ").operator("U")),
        Condition::FairlyVisited => {
            (new().operator("U").symbol("; ").operator("met"), s().symbol(" ∈ ").operator("U"))
        }
        Condition::Unfair => (new(), s().symbol(" ∉ ").operator("Fair")),
        Condition::UnfairRegion => (new(), in_region("W unfair")),
        Condition::FairRegion => (
            new().operator("U"),
            s().symbol(" ∉ ").operator("U").symbol(", ").then(in_region("W fair")),
        ),
    };
    if rule.waits_fairly()
        || rule.circles_fairly()
        || matches!(rule, Rule::UnfairLoop | Rule::Restart)
    {
        visited = awaiting("");
    }
    if !rule.is_in(RuleSet::Plain)
        && instance.onward.is_some_and(|onward| onward.quantifier == Exists)
    {
        let comma = if condition.is_empty() { "" } else { ", " };
        condition = condition.symbol(comma).then(s()).symbol("′ ∈ ").operator("Fair");
    }
    visited.0.retain(|piece| !piece.text.is_empty());
    let conclusion = sequent(s(), visited, formula);
    Some(Schema {
        name: rule.name(),
        rule: rule.math(),
        premises,
        conclusion,
        condition,
        added: rule.is_added(),
        is_plain: rule.is_in(RuleSet::Plain),
        meaning: crate::explain::rule(rule),
    })
}

/// Every rule, the lab's first.
pub fn all() -> Vec<Schema> {
    Rule::all().filter_map(schema).collect()
}
