//! What a name in the text stands for, and where it is declared.
//!
//! The compiled model knows types, and where a parameter leads. Modules, constants, and all that
//! has not been compiled for a mistake or for want of an instance, are found in the `outline`.

mod outline;
mod types;

use crate::compile::Compiler;
use crate::parse::{self, is_reserved};
use crate::tokens::{Tokens, declares};
use outline::{Declared, Module, Outline, Sort};
use std::ops::Range;
use unfold_syntax::smv::is_name;
use unfold_syntax::{Lookup, Span, shown};

/// How many characters of a type or an expression are shown.
const SHOWN_LENGTH: usize = 200;

/// How many instances or variables are named.
const SHOWN_NAMES: usize = 4;

fn short(text: &str) -> String {
    match text.char_indices().nth(SHOWN_LENGTH) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// `a, b and c`
fn listed(mut items: impl ExactSizeIterator<Item = String>) -> String {
    let mut shown = Vec::from_iter(items.by_ref().take(SHOWN_NAMES));
    shown.extend((items.len() > 0).then(|| format!("{} more", items.len())));
    let last = shown.pop().unwrap_or_default();
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}

/// See [`FrontEnd::look_up`](unfold_syntax::FrontEnd::look_up).
pub fn look_up(
    model: &str,
    mut compiler: Option<&mut Compiler>,
    formula: Option<&str>,
    byte: usize,
) -> Option<Lookup> {
    let (outline, of_formula) = (Outline::of(model), formula.map(Tokens::of));
    let tokens = of_formula.as_ref().unwrap_or(&outline.tokens);
    let at = name_at(tokens, byte)?;
    let (span, start) = (tokens.span(at), tokens.path_start(at));
    let section = (0..at).rfind(|&at| tokens.starts_section(at));
    let keyword = section.map_or("", |at| tokens.word(at));
    let names_module = match tokens.previous(at) {
        "MODULE" | "ISA" | "process" => true,
        ":" if declares(keyword) => ["(", ";"].contains(&tokens.word(at + 1)),
        _ => false,
    };
    if names_module {
        return Some(describe_module(&outline, outline.module(tokens.word(at))?, span));
    } else if tokens.previous(start) == "NAME" {
        return None;
    }
    let module =
        if formula.is_some() { outline.module("main") } else { outline.module_around(at) }?;
    let context = context(tokens, start)
        .filter(|_| ["", "COMPUTE"].contains(&keyword) || keyword.ends_with("SPEC"));
    let context = context.map_or(String::new(), |context| tokens.joined(context) + ".");
    // A name may be only the start of the one that is declared, as `a` is of `a[0]`.
    let mut ends = std::iter::successors(Some(at + 1), |&end| tokens.suffix_end(end));
    let found = ends.by_ref().take(crate::limits::BRACKETS).find_map(|end| {
        let path = format!("{context}{}", tokens.joined(start..end));
        let compiled = compiler.as_deref_mut().and_then(|compiler| {
            let expr = parse::formula(&path).ok()?.formula;
            types::look_up(compiler, outline.name_of(module), &expr, span.clone())
        });
        compiled
            .or_else(|| Some(describe(&outline, follow(&outline, module, &path)?, &path, &span)))
    });
    found.or_else(|| describe_constant(&outline, module, &tokens.joined(start..at + 1), span))
}

/// The name that has `byte`, or ends at it.
fn name_at(tokens: &Tokens, byte: usize) -> Option<usize> {
    let next = tokens.at_byte(byte);
    [next, next.wrapping_sub(1)].into_iter().find(|&at| {
        let (word, span) = (tokens.word(at), tokens.span(at));
        let is_word =
            is_name(word) && !is_reserved(word) || word.len() > 1 && word.starts_with('"');
        (span.start..=span.end).contains(&byte) && (is_word || tokens.path_start(at) < at)
    })
}

/// The instance after `IN`, in the specification that goes on from `from`.
fn context(tokens: &Tokens, from: usize) -> Option<Range<usize>> {
    let mut rest = (from..).take_while(|&at| !tokens.ends_section(at));
    let start = rest.find(|&at| tokens.word(at) == "IN")? + 1;
    Some(start..tokens.path_end(start))
}

/// The declaration that `path` leads to from `module`, through the modules of instances.
fn follow<'a, 'b>(
    outline: &'b Outline<'a>,
    mut module: &'b Module<'a>,
    path: &str,
) -> Option<&'b Declared<'a>> {
    let mut rest = path.strip_prefix("self.").unwrap_or(path);
    for _ in 0..crate::limits::BRACKETS {
        if let Some(declared) = outline.find(module, rest) {
            return Some(declared);
        }
        let mut cuts = rest.match_indices('.').take(crate::limits::BRACKETS);
        (module, rest) = cuts.find_map(|(at, _)| {
            Some((outline.instantiated(outline.find(module, &rest[..at])?)?, &rest[at + 1..]))
        })?;
    }
    None
}

/// A declaration as it is written.
fn describe(outline: &Outline, declared: &Declared, path: &str, span: &Span) -> Lookup {
    let rest = short(&outline.tokens.on_one_line(declared.rest.clone()));
    let (sign, note) = match declared.sort {
        Sort::Entry("IVAR") => (" : ", "An input."),
        Sort::Entry("FROZENVAR") => (" : ", "A frozen variable."),
        Sort::Entry("VAR") if outline.instantiated(declared).is_some() => {
            (" : ", "An instance of a module.")
        }
        Sort::Entry("VAR") => (" : ", "A variable."),
        Sort::Entry(_) => (" := ", "A definition."),
        _ => ("", "A parameter."),
    };
    Lookup {
        span: span.clone(),
        signature: format!("{path}{sign}{rest}"),
        note: note.into(),
        declared: Some(outline.tokens.span_of(declared.name.clone())),
    }
}

fn describe_module(outline: &Outline, module: &Module, span: Span) -> Lookup {
    let tokens = &outline.tokens;
    let all = outline.modules.iter().flat_map(|module| &module.declared);
    let is_instance = |declared: &&Declared| {
        let mut words = declared.rest.clone().map(|at| tokens.word(at));
        declared.sort == Sort::Entry("VAR")
            && words.find(|&word| word != "process") == Some(outline.name_of(module))
    };
    let names =
        Vec::from_iter(all.filter(is_instance).map(|it| shown(&tokens.joined(it.name.clone()))));
    let note = match names.len() {
        _ if outline.name_of(module) == "main" => "The whole system.".into(),
        0 => "A module without an instance.".into(),
        _ => format!("The module of {}.", listed(names.into_iter())),
    };
    let signature = short(&tokens.on_one_line(module.head.clone()));
    Lookup { span, signature, note, declared: Some(tokens.span(module.head.start + 1)) }
}

/// Constants belong to the whole file. One of `module`'s own enumerations comes first.
fn describe_constant(outline: &Outline, module: &Module, name: &str, span: Span) -> Option<Lookup> {
    let tokens = &outline.tokens;
    let others = outline.modules.iter().filter(|other| other.head != module.head);
    let mut places = Vec::new();
    for module in [module].into_iter().chain(others) {
        for declared in module.declared.iter().filter(|it| tokens.word(it.name.start) == name) {
            if let Sort::Constant(variable) = declared.sort {
                places.push((declared.name.start, variable.map(|at| &module.declared[at])));
            }
        }
    }
    let &(first, _) = places.first()?;
    let variables = Vec::from_iter(places.iter().filter_map(|place| place.1));
    let names = variables.iter().map(|variable| shown(&tokens.joined(variable.name.clone())));
    let note = match variables.is_empty() {
        true => "A constant.".into(),
        false => format!("A constant, and a value of {}.", listed(names)),
    };
    Some(Lookup { span, signature: name.into(), note, declared: Some(tokens.span(first)) })
}
