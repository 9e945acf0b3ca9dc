//! An SMV file as it is written.

use std::sync::Arc;
use unfold_logic::{Binary, Quantifier, Unary};
use unfold_syntax::{Kind, Span};
use unfold_system::relation::word::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    Implies,
    Iff,
    Or,
    Xor,
    Xnor,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    Union,
    Range,
    Plus,
    Minus,
    Times,
    Divide,
    Modulo,
    ShiftLeft,
    ShiftRight,
    Concatenate,
}

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Implies,
    Iff,
    Conditional,
    Or,
    And,
    Until,
    Comparison,
    In,
    Union,
    Range,
    Shift,
    Sum,
    Product,
    Concatenation,
    Prefix,
    Primary,
}

const INFIXES: [(Infix, &str, Level); 23] = [
    (Infix::Implies, "->", Level::Implies),
    (Infix::Iff, "<->", Level::Iff),
    (Infix::Or, "|", Level::Or),
    (Infix::Xor, "xor", Level::Or),
    (Infix::Xnor, "xnor", Level::Or),
    (Infix::And, "&", Level::And),
    (Infix::Equal, "=", Level::Comparison),
    (Infix::Unequal, "!=", Level::Comparison),
    (Infix::Less, "<", Level::Comparison),
    (Infix::AtMost, "<=", Level::Comparison),
    (Infix::Greater, ">", Level::Comparison),
    (Infix::AtLeast, ">=", Level::Comparison),
    (Infix::In, "in", Level::In),
    (Infix::Union, "union", Level::Union),
    (Infix::Range, "..", Level::Range),
    (Infix::Plus, "+", Level::Sum),
    (Infix::Minus, "-", Level::Sum),
    (Infix::Times, "*", Level::Product),
    (Infix::Divide, "/", Level::Product),
    (Infix::Modulo, "mod", Level::Product),
    (Infix::ShiftLeft, "<<", Level::Shift),
    (Infix::ShiftRight, ">>", Level::Shift),
    (Infix::Concatenate, "::", Level::Concatenation),
];

impl Infix {
    pub fn of(sign: &str) -> Option<Self> {
        INFIXES.iter().find(|row| row.1 == sign).map(|row| row.0)
    }

    pub fn sign(self) -> &'static str {
        INFIXES[self as usize].1
    }

    pub fn level(self) -> Level {
        INFIXES[self as usize].2
    }

    pub fn is_connective(self) -> bool {
        self.level() <= Level::And
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modality {
    Unary(Unary),
    Binary(Binary),
    /// None at all: a quantifier of CTL* stands alone before its path formula.
    Absent,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Temporal {
    pub quantifier: Option<Quantifier>,
    pub modality: Modality,
    /// The least and the greatest number of steps.
    pub bounds: Option<(u32, u32)>,
    /// Where the operator itself stands.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordConstant {
    pub of: Word,
    pub bits: u64,
    /// Its base is kept, since the writer has chosen it to be read.
    pub written: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Op {
    Boolean(bool),
    Number(i64),
    Word(Box<WordConstant>),
    /// `signed word[operand]`, or with `false` the unsigned one.
    WordType(bool),
    Name(String),
    /// `operand.name`
    Field(String),
    /// `first[second]`
    Index,
    /// `first[second : third]`
    Selection,
    Not,
    Negate,
    /// `&` and `|` take any number of operands.
    Infix(Infix),
    /// Conditions and values in turn.
    Case,
    Conditional,
    Set,
    Array,
    /// A function, `init`, `next`, or a module with its arguments.
    Call(String),
    Temporal(Box<Temporal>),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub op: Op,
    pub operands: Vec<Arc<Expr>>,
    /// With its brackets.
    pub span: Span,
    pub depth: u32,
    pub has_temporal: bool,
}

impl Expr {
    /// The outermost and leftmost temporal operator that passes `test`.
    pub fn find_temporal(&self, test: &dyn Fn(&Temporal) -> bool) -> Option<&Temporal> {
        match &self.op {
            Op::Temporal(temporal) if test(temporal) => Some(temporal),
            _ if self.has_temporal => {
                self.operands.iter().find_map(|operand| operand.find_temporal(test))
            }
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    State,
    Input,
    Frozen,
}

#[derive(Debug)]
pub struct Declaration {
    pub role: Role,
    pub name: Arc<Expr>,
    /// The index ranges of an array, outermost first.
    pub dimensions: Vec<Arc<Expr>>,
    pub is_process: bool,
    /// The type, or the module.
    pub of: Arc<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Restriction {
    Init,
    Trans,
    Invar,
    Fairness,
}

#[derive(Debug)]
pub struct Property {
    /// `None` for a formula that is given without a keyword.
    pub keyword: Option<(Kind, Span)>,
    pub name: Option<Arc<Expr>>,
    pub formula: Arc<Expr>,
    /// The instance after `IN`.
    pub context: Option<Arc<Expr>>,
}

/// `COMPUTE MIN [from, to]`, or `MAX`.
#[derive(Debug)]
pub struct Computation {
    pub is_max: bool,
    pub name: Option<Arc<Expr>>,
    pub from: Arc<Expr>,
    pub to: Arc<Expr>,
    /// The instance after `IN`.
    pub context: Option<Arc<Expr>>,
    /// From its keyword to its closing bracket.
    pub span: Span,
}

/// One entry of a section.
#[derive(Debug)]
pub enum Item {
    Declaration(Declaration),
    Definition(Arc<Expr>, Arc<Expr>),
    Assignment(Arc<Expr>, Arc<Expr>),
    Constants(Vec<Arc<Expr>>),
    Constraint(Restriction, Arc<Expr>),
    Compassion(Arc<Expr>, Arc<Expr>),
    Property(Property),
    Computation(Computation),
    /// `ISA module`
    Inclusion(String, Span),
    /// The keyword of a `PSLSPEC`.
    Unchecked(Span),
}

#[derive(Debug)]
pub struct Module {
    pub name: String,
    pub span: Span,
    pub parameters: Vec<(String, Span)>,
    pub items: Vec<Arc<Item>>,
}
