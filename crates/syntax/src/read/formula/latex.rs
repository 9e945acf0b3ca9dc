//! What LaTeX's commands stand for.

use super::spellings::{find, infix, is_operator_word};
use crate::read::token::{TokenKind, word_kind};

pub(super) enum Command<'a> {
    /// A sign, a bracket or a word, as it is typed without LaTeX.
    Spelling(&'a str),
    /// A typeface or a class of spacing, for what follows.
    Style,
    /// A bar over what follows.
    Bar,
    /// A space whose width follows in braces.
    Gap,
    /// A space, the size of a bracket, or the start or end of mathematics.
    Nothing,
}

const SPELLINGS: &[(&str, &str)] = &[
    ("⊤", "top"),
    ("⊥", "bot perp"),
    ("¬", "neg lnot sim"),
    ("∧", "land wedge & cdot"),
    ("∨", "lor vee mid vert"),
    ("→", "to rightarrow Rightarrow longrightarrow Longrightarrow implies supset limp"),
    ("↔", "leftrightarrow Leftrightarrow longleftrightarrow Longleftrightarrow iff equiv liff"),
    ("⊕", "oplus veebar nleftrightarrow"),
    ("~>", "leadsto rightsquigarrow"),
    ("∀", "forall"),
    ("∃", "exists"),
    ("○", "bigcirc circ ocircle Circle medcircle fullmoon LTLcircle LTLnext"),
    ("◇", "Diamond diamond lozenge diamondsuit LTLdiamond LTLeventually LTLfinally"),
    ("□", "Box square LTLsquare LTLalways LTLglobally"),
    ("●", "ominus odot circleddash bullet CIRCLE LTLcircleminus"),
    ("◆", "blacklozenge Diamondblack Diamonddot diamonddot diamondminus LTLdiamondminus"),
    ("■", "blacksquare boxdot boxminus LTLsquareminus"),
    ("U", "LTLuntil"),
    ("(", "{ lbrace lparen"),
    (")", "} rbrace rparen"),
    ("[", "lbrack"),
    ("]", "rbrack"),
    ("φ", "varphi"),
    ("ϕ", "phi"),
    ("ψ", "psi"),
    ("χ", "chi"),
    ("α", "alpha"),
    ("β", "beta"),
    ("γ", "gamma"),
    ("δ", "delta"),
    ("θ", "theta"),
    ("ξ", "xi"),
    ("ρ", "rho"),
    ("Φ", "Phi"),
    ("Ψ", "Psi"),
];

const STYLES: &str =
    "operatorname boldsymbol bm pmb emph mbox hbox ensuremath bf it rm sf tt cal sc";

const NOTHING: &str = ", ; : ! > ( ) [ ] \\ left right big Big bigg Bigg bigl bigr Bigl Bigr biggl \
                       biggr Biggl Biggr quad qquad enspace thinspace displaystyle xspace";

/// The name of the command that `text` has after its backslash: letters, or one other character.
pub(super) fn name(text: &str) -> &str {
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    &text[..letters.max(text.chars().next().map_or(0, char::len_utf8))]
}

pub(super) fn command(name: &str) -> Option<Command<'_>> {
    let is_in = |list: &str| list.split(' ').any(|listed| listed == name);
    Some(match name {
        _ if name.trim().is_empty() || is_in(NOTHING) => Command::Nothing,
        "overline" | "bar" => Command::Bar,
        "hspace" | "mspace" => Command::Gap,
        _ if name.starts_with("math") || name.starts_with("text") || is_in(STYLES) => {
            Command::Style
        }
        // Authors define macros such as `\G`, `\until` and `\true` for themselves.
        _ => Command::Spelling(find(SPELLINGS, |command| command == name).or_else(|| {
            let is_ours = !matches!(word_kind(name), TokenKind::Name | TokenKind::Functor);
            let is_word = name.starts_with(char::is_alphabetic);
            (is_word && (is_ours || is_operator_word(name) || infix(name).is_some()))
                .then_some(name)
        })?),
    })
}
