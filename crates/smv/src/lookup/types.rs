//! What a name is in the instances of its module, once the model has been compiled.

use super::{listed, short};
use crate::ast::{Expr, Item, Op, Role};
use crate::compile::{Compiler, Meaning, Scope, Source, Typed};
use crate::print::plain;
use unfold_syntax::{Lookup, Span, shown};
use unfold_system::relation::domain::Type;
use unfold_system::relation::term::{self, Term};

/// A binding, as one instance sees it.
struct Seen {
    /// Of the instance.
    path: String,
    binding: usize,
    meaning: Meaning,
}

/// What `path`, which is written in `module`, names in each of its instances. `span` is the name's.
pub fn look_up(compiler: &mut Compiler, module: &str, path: &Expr, span: Span) -> Option<Lookup> {
    let includes = |item: &Item| matches!(item, Item::Inclusion(name, _) if name == module);
    let scopes: Vec<Scope> = (compiler.instances.iter().enumerate())
        .filter(|(_, it)| it.module == module || it.items.iter().any(|item| includes(item)))
        .map(|(scope, _)| scope)
        .collect();
    let see = |scope: Scope| {
        let binding = compiler.binding_of(path, scope)?;
        let meaning = compiler.force(binding, &span).ok()?;
        Some(Seen { path: compiler.instances[scope].path.clone(), binding, meaning })
    };
    let all = Vec::from_iter(scopes.into_iter().filter_map(see));
    let first = &compiler.bindings[all.first()?.binding];
    // The most exact type that all instances share.
    let shared = |is_exact| {
        let mut types = all.iter().map(|seen| type_of(compiler, &seen.meaning, is_exact));
        let first = types.next()?;
        types.all(|other| other == first).then_some(first)
    };
    let each = |what: &dyn Fn(&Seen) -> String| {
        listed(all.iter().map(|seen| match &*seen.path {
            "" => shown(&what(seen)),
            path => format!("{} in {}", shown(&what(seen)), shown(path)),
        }))
    };
    let (exact, name) = (shared(true), plain(path));
    let mut note = match &first.source {
        Source::Variable(item) => match &**item {
            Item::Declaration(it) if it.role == Role::Input => "An input.".into(),
            Item::Declaration(it) if it.role == Role::Frozen => "A frozen variable.".into(),
            _ => "A variable.".into(),
        },
        Source::Instance(_, scope) if compiler.is_process(*scope) => "A process.".into(),
        Source::Instance(..) => "An instance of a module.".into(),
        Source::Definition(value, _) => format!("Defined as {}.", code(value)),
        Source::Parameter(..) => {
            format!("A parameter: {}.", each(&|seen| argument(compiler, seen)))
        }
        Source::Given(_) => "Whether this process takes the step.".to_owned(),
    };
    let is_parameter = matches!(first.source, Source::Parameter(..));
    if exact.is_none() {
        note += &format!(" It is {}.", each(&|seen| type_of(compiler, &seen.meaning, true)));
    } else if all.len() > 1 && !is_parameter {
        note += &format!(" It has this type in {}.", listed(all.iter().map(|it| shown(&it.path))));
    }
    let of = match (&first.source, &all[..]) {
        (Source::Instance(written, scope), [_]) => {
            Some(format!("{}{}", process_word(compiler, *scope), short(&plain(written))))
        }
        _ => exact.or_else(|| shared(false)),
    };
    let signature = of.map_or(name.clone(), |of| format!("{name} : {of}"));
    let declared = (!first.span.is_empty()).then(|| first.span.clone());
    Some(Lookup { span, signature, note, declared })
}

fn code(expr: &Expr) -> String {
    format!("`{}`", short(&plain(expr)))
}

fn argument(compiler: &Compiler, seen: &Seen) -> String {
    let binding = &compiler.bindings[seen.binding];
    match &binding.source {
        Source::Parameter(argument, _) => plain(argument),
        _ => binding.name.clone(),
    }
}

fn process_word(compiler: &Compiler, scope: Scope) -> &'static str {
    if scope > 0 && compiler.is_process(scope) { "process " } else { "" }
}

/// As it could be declared. Unless `is_exact`, it leaves out the values and the indices.
fn type_of(compiler: &Compiler, meaning: &Meaning, is_exact: bool) -> String {
    match meaning {
        Meaning::Array(low, elements) => {
            let of = |at: usize| type_of(compiler, &elements[at], is_exact);
            // Those of an array of variables are all alike.
            let is_declared = |element: &Meaning| match element {
                Meaning::Typed(typed) => matches!(compiler.terms[typed.term], Term::Read(_)),
                _ => true,
            };
            let of = match elements.iter().all(is_declared) {
                true => of(0),
                false => type_of(compiler, &elements[0], false),
            };
            let high = low + elements.len() as i64 - 1;
            if is_exact { format!("array {low}..{high} of {of}") } else { format!("array of {of}") }
        }
        Meaning::Instance(scope) => {
            format!("{}{}", process_word(compiler, *scope), compiler.instances[*scope].module)
        }
        Meaning::Wide(word, _) => word.to_string(),
        Meaning::Stem(..) => "names that are declared one by one".into(),
        Meaning::Typed(typed) => {
            is_exact.then(|| values(compiler, typed)).flatten().unwrap_or_else(|| {
                let of = match typed.of {
                    Type::Boolean => "boolean",
                    Type::Integer => "integer",
                    Type::Symbolic => "symbolic constant",
                    Type::Mixed => "integer or symbolic constant",
                    Type::Word(word) => return word.to_string(),
                };
                format!("{}{of}", if typed.is_set { "set of " } else { "" })
            })
        }
    }
}

/// The values of a variable, in the order in which they are written.
fn values(compiler: &Compiler, typed: &Typed) -> Option<String> {
    let Term::Read(slot) = compiler.terms[typed.term] else { return None };
    let variable = term::variable(slot);
    let written = compiler.written_types[variable].as_ref()?;
    match (&written.op, typed.of) {
        (Op::Set, _) => Some(short(&plain(written))),
        (_, Type::Integer) => Some(compiler.domains[variable].show(&compiler.symbols)),
        _ => None,
    }
}
