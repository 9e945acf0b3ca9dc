//! What a name in the text stands for, and where it is declared. It is read off the tokens, so it works
//! whatever mistakes the text has.

use crate::token::{Source, Token, tokens};
use std::ops::Range;
use unfold_syntax::promela::{TYPES, WORDS, is_name};
use unfold_syntax::{Lookup, shown};

/// How many characters of a declaration are shown.
const SHOWN_LENGTH: usize = 200;

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Variable,
    Label,
    Field,
    Constant,
    Macro,
    /// A proctype, an inline or a typedef.
    Unit,
}

/// Places are numbers of tokens.
struct Declaration {
    name: usize,
    sort: Sort,
    /// The tokens that show it.
    parts: Vec<Range<usize>>,
    /// The name of the proctype, the inline or the typedef that it is declared in.
    owner: Option<usize>,
}

struct Outline {
    tokens: Vec<Token>,
    declarations: Vec<Declaration>,
    /// For each token, the name of the unit that it is in.
    owners: Vec<Option<usize>>,
}

fn is_own_name(word: &str) -> bool {
    is_name(word) && !WORDS.contains(&word) && !TYPES.contains(&word)
}

impl Outline {
    fn word(&self, at: usize) -> &str {
        self.tokens.get(at).map_or("", |own| &own.text)
    }

    /// The first token from `start` on that `is_end` accepts outside brackets, or that closes one around it.
    fn end(&self, start: usize, is_end: impl Fn(usize) -> bool) -> usize {
        let mut depth = 0;
        let mut rest = (start..self.tokens.len()).take(SHOWN_LENGTH);
        let found = rest.find(|&at| {
            let is_found = depth == 0 && is_end(at);
            depth += i32::from(matches!(self.word(at), "(" | "[" | "{"))
                - i32::from(matches!(self.word(at), ")" | "]" | "}"));
            is_found || depth < 0
        });
        found.unwrap_or(self.tokens.len().min(start + SHOWN_LENGTH))
    }

    /// Adds the variables that follow the type at `of`, and gives the token after them.
    fn variables(&mut self, of: Range<usize>, sort: Sort, owner: Option<usize>) -> usize {
        let mut name = of.end;
        while is_own_name(self.word(name)) {
            let end = self.end(name + 1, |at| {
                matches!(self.word(at), "," | ";" | "->") || self.tokens[at].starts_line
            });
            self.declarations.push(Declaration {
                name,
                sort,
                parts: vec![of.clone(), name..end],
                owner,
            });
            name = end + 1;
            if self.word(end) != "," {
                return end;
            }
        }
        name
    }

    fn of(text: &str) -> Self {
        let mut own = Self { tokens: tokens(text), declarations: Vec::new(), owners: Vec::new() };
        let (mut at, mut braces, mut owner, mut types) =
            (0, 0, None, rustc_hash::FxHashSet::default());
        while at < own.tokens.len() {
            let (word, mut next) = (own.tokens[at].text.clone(), at + 1);
            let mut found = Vec::new();
            match (&*word, own.word(at + 1)) {
                ("#", directive) => {
                    next = (at + 1..own.tokens.len())
                        .find(|&at| own.tokens[at].starts_line)
                        .unwrap_or(own.tokens.len());
                    found.extend((directive == "define").then_some((
                        at + 2,
                        Sort::Macro,
                        at..next,
                    )));
                }
                ("init" | "never", "{") => owner = Some(at),
                ("proctype" | "D_proctype" | "inline" | "typedef", name) => {
                    types.extend((&*word == "typedef").then(|| name.to_owned()));
                    let head = at..own.end(at, |at| own.word(at) == "{");
                    found.push((at + 1, Sort::Unit, head.clone()));
                    let parameters = head
                        .skip(3)
                        .filter(|&name| &*word == "inline" && is_own_name(own.word(name)));
                    owner = Some(at + 1);
                    found.extend(parameters.map(|name| (name, Sort::Variable, name..name + 1)));
                    next = at + 2;
                }
                ("mtype", _)
                    if (at + 1..at + 5).any(|at| own.word(at) == "{")
                        && (own.word(at + 1) != ":" || own.word(at + 3) == "=")
                        && !is_own_name(own.word(at + 1)) =>
                {
                    let open = own.end(at, |at| own.word(at) == "{");
                    next = own.tokens.len().min(own.end(open + 1, |_| false) + 1);
                    found.extend(
                        (open..next)
                            .filter(|&name| is_own_name(own.word(name)))
                            .map(|name| (name, Sort::Constant, at..next)),
                    );
                }
                (word, after) if TYPES.contains(&word) || types.contains(word) => {
                    let is_field = owner
                        .is_some_and(|name: usize| name > 0 && own.word(name - 1) == "typedef");
                    let of = at..at + if after == ":" { 3 } else { 1 };
                    next = own.variables(
                        of,
                        if is_field { Sort::Field } else { Sort::Variable },
                        owner,
                    );
                }
                (word, ":")
                    if is_own_name(word)
                        && braces > 0
                        && (own.tokens[at].starts_line
                            || matches!(own.word(at - 1), ";" | "->" | "{" | "::" | ":")) =>
                {
                    found.push((at, Sort::Label, at..at + 2));
                }
                ("{", _) => braces += 1,
                ("}", _) => {
                    braces = 0.max(braces - 1);
                    owner.take_if(|_| braces == 0);
                }
                _ => {}
            }
            for (name, sort, shown) in found.into_iter().filter(|found| found.0 < own.tokens.len())
            {
                let owner = owner.filter(|_| matches!(sort, Sort::Variable | Sort::Label));
                own.declarations.push(Declaration { name, sort, parts: vec![shown], owner });
            }
            at = next.min(own.tokens.len());
            own.owners.resize(at, owner);
        }
        own
    }

    /// The declaration of the name at `at` of `tokens`, which stands in the unit `within`.
    fn find(&self, tokens: &[Token], at: usize, within: Option<usize>) -> Option<&Declaration> {
        let before = |back: usize| at.checked_sub(back).map_or("", |at| &*tokens[at].text);
        // In `P[2]@label`, the proctype.
        let process = match before(2) {
            "]" => (3..=at)
                .take(SHOWN_LENGTH)
                .find(|&back| before(back) == "[")
                .map_or("", |back| before(back + 1)),
            name => name,
        };
        let remote = self
            .declarations
            .iter()
            .find(|own| own.sort == Sort::Unit && self.word(own.name) == process);
        let within =
            remote.filter(|_| matches!(before(1), "@" | ":")).map(|own| own.name).or(within);
        let rank = |own: &Declaration| match own.sort {
            _ if std::ptr::eq(&self.tokens[own.name], &tokens[at]) => Some(0),
            Sort::Field => (before(1) == ".").then_some(1),
            Sort::Label => (own.owner == within && matches!(before(1), "goto" | "@")).then_some(1),
            _ if own.owner.is_some() => (own.owner == within).then_some(2),
            _ => Some(3),
        };
        let named =
            self.declarations.iter().filter(|own| self.tokens[own.name].text == tokens[at].text);
        named.filter_map(|own| Some((rank(own)?, own))).min_by_key(|own| own.0).map(|own| own.1)
    }

    fn note(&self, own: &Declaration) -> String {
        let owner = own.owner.map(|name| shown(self.word(name))).unwrap_or_default();
        let range = match self.word(own.parts[0].start) {
            "bit" => " It holds 0 or 1.",
            "byte" | "pid" => " It holds 0 to 255.",
            "short" => " It holds −32,768 to 32,767.",
            _ => "",
        };
        match own.sort {
            Sort::Variable if own.owner.is_none() => format!("All processes share it.{range}"),
            Sort::Variable => format!("It is local to {owner}.{range}"),
            Sort::Field => format!("It is a field of {owner}.{range}"),
            Sort::Label => format!("It is a label in {owner}."),
            Sort::Constant | Sort::Macro | Sort::Unit => String::new(),
        }
    }
}

/// See [`FrontEnd::look_up`](unfold_syntax::FrontEnd::look_up).
pub fn look_up(text: &str, formula: Option<&str>, byte: usize) -> Option<Lookup> {
    let (outline, of_formula) = (Outline::of(text), formula.map(tokens));
    let all = of_formula.as_ref().unwrap_or(&outline.tokens);
    let at = all.iter().position(|own| {
        is_own_name(&own.text) && (own.span.start..=own.span.end).contains(&byte)
    })?;
    let found = outline.find(
        all,
        at,
        outline.owners.get(at).filter(|_| formula.is_none()).copied().flatten(),
    )?;
    let source = Source { text, tokens: &outline.tokens };
    let mut signature =
        Vec::from_iter(found.parts.iter().map(|part| source.expanded(part))).join(" ");
    if let Some((end, _)) = signature.char_indices().nth(SHOWN_LENGTH) {
        signature.replace_range(end.., "…");
    }
    Some(Lookup {
        span: all[at].span.clone(),
        signature,
        note: outline.note(found),
        declared: Some(outline.tokens[found.name].span.clone()),
    })
}
