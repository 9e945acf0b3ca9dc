//! The state diagram of one variable. It is read off the text, so it needs no listing of the states.

use super::Checker;
use unfold_logic::Transition;
use unfold_system::processes::Presentation;
use unfold_system::{System, Variable};

/// The most values of a variable that has a diagram.
const VALUES: u32 = 16;

/// The most locations of a process that has one.
const LOCATIONS: usize = 60;

pub struct DiagramValue {
    pub text: String,
    /// Whether an initial state has it, and whether a reachable one does. If the states are not listed,
    /// these are `false` and `true`.
    pub is_initial: bool,
    pub is_reached: bool,
}

pub struct Diagram {
    pub values: Vec<DiagramValue>,
    pub transitions: Vec<Transition>,
}

fn has_diagram(variable: &Variable) -> bool {
    !variable.is_input && (1..VALUES).contains(&variable.last)
}

/// The program graph of the process whose place a variable tells. Warnings tell what is never reached.
fn program_graph(shown: &dyn Presentation, name: &str) -> Option<Diagram> {
    let (locations, transitions) =
        shown.program_graph(shown.variables().iter().position(|own| own.0 == name)?)?;
    let value = |(at, text)| DiagramValue { text, is_initial: at == 0, is_reached: true };
    Some(Diagram { values: locations.into_iter().enumerate().map(value).collect(), transitions })
}

impl Checker {
    /// The variables that have a diagram, each with whether it has only two values.
    pub fn diagram_variables(&self) -> Vec<(String, bool)> {
        if let Some(shown) = self.searched().map(|own| own.reached.runs.presentation()) {
            let fits = |nth| shown.program_graph(nth).is_some_and(|own| own.0.len() <= LOCATIONS);
            return shown
                .variables()
                .iter()
                .enumerate()
                .filter(|own| fits(own.0))
                .map(|(_, own)| (own.0.clone(), false))
                .collect();
        }
        let Some(System::Program(program)) = self.front_end.system() else { return Vec::new() };
        let variables = program.variables().iter().filter(|own| has_diagram(own));
        variables.map(|own| (own.name.clone(), own.last == 1)).collect()
    }

    pub fn diagram(&self, name: &str) -> Option<Diagram> {
        if let Some(searched) = self.searched() {
            return program_graph(searched.reached.runs.presentation(), name);
        }
        let System::Program(program) = self.front_end.system()? else { return None };
        let variable =
            program.variables().iter().position(|own| own.name == name && has_diagram(own))?;
        let listing = self.explored.listing.as_ref();
        let value = |index| DiagramValue {
            text: program.show(variable, index),
            is_initial: false,
            is_reached: listing.is_none(),
        };
        let mut values = Vec::from_iter((0..=program.variables()[variable].last).map(value));
        if let Some(listing) = listing {
            let (nth, variables) = (listing.space.place(variable)?, listing.model.variables()?);
            for state in listing.model.states() {
                let own = &mut values[variables.index(state, nth) as usize];
                own.is_reached = true;
                own.is_initial |= (state as usize) < listing.space.initial;
            }
        }
        Some(Diagram { values, transitions: program.source()?.transitions(variable) })
    }
}
