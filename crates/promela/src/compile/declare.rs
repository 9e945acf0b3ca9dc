//! Types and variables.

use super::{Compiler, Table};
use crate::ast::{self, Initial, Name};
use crate::code::{BYTE, Channel, ChannelType, Expr, Frame, Scalar, Shown, Slot, Variable};
use crate::{Result, limits};
use std::sync::Arc;
use unfold_syntax::{Diagnostic, Span, shown};

#[derive(Clone)]
pub enum Type {
    Scalar(Scalar),
    Record(Arc<Record>),
}

pub struct Record {
    pub fields: Table<Declared>,
    bits: u32,
    depth: usize,
}

/// What the scalars of a variable start as.
#[derive(Clone)]
pub enum Start {
    Zero,
    /// The last one stands for all further elements.
    Values(Vec<Expr>),
    Channel(Arc<ChannelType>),
}

/// A variable, or a field of a typedef.
#[derive(Clone)]
pub struct Declared {
    pub of: Type,
    pub length: Option<u32>,
    pub is_local: bool,
    pub offset: u32,
    pub start: Start,
    pub span: Span,
}

/// What is told of each scalar of a variable: the end of its name, its offset, the variable or field that
/// has it, and its index in that.
type Visit<'a> = &'a mut dyn FnMut(&str, u32, Scalar, &Declared, usize);

impl Type {
    pub fn bits(&self) -> u32 {
        match self {
            Self::Scalar(scalar) => scalar.bits.into(),
            Self::Record(record) => record.bits,
        }
    }

    /// The offset of each scalar in it.
    pub fn scalars(&self) -> Vec<(u32, Scalar)> {
        let whole = Declared {
            of: self.clone(),
            length: None,
            is_local: false,
            offset: 0,
            start: Start::Zero,
            span: 0..0,
        };
        let mut all = Vec::new();
        whole.visit("", 0, &mut |_, offset, scalar, _, _| all.push((offset, scalar)));
        all
    }
}

impl Declared {
    fn bits(&self) -> u64 {
        u64::from(self.of.bits()) * u64::from(self.length.unwrap_or(1))
    }

    fn visit(&self, name: &str, base: u32, visit: Visit) {
        for index in 0..self.length.unwrap_or(1) {
            let name = self.length.map_or(name.into(), |_| format!("{name}[{index}]"));
            let offset = base + self.offset + index * self.of.bits();
            match &self.of {
                Type::Scalar(scalar) => visit(&name, offset, *scalar, self, index as usize),
                Type::Record(record) => {
                    for (field, own) in &record.fields {
                        own.visit(&format!("{name}.{field}"), offset, visit);
                    }
                }
            }
        }
    }
}

impl Compiler<'_> {
    /// A constant of at least `least`. As in Spin, a variable stands for its first value.
    pub(super) fn size(&mut self, size: &ast::Expr, least: i32) -> Result<u32> {
        let first = match &size.op {
            ast::Op::Variable(own) if own.parts.len() == 1 => {
                self.find(&own.parts[0].0.text).map(|own| own.start.clone())
            }
            _ => None,
        };
        let value = match first {
            Some(Start::Values(mut values)) => values.remove(0),
            _ => self.value(size)?,
        };
        match value {
            Expr::Constant(value) if value >= least => Ok(value as u32),
            Expr::Constant(value) => {
                self.error(&size.outer, format!("This is {value}, and must be at least {least}."))
            }
            _ => self.error(&size.outer, "This must be a constant."),
        }
    }

    fn mtype(&mut self, name: Option<&Name>) -> u16 {
        let (number, _) =
            self.names.mtypes.insert_full(name.map_or("".into(), |own| Arc::clone(&own.text)), ());
        self.code.mtypes.resize(self.names.mtypes.len(), Vec::new());
        number as u16
    }

    /// Spin keeps a bit in a byte where it cannot be `packed`, and so does not truncate it there.
    fn resolve(&mut self, of: &ast::Type, width: Option<i32>, is_packed: bool) -> Result<Type> {
        let (name, bit) = (&*of.name.text, if is_packed { 1 } else { 8 });
        let signed = |bits| Scalar { is_signed: true, ..Scalar::unsigned(bits) };
        Ok(Type::Scalar(match (name, width) {
            _ if of.subtype.is_some() && name != "mtype" => {
                return self.error(&of.name.at, "Only `mtype` is followed by `:` and a name.");
            }
            ("unsigned", Some(bits @ 1..32)) => Scalar::unsigned(bits as u8),
            ("unsigned", _) => {
                return self.error(
                    &of.name.at,
                    "An `unsigned` variable has a width from 1 to 31, as in `unsigned x : 3`.",
                );
            }
            (_, Some(_)) => {
                return self.error(&of.name.at, "Only an `unsigned` variable has a width.");
            }
            ("bit", _) => Scalar::unsigned(bit),
            ("bool", _) => Scalar { shown: Shown::Bool, ..Scalar::unsigned(bit) },
            ("byte" | "pid", _) => BYTE,
            ("short", _) => signed(16),
            ("int", _) => signed(32),
            ("chan", _) => Scalar { shown: Shown::Channel, ..BYTE },
            ("mtype", _) => Scalar { shown: Shown::Mtype(self.mtype(of.subtype.as_ref())), ..BYTE },
            _ => {
                return match self.names.records.get(name) {
                    Some(record) => Ok(Type::Record(Arc::clone(record))),
                    None => self.error(
                        &of.name.at,
                        format!("The type {} is not declared above.", shown(name)),
                    ),
                };
            }
        }))
    }

    fn channel_type(&mut self, capacity: &ast::Expr, types: &[ast::Type]) -> Result<ChannelType> {
        let (mut fields, mut message_bits, count) = (Vec::new(), 0, self.size(capacity, 0)?);
        for of in types {
            let of = self.resolve(of, None, types.len() > 1)?;
            fields.extend(
                of.scalars().into_iter().map(|(offset, scalar)| (message_bits + offset, scalar)),
            );
            message_bits += of.bits();
            if u64::from(message_bits) * u64::from(count.max(1)) > limits::BITS {
                return self.error(
                    &capacity.outer,
                    format!("This channel takes more than {} bytes.", limits::BITS / 8),
                );
            }
        }
        self.most_fields = self.most_fields.max(fields.len());
        Ok(ChannelType {
            capacity: count,
            length: Scalar::up_to(count as usize),
            fields,
            message_bits,
        })
    }

    fn start(&mut self, own: &ast::Variable, of: &Type) -> Result<Start> {
        let is_channel = matches!(of, Type::Scalar(Scalar { shown: Shown::Channel, .. }));
        Ok(match (&own.initial, of) {
            (None, _) => Start::Zero,
            (Some(Initial::Channel(capacity, types)), _) if is_channel => {
                Start::Channel(self.channel_type(capacity, types)?.into())
            }
            (Some(Initial::Channel(..)), _) => {
                return self.error(&own.at, "Only a `chan` can be given a channel.");
            }
            (_, Type::Record(_)) => {
                return self
                    .error(&own.at, "A variable of a typedef takes its first values from that.");
            }
            (Some(Initial::Values(_)), _) if own.length.is_none() => {
                return self.error(&own.at, "Only an array takes a list of values.");
            }
            (Some(Initial::Values(all)), _) => {
                Start::Values(all.iter().map(|one| self.value(one)).collect::<Result<_>>()?)
            }
            (Some(Initial::Value(one)), _) => Start::Values(vec![self.value(one)?]),
        })
    }

    /// After a mistake it is something like what was meant, so that its uses get no further errors.
    fn declared(&mut self, own: &ast::Variable, offset: u32) -> Declared {
        let of = self.resolve(&own.of, own.width, own.length.is_none());
        let of = self.take(of).unwrap_or(Type::Scalar(BYTE));
        let length = own.length.as_ref().map(|length| {
            let size = self.size(length, 1);
            self.take(size).unwrap_or(1)
        });
        let start = self.start(own, &of);
        let (start, span) =
            (self.take(start).unwrap_or(Start::Zero), self.source.span(&own.name.at));
        let mut declared =
            Declared { of, length, is_local: !self.scopes.is_empty(), offset, start, span };
        if u64::from(offset) + declared.bits() > limits::BITS {
            self.too_large(&own.name);
            (declared.of, declared.length) = (Type::Scalar(Scalar::unsigned(1)), length.map(|_| 1));
        }
        declared
    }

    fn too_large(&mut self, name: &Name) {
        let message =
            format!("With this, the variables take more than {} bytes.", limits::BITS / 8);
        self.add(Diagnostic::error(self.source.written(&name.at), message));
    }

    pub(super) fn find(&self, name: &str) -> Option<&Declared> {
        self.scopes
            .iter()
            .rev()
            .find_map(|scope| scope.get(name))
            .or_else(|| self.names.globals.get(name))
    }

    fn check_new(&self, name: &Name) -> Result<()> {
        let message = match self.find(&name.text) {
            Some(other) => format!(
                "{} is declared already, on line {}.",
                shown(&name.text),
                self.code.line(other.span.start)
            ),
            None if self.names.constants.contains_key(&name.text) => {
                format!("{} is a value of an `mtype` already.", shown(&name.text))
            }
            None => return Ok(()),
        };
        crate::error_with_hint(
            &self.source.written(&name.at),
            message,
            "In Promela no name can hide another.",
        )
    }

    fn frame_in_hand(&mut self) -> &mut Frame {
        if self.scopes.is_empty() { &mut self.code.globals } else { &mut self.frame }
    }

    /// One that `is_late` stands after a statement, and gets its value there. That value is given back.
    pub(super) fn declare(&mut self, own: &ast::Variable, is_late: bool) -> Option<Expr> {
        self.take(self.check_new(&own.name));
        let offset = self.frame_in_hand().bits;
        let mut declared = self.declared(own, offset);
        let is_assigned =
            is_late && own.length.is_none() && matches!(declared.start, Start::Values(_));
        let late = match is_assigned.then(|| std::mem::replace(&mut declared.start, Start::Zero)) {
            Some(Start::Values(mut values)) => values.pop(),
            _ => None,
        };
        let (frame, is_local, span) =
            (self.frame_in_hand(), declared.is_local, declared.span.clone());
        frame.bits += declared.bits() as u32;
        let first = frame
            .variables
            .iter()
            .filter(|other| other.name.trim_end_matches('′') == &*own.name.text);
        let name =
            format!("{}{}", own.name.text, "′".repeat(if is_local { first.count() } else { 0 }));
        declared.visit(&name, 0, &mut |name, offset, scalar, of, index| {
            let (variable, mut channel) = (frame.variables.len(), None);
            match &of.start {
                Start::Values(all) => {
                    frame.initial.push((variable, all[index.min(all.len() - 1)].clone()))
                }
                Start::Channel(of) if u64::from(frame.bits) <= limits::BITS => {
                    channel = Some(frame.channels.len());
                    frame.channels.push(Channel {
                        offset: frame.bits,
                        of: Arc::clone(of),
                        variable,
                    });
                    frame.bits += u32::from(of.length.bits) + of.capacity * of.message_bits;
                }
                _ => {}
            }
            frame.variables.push(Variable {
                name: name.into(),
                span: span.clone(),
                slot: Slot { is_local, offset, scalar },
                channel,
            });
        });
        if u64::from(frame.bits) > limits::BITS {
            self.too_large(&own.name);
        }
        if let Some(number) = self.proctype {
            self.names.proctypes[number]
                .locals
                .entry(Arc::clone(&own.name.text))
                .or_insert_with(|| declared.clone());
        }
        self.scopes
            .last_mut()
            .unwrap_or(&mut self.names.globals)
            .insert(Arc::clone(&own.name.text), declared);
        late
    }

    /// Spin gives the globals their values type by type, and not in the order of the text.
    pub(super) fn order_initial_values(&mut self) {
        let Frame { variables, initial, .. } = &mut self.code.globals;
        initial.sort_by_key(|&(variable, _)| {
            let Variable { name, slot: Slot { scalar, .. }, .. } = &variables[variable];
            (name.contains('.'), scalar.bits, matches!(scalar.shown, Shown::Mtype(_)))
        });
    }

    pub(super) fn declare_mtypes(&mut self, of: Option<&Name>, names: &[Name]) -> Result<()> {
        let number = self.mtype(of);
        // Spin numbers the names of one declaration from the last.
        for name in names.iter().rev() {
            self.check_new(name)?;
            let values = &mut self.code.mtypes[number as usize];
            values.push(Arc::clone(&name.text));
            self.names.constants.insert(Arc::clone(&name.text), (number, values.len() as i32));
            if values.len() > limits::PROCESSES {
                return self.error(
                    &name.at,
                    format!("An `mtype` has at most {} names.", limits::PROCESSES),
                );
            }
        }
        Ok(())
    }

    pub(super) fn declare_record(&mut self, name: &Name, fields: &[ast::Variable]) -> Result<()> {
        let mut record = Record { fields: Table::default(), bits: 0, depth: 1 };
        for own in fields {
            let field = self.declared(own, record.bits);
            record.bits += field.bits() as u32;
            if let Type::Record(inner) = &field.of {
                record.depth = record.depth.max(inner.depth + 1);
            }
            if record.fields.insert(Arc::clone(&own.name.text), field).is_some() {
                return self.error(
                    &own.name.at,
                    format!("There is another field called {}.", shown(&own.name.text)),
                );
            }
        }
        if record.depth > limits::NESTING {
            return self.error(
                &name.at,
                format!("Typedefs nest too deeply here: the limit is {}.", limits::NESTING),
            );
        }
        match self.names.records.insert(Arc::clone(&name.text), record.into()) {
            Some(_) => self
                .error(&name.at, format!("There is another typedef called {}.", shown(&name.text))),
            None => Ok(()),
        }
    }
}
