//! Where each step stands: on the paper, and among its siblings.
//!
//! Lengths go straight into each element's style. Custom properties are inherited, so with them
//! every change would restyle all the mathematics below.

use crate::widgets::measure;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::rc::Rc;
use unfold_view::tree::{
    Derivation, Figure, Frame, Item, Medium, Outline, Progress, Role, Step, defines_name,
};

/// The room beside a tree, and over and under it.
const MARGIN: (f32, f32) = (0.5, 0.5);

/// The room beside an outline.
const OUTLINE_MARGIN: f32 = 0.7;

/// The least room that a tree is fitted to, and the most height that a part takes.
const LEAST_ROOM: (f32, f32) = (14.0, 12.0);
const MOST_HEIGHT: f32 = 60.0;

/// One element of the tree.
pub struct StepBox {
    /// The same as long as the way to the step from the root is, so that its element is kept.
    pub key: u64,
    /// Its number among its siblings, from 1, and how many they are.
    pub position: u32,
    pub siblings: u32,
    pub item: Item,
    /// If it concludes a named part: that part.
    pub part: Option<usize>,
    /// Whether the same step also concludes a part, where its element for a screen reader is.
    pub is_echo: bool,
}

/// A derivation as the page sets it. Lengths are in em.
pub struct Arrangement {
    pub derivation: Rc<Derivation>,
    /// In the order of the steps.
    pub boxes: Vec<StepBox>,
    /// See [`Figure::shown_as`].
    pub shown_as: Vec<usize>,
    pub size: (f32, f32),
    /// The step that concludes each part, and where a line stands between two rows of parts.
    pub roots: Vec<usize>,
    pub dividers: Vec<f32>,
    /// How many of the definitions stay in view: those of subformulas and of names.
    pub lasting_definitions: usize,
    /// Each step's conclusion.
    pub parents: Vec<Option<usize>>,
}

/// Where a step is in its tree.
#[derive(Clone, Copy)]
struct Place {
    parent: Option<usize>,
    /// The same for the same way from the root.
    key: u64,
    /// Among its siblings, from 1.
    position: u32,
    premises: u32,
}

fn places(steps: &[Step]) -> Vec<Place> {
    let (mut places, mut branch) = (Vec::<Place>::new(), Vec::<usize>::new());
    for (index, step) in steps.iter().enumerate() {
        branch.truncate(step.depth as usize);
        let parent = branch.last().copied();
        let (below, position) = parent.map_or((0, 1), |parent| {
            places[parent].premises += 1;
            (places[parent].key, places[parent].premises)
        });
        let key = BuildHasherDefault::<DefaultHasher>::default().hash_one((below, position));
        places.push(Place { parent, key, position, premises: 0 });
        branch.push(index);
    }
    places
}

/// Fits `derivation` to `room`.
pub fn arrange(
    derivation: &Rc<Derivation>,
    progress: Progress,
    room: (f32, f32),
    is_outline: bool,
) -> Arrangement {
    let steps = &derivation.steps;
    let places = places(steps);
    let step_box = |item: Item, part, is_echo| {
        let Place { parent, key, position, .. } = places[item.step];
        let siblings = parent.map_or(1, |parent| places[parent].premises);
        StepBox { key: key ^ u64::from(is_echo), position, siblings, item, part, is_echo }
    };
    let mut arrangement = Arrangement {
        derivation: Rc::clone(derivation),
        boxes: Vec::new(),
        shown_as: (0..steps.len()).collect(),
        size: (0.0, 0.0),
        roots: vec![0],
        dividers: Vec::new(),
        lasting_definitions: derivation.definitions.len(),
        parents: places.iter().map(|place| place.parent).collect(),
    };
    if is_outline {
        let width = (room.0 - 2.0 * OUTLINE_MARGIN).max(LEAST_ROOM.0);
        let Outline { items, height, broken } = Outline::new(derivation, width, &measure::width);
        return Arrangement {
            derivation: broken.map_or(arrangement.derivation, Rc::new),
            boxes: items.into_iter().map(|item| step_box(item, None, false)).collect(),
            size: (width, height),
            ..arrangement
        };
    }
    let frame = Frame {
        width: (room.0 - 2.0 * MARGIN.0).max(LEAST_ROOM.0),
        height: (room.1 - 2.0 * MARGIN.1).clamp(LEAST_ROOM.1, MOST_HEIGHT),
        medium: Medium::Page,
    };
    let figure = Figure::new(derivation, frame, progress, &measure::width);
    let roots: Vec<_> = figure.parts.iter().map(|part| part.items[0].step).collect();
    for (number, part) in figure.parts.iter().enumerate() {
        for &item in &part.items {
            let is_echo = matches!(item.role, Role::Cited(part) if roots[part] == item.step);
            let named = (number > 0 && item.depth == 0).then_some(number);
            arrangement.boxes.push(step_box(item, named, is_echo));
        }
    }
    arrangement.boxes.sort_by_key(|step_box| (step_box.item.step, !step_box.is_echo));
    if !std::ptr::eq(figure.derivation(derivation), &**derivation) {
        arrangement.derivation = Rc::new(figure.derivation(derivation).clone());
        let letters = &arrangement.derivation.definitions[derivation.definitions.len()..];
        arrangement.lasting_definitions +=
            letters.iter().take_while(|letter| defines_name(letter)).count();
    }
    let dividers = figure.dividers();
    Arrangement {
        size: (figure.width, figure.height),
        shown_as: figure.shown_as,
        roots,
        dividers,
        ..arrangement
    }
}
