//! The last resort for a judgement that is too wide by itself: letters for its long names, its set
//! of states and its formula.

use super::block::{BRACKET, Extent};
use super::{Derivation, Frame, Medium, Step};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use unfold_logic::{Math, Piece, Style, numbered};

/// The share of the room that a name may take, once something has to be shortened.
const NAME_SHARE: f32 = 0.3;

/// What a letter stands for. [`LETTERS`] has the letter.
#[derive(Clone, Copy)]
enum Kind {
    Name,
    Set,
    Formula,
}

const LETTERS: [&str; 3] = ["σ", "U", "Φ"];

/// Whether this is the definition of a letter for a name. Those come before the other letters.
pub fn defines_name(definition: &Math) -> bool {
    definition.0.first().is_some_and(|piece| piece.text.starts_with(LETTERS[Kind::Name as usize]))
}

/// A program's state that is shown by its values, as `⟨x=1⟩#7`, by its number alone.
fn state_number(piece: &Piece) -> Option<Piece> {
    let text = format!("#{}", piece.state?);
    Some(Piece { text, ..piece.clone() })
}

/// What each letter stands for, and the states that have lost their values.
#[derive(Default)]
struct Letters([IndexSet<Math, FxBuildHasher>; 3], IndexSet<Math, FxBuildHasher>);

impl Letters {
    /// The letter for `pieces`, lowered if they are.
    fn letter(&mut self, kind: Kind, pieces: &[Piece]) -> Piece {
        let raised = pieces.iter().map(|piece| Piece { lowered: false, ..piece.clone() });
        let number = self.0[kind as usize].insert_full(Math(raised.collect())).0 + 1;
        Piece {
            text: numbered(LETTERS[kind as usize], number),
            style: Style::Name,
            lowered: pieces[0].lowered,
            state: None,
        }
    }

    fn name(&mut self, piece: &Piece) -> Piece {
        let Some(number) = state_number(piece) else {
            return self.letter(Kind::Name, std::slice::from_ref(piece));
        };
        let values = piece.text.trim_end_matches(&number.text);
        self.1.insert(Math::default().name(&number.text).symbol(" = ").name(values));
        number
    }

    fn definitions(self) -> impl Iterator<Item = Math> {
        self.0
            .into_iter()
            .zip(LETTERS)
            .flat_map(|(meanings, letter)| {
                let defined = move |(meaning, number)| {
                    Math::default().name(&numbered(letter, number)).symbol(" = ").then(meaning)
                };
                meanings.into_iter().zip(1..).map(defined)
            })
            .chain(self.1)
    }
}

/// The pieces of a judgement that are its subscript, and those that are its formula.
fn set_and_formula(judgement: &Math) -> [std::ops::Range<usize>; 2] {
    let pieces = &judgement.0;
    let is_relation =
        |piece: &Piece| piece.style != Style::Name && piece.text.contains(['⊢', '⊨', '⊭']);
    let start = pieces.iter().position(is_relation).map_or(0, |at| at + 1);
    let end = start + pieces[start..].iter().take_while(|piece| piece.lowered).count();
    let spaces = pieces[end..].iter().take_while(|piece| piece.text == " ").count();
    [start..end, end + spaces..pieces.len()]
}

/// `None` if every judgement fits `frame` beside the widest label.
pub(super) fn shorten(
    derivation: &Derivation,
    extents: &[Extent],
    frame: Frame,
    measure: &dyn Fn(&Math) -> f32,
) -> Option<Derivation> {
    // Only LaTeX cannot put a side condition over its bar.
    let widest_label = |extents: &mut dyn Iterator<Item = Extent>| {
        extents.map(|extent| extent.label(frame.medium == Medium::Latex)).fold(0.0, f32::max)
    };
    let room = frame.width - 2.0 * BRACKET - widest_label(&mut extents.iter().copied());
    let raised =
        |extent: &Extent| if frame.medium == Medium::Latex { 0.0 } else { extent.condition };
    if extents.iter().all(|extent| extent.judgement.max(raised(extent)) <= room) {
        return None;
    }
    let (mut steps, mut letters) = (derivation.steps.clone(), Letters::default());
    let width = |pieces: &[Piece]| measure(&Math(pieces.to_vec()));
    for Step { judgement, condition, .. } in &mut steps {
        for piece in judgement
            .0
            .iter_mut()
            .chain(&mut condition.0)
            .filter(|piece| piece.style == Style::Name)
        {
            let name = [Piece { lowered: false, ..piece.clone() }];
            if width(&name) > NAME_SHARE * frame.width {
                *piece = letters.name(piece);
            }
        }
    }
    let shortened = |(step, extent): (&Step, &Extent)| Extent {
        condition: extent.condition.min(super::LABEL_SIZE * measure(&step.condition)),
        ..*extent
    };
    let room =
        frame.width - 2.0 * BRACKET - widest_label(&mut steps.iter().zip(extents).map(shortened));
    for Step { judgement, .. } in &mut steps {
        while measure(judgement) > room {
            let [set, formula] = set_and_formula(judgement);
            let parts = [(Kind::Set, set), (Kind::Formula, formula)].into_iter();
            let widths = parts
                .filter(|(_, part)| part.len() > 1)
                .map(|(kind, part)| (width(&judgement.0[part.clone()]), (kind, part)));
            let Some((_, (kind, part))) = widths.max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            let letter = letters.letter(kind, &judgement.0[part.clone()]);
            judgement.0.splice(part, [letter]);
        }
    }
    let definitions = derivation.definitions.iter().cloned().chain(letters.definitions()).collect();
    Some(Derivation { steps, definitions })
}
