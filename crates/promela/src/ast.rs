//! A Promela text as a tree. Places are ranges of its tokens.

use crate::code::Operator;
use std::sync::Arc;
use unfold_logic::{Binary, Quantifier, Unary};

pub type Place = std::ops::Range<usize>;

#[derive(Clone, Debug)]
pub struct Name {
    pub text: Arc<str>,
    pub at: Place,
}

/// `a[i].b`
#[derive(Clone, Debug)]
pub struct Reference {
    pub parts: Vec<(Name, Option<Expr>)>,
    pub at: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    Implies,
    Iff,
}

#[derive(Clone, Debug)]
pub enum Op {
    Number(i32),
    Variable(Reference),
    /// `timeout`, `_pid` and the like.
    Predefined(Name),
    /// `len` and the like.
    Function(Name),
    /// `c?[…]`, whose operands are the fields.
    Poll {
        channel: Reference,
        is_random: bool,
    },
    /// `eval(…)`, as a field.
    Eval,
    Run(Name),
    /// `P@label`, whose operand is any process number.
    AtLabel(Name, Name),
    /// `P:x`, likewise.
    Remote(Name, Reference),
    Not,
    Negative,
    Complement,
    Arithmetic(Operator),
    Conditional,
    /// `&&` and `||` take any number of operands.
    Connective(Connective),
    Unary(Unary),
    Binary(Binary),
    Quantified(Quantifier),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub op: Op,
    pub operands: Vec<Expr>,
    /// Without any brackets around it, and with them.
    pub at: Place,
    pub outer: Place,
    pub depth: u32,
    pub has_temporal: bool,
}

#[derive(Clone, Debug)]
pub struct Type {
    /// A reserved word, or the name of a typedef.
    pub name: Name,
    /// In `mtype:fruit`, the second name.
    pub subtype: Option<Name>,
}

#[derive(Clone, Debug)]
pub enum Initial {
    Value(Expr),
    Values(Vec<Expr>),
    Channel(Expr, Vec<Type>),
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub of: Type,
    pub name: Name,
    pub length: Option<Expr>,
    pub width: Option<i32>,
    pub initial: Option<Initial>,
    pub at: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Block {
    Plain,
    Atomic,
    DStep,
}

pub type Sequence = Vec<Statement>;

#[derive(Clone, Debug)]
pub enum Does {
    Declare(Vec<Variable>),
    /// `xr` or `xs`.
    Exclusive(Vec<Reference>),
    Condition(Expr),
    Assign(Reference, Expr),
    Add(Reference, i32),
    Send {
        channel: Reference,
        values: Vec<Expr>,
        is_sorted: bool,
    },
    Receive {
        channel: Reference,
        fields: Vec<Expr>,
        is_random: bool,
        is_kept: bool,
    },
    Assert(Expr),
    /// `printm` has no format.
    Print(Option<Arc<str>>, Vec<Expr>),
    /// After a label that has no statement.
    Nothing,
    Else,
    Break,
    Goto(Name),
    If(Vec<Sequence>),
    Do(Vec<Sequence>),
    Block(Block, Sequence),
    Unless(Box<[Statement; 2]>),
    For(Reference, Box<[Expr; 2]>, Sequence),
    ForEach(Reference, Reference, Sequence),
    Select(Reference, Box<[Expr; 2]>),
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub labels: Vec<Name>,
    pub does: Does,
    pub at: Place,
}

#[derive(Debug)]
pub struct Proctype {
    pub name: Name,
    /// `Some(None)` for a plain `active`.
    pub active: Option<Option<Expr>>,
    pub parameters: Vec<Variable>,
    pub provided: Option<Expr>,
    pub body: Sequence,
    pub at: Place,
}

#[derive(Debug)]
pub enum Unit {
    Variables(Vec<Variable>),
    Mtypes(Option<Name>, Vec<Name>),
    Typedef(Name, Vec<Variable>),
    Proctype(Box<Proctype>),
    Never(Option<Name>, Sequence, Place),
    Ltl(Option<Name>, Expr, Place),
}
