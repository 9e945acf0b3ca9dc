//! The trees of statements, declarations and units.

use super::{Builder, Pair, Rule, parts};
use crate::Result;
use crate::ast::{
    Block, Does, Expr, Initial, Op, Proctype, Sequence, Statement, Type, Unit, Variable,
};

impl Builder<'_> {
    fn any_type(&self, pair: Pair) -> Type {
        Type { name: self.name(&pair), subtype: parts(pair).nth(1).map(|own| self.name(&own)) }
    }

    fn variable(&self, of: &Type, pair: Pair) -> Result<Variable> {
        let (name, at) = (self.name(&pair), self.place(&pair));
        let mut own =
            Variable { of: of.clone(), name, length: None, width: None, initial: None, at };
        for part in parts(pair).skip(1) {
            let mut inner = parts(part.clone());
            let mut first = || inner.next().expect("the grammar has this part");
            match part.as_rule() {
                Rule::length => own.length = Some(self.expression(first())?),
                Rule::width => own.width = Some(self.number(&first())?),
                Rule::values => own.initial = Some(Initial::Values(self.expressions(inner)?)),
                Rule::channel => {
                    let capacity = self.expression(first())?;
                    own.initial = Some(Initial::Channel(
                        capacity,
                        inner.map(|field| self.any_type(field)).collect(),
                    ));
                }
                _ => own.initial = Some(Initial::Value(self.expression(part)?)),
            }
        }
        Ok(own)
    }

    fn declarations<'a>(&self, pairs: impl IntoIterator<Item = Pair<'a>>) -> Result<Vec<Variable>> {
        let mut variables = Vec::new();
        for mut inner in pairs.into_iter().map(parts) {
            let of = self.any_type(inner.next().expect("a declaration has a type"));
            for variable in inner {
                variables.push(self.variable(&of, variable)?);
            }
        }
        Ok(variables)
    }

    fn sequence(&self, pair: Pair) -> Result<Sequence> {
        parts(pair).map(|step| self.step(step)).collect()
    }

    fn step(&self, pair: Pair) -> Result<Statement> {
        let at = self.place(&pair);
        if pair.as_rule() != Rule::statement {
            return Ok(Statement { labels: Vec::new(), does: self.does(pair)?, at });
        }
        let (labels, rest): (Vec<_>, Vec<_>) =
            parts(pair).partition(|part| part.as_rule() == Rule::label);
        let labels = labels.iter().map(|label| self.name(label)).collect();
        let mut rest = rest.into_iter();
        let main = match rest.next() {
            Some(own) => Statement { labels, ..self.step(own)? },
            None => Statement { labels, does: Does::Nothing, at: at.clone() },
        };
        let Some(escape) = rest.next().and_then(|escape| parts(escape).next()) else {
            return Ok(main);
        };
        Ok(Statement {
            labels: Vec::new(),
            does: Does::Unless([main, self.step(escape)?].into()),
            at,
        })
    }

    fn simple(&self, first: Expr, tail: Option<Pair>) -> Result<Does> {
        let Some(tail) = tail else { return Ok(Does::Condition(first)) };
        let (sign, rule) = (self.token(&tail).text.clone(), tail.as_rule());
        let Op::Variable(target) = first.op else {
            return self.error(
                &first.outer,
                match rule {
                    Rule::assigned => {
                        "Only a variable can be assigned. To compare, write `==`.".into()
                    }
                    _ => format!("`{sign}` must follow a variable or a channel."),
                },
            );
        };
        let mut inner = parts(tail).peekable();
        let is_doubled = sign.len() == 2;
        Ok(match rule {
            Rule::assigned => Does::Assign(target, self.expressions(inner)?.remove(0)),
            Rule::increment => Does::Add(target, if &*sign == "++" { 1 } else { -1 }),
            Rule::sent => Does::Send {
                channel: target,
                values: self.expressions(inner)?,
                is_sorted: is_doubled,
            },
            _ => {
                let kept = inner.next_if(|part| part.as_rule() == Rule::kept);
                let is_kept = kept.is_some();
                let fields = self.expressions(kept.into_iter().flat_map(parts).chain(inner))?;
                Does::Receive { channel: target, fields, is_random: is_doubled, is_kept }
            }
        })
    }

    fn does(&self, pair: Pair) -> Result<Does> {
        let (rule, word) = (pair.as_rule(), self.token(&pair).text.clone());
        let mut inner = parts(pair.clone());
        let mut next = || inner.next().expect("the grammar has this part");
        Ok(match rule {
            Rule::declaration => Does::Declare(self.declarations([pair])?),
            Rule::exclusive => {
                Does::Exclusive(inner.map(|own| self.reference(own)).collect::<Result<_>>()?)
            }
            Rule::selection => {
                Does::If(inner.map(|own| self.sequence(own)).collect::<Result<_>>()?)
            }
            Rule::repetition => {
                Does::Do(inner.map(|own| self.sequence(own)).collect::<Result<_>>()?)
            }
            Rule::atomic => Does::Block(Block::Atomic, self.sequence(next())?),
            Rule::d_step => Does::Block(Block::DStep, self.sequence(next())?),
            Rule::block => Does::Block(Block::Plain, self.sequence(next())?),
            Rule::for_range | Rule::select => {
                let counter = self.reference(next())?;
                let range = [self.expression(next())?, self.expression(next())?].into();
                match inner.next() {
                    Some(body) => Does::For(counter, range, self.sequence(body)?),
                    None => Does::Select(counter, range),
                }
            }
            Rule::for_each => Does::ForEach(
                self.reference(next())?,
                self.reference(next())?,
                self.sequence(next())?,
            ),
            Rule::goto => Does::Goto(self.name(&next())),
            Rule::word if &*word == "else" => Does::Else,
            Rule::word => Does::Break,
            Rule::assertion => Does::Assert(self.expression(next())?),
            Rule::print => {
                let format = (&*word == "printf").then(|| self.token(&next()).text.clone());
                Does::Print(format, self.expressions(inner)?)
            }
            _ => self.simple(self.expression(next())?, inner.next())?,
        })
    }

    fn proctype(&self, pair: Pair) -> Result<Proctype> {
        let (name, at) = (self.name(&pair), self.place(&pair));
        let active = (pair.as_rule() == Rule::init).then_some(None);
        let mut own =
            Proctype { name, active, parameters: Vec::new(), provided: None, body: Vec::new(), at };
        for part in parts(pair) {
            match part.as_rule() {
                Rule::active => own.active = Some(self.expressions(parts(part))?.pop()),
                Rule::process_name => own.name = self.name(&part),
                Rule::parameters => own.parameters = self.declarations(parts(part))?,
                Rule::provided => own.provided = self.expressions(parts(part))?.pop(),
                _ => own.body = self.sequence(part)?,
            }
        }
        Ok(own)
    }

    pub(super) fn unit(&self, pair: Pair) -> Result<Unit> {
        let (at, mut inner) = (self.place(&pair), parts(pair.clone()).peekable());
        let name = inner
            .next_if(|own| matches!(own.as_rule(), Rule::name | Rule::type_name))
            .map(|own| self.name(&own));
        let mut next = || inner.next().expect("the grammar has this part");
        Ok(match (pair.as_rule(), name) {
            (Rule::never, name) => Unit::Never(name, self.sequence(next())?, at),
            (Rule::ltl, name) => Unit::Ltl(name, self.expression(next())?, at),
            (Rule::mtypes, name) => {
                Unit::Mtypes(name, parts(next()).map(|own| self.name(&own)).collect())
            }
            (Rule::typedef, Some(name)) => Unit::Typedef(name, self.declarations(inner)?),
            (Rule::declaration, _) => Unit::Variables(self.declarations([pair])?),
            _ => Unit::Proctype(self.proctype(pair)?.into()),
        })
    }
}
