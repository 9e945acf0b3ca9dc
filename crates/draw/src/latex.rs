//! Text and mathematics for pdflatex, which reads only Latin letters by itself.

use unfold_logic::{Math, Piece, Style};

/// The packages that [`escape`] and [`math`] need.
pub const PACKAGES: &str =
    "\\usepackage[T1]{fontenc}\n\\usepackage{lmodern}\n\\usepackage{amsmath,amssymb}\n";

/// From α to ω.
const GREEK: [&str; 25] = [
    r"\alpha",
    r"\beta",
    r"\gamma",
    r"\delta",
    r"\varepsilon",
    r"\zeta",
    r"\eta",
    r"\theta",
    r"\iota",
    r"\kappa",
    r"\lambda",
    r"\mu",
    r"\nu",
    r"\xi",
    "o",
    r"\pi",
    r"\rho",
    r"\varsigma",
    r"\sigma",
    r"\tau",
    r"\upsilon",
    r"\varphi",
    r"\chi",
    r"\psi",
    r"\omega",
];

/// From Α to Ω. Unicode leaves a gap where the final sigma would be.
const GREEK_CAPITALS: [&str; 25] = [
    "A",
    "B",
    r"\Gamma",
    r"\Delta",
    "E",
    "Z",
    "H",
    r"\Theta",
    "I",
    "K",
    r"\Lambda",
    "M",
    "N",
    r"\Xi",
    "O",
    r"\Pi",
    "P",
    r"\Sigma",
    r"\Sigma",
    "T",
    r"\Upsilon",
    r"\Phi",
    "X",
    r"\Psi",
    r"\Omega",
];

/// The command for a relation or a connective, which TeX spaces by itself.
fn infix(c: char) -> Option<&'static str> {
    Some(match c {
        '⊢' => "\\vdash",
        '⊬' => "\\nvdash",
        '⊨' => "\\vDash",
        '⊭' => "\\nvDash",
        '∈' => "\\in",
        '∉' => "\\notin",
        '∧' => "\\land",
        '∨' => "\\lor",
        '→' => "\\to",
        '↔' => "\\leftrightarrow",
        '∪' => "\\cup",
        '∩' => "\\cap",
        '∖' => "\\setminus",
        '⊆' => "\\subseteq",
        '≡' => "\\equiv",
        '≠' => "\\neq",
        '≤' => "\\leq",
        '≥' => "\\geq",
        '−' => "-",
        '=' => "=",
        '<' => "<",
        '>' => ">",
        '+' => "+",
        _ => return None,
    })
}

/// The math-mode spelling of a character that text mode lacks.
fn symbol(c: char) -> Option<&'static str> {
    Some(match c {
        '¬' => "\\lnot",
        '⟨' => "\\langle",
        '⟩' => "\\rangle",
        '⊤' => "\\top",
        '⊥' => "\\bot",
        '…' => "\\ldots",
        '⋯' => "\\cdots",
        '∅' => "\\emptyset",
        '†' => "{}^\\dagger",
        '∀' => "\\forall",
        '∃' => "\\exists",
        '′' => "{}'",
        '✓' => "\\checkmark",
        '✗' | '×' => "\\times",
        '⟦' => "[\\![",
        '⟧' => "]\\!]",
        'α'..='ω' => GREEK[c as usize - 'α' as usize],
        'Α'..='Ω' => GREEK_CAPITALS[c as usize - 'Α' as usize],
        _ => infix(c)?,
    })
}

/// Whether the T1 fonts have this character.
fn is_latin(c: char) -> bool {
    c.is_ascii_graphic()
        || matches!(c, '¡'..='¬' | '®'..='ž' | 'Ș'..='ț' | '–' | '—' | '‘' | '’' | '“' | '”' | '€')
            && !"ĦħĸĿŀŉŦŧ".contains(c)
}

/// `text` for text mode. A character that pdflatex has no font for is shown by its code point.
pub fn escape(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', c]),
            '\\' => out += "\\textbackslash{}",
            '^' => out += "\\textasciicircum{}",
            '~' => out += "\\textasciitilde{}",
            '\'' => out += "\\textquotesingle{}",
            '"' => out += "\\textquotedbl{}",
            '`' => out += "\\textasciigrave{}",
            ' ' if out.is_empty() || out.ends_with(' ') => out += "\\ ",
            ' ' => out.push(' '),
            '\u{a0}' => out.push('~'),
            // Braces keep these from forming ligatures, and from starting an optional argument.
            '-' | ',' | '<' | '>' if out.ends_with(c) => out.extend(['{', '}', c]),
            '[' | ']' | '*' => out.extend(['{', c, '}']),
            '₀'..='₉' => out += &format!("\\textsubscript{{{}}}", c as u32 - '₀' as u32),
            _ if is_latin(c) => out.push(c),
            _ => match symbol(c) {
                Some(command) => out += &format!("\\ensuremath{{{command}}}"),
                None => out += &format!("{{\\upshape\\tiny[U+{:04X}]}}", c as u32),
            },
        }
    }
    out
}

fn push_piece(out: &mut String, piece: &Piece) {
    let text = piece.text.as_str();
    if piece.style == Style::Name {
        *out += &format!("\\textit{{{}}}", escape(text));
    } else if text.contains(|c: char| c.is_ascii_alphabetic()) {
        *out += &format!("\\textup{{{}}}", escape(text));
    } else {
        let spaced = text.contains(|c| c == ',' || infix(c).is_some());
        for c in text.chars() {
            match (c, symbol(c)) {
                (' ', _) if spaced => {}
                (' ', _) => *out += "\\,",
                (_, Some(command)) => out.extend([command, " "]),
                ('{' | '}', _) => out.extend(['\\', c]),
                ('0'..='9' | '(' | ')' | '[' | ']' | ',' | '|', _) => out.push(c),
                _ => *out += &format!("\\textup{{{}}}", escape(&c.to_string())),
            }
        }
    }
}

fn pieces(pieces: &[Piece]) -> String {
    let mut out = String::new();
    for run in pieces.chunk_by(|a, b| a.lowered == b.lowered) {
        out += if run[0].lowered { "_{" } else { "" };
        run.iter().for_each(|piece| push_piece(&mut out, piece));
        out += if run[0].lowered { "}" } else { "" };
    }
    out
}

/// `math` for math mode: the caller adds the dollars.
pub fn math(math: &Math) -> String {
    pieces(&math.0)
}

/// A long name may break after this many characters.
const BREAK_EVERY: usize = 24;

/// Words and mathematics for text mode, free to break across lines.
pub(crate) fn paragraph(text: &Math) -> String {
    let mut out = String::new();
    for run in text.0.chunk_by(|a, b| a.lowered && b.lowered) {
        let piece = &run[0];
        if piece.lowered {
            out += &format!("${{}}{}$", pieces(run));
        } else if piece.style == Style::Name {
            let letters: Vec<char> = piece.text.chars().collect();
            let chunk =
                |chunk: &[char]| format!("\\textit{{{}}}", escape(&String::from_iter(chunk)));
            out +=
                &letters.chunks(BREAK_EVERY).map(chunk).collect::<Vec<_>>().join("\\allowbreak{}");
        } else {
            out += &escape(&piece.text);
            // TeX reads no line of unbounded length.
            if piece.text.ends_with(' ') {
                out += "%\n";
            }
        }
    }
    out
}
