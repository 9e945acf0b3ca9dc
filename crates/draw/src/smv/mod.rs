//! A model and its formulas as input for NuSMV, which then gives the same verdicts.

mod fairness;
mod formula;
mod names;

use formula::Sink;
pub use formula::smv_formula;
use indexmap::IndexSet;
use names::Names;
use rustc_hash::FxBuildHasher;
use std::fmt::{self, Write};
use unfold_logic::{Constraint, Formula, Kripke, Logic, Notation, StateId};

const DEAD_ENDS: &str = "\
-- NuSMV wants a successor for every state, so dead ends lead to the added state `sink`.
-- The guards with `live` keep the proof rules' verdicts: at a dead end AX and AF hold,
-- and EX and EG fail.
";

const FAIR_DEAD_ENDS: &str = "\
-- NuSMV wants a successor for every state, so dead ends lead to the added state `sink`.
-- The constraint `live` keeps paths that end there unfair.
";

const ONE_STATE: &str =
    "-- NuSMV takes a variable with one value for a constant, so `sink` is added.\n";

const MEMBERS_PER_LINE: usize = 12;

/// How much of a formula is quoted in the comment above it.
const QUOTED_LENGTH: usize = 200;

fn comment(text: &str) -> String {
    format!("-- {}\n", text.replace(char::is_control, " "))
}

/// `{a, b}`, in lines that an editor can show.
fn set(members: &[&str]) -> String {
    let lines: Vec<String> = members.chunks(MEMBERS_PER_LINE).map(|line| line.join(", ")).collect();
    format!("{{{}}}", lines.join(",\n      "))
}

/// One variable holds the state, and each atom is defined from it. A formula that NuSMV could not
/// judge as Unfold does is left out, with a comment that says why.
///
/// An atom that is no label is false, unless `kripke` gives it a meaning.
pub fn write_smv(out: &mut dyn Write, kripke: &Kripke, formulas: &[&Formula]) -> fmt::Result {
    let (model, has_constraints) = (kripke.model(), !kripke.fairness().is_empty());
    let constraints =
        || kripke.fairness().iter().filter(|own| fairness::is_plain(own)).map(Constraint::formula);
    let mut atoms: IndexSet<&str, FxBuildHasher> =
        model.atoms().map(|atom| model.atom_name(atom)).collect();
    atoms.extend(
        constraints().chain(formulas.iter().copied()).flat_map(|formula| formula.table().names()),
    );

    let mut names = Names::new();
    let mut id = |name: &str, kind: &str, number: usize| {
        let id = names.fresh(name, &kind[..1], number);
        if id != name {
            out.write_str(&comment(&format!("{id} is the {kind} {name}")))?;
        }
        Ok(id)
    };
    let atom_ids = atoms.iter().zip(0..).map(|(atom, number)| id(atom, "atom", number));
    let atom_ids: Vec<String> = atom_ids.collect::<Result<_, fmt::Error>>()?;
    let ids = model.states().map(|state| id(model.name(state), "state", state as usize));
    let ids: Vec<String> = ids.collect::<Result<_, fmt::Error>>()?;
    let members = |states: &[StateId]| -> Vec<&str> {
        states.iter().map(|&state| ids[state as usize].as_str()).collect()
    };

    let is_dead = |&state: &StateId| model.successors(state).is_empty();
    let has_dead_end = model.states().any(|state| is_dead(&state));
    let has_sink = has_dead_end || model.state_count() == 1;
    let reaches_dead_end = !has_constraints && !kripke.dead_ends().is_empty();
    let sink = if reaches_dead_end { Sink::Reachable } else { Sink::Unreachable };
    if has_sink {
        out.write_str(match (has_dead_end, has_constraints) {
            (true, true) => FAIR_DEAD_ENDS,
            (true, false) => DEAD_ENDS,
            (false, _) => ONE_STATE,
        })?;
    }
    let all: Vec<&str> = ids.iter().map(String::as_str).chain(has_sink.then_some("sink")).collect();
    writeln!(out, "MODULE main\nVAR\n  state : {};", set(&all))?;
    let initial = match &members(kripke.initial())[..] {
        [only] => only.to_string(),
        several => set(several),
    };
    writeln!(out, "ASSIGN\n  init(state) := {initial};\n  next(state) := case")?;
    for state in model.states().filter(|state| !is_dead(state)) {
        let successors = set(&members(model.successors(state)));
        writeln!(out, "    state = {} : {successors};", ids[state as usize])?;
    }
    out.write_str(if has_sink { "    TRUE : sink;\n  esac;\n" } else { "  esac;\n" })?;

    out.write_str(if has_sink || !atoms.is_empty() { "DEFINE\n" } else { "" })?;
    out.write_str(if has_sink { "  live := state != sink;\n" } else { "" })?;
    for (name, id) in atoms.iter().zip(&atom_ids) {
        let resolved = || kripke.valuation().has(name).then(|| kripke.valuation().states(name));
        out.write_str(
            &match model.atom(name).map(|atom| model.labelled(atom)).or_else(resolved) {
                None | Some([]) => format!("  {id} := FALSE;\n"),
                Some(states) => format!("  {id} := state in {};\n", set(&members(states))),
            },
        )?;
    }

    let spelled = |formula: &Formula| {
        let indices = formula.table().names().filter_map(|name| atoms.get_index_of(name));
        formula::spell(
            formula,
            &Vec::from_iter(indices.map(|index| atom_ids[index].as_str())),
            sink,
        )
    };
    for constraint in constraints() {
        out.write_str(&spelled(constraint).map_or_else(
            || comment("A constraint is too long to write, so verdicts may differ."),
            |text| format!("FAIRNESS {text}\n"),
        ))?;
    }
    out.write_str(&fairness::by_states(kripke, &ids, &all, &mut names))?;
    out.write_str(if has_constraints && has_dead_end { "FAIRNESS live\n" } else { "" })?;

    for formula in formulas {
        let table = formula.table();
        out.write_str("\n")?;
        out.write_str(&comment(
            &table.print(formula.root(), Notation::Ascii, QUOTED_LENGTH).math.to_string(),
        ))?;
        if formula.logic() == Logic::CtlStar {
            out.write_str(&comment("Left out: NuSMV has no CTL*."))?;
            continue;
        }
        let is_ltl = formula.logic() == Logic::Ltl;
        out.write_str(&match spelled(formula) {
            _ if is_ltl && reaches_dead_end => {
                comment("Left out: LTL needs infinite paths, and a dead end can be reached.")
            }
            _ if formula.logic() != Logic::Ltl && kripke.fairness().strong_count() > 0 => {
                comment("Left out: NuSMV applies COMPASSION to LTL only.")
            }
            None => comment("Left out: NuSMV has no W, and without W this is too long to write."),
            Some(text) => format!("{} {text}\n", if is_ltl { "LTLSPEC" } else { "CTLSPEC" }),
        })?;
    }
    Ok(())
}
