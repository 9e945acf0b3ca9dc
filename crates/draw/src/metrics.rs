//! How wide text is, estimated without a font: layout runs where there is none to ask.

use unfold_logic::Piece;

/// The size of a subscript, against its line.
pub(crate) const SUBSCRIPT: f32 = 0.8;

/// A character's width in em, in a book face such as STIX or Times.
pub(crate) fn advance(c: char) -> f32 {
    match c {
        '\u{300}'..='\u{36f}' | '\u{200b}'..='\u{200d}' | '\u{fe00}'..='\u{fe0f}' => 0.0,
        ' ' | '\u{a0}' | ',' | '.' | ':' | ';' | '\'' | '|' => 0.25,
        'i' | 'j' | 'l' | 't' | 'f' | 'I' | '!' | '/' | '\\' => 0.31,
        '(' | ')' | '[' | ']' | '-' => 0.35,
        'r' | 's' | 'J' | '"' => 0.41,
        'c' | 'e' | 'v' | 'y' | 'z' | '{' | '}' => 0.46,
        'm' | 'w' | '<' | '>' | '=' | '+' | '&' => 0.75,
        'M' | 'W' | '%' | '@' | '…' | '→' | '↔' => 0.95,
        'E' | 'F' | 'L' | 'P' | 'S' | 'T' | 'Z' | '¬' => 0.61,
        _ if c.is_uppercase() => 0.72,
        '\0'..='\u{36f}' | '†' => 0.52,
        '\u{370}'..='\u{52f}' => 0.58,
        '₀'..='₉' => 0.38,
        '\u{530}'..='\u{10ff}' | '\u{1e00}'..='\u{22ff}' => 0.72,
        _ => 1.05,
    }
}

pub(crate) fn width(text: &str) -> f32 {
    text.chars().map(advance).sum()
}

pub(crate) fn math_width(pieces: &[Piece]) -> f32 {
    let scale = |piece: &Piece| if piece.lowered { SUBSCRIPT } else { 1.0 };
    pieces.iter().map(|piece| width(&piece.text) * scale(piece)).sum()
}
