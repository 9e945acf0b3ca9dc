//! Names in scripts that run from right to left.
//!
//! Unicode's bidirectional algorithm takes the signs between two such names for part of one
//! right-to-left phrase, and so shows `a → b` with `b` first. A name that is *isolated* counts as one
//! neutral sign, and the line keeps its order.

use crate::quote::is_letter;
use std::borrow::Cow;
use std::ops::Range;

/// FIRST STRONG ISOLATE and POP DIRECTIONAL ISOLATE.
const MARKS: [char; 2] = ['\u{2068}', '\u{2069}'];

/// The blocks that Unicode sets aside for such scripts.
fn is_right_to_left(c: char) -> bool {
    matches!(c, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefe}'
        | '\u{10800}'..='\u{10fff}' | '\u{1e800}'..='\u{1efff}')
}

fn is_in_word(c: char) -> bool {
    is_letter(c) || is_right_to_left(c) || c == '\u{200c}'
}

/// Where `text` has such a name, with its quotes. Words with one space or hyphen between them are one
/// name.
pub fn right_to_left_names(text: &str) -> Vec<Range<usize>> {
    let (mut names, mut done) = (Vec::<Range<usize>>::new(), 0);
    while let Some(at) = text[done..].find(is_right_to_left).map(|at| done + at) {
        let start = done + text[done..at].trim_end_matches(is_in_word).len();
        done = text.len() - text[at..].trim_start_matches(is_in_word).len();
        match names.last_mut().filter(|last| matches!(&text[last.end..start], " " | "-")) {
            Some(last) => last.end = done,
            None => names.push(start..done),
        }
    }
    done = 0;
    for name in &mut names {
        if text[done..name.start].ends_with('\'') && text[name.end..].starts_with('\'') {
            *name = name.start - 1..name.end + 1;
        }
        done = name.end;
    }
    names
}

/// `text` with each such name between the two marks that isolate it. The readers pass over them.
pub fn isolated(text: &str) -> Cow<'_, str> {
    let (mut marked, mut done) = (String::new(), 0);
    for name in if text.is_ascii() { Vec::new() } else { right_to_left_names(text) } {
        let [open, close] = MARKS;
        marked += &format!("{}{open}{}{close}", &text[done..name.start], &text[name.clone()]);
        done = name.end;
    }
    if done == 0 { text.into() } else { (marked + &text[done..]).into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_name_is_isolated_whole() {
        let marked = |text: &str| isolated(text).replace(MARKS[0], "<").replace(MARKS[1], ">");
        assert_eq!(marked("på → b ⊢ EF p"), "på → b ⊢ EF p");
        assert_eq!(marked("אב → s_גד2, [ه,و]"), "<אב> → <s_גד2>, [<ه>,<و>]");
        assert_eq!(marked("'אב גד' ⊢ 'ه-و'  ٣ ''א'ב'"), "<'אב גד'> ⊢ <'ه-و'>  <٣> '<'א'><ב>'");
    }
}
