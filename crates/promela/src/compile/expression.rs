//! Expressions, with their constants folded.

use super::Compiler;
use super::declare::{Declared, Type};
use crate::Result;
use crate::ast::{self, Connective, Name, Op, Reference};
use crate::code::{
    Address, BYTE, Expr, Field, Index, Operator, Receive, Remote, Scalar, Shown, Slot,
};
use unfold_syntax::{Diagnostic, nearest, shown};

/// What a reference leads to.
pub struct Found {
    pub of: Type,
    /// Its slot has the offset of all of it.
    pub address: Address,
    /// The number of elements, if it ends in an array without an index.
    pub length: Option<u32>,
}

impl Found {
    pub fn scalars(&self) -> Vec<Address> {
        let Address { slot, indices } = &self.address;
        let at = |(offset, scalar)| Address {
            slot: Slot { offset: slot.offset + offset, scalar, ..*slot },
            indices: indices.clone(),
        };
        self.of.scalars().into_iter().map(at).collect()
    }
}

pub fn load(address: Address) -> Expr {
    if address.indices.is_empty() {
        Expr::Slot(address.slot)
    } else {
        Expr::Element(address.into())
    }
}

pub fn binary(operator: Operator, a: Expr, b: Expr) -> Expr {
    if let (Expr::Constant(a), Expr::Constant(b)) = (&a, &b)
        && let Some(value) = operator.apply(*a, *b)
    {
        return Expr::Constant(value);
    }
    match (a, b) {
        (Expr::Slot(slot), Expr::Constant(value)) => Expr::SlotWith(slot, operator, value),
        (a, b) => Expr::Binary(operator, [a, b].into()),
    }
}

fn not(operand: Expr) -> Expr {
    binary(Operator::Equal, operand, Expr::Constant(0))
}

/// `&&` or `||`, whose value is settled by the first operand that has the value `decisive`.
fn junction(mut operands: Vec<Expr>, decisive: bool) -> Expr {
    operands.retain(|own| !matches!(own, Expr::Constant(value) if (*value != 0) != decisive));
    match operands.first() {
        None => Expr::Constant((!decisive).into()),
        Some(Expr::Constant(_)) => Expr::Constant(decisive.into()),
        _ if decisive => Expr::Any(operands),
        _ => Expr::All(operands),
    }
}

/// An operator of C on its operands. `None` for any other.
fn operate(op: &Op, mut operands: Vec<Expr>) -> Option<Expr> {
    let mut first = || operands.remove(0);
    Some(match op {
        Op::Number(value) => Expr::Constant(*value),
        Op::Not => not(first()),
        Op::Negative => binary(Operator::Subtract, Expr::Constant(0), first()),
        Op::Complement => binary(Operator::BitXor, first(), Expr::Constant(-1)),
        Op::Arithmetic(operator) => binary(*operator, first(), first()),
        Op::Conditional => match [first(), first(), first()] {
            [Expr::Constant(0), _, chosen] | [Expr::Constant(_), chosen, _] => chosen,
            all => Expr::Conditional(all.into()),
        },
        Op::Connective(Connective::And) => junction(operands, false),
        Op::Connective(Connective::Or) => junction(operands, true),
        Op::Connective(Connective::Implies) => junction(vec![not(first()), first()], true),
        Op::Connective(Connective::Iff) => binary(Operator::Equal, not(first()), not(first())),
        _ => return None,
    })
}

/// The value of an expression without names.
pub fn constant(expr: &ast::Expr) -> Option<i32> {
    fn folded(expr: &ast::Expr) -> Option<Expr> {
        operate(&expr.op, expr.operands.iter().map(folded).collect::<Option<_>>()?)
    }
    if let Expr::Constant(value) = folded(expr)? { Some(value) } else { None }
}

impl Compiler<'_> {
    fn unknown<'n, T>(
        &self,
        name: &Name,
        message: String,
        known: impl Iterator<Item = &'n std::sync::Arc<str>>,
    ) -> Result<T> {
        let error = Diagnostic::error(self.source.written(&name.at), message);
        let is_written = self.source.text.get(error.span.clone()) == Some(&name.text);
        Err(match nearest(&name.text, known.map(|own| &**own)).filter(|_| is_written) {
            Some(near) => error
                .with_hint(format!("Did you mean {}?", shown(near)))
                .with_replacement(near)
                .into(),
            None => error.into(),
        })
    }

    fn undeclared<T>(&self, name: &Name) -> Result<T> {
        let (names, own) = (&self.names, shown(&name.text));
        let owner =
            names.proctypes.iter().find(|(_, outline)| outline.locals.contains_key(&name.text));
        let message = match owner {
            _ if &*name.text == "_" => "`_` can only be written to.".into(),
            _ if names.constants.contains_key(&name.text) => {
                format!("{own} is a constant, and here a variable is needed.")
            }
            Some((owner, _)) if self.proctype.is_none() => {
                format!(
                    "{own} is local to {}. From outside, it is `{owner}:{1}`.",
                    shown(owner),
                    name.text
                )
            }
            _ if self.scopes.is_empty() => format!("{own} is not declared."),
            _ => format!("{own} is not declared above, in this block or around it."),
        };
        let locals = self.scopes.iter().flat_map(|scope| scope.keys());
        self.unknown(
            name,
            message,
            locals.chain(names.globals.keys()).chain(names.constants.keys()),
        )
    }

    fn follow(&mut self, mut declared: Declared, reference: &Reference) -> Result<Found> {
        let slot = Slot { is_local: declared.is_local, offset: 0, scalar: BYTE };
        let mut address = Address { slot, indices: Vec::new() };
        for (nth, (name, index)) in reference.parts.iter().enumerate() {
            address.slot.offset += declared.offset;
            let (stride, array) = (declared.of.bits(), name.text.clone());
            match (index.as_ref().map(|index| self.value(index)).transpose()?, declared.length) {
                (Some(Expr::Constant(value)), length) if (value as u32) < length.unwrap_or(1) => {
                    address.slot.offset += value as u32 * stride;
                }
                (Some(value), Some(length)) => {
                    address.indices.push(Index { value, length, stride, array })
                }
                (Some(_), None) => {
                    return self.error(&name.at, format!("{} is no array.", shown(&name.text)));
                }
                (None, _) => {}
            }
            let length = declared.length.filter(|_| index.is_none());
            let Some((field, _)) = reference.parts.get(nth + 1) else {
                return Ok(Found { of: declared.of, address, length });
            };
            declared = match &declared.of {
                _ if length.is_some() => return self.lacks_index(name),
                Type::Record(record) => match record.fields.get(&field.text) {
                    Some(own) => own.clone(),
                    None => {
                        return self.unknown(
                            field,
                            format!("{} has no field {}.", shown(&name.text), shown(&field.text)),
                            record.fields.keys(),
                        );
                    }
                },
                Type::Scalar(_) => {
                    return self.error(&name.at, format!("{} has no fields.", shown(&name.text)));
                }
            };
        }
        unreachable!("a reference has a part")
    }

    fn lacks_index<T>(&self, name: &Name) -> Result<T> {
        self.error(&name.at, format!("{} is an array, and needs an index here.", shown(&name.text)))
    }

    /// It may be a whole array.
    pub(super) fn found(&mut self, reference: &Reference) -> Result<Found> {
        let first = &reference.parts[0].0;
        match self.find(&first.text).cloned() {
            Some(declared) => self.follow(declared, reference),
            None => self.undeclared(first),
        }
    }

    fn scalars_of(&self, found: &Found, reference: &Reference) -> Result<Vec<Address>> {
        match found.length {
            Some(_) => self.lacks_index(&reference.parts[reference.parts.len() - 1].0),
            None => Ok(found.scalars()),
        }
    }

    fn scalar_of(&self, found: &Found, reference: &Reference) -> Result<Address> {
        if matches!(found.of, Type::Record(_)) {
            let message = format!(
                "{} is a whole typedef. Name one of its fields.",
                shown(&self.source.quoted(&reference.at))
            );
            return self.error(&reference.at, message);
        }
        Ok(self.scalars_of(found, reference)?.remove(0))
    }

    pub(super) fn address(&mut self, reference: &Reference) -> Result<Address> {
        let found = self.found(reference)?;
        self.scalar_of(&found, reference)
    }

    /// The addresses of a scalar, or of all that a typedef has.
    pub(super) fn addresses(&mut self, reference: &Reference) -> Result<Vec<Address>> {
        let found = self.found(reference)?;
        self.scalars_of(&found, reference)
    }

    pub(super) fn channel(&mut self, reference: &Reference) -> Result<Expr> {
        match self.address(reference)? {
            address if address.slot.scalar.shown == Shown::Channel => Ok(load(address)),
            _ => self.error(
                &reference.at,
                format!("{} is no channel.", shown(&self.source.quoted(&reference.at))),
            ),
        }
    }

    /// The type and the value of a name of an `mtype`.
    pub(super) fn named_constant(&self, expr: &ast::Expr) -> Option<(u16, i32)> {
        let Op::Variable(Reference { parts, .. }) = &expr.op else { return None };
        let [(name, None)] = &parts[..] else { return None };
        self.names.constants.get(&name.text).copied()
    }

    /// The values of the arguments of a send or a `run`. A typedef stands for all its scalars.
    pub(super) fn values(&mut self, arguments: &[ast::Expr]) -> Result<Vec<Expr>> {
        let mut values = Vec::new();
        for own in arguments {
            match &own.op {
                Op::Variable(whole) if self.named_constant(own).is_none() => {
                    values.extend(self.addresses(whole)?.into_iter().map(load));
                }
                _ => values.push(self.value(own)?),
            }
        }
        Ok(values)
    }

    pub(super) fn receive(
        &mut self,
        channel: &Reference,
        given: &[ast::Expr],
        is_random: bool,
        is_kept: bool,
    ) -> Result<Receive> {
        let (channel, mut fields) = (self.channel(channel)?, Vec::new());
        for own in given {
            match &own.op {
                Op::Variable(whole) if &*whole.parts[0].0.text == "_" => {
                    fields.push(Field::Discard)
                }
                Op::Variable(whole) if self.named_constant(own).is_none() => {
                    fields.extend(self.addresses(whole)?.into_iter().map(Field::Store));
                }
                Op::Eval => {
                    fields.extend(self.values(&own.operands)?.into_iter().map(Field::Match))
                }
                _ => fields.push(Field::Match(self.value(own)?)),
            }
        }
        Ok(Receive { channel, fields, is_random, is_kept })
    }

    pub(super) fn proctype_number(&self, name: &Name) -> Result<usize> {
        let all = &self.names.proctypes;
        let missing = || {
            self.unknown(name, format!("There is no proctype {}.", shown(&name.text)), all.keys())
        };
        all.get_index_of(&name.text).map_or_else(missing, Ok)
    }

    fn remote(&mut self, process: &Name, number: &[ast::Expr]) -> Result<Remote> {
        let number = number.first().map(|own| self.value(own)).transpose()?;
        Ok(Remote { proctype: self.proctype_number(process)?, number })
    }

    fn at_label(&self, remote: Remote, process: &Name, label: &Name) -> Result<Expr> {
        let own = (self.proctype == Some(remote.proctype)).then_some(&self.flow.labels);
        let labels = own.unwrap_or(&self.names.proctypes[remote.proctype].labels);
        match labels.iter().find(|own| own.name == label.text) {
            Some(found) if found.is_on_jump => crate::error_with_hint(
                &self.source.written(&label.at),
                format!("{} labels a jump, at which no process ever stands.", shown(&label.text)),
                "Put `skip;` between the label and the jump.",
            ),
            Some(found) => Ok(Expr::At(remote.into(), found.node)),
            None => {
                let above = if self.scopes.is_empty() { "" } else { " above" };
                let message =
                    format!("{} has no label {}{above}.", shown(&process.text), shown(&label.text));
                self.unknown(label, message, labels.iter().map(|own| &own.name))
            }
        }
    }

    fn function(&mut self, name: &Name, argument: &ast::Expr) -> Result<Expr> {
        let channel = match &argument.op {
            _ if &*name.text == "enabled" => {
                return Ok(Expr::Enabled(self.value(argument)?.into()));
            }
            Op::Variable(own) => self.channel(own)?.into(),
            _ => return self.error(&argument.outer, format!("`{}` takes a channel.", name.text)),
        };
        Ok(match &*name.text {
            "len" => Expr::Length(channel),
            "empty" => not(Expr::Length(channel)),
            "nempty" => not(not(Expr::Length(channel))),
            "full" => Expr::IsFull(channel),
            _ => not(Expr::IsFull(channel)),
        })
    }

    fn predefined(&self, name: &Name) -> Result<Expr> {
        Ok(match (&*name.text, self.names.last) {
            ("timeout", _) => Expr::Timeout,
            ("_nr_pr", _) => Expr::ProcessCount,
            ("_pid", _) if self.proctype.is_some() => Expr::Pid,
            ("_pid", _) => return self.error(&name.at, "`_pid` is known only within a process."),
            ("np_", _) if self.proctype.is_none() => Expr::NoProgress,
            ("np_", _) => return self.error(&name.at, "`np_` is known only in a claim."),
            (_, Some(offset)) => {
                Expr::Slot(Slot { is_local: false, offset, scalar: Scalar::unsigned(8) })
            }
            _ => {
                return crate::error_with_hint(
                    &self.source.written(&name.at),
                    "`_last` is kept only if the model uses it.",
                    "Write this formula in the model's text, as `ltl { … }`.",
                );
            }
        })
    }

    pub(super) fn value(&mut self, expr: &ast::Expr) -> Result<Expr> {
        match &expr.op {
            Op::Variable(own) => match self.named_constant(expr) {
                Some((_, value)) => Ok(Expr::Constant(value)),
                None => self.address(own).map(load),
            },
            Op::Predefined(name) => self.predefined(name),
            Op::Function(name) => self.function(name, &expr.operands[0]),
            Op::Poll { channel, is_random } => {
                Ok(Expr::Poll(self.receive(channel, &expr.operands, *is_random, true)?.into()))
            }
            Op::AtLabel(process, label) => {
                let remote = self.remote(process, &expr.operands)?;
                self.at_label(remote, process, label)
            }
            Op::Remote(process, variable) => {
                let (remote, name) = (self.remote(process, &expr.operands)?, &variable.parts[0].0);
                let locals = &self.names.proctypes[remote.proctype].locals;
                let Some(declared) = locals.get(&name.text).cloned() else {
                    return self.unknown(
                        name,
                        format!("{} has no variable {}.", shown(&process.text), shown(&name.text)),
                        locals.keys(),
                    );
                };
                let found = self.follow(declared, variable)?;
                Ok(Expr::Remote((remote, self.scalar_of(&found, variable)?).into()))
            }
            Op::Run(_) => self
                .error(&expr.at, "`run` must be a statement of its own, or all that is assigned."),
            op => {
                // A formula need not be one for Spin.
                if !self.scopes.is_empty() {
                    self.check_operator(expr);
                }
                let operands =
                    expr.operands.iter().map(|own| self.value(own)).collect::<Result<_>>()?;
                operate(op, operands).map_or_else(
                    || self.error(&expr.at, "A temporal formula has no number for a value."),
                    Ok,
                )
            }
        }
    }
}
