//! From tokens to a tree, by the grammar in `promela.pest`.

mod brackets;
mod errors;
mod expression;
mod input;
mod statement;

pub use brackets::check_brackets;

use crate::ast::{Expr, Name, Place, Unit};
use crate::token::{Source, Token};
use crate::{Result, error};
use input::Input;
use pest::Parser;
use unfold_syntax::Report;

#[derive(pest_derive::Parser)]
#[grammar = "promela.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// Whether a name is declared as a proctype, or else at all. `None` if it is not.
pub type Declared<'a> = &'a dyn Fn(&str) -> Option<bool>;

/// Makes the tree of what has been parsed from the byte `offset` of the input on.
struct Builder<'a> {
    source: Source<'a>,
    input: &'a Input,
    offset: usize,
}

/// The parts of a pair, without punctuation.
fn parts(pair: Pair) -> impl Iterator<Item = Pair> {
    pair.into_inner().filter(|part| errors::sign(part.as_rule()).is_none())
}

impl Builder<'_> {
    fn place(&self, pair: &Pair) -> Place {
        let token = |byte| self.input.token_at(self.offset + byte);
        token(pair.as_span().start())..token(pair.as_span().end())
    }

    fn token(&self, pair: &Pair) -> &Token {
        &self.source.tokens[self.place(pair).start]
    }

    fn name(&self, pair: &Pair) -> Name {
        let start = self.place(pair).start;
        Name { text: self.token(pair).text.clone(), at: start..start + 1 }
    }

    fn error<T>(&self, at: &Place, message: impl Into<String>) -> Result<T> {
        error(&self.source.written(at), message)
    }
}

/// The units of a file whose brackets match. After a mistake the statement that has it counts as `skip`,
/// or else the unit is passed over, so that the later ones are found too.
pub fn units(source: Source, report: &mut Report) -> Vec<Unit> {
    let (mut input, mut units, mut next) = (Input::of_file(source.tokens), Vec::new(), 0);
    while next < source.tokens.len() && !report.is_full() {
        let offset = input.byte_at(next);
        let builder = Builder { source, input: &input, offset };
        let (mistake, found) = match Grammar::parse(Rule::unit, &input.text[offset..]) {
            Ok(mut parsed) => {
                let pair = parsed.next().expect("a unit is one pair");
                next = builder.place(&pair).end;
                let built = parts(pair).next().map(|own| builder.unit(own));
                units.extend(built.and_then(|own| report.take(own.map_err(|error| *error))));
                continue;
            }
            Err(failure) => errors::explain(&builder, &failure),
        };
        report.add(mistake);
        if !input.skip_statement(source.tokens, next, found) {
            next = errors::next_unit(source.tokens, next, found);
        }
    }
    units
}

fn whole(source: Source, input: &Input) -> Result<Expr> {
    check_brackets(source.tokens)?;
    let builder = Builder { source, input, offset: 0 };
    match Grammar::parse(Rule::whole_expression, &input.text) {
        Ok(mut parsed) => builder.expression(parsed.next().expect("it starts with an expression")),
        Err(failure) => Err(errors::explain(&builder, &failure).0.into()),
    }
}

pub fn expression(source: Source) -> Result<Expr> {
    whole(source, &Input::of_file(source.tokens))
}

/// A formula without `ltl` and its braces.
pub fn formula(source: Source, declared: Declared) -> Result<Expr> {
    whole(source, &Input::of_formula(source.tokens, declared))
}
