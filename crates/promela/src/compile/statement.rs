//! Simple statements, and `for` and `select`, which Spin writes out in simple ones.

use super::Compiler;
use super::declare::Type;
use super::expression::{binary, load};
use super::flow::NodeId;
use crate::Result;
use crate::ast::{self, Does, Initial, Op, Place, Reference, Statement};
use crate::code::{Action, Address, Expr, Field, Operator, Receive, Shown};
use unfold_syntax::shown;

/// Spin makes one step of a `select` between two numbers that differ by at most this.
const SELECTED_AT_ONCE: i32 = 32;

/// A loop that counts: `counter = from; do :: counter ≤ to -> …; counter++ :: else -> break od`.
struct Counting<'a> {
    counter: Address,
    name: String,
    from: (Expr, String),
    test: (Operator, Expr, String),
    /// What each round does before its body.
    opening: Vec<Action>,
    /// `None` for `select`, which may leave the loop at any time.
    body: Option<&'a [Statement]>,
}

impl Compiler<'_> {
    fn run(
        &mut self,
        run: &ast::Expr,
        name: &ast::Name,
        result: Option<Address>,
    ) -> Result<Action> {
        let (proctype, arguments) = (self.proctype_number(name)?, self.values(&run.operands)?);
        if self.flow.is_in_d_step() {
            let message = "Spin refuses `run` in a `d_step`. Unfold reads it.";
            self.add(self.warning(&run.at, message).with_hint("Use `atomic`."));
        }
        self.runs.push((proctype, arguments.len(), run.at.clone()));
        Ok(Action::Run { proctype, arguments, result })
    }

    fn assignment(&mut self, target: &Reference, value: &ast::Expr) -> Result<Action> {
        let address =
            (&*target.parts[0].0.text != "_").then(|| self.address(target)).transpose()?;
        let wanted = address.as_ref().map(|own| own.slot.scalar.shown);
        match (&value.op, wanted, self.named_constant(value)) {
            (Op::Run(name), ..) => self.run(value, name, address),
            (_, Some(Shown::Mtype(wanted)), Some((given, _))) if wanted != given => {
                let message = format!(
                    "This is a name of another `mtype` than that of {}.",
                    shown(&self.source.quoted(&target.at))
                );
                self.error(&value.at, message)
            }
            _ => Ok(Action::Assign(address, self.value(value)?)),
        }
    }

    fn printed(&mut self, own: &ast::Expr) -> Result<(Expr, Shown)> {
        let value = self.value(own)?;
        let shown = match (&value, self.named_constant(own)) {
            (_, Some((of, _))) => Shown::Mtype(of),
            (Expr::Slot(slot), _) => slot.scalar.shown,
            (Expr::Element(address), _) => address.slot.scalar.shown,
            _ => Shown::Number,
        };
        Ok((value, shown))
    }

    fn action(&mut self, own: &Statement) -> Result<Action> {
        Ok(match &own.does {
            Does::Condition(run @ ast::Expr { op: Op::Run(name), .. }) => {
                self.run(run, name, None)?
            }
            Does::Condition(condition) => match self.value(condition)? {
                Expr::Constant(1) => Action::Skip,
                value => Action::Condition(value),
            },
            Does::Assign(target, value) => {
                self.check_assignment(&own.at, target, Some(value));
                self.assignment(target, value)?
            }
            Does::Add(target, amount) => {
                self.check_assignment(&own.at, target, None);
                let address = self.address(target)?;
                Action::Assign(
                    Some(address.clone()),
                    binary(Operator::Add, load(address), Expr::Constant(*amount)),
                )
            }
            Does::Send { channel, values, is_sorted } => {
                let (channel, values) = (self.channel(channel)?, self.values(values)?);
                self.sends.push((values.len(), own.at.clone()));
                Action::Send { channel, values, is_sorted: *is_sorted }
            }
            Does::Receive { channel, fields, is_random, is_kept } => {
                Action::Receive(self.receive(channel, fields, *is_random, *is_kept)?)
            }
            Does::Assert(condition) => Action::Assert(self.value(condition)?),
            Does::Print(format, values) => {
                let values = values.iter().map(|own| self.printed(own)).collect::<Result<_>>()?;
                Action::Print(
                    format.as_ref().map_or("%e".into(), |own| own[1..own.len() - 1].into()),
                    values,
                )
            }
            Does::Else => Action::Else,
            _ => Action::Skip,
        })
    }

    /// A declaration that follows a statement is an assignment. Of an array, Spin then resets one element.
    fn declaration(&mut self, here: NodeId, own: &ast::Variable) -> Result<NodeId> {
        let is_late = self.flow.has_begun();
        let value = self.declare(own, is_late);
        let found = self
            .found(&Reference { parts: vec![(own.name.clone(), None)], at: own.name.at.clone() })?;
        let action = match (&own.initial, &found.of) {
            _ if self.proctype.is_none() => {
                return self.error(&own.at, "A claim has no variables of its own.");
            }
            _ if !is_late => return Ok(here),
            (Some(Initial::Channel(..) | Initial::Values(_)), _) => {
                return self.error(
                    &own.at,
                    "Spin allows this only before the first statement of a process. Move it there.",
                );
            }
            (Some(_), _) if own.length.is_some() => return Ok(here),
            (_, Type::Record(_)) => Action::Skip,
            _ => Action::Assign(found.scalars().pop(), value.unwrap_or(Expr::Constant(0))),
        };
        let text = format!("{} {}", own.of.name.text, self.source.quoted(&own.at));
        Ok(self.act(here, action, &own.at, Some(text)))
    }

    pub(super) fn simple(&mut self, here: NodeId, own: &Statement) -> Result<NodeId> {
        match &own.does {
            Does::Declare(all) => {
                all.iter().try_fold(here, |here, variable| self.declaration(here, variable))
            }
            Does::Exclusive(all) => {
                all.iter().try_for_each(|channel| self.channel(channel).map(drop)).map(|()| here)
            }
            _ => {
                let action = self.action(own)?;
                let watches = matches!(
                    action,
                    Action::Skip
                        | Action::Else
                        | Action::Condition(_)
                        | Action::Assert(_)
                        | Action::Print(..)
                );
                if self.proctype.is_none() && !watches {
                    return self
                        .error(&own.at, "A claim only watches, so it cannot change anything.");
                }
                let text = matches!(own.does, Does::Nothing).then(|| "skip".into());
                Ok(self.act(here, action, &own.at, text))
            }
        }
    }

    fn between<'s>(
        &mut self,
        counter: &Reference,
        [from, to]: &[ast::Expr; 2],
        body: Option<&'s [Statement]>,
    ) -> Result<Counting<'s>> {
        let (first, last) = (self.value(from)?, self.value(to)?);
        if let (Op::Number(a), Op::Number(b)) = (&from.op, &to.op)
            && a > b
        {
            return self.error(&(from.at.start..to.at.end), "This range starts after its end.");
        }
        let (operator, sign) =
            if body.is_some() { (Operator::AtMost, "<=") } else { (Operator::Less, "<") };
        Ok(Counting {
            counter: self.address(counter)?,
            name: self.source.quoted(&counter.at),
            from: (first, self.source.quoted(&from.outer)),
            test: (operator, last, format!("{sign} {}", self.source.quoted(&to.outer))),
            opening: Vec::new(),
            body,
        })
    }

    /// Over the indices of an array; or over the messages of a channel, by taking each and putting it back.
    fn over<'s>(
        &mut self,
        counter: &Reference,
        whole: &Reference,
        body: &'s [Statement],
    ) -> Result<Counting<'s>> {
        let (from, body) = ((Expr::Constant(0), "0".into()), Some(body));
        if let Some(length) = self.found(whole)?.length {
            let test =
                (Operator::AtMost, Expr::Constant(length as i32 - 1), format!("<= {}", length - 1));
            let (counter, name) = (self.address(counter)?, self.source.quoted(&counter.at));
            return Ok(Counting { counter, name, from, test, opening: Vec::new(), body });
        }
        let (channel, message) = (self.channel(whole)?, self.addresses(counter)?);
        let name = ast::Name {
            text: format!("(round {})", self.frame.bits).into(),
            at: counter.at.clone(),
        };
        let of =
            ast::Type { name: ast::Name { text: "byte".into(), ..name.clone() }, subtype: None };
        let round = ast::Variable {
            of,
            name: name.clone(),
            length: None,
            width: None,
            initial: None,
            at: name.at.clone(),
        };
        self.declare(&round, false);
        let fields = message.iter().cloned().map(Field::Store).collect();
        let opening = vec![
            Action::Receive(Receive {
                channel: channel.clone(),
                fields,
                is_random: false,
                is_kept: false,
            }),
            Action::Send {
                channel: channel.clone(),
                values: message.into_iter().map(load).collect(),
                is_sorted: false,
            },
        ];
        let test = (
            Operator::Less,
            Expr::Length(channel.into()),
            format!("< len({})", self.source.quoted(&whole.at)),
        );
        let counter =
            self.address(&Reference { parts: vec![(name, None)], at: counter.at.clone() })?;
        Ok(Counting { counter, name: "round".into(), from, test, opening, body })
    }

    /// The two numbers of a `select` that Spin makes an `if` of.
    fn short_range(&self, own: &Statement) -> Option<(i32, i32)> {
        let tokens = &self.source.tokens[own.at.clone()];
        let [.., open, name, _, from, _, to, _] = tokens else { return None };
        let (from, to) = (from.text.parse::<i32>().ok()?, to.text.parse::<i32>().ok()?);
        let is_plain = open.is("(") && !open.is_inlined && !name.text.contains('_');
        (is_plain && matches!(own.does, Does::Select(..)) && to - from <= SELECTED_AT_ONCE)
            .then_some((from, to))
    }

    pub(super) fn counting(&mut self, here: NodeId, own: &Statement) -> Result<NodeId> {
        let Counting { counter, name, from, test, opening, body } = match &own.does {
            _ if self.proctype.is_none() => {
                return self.error(&own.at, "A claim only watches, so it cannot count.");
            }
            Does::For(counter, range, body) => self.between(counter, range, Some(body))?,
            Does::ForEach(counter, whole, body) => self.over(counter, whole, body)?,
            Does::Select(counter, range) => self.between(counter, range, None)?,
            _ => unreachable!("no other statement counts"),
        };
        let brace = self.source.tokens[own.at.clone()].iter().position(|token| token.is("{"));
        let head: &Place = &(own.at.start..brace.map_or(own.at.end, |brace| own.at.start + brace));
        let set = |value| Action::Assign(Some(counter.clone()), value);
        if let Some((from, to)) = self.short_range(own) {
            self.label(&own.labels, here, false);
            let next = self.flow.node();
            let option = |value| {
                self.inside(
                    next,
                    |_| {},
                    |this, first| {
                        this.act(
                            first,
                            set(Expr::Constant(value)),
                            head,
                            Some(format!("{name} = {value}")),
                        )
                    },
                )
            };
            let options = (from..=to).map(option).collect();
            self.choose(here, head, options);
            return Ok(next);
        }
        let start = self.act(here, set(from.0), head, Some(format!("{name} = {}", from.1)));
        self.label(&own.labels, start, false);
        Ok(self.repetition(start, head, |this, next| {
            let round = this.inside(
                start,
                |_| {},
                |this, first| {
                    let guard = Action::Condition(binary(test.0, load(counter.clone()), test.1));
                    let mut here = this.act(first, guard, head, Some(format!("{name} {}", test.2)));
                    for action in opening {
                        here = this.act(here, action, head, Some(this.source.quoted(head)));
                    }
                    here = this.scoped(here, body.unwrap_or_default());
                    let step = set(binary(Operator::Add, load(counter.clone()), Expr::Constant(1)));
                    this.act(here, step, head, Some(format!("{name}++")))
                },
            );
            let (action, text) =
                if body.is_some() { (Action::Else, "else") } else { (Action::Skip, "break") };
            vec![
                round,
                this.inside(
                    next,
                    |_| {},
                    |this, first| this.act(first, action, head, Some(text.into())),
                ),
            ]
        }))
    }
}
