//! What the types of a program's variables say of a formula's atoms, as a formula without temporal
//! operators: the *tie*. The engines know nothing of values, and are asked about `φ ∧ G tie`.
//!
//! An atom with `next` ties one letter to the following one. The variables that it reads are *tracked*:
//! the binary digits of their indices become further atoms, and it is written out with those and `X`.

use crate::{Error, Formula};
use std::collections::{BTreeMap, BTreeSet};
use unfold_logic::budget::Exceeded;
use unfold_logic::{Id, Node, Quantifier, Subformulas, Unary, grouped, shown};
use unfold_system::{Chooser, Predicate, Read, System};

/// The most combinations, of values and of atoms, that are written out.
const COMBINATIONS: usize = 100_000;

/// The most atoms that are tied to each other. Each takes a frame of the stack.
const TIED_ATOMS: usize = 300;

/// The indices of some variables' values. Any other has its first.
pub type Values = BTreeMap<usize, u32>;

#[derive(Clone)]
pub struct Atom {
    pub name: String,
    pub predicate: Predicate,
    pub reads: Vec<Read>,
}

/// Atoms without `next` that share variables, with all those variables.
#[derive(Clone, Default)]
struct Group {
    atoms: Vec<Atom>,
    variables: BTreeSet<usize>,
}

pub struct Ties<'a> {
    pub chooser: Box<dyn Chooser + 'a>,
    pub atoms: Vec<Atom>,
    groups: Vec<Group>,
    tracked: BTreeSet<usize>,
    /// Where formulas are made, and how many combinations they have.
    table: Subformulas,
    combinations: usize,
}

pub fn past_budget(exceeded: Exceeded) -> Error {
    Error::Budget(format!(
        "no answer within the budget of {exceeded}: the variables have too many values to try"
    ))
}

fn past_limit(most: usize, what: &str) -> Error {
    Error::Budget(format!(
        "no answer within the budget of {} {what}; try fewer atoms, or smaller types",
        grouped(most)
    ))
}

pub fn beyond_values(condition: &str) -> Error {
    Error::Unsupported(format!(
        "it cannot be told what makes {} true: it reads more than variables, labels and the lengths of global channels",
        shown(condition)
    ))
}

/// The name of an atom that no user can write.
fn digit(variable: usize, place: u32) -> String {
    format!("\0{variable} {place}")
}

impl Atom {
    pub fn looks_ahead(&self) -> bool {
        self.reads.iter().any(|read| read.is_next)
    }

    fn variables(&self) -> impl Iterator<Item = usize> {
        self.reads.iter().map(|read| read.variable)
    }
}

/// What is written for one combination of values.
type Leaf<'l, 'a> = &'l dyn Fn(&mut Ties<'a>, &[(Read, u32)]) -> Result<Id, Error>;

impl<'a> Ties<'a> {
    pub fn new(system: &'a System, formula: Option<&Formula>) -> Result<Self, Error> {
        let unknown =
            || Error::Unsupported("this language cannot tell what its types allow".into());
        let mut chooser = system.chooser().ok_or_else(unknown)?;
        let atom = |name: &str| {
            let mut table = Subformulas::default();
            let root = table.atom(name);
            let predicate =
                chooser.predicate(&table.formula(root)).ok_or_else(|| beyond_values(name))?;
            Ok(Atom { name: name.into(), predicate, reads: chooser.reads(predicate) })
        };
        let names = formula.iter().flat_map(|it| it.table().names());
        let atoms: Vec<_> = names.map(atom).collect::<Result<_, Error>>()?;
        let (ahead, plain): (Vec<_>, Vec<_>) = atoms.iter().partition(|atom| atom.looks_ahead());
        let tracked = BTreeSet::from_iter(ahead.into_iter().flat_map(Atom::variables));
        let alone = |&variable: &usize| Group { atoms: Vec::new(), variables: [variable].into() };
        let mut groups = Vec::from_iter(tracked.iter().map(alone));
        for atom in plain {
            let mut joined = Group::default();
            let shares =
                |group: &mut Group| atom.variables().any(|it| group.variables.contains(&it));
            for Group { atoms, variables } in groups.extract_if(.., shares) {
                joined.atoms.extend(atoms);
                joined.variables.extend(variables);
            }
            joined.atoms.push(atom.clone());
            joined.variables.extend(atom.variables());
            groups.push(joined);
        }
        let table = Subformulas::default();
        Ok(Self { chooser, atoms, groups, tracked, table, combinations: 0 })
    }

    /// The variables that the atoms read.
    pub fn variables(&self) -> BTreeSet<usize> {
        self.atoms.iter().flat_map(Atom::variables).collect()
    }

    pub fn choose(
        &mut self,
        wanted: &[(Predicate, bool)],
        fixed: &[(Read, u32)],
    ) -> Result<bool, Error> {
        self.chooser.choose(wanted, fixed).map_err(past_budget)
    }

    fn places(&self, variable: usize) -> std::ops::Range<u32> {
        0..u32::BITS - self.chooser.last(variable).leading_zeros()
    }

    fn constant(&mut self, value: bool) -> Id {
        self.table.add(if value { Node::True } else { Node::False })
    }

    /// One more combination, for which a formula has `value`.
    fn combination(&mut self, value: bool) -> Result<Id, Error> {
        self.combinations += 1;
        match self.combinations > COMBINATIONS {
            true => Err(past_limit(COMBINATIONS, "combinations of values")),
            false => Ok(self.constant(value)),
        }
    }

    fn and(&mut self, a: Id, b: Id) -> Id {
        match (self.table.node(a), self.table.node(b)) {
            (Node::True, _) | (_, Node::False) => b,
            (_, Node::True) | (Node::False, _) => a,
            _ => self.table.add(Node::And(a, b)),
        }
    }

    /// `then` if `test` holds, and else `otherwise`.
    fn branch(&mut self, test: Id, then: Id, otherwise: Id) -> Id {
        if then == otherwise {
            return then;
        }
        let not = self.table.add(Node::Not(test));
        let (with, without) = (self.and(test, then), self.and(not, otherwise));
        match (self.table.node(then), self.table.node(otherwise)) {
            (Node::False, _) => without,
            (_, Node::False) => with,
            (Node::True, _) => self.table.add(Node::Or(test, otherwise)),
            (_, Node::True) => self.table.add(Node::Or(not, then)),
            _ => self.table.add(Node::Or(with, without)),
        }
    }

    /// What `leaf` gives for the values that the digits of `reads` stand for; false if they stand for none.
    fn by_digits(
        &mut self,
        reads: &[Read],
        fixed: &[(Read, u32)],
        leaf: Leaf<'_, 'a>,
    ) -> Result<Id, Error> {
        // A variable with one value needs no digit, and so no frame of the stack.
        let has_choice = |read: &Read| !self.places(read.variable).is_empty();
        let Some(at) = reads.iter().position(has_choice) else { return leaf(self, fixed) };
        let (read, mut cases) = (reads[at], Vec::new());
        if fixed.len() > COMBINATIONS.ilog2() as usize {
            return Err(past_limit(COMBINATIONS, "combinations of values"));
        }
        for index in 0..=self.chooser.last(read.variable) {
            let fixed = [fixed, &[(read, index)]].concat();
            cases.push(self.by_digits(&reads[at + 1..], &fixed, leaf)?);
        }
        let none = self.constant(false);
        for place in self.places(read.variable) {
            let mut test = self.table.atom(&digit(read.variable, place));
            if read.is_next {
                test = self.table.add(Node::Unary(Unary::Next, test));
            }
            let pair = |pair: &[Id]| self.branch(test, *pair.get(1).unwrap_or(&none), pair[0]);
            cases = cases.chunks(2).map(pair).collect();
        }
        Ok(cases[0])
    }

    /// The ways in which `atoms` can be true together with what is `wanted`, which is possible.
    fn by_atoms(
        &mut self,
        atoms: &[Atom],
        wanted: &mut Vec<(Predicate, bool)>,
        fixed: &[(Read, u32)],
    ) -> Result<Id, Error> {
        let Some((atom, rest)) = atoms.split_first() else { return self.combination(true) };
        let mut cases = [self.constant(false); 2];
        for (case, value) in cases.iter_mut().zip([true, false]) {
            wanted.push((atom.predicate, value));
            if self.choose(wanted, fixed)? {
                *case = self.by_atoms(rest, wanted, fixed)?;
            }
            wanted.pop();
        }
        let test = self.table.atom(&atom.name);
        Ok(self.branch(test, cases[0], cases[1]))
    }

    /// `formula`, and the tie under `always`.
    fn tied(
        &mut self,
        formula: &Formula,
        always: fn(&mut Subformulas, Id) -> Id,
    ) -> Result<Formula, Error> {
        let (source, mut images) = (formula.table(), Vec::<Id>::new());
        for (_, node) in source.iter() {
            let image = match node {
                Node::Atom(symbol) if self.atoms[symbol.index()].looks_ahead() => {
                    let Atom { predicate, reads, .. } = self.atoms[symbol.index()].clone();
                    self.by_digits(&reads, &[], &|ties, fixed| {
                        let value = ties.choose(&[(predicate, true)], fixed)?;
                        ties.combination(value)
                    })?
                }
                Node::Atom(symbol) => self.table.atom_like(source, source.name(symbol)),
                _ => self.table.add(node.map(|operand| images[operand.index()])),
            };
            images.push(image);
        }
        let mut tie = self.constant(true);
        for Group { atoms, variables } in self.groups.clone() {
            if atoms.len() > TIED_ATOMS {
                return Err(past_limit(TIED_ATOMS, "atoms that share variables"));
            }
            let tracked =
                Vec::from_iter(variables.intersection(&self.tracked).copied().map(Read::now));
            let own = self.by_digits(&tracked, &[], &|ties, fixed| {
                ties.by_atoms(&atoms, &mut Vec::new(), fixed)
            })?;
            tie = self.and(tie, own);
        }
        if self.table.node(tie) != Node::True {
            tie = always(&mut self.table, tie);
        }
        let root = self.and(images[formula.root().index()], tie);
        Ok(self.table.formula(root))
    }

    /// The formula that a word of atoms and digits satisfies if it is possible, and satisfies `formula`.
    pub fn on_words(&mut self, formula: &Formula) -> Result<Formula, Error> {
        self.tied(formula, |table, tie| table.add(Node::Unary(Unary::Globally, tie)))
    }

    /// The same for models. No atom may look ahead.
    pub fn on_models(&mut self, formula: &Formula) -> Result<Formula, Error> {
        self.tied(&formula.as_state_formula(), |table, tie| {
            let path = table.add(Node::Unary(Unary::Globally, tie));
            table.add(Node::Quantified(Quantifier::All, path))
        })
    }

    /// Values for a letter that satisfies the tie.
    pub fn values(&mut self, letter: &[String]) -> Result<Values, Error> {
        let mut values = Values::new();
        for Group { atoms, variables } in self.groups.clone() {
            let index = |&variable: &usize| {
                let ones =
                    self.places(variable).filter(|&at| letter.contains(&digit(variable, at)));
                (Read::now(variable), ones.map(|place| 1 << place).sum())
            };
            let fixed = Vec::from_iter(variables.intersection(&self.tracked).map(index));
            let wanted = atoms.iter().map(|atom| (atom.predicate, letter.contains(&atom.name)));
            if !self.choose(&Vec::from_iter(wanted), &fixed)? {
                return Err(unfold_ltl::Error::Replay.into());
            }
            values.extend(variables.iter().map(|&it| (it, self.chooser.chosen(Read::now(it)))));
        }
        Ok(values)
    }

    /// The digits that are true for `values`.
    pub fn digits(&self, values: &Values) -> impl Iterator<Item = String> {
        values.iter().filter(|value| self.tracked.contains(value.0)).flat_map(
            |(&variable, &index)| {
                let ones = self.places(variable).filter(move |place| index >> place & 1 == 1);
                ones.map(move |place| digit(variable, place))
            },
        )
    }

    /// The atoms that are true with these values, now and at the next step.
    pub fn true_atoms(&mut self, now: &Values, next: &Values) -> Result<Vec<String>, Error> {
        let mut names = Vec::new();
        for Atom { name, predicate, reads } in &self.atoms {
            let fixed = Vec::from_iter(reads.iter().map(|&read| (read, index_of(read, now, next))));
            if self.chooser.choose(&[(*predicate, true)], &fixed).map_err(past_budget)? {
                names.push(name.clone());
            }
        }
        Ok(names)
    }

    /// Each value as the condition that a variable has it: `x = 1`, `on`, `!off`.
    pub fn equations(&self, values: &Values) -> Vec<String> {
        values
            .iter()
            .filter_map(|(&variable, &index)| self.chooser.condition(variable, index))
            .collect()
    }
}

pub fn index_of(read: Read, now: &Values, next: &Values) -> u32 {
    *if read.is_next { next } else { now }.get(&read.variable).unwrap_or(&0)
}
