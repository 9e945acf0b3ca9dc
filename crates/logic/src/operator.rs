//! The one table of operators. The reader, the printers, the page's help and the editor's colours
//! and completions are all made from it.
//!
//! To add an operator, add its variant. The compiler then asks for its row here, and for its
//! meaning in each engine.

/// A path quantifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    /// `A`: on every path.
    All,
    /// `E`: on some path.
    Exists,
}

/// A temporal operator with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    /// `X φ`: φ at the next position.
    Next,
    /// `F φ`: φ now or later.
    Finally,
    /// `G φ`: φ from now on.
    Globally,
    /// `Y φ`: there is a previous position, and φ there.
    Previously,
    /// `Z φ`: φ at the previous position, if there is one.
    WeakPreviously,
    /// `O φ`: φ now or earlier.
    Once,
    /// `H φ`: φ from the first position until now.
    Historically,
}

/// A temporal operator with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    /// `φ U ψ`: ψ now or later, and φ at every position before that.
    Until,
    /// `φ W ψ`: `φ U ψ`, or φ for ever.
    WeakUntil,
    /// `φ R ψ`: `¬(¬φ U ¬ψ)`.
    Release,
    /// `φ S ψ`: ψ now or earlier, and φ at every position after that.
    Since,
    /// `φ T ψ`: `¬(¬φ S ¬ψ)`.
    Trigger,
}

/// Whatever a formula is built with, other than an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// `⊤`
    True,
    /// `⊥`
    False,
    /// `¬`
    Not,
    /// `∧`
    And,
    /// `∨`
    Or,
    /// `→`
    Implies,
    /// `↔`
    Iff,
    /// `A` or `E`.
    Quantifier(Quantifier),
    /// A temporal operator with one operand.
    Unary(Unary),
    /// A temporal operator with two operands.
    Binary(Binary),
}

/// How tightly an operator binds, loosest first. Each level is named after one of its operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// `↔`
    Iff,
    /// `→`
    Implies,
    /// `∨`
    Or,
    /// `∧`
    And,
    /// The binary operators about the future.
    Until,
    /// The binary operators about the past.
    Since,
    /// Every operator with fewer than two operands.
    Prefix,
}

/// Where an operator stands among its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// It has none.
    Constant,
    /// Before its one operand.
    Prefix,
    /// Between two, and `a ∘ b ∘ c` is `(a ∘ b) ∘ c`.
    InfixLeft(Precedence),
    /// Between two, and `a ∘ b ∘ c` is `a ∘ (b ∘ c)`.
    InfixRight(Precedence),
}

/// The direction in which a temporal operator looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tense {
    /// CTL has these operators, each under a quantifier.
    Future,
    /// Only LTL has these.
    Past,
}

/// What the table says of one operator.
#[derive(Debug)]
pub struct Row {
    /// Its name in English.
    pub name: &'static str,
    /// Its spelling in mathematical notation.
    pub symbol: &'static str,
    /// Its spelling in ASCII.
    pub ascii: &'static str,
    /// Further spellings that are read. The commonest come first.
    pub aliases: &'static [&'static str],
    /// Its names as a Prolog term; the first is printed. A temporal operator's term name follows
    /// its quantifier's, as in `ag`.
    pub terms: &'static [&'static str],
    /// Where it stands, and how tightly it binds.
    pub fixity: Fixity,
    /// `None` unless it is a temporal operator.
    pub tense: Option<Tense>,
}

/// Signs that turn a future operator before them into its mirror image: `F⁻¹` is `O`.
pub const INVERSE_SIGNS: [&str; 3] = ["⁻¹", "^-1", "^{-1}"];

/// Makes [`Operator::ALL`] and [`Operator::row`] from one list. The latter is a `match`, so a
/// missing row does not compile.
macro_rules! table {
    ($($variant:ident $(($inner:path))? =>
        $name:literal, $symbol:literal, $ascii:literal, $aliases:expr, $terms:expr,
        $fixity:expr, $tense:expr;)*) => {
        impl Operator {
            /// Every operator, in the order of the table.
            pub const ALL: &[Self] = &[$(Self::$variant $(($inner))?),*];

            /// What the table says of it.
            pub const fn row(self) -> &'static Row {
                use Fixity::{Constant, InfixLeft, InfixRight, Prefix};
                use Precedence::{And, Iff, Implies, Or, Since, Until};
                use Tense::{Future, Past};
                match self {
                    $(Self::$variant $(($inner))? => &Row {
                        name: $name,
                        symbol: $symbol,
                        ascii: $ascii,
                        aliases: &$aliases,
                        terms: &$terms,
                        fixity: $fixity,
                        tense: $tense,
                    }),*
                }
            }
        }
    };
}

// The columns are those of `Row`: name, symbol, ASCII, aliases, terms, fixity, tense.
table! {
    True => "true", "⊤", "TRUE", ["True"], ["true"], Constant, None;
    False => "false", "⊥", "FALSE", ["False"], ["false"], Constant, None;
    Not => "not", "¬", "!", ["~", "\\+", "∼"], ["neg", "not"], Prefix, None;
    And => "and", "∧", "&", ["&&", "/\\"], ["and"], InfixLeft(And), None;
    Or => "or", "∨", "|", ["||", "\\/"], ["or"], InfixLeft(Or), None;
    Implies => "implies", "→", "->", ["=>", "⇒", "⟶", "⟹", "–>", "−>"], ["imp"], InfixRight(Implies), None;
    Iff => "if and only if", "↔", "<->", ["<=>", "⇔", "⟷", "⟺"], ["iff"], InfixLeft(Iff), None;

    Quantifier(Quantifier::All) => "on every path", "A", "A", ["∀"], ["a"], Prefix, None;
    Quantifier(Quantifier::Exists) => "on some path", "E", "E", ["∃"], ["e"], Prefix, None;

    Unary(Unary::Next) => "next", "X", "X", ["○", "◯"], ["x"], Prefix, Some(Future);
    Unary(Unary::Finally) => "eventually", "F", "F", ["◇", "<>", "◊", "♢", "⋄"], ["f"], Prefix, Some(Future);
    Unary(Unary::Globally) => "always", "G", "G", ["□", "[]", "◻", "☐"], ["g"], Prefix, Some(Future);
    Binary(Binary::Until) => "until", "U", "U", [], ["u"], InfixRight(Until), Some(Future);
    Binary(Binary::WeakUntil) => "weak until", "W", "W", [], ["w"], InfixRight(Until), Some(Future);
    Binary(Binary::Release) => "release", "R", "R", ["V"], ["r"], InfixRight(Until), Some(Future);

    Unary(Unary::Previously) => "previously", "Y", "Y", ["●", "⊙", "⊖"], [], Prefix, Some(Past);
    Unary(Unary::WeakPreviously) => "weak previously", "Z", "Z", [], [], Prefix, Some(Past);
    Unary(Unary::Once) => "once", "O", "O", ["◆", "⟐"], [], Prefix, Some(Past);
    Unary(Unary::Historically) => "historically", "H", "H", ["■", "⊡", "⊟"], [], Prefix, Some(Past);
    Binary(Binary::Since) => "since", "S", "S", [], [], InfixRight(Since), Some(Past);
    Binary(Binary::Trigger) => "trigger", "T", "T", [], [], InfixRight(Since), Some(Past);
}

impl Operator {
    /// Every spelling that is read as this operator, other than its names as a term. The symbol
    /// and the ASCII spelling come first.
    pub fn spellings(self) -> impl Iterator<Item = &'static str> {
        let row = self.row();
        let ascii = (row.ascii != row.symbol).then_some(row.ascii);
        [row.symbol].into_iter().chain(ascii).chain(row.aliases.iter().copied())
    }

    /// The operator with this among its [`Operator::spellings`].
    pub fn spelled(text: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|operator| operator.spellings().any(|spelling| spelling == text))
    }

    /// How tightly it binds when it is not written as a term.
    pub fn precedence(self) -> Precedence {
        match self.row().fixity {
            Fixity::Constant | Fixity::Prefix => Precedence::Prefix,
            Fixity::InfixLeft(precedence) | Fixity::InfixRight(precedence) => precedence,
        }
    }

    /// The number of its operands.
    pub fn arity(self) -> usize {
        match self.row().fixity {
            Fixity::Constant => 0,
            Fixity::Prefix => 1,
            Fixity::InfixLeft(_) | Fixity::InfixRight(_) => 2,
        }
    }

    /// Whether `a ∘ b ∘ c` is `(a ∘ b) ∘ c`.
    pub fn groups_left(self) -> bool {
        matches!(self.row().fixity, Fixity::InfixLeft(_))
    }

    /// Whether it looks at earlier positions.
    pub fn is_past(self) -> bool {
        self.row().tense == Some(Tense::Past)
    }
}

/// What a term's name stands for: a connective such as `neg`, or a quantifier with a temporal
/// operator, such as `ag`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Functor {
    /// `None` for a connective.
    pub quantifier: Option<Quantifier>,
    /// It has at least one operand.
    pub operator: Operator,
}

impl Functor {
    /// Every functor, in the order of the table.
    pub fn all() -> impl Iterator<Item = Self> {
        Operator::ALL.iter().flat_map(|&operator| {
            let quantifiers: &[_] = match operator {
                _ if operator.arity() == 0 || operator.row().terms.is_empty() => &[],
                Operator::Quantifier(_) => &[],
                _ if operator.row().tense.is_none() => &[None],
                _ => &[Some(Quantifier::All), Some(Quantifier::Exists)],
            };
            quantifiers.iter().map(move |&quantifier| Self { quantifier, operator })
        })
    }

    /// The functor with this among its [`Functor::names`].
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|functor| {
            let rest = name.strip_prefix(functor.prefix());
            rest.is_some_and(|rest| functor.operator.row().terms.contains(&rest))
        })
    }

    /// Its names; the first is printed.
    pub fn names(self) -> impl Iterator<Item = String> {
        self.operator.row().terms.iter().map(move |name| format!("{}{name}", self.prefix()))
    }

    fn prefix(self) -> &'static str {
        self.quantifier.map_or("", |quantifier| Operator::Quantifier(quantifier).row().terms[0])
    }
}

impl Quantifier {
    /// `¬A ψ` is `E ¬ψ`.
    pub fn dual(self) -> Self {
        match self {
            Self::All => Self::Exists,
            Self::Exists => Self::All,
        }
    }

    /// `A` or `E`.
    pub fn letter(self) -> &'static str {
        Operator::Quantifier(self).row().symbol
    }
}

impl Unary {
    /// The operator that a negation turns this one into on its way inwards: `¬F φ` is `G ¬φ`.
    pub fn dual(self) -> Self {
        match self {
            Self::Next => Self::Next,
            Self::Finally => Self::Globally,
            Self::Globally => Self::Finally,
            Self::Previously => Self::WeakPreviously,
            Self::WeakPreviously => Self::Previously,
            Self::Once => Self::Historically,
            Self::Historically => Self::Once,
        }
    }

    /// What one of the [`INVERSE_SIGNS`] makes of it; `None` if it looks back already.
    pub fn inverse(self) -> Option<Self> {
        match self {
            Self::Next => Some(Self::Previously),
            Self::Finally => Some(Self::Once),
            Self::Globally => Some(Self::Historically),
            Self::Previously | Self::WeakPreviously | Self::Once | Self::Historically => None,
        }
    }

    /// Its capital letter.
    pub fn letter(self) -> &'static str {
        Operator::Unary(self).row().symbol
    }

    /// Whether it looks at earlier positions.
    pub fn is_past(self) -> bool {
        Operator::Unary(self).is_past()
    }
}

impl Binary {
    /// As [`Unary::dual`]: `¬(φ U ψ)` is `¬φ R ¬ψ`. The dual of `W` is not among the operators.
    pub fn dual(self) -> Option<Self> {
        match self {
            Self::Until => Some(Self::Release),
            Self::Release => Some(Self::Until),
            Self::Since => Some(Self::Trigger),
            Self::Trigger => Some(Self::Since),
            Self::WeakUntil => None,
        }
    }

    /// Its capital letter.
    pub fn letter(self) -> &'static str {
        Operator::Binary(self).row().symbol
    }

    /// Whether it looks at earlier positions.
    pub fn is_past(self) -> bool {
        Operator::Binary(self).is_past()
    }
}
