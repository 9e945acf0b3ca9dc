//! The tokens as the grammar reads them: see the head of `promela.pest`.

use super::Declared;
use crate::token::Token;
use rustc_hash::FxHashSet;
use unfold_syntax::promela::{TYPES, WORDS, is_name};

pub struct Input {
    pub text: String,
    /// Where each token starts in the text, and then its end.
    starts: Vec<usize>,
}

/// The one spelling of a word or a sign in a formula, if it is an operator there. Some words are that only
/// if they are no `name` of the model's.
fn in_formula(word: &str, is_taken: bool) -> Option<String> {
    let own = match word {
        "[]" | "always" | "□" => "◇G",
        "<>" | "eventually" | "◇" | "◊" => "◇F",
        "○" => "◇X",
        "until" | "stronguntil" => "∪U",
        "weakuntil" => "∪W",
        "release" => "∪R",
        "->" | "=>" | "implies" | "→" => "∪→",
        "<->" | "<=>" | "equivalent" | "↔" => "∪↔",
        "/\\" | "∧" => "&&",
        "\\/" | "∨" => "||",
        "¬" => "!",
        "=" => "==",
        "≠" => "!=",
        "≤" => "<=",
        "≥" => ">=",
        _ if is_taken => return None,
        "TRUE" | "⊤" => "true",
        "FALSE" | "⊥" => "false",
        "next" => "◇X",
        "V" => "∪R",
        "U" | "W" | "R" | "S" | "T" => return Some(format!("∪{word}")),
        _ if word.len() <= 8 && word.bytes().all(|own| b"AEXFGYZOH".contains(&own)) => {
            return Some(format!("◇{word}"));
        }
        _ => return None,
    };
    Some(own.into())
}

impl Input {
    fn new(
        tokens: &[Token],
        types: &FxHashSet<&str>,
        declared: Declared,
        is_formula: bool,
    ) -> Self {
        let (mut text, mut starts) = (String::new(), Vec::with_capacity(tokens.len() + 1));
        // `Some(false)` between `ltl` and its brace.
        let mut in_block = None;
        for (at, token) in tokens.iter().enumerate() {
            starts.push(text.len());
            let word = &*token.text;
            let before = at.checked_sub(1).map_or("", |at| &tokens[at].text);
            let is_taken = || declared(word).is_some() || matches!(before, "@" | "." | ":");
            let is_in_formula = is_formula || in_block == Some(true);
            match is_in_formula.then(|| in_formula(word, is_taken())).flatten() {
                Some(operator) => text += &operator,
                None if word == "["
                    && is_in_formula
                    && (text.ends_with("◇A ") || text.ends_with("◇E ")) =>
                {
                    text += "⟦"
                }
                None if word.len() > 1 && word.starts_with(['"', '\'']) => text += &word[..1],
                None if WORDS.contains(&word) || TYPES.contains(&word) => text += word,
                None if types.contains(word) => text.extend(["§", word]),
                None if declared(word) == Some(true) && before != "@" => text.extend(["¶", word]),
                None if is_name(word) => text.extend(["$", word]),
                None if word.is_ascii() && !word.contains(['$', '"', '\'']) => text += word,
                None => text += "\u{fffd}",
            }
            text.push(' ');
            in_block = match (in_block, word) {
                (_, "ltl") => Some(false),
                (Some(false), "{") => Some(true),
                (_, "}") => None,
                _ => in_block,
            };
        }
        starts.push(text.len());
        Self { text, starts }
    }

    pub fn of_file(tokens: &[Token]) -> Self {
        let after = |keywords: &[&str]| {
            let pairs = tokens.windows(2).filter(|pair| keywords.contains(&&*pair[0].text));
            FxHashSet::from_iter(pairs.map(|pair| &*pair[1].text).filter(|word| is_name(word)))
        };
        let (types, processes) = (after(&["typedef"]), after(&["proctype", "D_proctype"]));
        let (mut used, mut is_in_block) = (FxHashSet::default(), false);
        for token in tokens {
            is_in_block = token.is("ltl") || is_in_block && !token.is("}");
            used.extend((!is_in_block).then_some(&*token.text));
        }
        let declared = |name: &str| used.contains(name).then(|| processes.contains(name));
        Self::new(tokens, &types, &declared, false)
    }

    pub fn of_formula(tokens: &[Token], declared: Declared) -> Self {
        Self::new(tokens, &FxHashSet::default(), declared, true)
    }

    pub fn token_at(&self, byte: usize) -> usize {
        self.starts.partition_point(|&start| start < byte).min(self.starts.len() - 1)
    }

    pub fn byte_at(&self, token: usize) -> usize {
        self.starts[token]
    }

    /// Puts `skip` in place of the statement at the token `found`, in the unit that starts at `unit`. It
    /// gives whether there is such a statement, and that has not been done to it before.
    pub fn skip_statement(&mut self, tokens: &[Token], unit: usize, found: usize) -> bool {
        let word = |at: usize| &*tokens[at].text;
        let is_edge =
            |&at: &usize| matches!(word(at), ";" | "::" | "{" | "}" | "if" | "fi" | "do" | "od");
        let Some(start) = (unit..found.min(tokens.len())).rfind(is_edge).map(|edge| edge + 1)
        else {
            return false;
        };
        let end = (found..tokens.len()).find(is_edge).unwrap_or(tokens.len());
        let is_closed = tokens.get(end).is_some_and(|own| !matches!(&*own.text, "{" | "if" | "do"));
        let is_in_body = !matches!(word(unit), "ltl" | "typedef" | "mtype" | "chan")
            && (unit..start).any(|at| word(at) == "{");
        let old = self.starts[start]..self.starts[end];
        if !is_in_body
            || !is_closed
            || !matches!(word(start - 1), ";" | "::" | "{")
            || old.is_empty()
            || &self.text[old.clone()] == "skip "
        {
            return false;
        }
        self.text.replace_range(old.clone(), "skip ");
        let new_end = old.start + "skip ".len();
        self.starts[start + 1..end].fill(new_end);
        self.starts[end..].iter_mut().for_each(|own| *own = *own - old.end + new_end);
        true
    }
}
