//! Short names for what is too long to stand in a tree: sets of states, formulas and states.

use crate::latex::pieces;
use crate::metrics::math_width;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use unfold_logic::{Math, Piece};

#[derive(Clone, Copy)]
enum Kind {
    State,
    Set,
    Formula,
}

/// For each [`Kind`], its letter and the widest that is written out, in em.
const KINDS: [(&str, f32); 3] = [("\\sigma", 10.0), ("U", 11.0), ("\\varphi", 17.0)];

/// The width of a letter with its number, in em.
const ABBREVIATION_WIDTH: f32 = 1.6;
/// The width of a subscript, against the same text on the line.
const SUBSCRIPT_WIDTH: f32 = 0.8;
/// A definition may break after a space, and after this many characters without one.
const BREAK_EVERY: usize = 12;

/// LaTeX for math mode, and about how wide it is in em.
#[derive(Default)]
pub(super) struct Line {
    pub source: String,
    pub width: f32,
}

#[derive(Default)]
pub(super) struct Abbreviations([IndexSet<Vec<Piece>, FxBuildHasher>; 3]);

/// The subject, the relation, its subscript and the object. The relation is the first piece that
/// holds one of `relations`; without one, all is the object.
fn split<'a>(math: &'a Math, relations: &[char]) -> [&'a [Piece]; 4] {
    let Some(at) = math.0.iter().position(|piece| {
        piece.style != unfold_logic::Style::Name && piece.text.contains(relations)
    }) else {
        return [&[], &[], &[], &math.0];
    };
    let rest = &math.0[at + 1..];
    let lowered = rest.iter().take_while(|piece| piece.lowered).count();
    let spaces = rest[lowered..].iter().take_while(|piece| piece.text == " ").count();
    [&math.0[..at], &math.0[at..=at], &rest[..lowered], &rest[lowered + spaces..]]
}

impl Abbreviations {
    fn shortened(&mut self, kind: Kind, part: &[Piece]) -> Line {
        let (letter, widest) = KINDS[kind as usize];
        let width = math_width(part);
        if width <= widest {
            return Line { source: pieces(part), width };
        }
        let number = self.0[kind as usize].insert_full(part.to_vec()).0 + 1;
        Line { source: format!("{letter}_{{{number}}}"), width: ABBREVIATION_WIDTH }
    }

    /// `math`, read as a subject, a relation with a subscript, and an object.
    fn line(&mut self, math: &Math, relations: &[char], kind: Kind) -> Line {
        let [subject, relation, subscript, object] = split(math, relations);
        let raised = |piece: &Piece| Piece { lowered: false, ..piece.clone() };
        let subject = self.shortened(Kind::State, subject);
        let set = self.shortened(Kind::Set, &subscript.iter().map(raised).collect::<Vec<_>>());
        let object = self.shortened(if relation.is_empty() { Kind::Formula } else { kind }, object);
        let lowered = if subscript.is_empty() { "".into() } else { format!("_{{{}}}", set.source) };
        Line {
            source: format!("{}{}{lowered}{}", subject.source, pieces(relation), object.source),
            width: subject.width
                + math_width(relation)
                + set.width * SUBSCRIPT_WIDTH
                + object.width,
        }
    }

    pub fn judgement(&mut self, math: &Math) -> Line {
        self.line(math, &['⊢', '⊨', '⊭'], Kind::Formula)
    }

    pub fn condition(&mut self, math: &Math) -> Line {
        self.line(math, &['∈', '∉'], Kind::Set)
    }

    /// A paragraph for each abbreviation, free to break across lines and pages.
    pub fn definitions(&self) -> String {
        let mut out = String::new();
        for ((letter, _), parts) in KINDS.iter().zip(&self.0) {
            for (index, part) in parts.iter().enumerate() {
                out += &format!("\\noindent\\hangindent=2em ${letter}_{{{}}} = ", index + 1);
                for piece in part {
                    let characters: Vec<char> = piece.text.chars().collect();
                    for chunk in characters.chunks(BREAK_EVERY) {
                        out += &pieces(&[Piece { text: chunk.iter().collect(), ..*piece }]);
                        let breaks = chunk.len() == BREAK_EVERY || chunk.contains(&' ');
                        out += if breaks { "\\allowbreak\n" } else { "" };
                    }
                }
                out += "$\\par\n";
            }
        }
        out
    }
}
