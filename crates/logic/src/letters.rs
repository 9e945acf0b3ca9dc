//! Letters as papers set them: in bold or italic, under a bar, or run together with operators. The
//! reader takes these apart, and the printer quotes an atom that it would.

/// The binary operators that are found inside a word such as `aUb`.
pub const GLUED_INFIXES: [char; 6] = ['U', 'W', 'R', 'V', 'M', 'S'];

const MACRON: char = '\u{304}';
const OVERLINE: char = '\u{305}';

/// Each letter that has a macron built in, with the letter under it.
const WITH_MACRON: [(char, char); 7] =
    [('ā', 'a'), ('ē', 'e'), ('ḡ', 'g'), ('ī', 'i'), ('ō', 'o'), ('ū', 'u'), ('ȳ', 'y')];

/// The plain letter or digit for one in a mathematical typeface, with a number for that typeface.
pub fn unstyled(c: char) -> Option<(char, u32)> {
    const ITALIC: u32 = 1;
    const SCRIPT: u32 = 3;
    const DOUBLE_STRUCK: u32 = 6;
    let shifted = |first: char, by: u32| char::from_u32(u32::from(first) + by);
    let code = u32::from(c);
    match code {
        ..0x2100 => None,
        0x1D400..=0x1D6A3 => {
            let (typeface, at) = ((code - 0x1D400) / 52, (code - 0x1D400) % 52);
            Some((if at < 26 { shifted('A', at) } else { shifted('a', at - 26) }?, typeface))
        }
        0x1D6A8..=0x1D7C9 => {
            let (typeface, at) = ((code - 0x1D6A8) / 58, (code - 0x1D6A8) % 58);
            let letter = match at {
                0..=16 | 18..=24 => shifted('Α', at),
                26..=50 => shifted('α', at - 26),
                52.. => "ϵϑϰϕϱϖ".chars().nth(at as usize - 52),
                _ => None,
            };
            Some((letter?, typeface))
        }
        0x1D7CE..=0x1D7FF => Some((shifted('0', (code - 0x1D7CE) % 10)?, 0)),
        // Unicode had these before the alphabets above, which have gaps in their place.
        _ => [
            ("ℎ", "h", ITALIC),
            ("ℬℰℱℋℐℒℳℛℯℊℴ", "BEFHILMRego", SCRIPT),
            ("ℂℍℕℙℚℝℤ", "CHNPQRZ", DOUBLE_STRUCK),
        ]
        .into_iter()
        .find_map(|(styled, plain, typeface)| {
            let pair = styled.chars().zip(plain.chars()).find(|&(letter, _)| letter == c)?;
            Some((pair.1, typeface))
        }),
    }
}

/// The name under a bar, if the bar covers all its letters. Words of many languages have macrons,
/// so one counts only on a single letter.
pub fn unbarred(name: &str) -> Option<String> {
    if name.is_ascii() {
        return None;
    }
    let (mut bare, mut letters, mut has_macron) = (String::new(), 0, false);
    let mut chars = name.chars().peekable();
    while let Some(c) = chars.next() {
        let base = WITH_MACRON.iter().find(|pair| pair.0 == c).map(|pair| pair.1);
        let bar = chars.next_if(|&next| next == MACRON || next == OVERLINE);
        if c.is_alphabetic() && base.is_none() && bar.is_none() {
            return None;
        }
        letters += usize::from(c.is_alphabetic());
        has_macron |= base.is_some() || bar == Some(MACRON);
        bare.push(base.unwrap_or(c));
    }
    (letters == 1 || letters > 1 && !has_macron).then_some(bare)
}

/// Whether `name` is a constant, or a small letter with perhaps a bar and an index: `p`, `q̅`, `p_1`.
/// Beside a capital such a name cannot be the rest of a word.
pub fn is_short_atom(name: &str) -> bool {
    let is_index = |c: char| c.is_numeric() || matches!(c, '_' | '[' | ']' | MACRON | OVERLINE);
    matches!(name, "true" | "false")
        || name.strip_prefix(char::is_lowercase).is_some_and(|rest| rest.chars().all(is_index))
}
