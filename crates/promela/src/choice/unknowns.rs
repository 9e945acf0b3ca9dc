//! What a formula can read of a state, as numbered variables: each global, where each process is, and
//! each of its locals. A channel is the number of its messages.

use crate::code::{Address, Code, Expr, Remote, Scalar, Shown, Slot, Variable};
use crate::limits;
use crate::machine::Evaluator;

/// A process with a number, or else the first of its proctype where only a run tells its number.
#[derive(Clone, Copy, PartialEq)]
pub struct Process {
    pub proctype: usize,
    pub number: Option<usize>,
}

#[derive(Clone, Copy)]
enum Unknown<'a> {
    Variable(Option<Process>, &'a Variable),
    /// Its value is 0, or that of a label. A numbered process can be of any proctype.
    Location(Option<usize>),
}

/// The numbers depend on the program alone, so a word that has been read stays valid.
pub struct Unknowns<'a> {
    code: &'a Code,
    /// Where each proctype's unknowns start among those of one process number, and where the last end.
    starts: Vec<usize>,
    /// The proctype, name and node of each label. Its value is its place here, plus 1.
    labels: Vec<(usize, &'a str, usize)>,
}

impl<'a> Unknowns<'a> {
    pub fn new(code: &'a Code) -> Self {
        let (mut starts, mut labels) = (vec![0], Vec::new());
        for (proctype, own) in code.proctypes.iter().enumerate() {
            starts.push(starts[proctype] + 1 + own.frame.variables.len());
            labels.extend(own.labels.iter().map(|(name, node)| (proctype, &**name, *node)));
        }
        Self { code, starts, labels }
    }

    fn per_process(&self) -> usize {
        self.starts[self.code.proctypes.len()]
    }

    /// That of the process's location, which its locals follow.
    fn first_of(&self, Process { proctype, number }: Process) -> usize {
        let row = number.unwrap_or(limits::PROCESSES);
        self.code.globals.variables.len() + row * self.per_process() + self.starts[proctype]
    }

    fn owner(&self, variable: usize) -> Option<Process> {
        let rest = variable.checked_sub(self.code.globals.variables.len())?;
        let (row, rest) = (rest / self.per_process(), rest % self.per_process());
        let proctype = self.starts.partition_point(|&start| start <= rest) - 1;
        Some(Process { proctype, number: (row < limits::PROCESSES).then_some(row) })
    }

    fn get(&self, variable: usize) -> Unknown<'a> {
        let Some(owner) = self.owner(variable) else {
            return Unknown::Variable(None, &self.code.globals.variables[variable]);
        };
        let locals = &self.code.proctypes[owner.proctype].frame.variables;
        match (variable - self.first_of(owner)).checked_sub(1) {
            Some(nth) => Unknown::Variable(Some(owner), &locals[nth]),
            None => Unknown::Location(owner.number),
        }
    }

    /// `None` if its number is computed.
    pub fn process(&self, &Remote { proctype, ref number }: &Remote) -> Option<Process> {
        let number = match number {
            None => self.code.active.iter().position(|&own| own == proctype),
            Some(Expr::Constant(number)) => {
                Some(usize::try_from(*number).ok().filter(|&own| own < limits::PROCESSES)?)
            }
            Some(_) => return None,
        };
        Some(Process { proctype, number })
    }

    /// The unknown of a process's location, and the value that it has at `node`.
    pub fn location(&self, process: Process, node: usize) -> Option<(usize, i32)> {
        let label =
            self.labels.iter().position(|own| (own.0, own.2) == (process.proctype, node))?;
        let proctype = if process.number.is_some() { 0 } else { process.proctype };
        Some((self.first_of(Process { proctype, ..process }), label as i32 + 1))
    }

    /// The scalar at `offset`, among the globals or a process's locals.
    pub fn scalar(&self, owner: Option<Process>, offset: u32) -> Option<usize> {
        let frame =
            owner.map_or(&self.code.globals, |own| &self.code.proctypes[own.proctype].frame);
        let is_meant =
            |own: &Variable| own.slot.offset == offset && own.slot.scalar.shown != Shown::Channel;
        let nth = frame.variables.iter().position(is_meant)?;
        Some(owner.map_or(0, |own| self.first_of(own) + 1) + nth)
    }

    /// The global channel that is declared at `offset`.
    pub fn channel(&self, offset: u32) -> Option<usize> {
        let is_meant = |own: &Variable| own.channel.is_some() && own.slot.offset == offset;
        self.code.globals.variables.iter().position(is_meant)
    }

    /// Its least and its greatest value.
    pub fn range(&self, variable: usize) -> (i32, i32) {
        let Unknown::Variable(_, own) = self.get(variable) else {
            return (0, self.labels.len() as i32);
        };
        let Scalar { bits, is_signed, shown } = own.slot.scalar;
        let most = match (own.channel, shown) {
            (Some(channel), _) => self.code.globals.channels[channel].of.capacity as i32,
            (_, Shown::Bool) => 1,
            (_, Shown::Mtype(of)) => self.code.mtypes[of as usize].len() as i32,
            _ => ((1i64 << (bits - u8::from(is_signed))) - 1).min(i32::MAX.into()) as i32,
        };
        (if is_signed { -most - 1 } else { 0 }, most)
    }

    /// With its number, unless that goes without saying.
    fn process_name(&self, Process { proctype, number }: Process) -> String {
        let (name, active) = (&self.code.proctypes[proctype].name, &self.code.active);
        let instances = (0..active.len()).filter(|&own| active[own] == proctype);
        match number.filter(|&own| !instances.eq([own])) {
            Some(number) => format!("{name}[{number}]"),
            None => name.to_string(),
        }
    }

    pub fn name(&self, variable: usize) -> String {
        match (self.get(variable), self.owner(variable)) {
            (Unknown::Variable(Some(owner), own), _) => {
                format!("{}:{}", self.process_name(owner), own.name)
            }
            (Unknown::Variable(_, own), _) if own.channel.is_some() => format!("len({})", own.name),
            (Unknown::Variable(_, own), _) => own.name.clone(),
            (Unknown::Location(Some(number)), _) => match self.code.active.get(number) {
                Some(&proctype) => self.process_name(Process { proctype, number: Some(number) }),
                None => format!("process {number}"),
            },
            (Unknown::Location(None), owner) => {
                owner.map(|own| self.process_name(own)).unwrap_or_default()
            }
        }
    }

    /// That it has this value, as a user writes it. To be at no label needs no words.
    pub fn condition(&self, variable: usize, value: i32) -> Option<String> {
        let shown = match self.get(variable) {
            Unknown::Variable(_, own) => own.slot.scalar.shown,
            Unknown::Location(number) => {
                let (proctype, label, _) = self.labels.get((value as usize).checked_sub(1)?)?;
                let process = self.process_name(Process { proctype: *proctype, number });
                return Some(format!("{process}@{label}"));
            }
        };
        let name = self.name(variable);
        Some(match (shown, value) {
            (Shown::Bool, 0) => format!("!{name}"),
            (Shown::Bool, _) => name,
            (Shown::Mtype(of), 1..) => {
                format!("{name} == {}", self.code.mtypes[of as usize][value as usize - 1])
            }
            _ => format!("{name} == {value}"),
        })
    }

    /// Its value in a state. `None` if the program has stored one that is not of its type.
    pub fn value_in(&self, state: &[u64], variable: usize) -> Option<i32> {
        let mut evaluator = Evaluator::new(self.code);
        evaluator.locate(state, 0);
        let remote = |Process { proctype, number }| Remote {
            proctype,
            number: number.map(|own| Expr::Constant(own as i32)),
        };
        let address = |slot: Slot| Address { slot, indices: Vec::new() };
        let read = match self.get(variable) {
            Unknown::Variable(Some(owner), own) => {
                Expr::Remote((remote(owner), address(own.slot)).into())
            }
            Unknown::Variable(_, own) if own.channel.is_some() => {
                Expr::Length(Expr::Slot(own.slot).into())
            }
            Unknown::Variable(_, own) => Expr::Slot(own.slot),
            Unknown::Location(number) => {
                let owner = self.owner(variable)?;
                let is_there = |&(proctype, _, node): &(usize, &str, usize)| {
                    let at = Expr::At(remote(Process { proctype, number }).into(), node);
                    (number.is_some() || proctype == owner.proctype)
                        && evaluator.value(state, &at) != 0
                };
                return Some(self.labels.iter().position(is_there).map_or(0, |at| at as i32 + 1));
            }
        };
        let (least, most) = self.range(variable);
        Some(evaluator.value(state, &read)).filter(|value| (least..=most).contains(value))
    }
}
