//! A path and the states that can follow it, for a program that is too large to list.

use crate::search::count_up;
use crate::space::{Space, Values};
use crate::store::Store;
use std::sync::Arc;
use unfold_logic::{Model, Rows, StateId};
use unfold_system::{Layout, Predicate, Program, Stop, Watched};

/// A few states of a program, numbered as they were met. The model has no edges.
pub struct Surroundings {
    pub space: Arc<Space>,
    pub model: Arc<Model>,
    pub path: Vec<StateId>,
    pub next: Vec<StateId>,
}

/// Follows `path` as far as it is one, and finds up to `most` states that can come next and satisfy
/// `filter`. A state is given as the indices of its variables' values.
pub fn follow<'a>(
    program: &Arc<dyn Program>,
    prefix: &str,
    path: impl Iterator<Item = &'a [u32]>,
    filter: Option<Predicate>,
    most: usize,
) -> Result<Surroundings, Stop> {
    let layout = Layout::new(program.variables());
    let (mut states, mut taken) = (Store::new(layout.width), Vec::new());
    let mut stepper = program.stepper(Watched::default());
    for indices in path.take_while(|indices| indices.len() == layout.fields.len()) {
        let lasts = layout.fields.iter().map(|field| program.variables()[field.variable].last);
        let packed = layout.pack(lasts.zip(indices).map(|(last, &index)| index.min(last)));
        stepper.start(taken.last().map(|&from| states.rows.get(from)), Some(&packed));
        let is_as_given =
            layout.fields.iter().map(|field| field.get(&packed)).eq(indices.iter().copied());
        if !is_as_given || stepper.advance()?.is_none() {
            break;
        }
        taken.push(states.insert(&packed).0);
    }
    let (mut stepper, mut next) =
        (program.stepper(Watched { target: filter, ..Watched::default() }), Vec::new());
    stepper.start(taken.last().map(|&from| states.rows.get(from)), None);
    while next.len() < most
        && let Some(step) = stepper.advance()?
    {
        let (mut packed, mut has_more) = (step.first.to_vec(), true);
        while has_more && next.len() < most {
            let state = states.insert(&packed).0;
            next.extend((!next.contains(&state)).then_some(state));
            has_more = count_up(&mut packed, &step, &layout.fields);
        }
    }
    let (program, states) = (Arc::clone(program), states.rows);
    let space = Arc::new(Space { program, layout, states, initial: 0, parents: Vec::new() });
    let model =
        Values::of(&space).into_model(prefix, Rows::from_parts(vec![0; space.count()], Vec::new()));
    Ok(Surroundings { space, model, path: taken, next })
}
