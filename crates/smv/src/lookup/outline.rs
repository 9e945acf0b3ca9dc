//! What a file declares, from its tokens alone, so that a name is found in a half-typed text too.

use crate::tokens::{Tokens, declares, defines};
use std::ops::Range;
use unfold_syntax::smv::is_name;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort<'a> {
    Parameter,
    /// With the keyword of its section.
    Entry(&'a str),
    /// With its enumeration's variable, unless it stands after `CONSTANTS`.
    Constant(Option<usize>),
}

/// Numbers and ranges are those of tokens.
pub struct Declared<'a> {
    pub sort: Sort<'a>,
    pub name: Range<usize>,
    /// An entry's type or value.
    pub rest: Range<usize>,
}

pub struct Module<'a> {
    /// From its keyword to its parameters.
    pub head: Range<usize>,
    pub declared: Vec<Declared<'a>>,
    /// The modules that `ISA` includes.
    pub included: Vec<&'a str>,
}

pub struct Outline<'a> {
    pub tokens: Tokens<'a>,
    pub modules: Vec<Module<'a>>,
}

impl<'a> Outline<'a> {
    pub fn of(text: &'a str) -> Self {
        let (tokens, mut modules) = (Tokens::of(text), Vec::<Module>::new());
        let starts = Vec::from_iter((0..=tokens.count()).filter(|&at| tokens.ends_section(at)));
        for section in starts.windows(2) {
            let (keyword, body) = (tokens.word(section[0]), section[0] + 1..section[1]);
            let listed = |sort, range: Range<usize>| {
                let names = range.filter(|&at| is_name(tokens.word(at)));
                Vec::from_iter(names.map(|at| Declared { sort, name: at..at + 1, rest: at..at }))
            };
            match (keyword, modules.last_mut()) {
                ("MODULE", _) => modules.push(Module {
                    head: section[0]..section[1],
                    declared: listed(Sort::Parameter, body.start + 1..body.end),
                    included: Vec::new(),
                }),
                ("ISA", Some(module)) => module.included.push(tokens.word(body.start)),
                ("CONSTANTS", Some(module)) => {
                    module.declared.extend(listed(Sort::Constant(None), body));
                }
                (_, Some(module))
                    if declares(keyword) || defines(keyword) && keyword != "ASSIGN" =>
                {
                    for entry in entries(&tokens, keyword, body) {
                        let brace = entry.rest.clone().find(|&at| tokens.word(at) == "{");
                        let brace = brace.filter(|&at| [":", "of"].contains(&tokens.previous(at)));
                        let members =
                            brace.filter(|_| declares(keyword)).map(|at| at..entry.rest.end);
                        let sort = Sort::Constant(Some(module.declared.len()));
                        module.declared.push(entry);
                        module.declared.extend(listed(sort, members.unwrap_or_default()));
                    }
                }
                _ => {}
            }
        }
        Self { tokens, modules }
    }

    pub fn name_of(&self, module: &Module) -> &'a str {
        self.tokens.word(module.head.start + 1)
    }

    pub fn module(&self, name: &str) -> Option<&Module<'a>> {
        self.modules.iter().find(|module| self.name_of(module) == name)
    }

    pub fn module_around(&self, token: usize) -> Option<&Module<'a>> {
        self.modules.iter().rfind(|module| module.head.start <= token)
    }

    /// What `module`, or one that it includes, calls `name`.
    pub fn find<'b>(&'b self, module: &'b Module<'a>, name: &str) -> Option<&'b Declared<'a>> {
        let included = module.included.iter().take(crate::limits::BRACKETS);
        let modules = [module].into_iter().chain(included.filter_map(|name| self.module(name)));
        modules.flat_map(|module| &module.declared).find(|declared| {
            !matches!(declared.sort, Sort::Constant(_))
                && self.tokens.joined(declared.name.clone()) == name
        })
    }

    /// The module of which `declared` is an instance.
    pub fn instantiated(&self, declared: &Declared) -> Option<&Module<'a>> {
        let mut words = declared.rest.clone().map(|at| self.tokens.word(at));
        self.module(words.find(|&word| word != "process")?)
            .filter(|_| declared.sort == Sort::Entry("VAR"))
    }
}

/// The entries in `body`. One that lacks its `;` ends where a line starts like another.
fn entries<'a>(tokens: &Tokens, keyword: &'a str, body: Range<usize>) -> Vec<Declared<'a>> {
    let (mut entries, mut is_open, mut cases) = (Vec::<Declared>::new(), false, 0usize);
    let mut at = body.start;
    while at < body.end {
        let may_start = !is_open || tokens.starts_line(at) || tokens.previous(at) == ";";
        if may_start && is_name(tokens.word(at)) {
            let end = tokens.path_end(at);
            let is_definition = tokens.starts(end, ":=");
            if is_definition == defines(keyword) && tokens.word(end) == ":" {
                let rest = end + 1 + usize::from(is_definition);
                entries.push(Declared {
                    sort: Sort::Entry(keyword),
                    name: at..end,
                    rest: rest..rest,
                });
                (at, is_open, cases) = (rest, true, 0);
                continue;
            }
        }
        match tokens.word(at) {
            "case" => cases += 1,
            "esac" => cases = cases.saturating_sub(1),
            ";" if cases == 0 => is_open = false,
            _ => {}
        }
        at += 1;
        if let Some(entry) = entries.last_mut().filter(|_| is_open) {
            entry.rest.end = at;
        }
    }
    entries
}
