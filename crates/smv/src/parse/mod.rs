//! From text to modules.

mod cases;
mod errors;
mod expression;
mod recovery;
mod spacing;
mod word_constant;
mod words;

use crate::ast::{Computation, Declaration, Expr, Item, Module, Property, Restriction, Role};
use crate::compile::Findings;
use crate::{Result, error, limits};
use expression::{expression, word_type};
use pest::Parser;
use std::sync::Arc;
use unfold_syntax::{Kind, Span, smv};
pub use words::{
    is_reserved, operators_apart, refuse_unsupported, refuse_word_array, without_width,
};

#[derive(pest_derive::Parser)]
#[grammar = "smv.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// A rule that ends in a repetition takes in the white space after it, so this is for tokens and
/// for rules that end in one.
fn span(pair: &Pair) -> Span {
    pair.as_span().start()..pair.as_span().end()
}

/// The parser recurses at each bracket, so their depth is bounded before it runs.
fn check_nesting(text: &str) -> Result<()> {
    let mut open = Vec::new();
    for span in smv::tokens(text) {
        match &text[span.clone()] {
            token @ ("(" | "[" | "{" | "case" | "?") => open.push(token),
            ":" if open.last() != Some(&"?") => {}
            ")" | "]" | "}" | "esac" | ":" => drop(open.pop()),
            _ => {}
        }
        if open.len() > limits::BRACKETS {
            let limit = limits::BRACKETS;
            return error(&span, format!("Brackets nest too deeply here: the limit is {limit}."));
        }
    }
    Ok(())
}

fn check_size(text: &str) -> Result<()> {
    if text.len() > limits::FILE_BYTES {
        let limit = limits::FILE_BYTES >> 20;
        return error(&(0..0), format!("This is too long for SMV: the limit is {limit} MB."));
    }
    check_nesting(text)
}

/// `None` if the text has syntax errors, which are then among the findings.
pub fn modules(text: &str, findings: &mut Findings) -> Option<Vec<Module>> {
    findings.take(check_size(text))?;
    spacing::warn(text, findings);
    let parsed = Grammar::parse(Rule::file, text);
    let pairs = parsed.map_err(|stop| recovery::report_errors(text, stop, findings)).ok()?;
    let modules = pairs.filter(|pair| pair.as_rule() == Rule::module);
    let modules = Vec::from_iter(modules.map(|pair| module(pair, findings)));
    (!findings.report.has_errors()).then_some(modules)
}

/// A formula by itself, with or without its keyword.
pub fn formula(text: &str) -> Result<Property> {
    check_size(text)?;
    let parsed = Grammar::parse(Rule::formula, text);
    let mut pairs = parsed.map_err(|stop| recovery::first_error(text, &stop))?;
    let pair = pairs.next().expect("the grammar asks for a formula");
    match pair.as_rule() {
        Rule::specification => property(pair),
        _ => Ok(Property { keyword: None, name: None, formula: expression(pair)?, context: None }),
    }
}

fn module(pair: Pair, findings: &mut Findings) -> Module {
    let (mut names, mut items) = (Vec::new(), Vec::new());
    for part in pair.into_inner() {
        match part.as_rule() {
            Rule::name => names.push((part.as_str().to_owned(), span(&part))),
            Rule::module_word | Rule::open | Rule::comma | Rule::close => {}
            _ => section(part, &mut |item| items.extend(findings.take(item).map(Arc::new))),
        }
    }
    let (name, span) = names.remove(0);
    Module { name, span, parameters: names, items }
}

/// The expressions that are direct parts of `pair`.
fn expressions(pair: Pair) -> Result<Vec<Arc<Expr>>> {
    let read = |part: Pair| match part.as_rule() {
        Rule::expression | Rule::definable => Some(expression(part)),
        Rule::word_type => Some(word_type(part)),
        _ => None,
    };
    pair.into_inner().filter_map(read).collect()
}

fn two(pair: Pair, item: fn(Arc<Expr>, Arc<Expr>) -> Item) -> Result<Item> {
    let parts = expressions(pair)?;
    Ok(item(Arc::clone(&parts[0]), Arc::clone(&parts[1])))
}

fn section(pair: Pair, add: &mut dyn FnMut(Result<Item>)) {
    let mut parts = pair.clone().into_inner();
    let keyword = parts.next().expect("a section starts with its keyword");
    match pair.as_rule() {
        Rule::variables | Rule::definitions | Rule::assignments => {
            for part in parts {
                add(match keyword.as_str() {
                    "VAR" => declaration(Role::State, part),
                    "IVAR" => declaration(Role::Input, part),
                    "FROZENVAR" => declaration(Role::Frozen, part),
                    "ASSIGN" => two(part, Item::Assignment),
                    _ => two(part, Item::Definition),
                });
            }
        }
        Rule::constants => add(expressions(pair).map(Item::Constants)),
        Rule::compassion => add(two(pair, Item::Compassion)),
        Rule::specification => add(property(pair).map(Item::Property)),
        Rule::computation => add(computation(pair, span(&keyword))),
        Rule::inclusion => {
            parts.for_each(|module| add(Ok(Item::Inclusion(module.as_str().into(), span(&module)))))
        }
        Rule::unchecked => add(Ok(Item::Unchecked(span(&keyword)))),
        _ => {
            let restriction = match keyword.as_str() {
                "INIT" => Restriction::Init,
                "TRANS" => Restriction::Trans,
                "INVAR" => Restriction::Invar,
                _ => Restriction::Fairness,
            };
            add(expressions(pair).map(|mut all| Item::Constraint(restriction, all.remove(0))));
        }
    }
}

fn has(pair: &Pair, rule: Rule) -> bool {
    pair.clone().into_inner().any(|part| part.as_rule() == rule)
}

fn declaration(role: Role, pair: Pair) -> Result<Item> {
    let is_process = has(&pair, Rule::process_word);
    let mut dimensions = expressions(pair)?;
    let name = dimensions.remove(0);
    let of = dimensions.pop().expect("the grammar asks for a type");
    Ok(Item::Declaration(Declaration { role, name, dimensions, is_process, of }))
}

fn computation(pair: Pair, keyword: Span) -> Result<Item> {
    let part = |rule| {
        let mut parts = pair.clone().into_inner();
        parts.find(|part| part.as_rule() == rule).expect("the grammar asks for it")
    };
    let is_max = part(Rule::extremum).as_str() == "MAX";
    let span = keyword.start..span(&part(Rule::close_square)).end;
    let is_named = has(&pair, Rule::name_word);
    let mut parts = expressions(pair)?;
    let (name, from, to) = (is_named.then(|| parts.remove(0)), parts.remove(0), parts.remove(0));
    let context = parts.pop();
    Ok(Item::Computation(Computation { is_max, name, from, to, context, span }))
}

fn property(pair: Pair) -> Result<Property> {
    let word = pair.clone().into_inner().next().expect("it starts with its keyword");
    let keyword = Kind::of_keyword(word.as_str()).map(|kind| (kind, span(&word)));
    let is_named = has(&pair, Rule::name_word);
    let mut parts = expressions(pair)?;
    let name = is_named.then(|| parts.remove(0));
    Ok(Property { keyword, name, formula: parts.remove(0), context: parts.pop() })
}
