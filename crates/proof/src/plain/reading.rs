//! A formula in English.
//!
//! English has no scopes, so the wording keeps to two rules. A temporal phrase reaches to the end
//! of the sentence, so it is put last or between "if" and "then", and only where neither can be done
//! in brackets. A negation is moved inwards
//! until it has a word of its own: "never", "no path", "neither".

use super::facts::Literals;
use crate::prose::{LISTED, QUOTED, how_many, path_word, sentence};
use crate::say;
use unfold_logic::Quantifier::{All, Exists};
use unfold_logic::{Binary, Ctl, Formula, Id, Kripke, Math, Node, Style, Subformulas, Unary};

/// The most atoms and operators of a formula that is put into words. It bounds the recursion too.
const READ_SIZE: u64 = 60;

/// The same for a subformula within another sentence.
const CLAUSE_SIZE: u64 = 9;

/// What the formula says, as a sentence, or one for each of several long parts. `None` if it is too long for that to help. Its paths are
/// fair ones if `kripke` has constraints.
pub fn reading(formula: &Formula, kripke: Option<&Kripke>) -> Option<Math> {
    let path = kripke.map_or("path", path_word);
    let reader = Reader { table: formula.table(), path, is_nested: false };
    let read = || {
        let lead =
            if reader.is_state(formula.root()) { say!("") } else { say!("on every ", path, ", ") };
        let (whole, junction) = ((formula.root(), true), reader.junction((formula.root(), true)));
        let long = junction.parts.iter().filter(|&&part| reader.read(part).reach > Reach::Verb);
        let parts = if junction.is_and && long.count() > 1 { junction.parts } else { vec![whole] };
        let mut clauses = parts.into_iter().map(|part| say!(lead, reader.read(part).text));
        let first = sentence(clauses.next().unwrap_or_default());
        clauses.fold(first, |text, next| say!(text, " Also, ", next, "."))
    };
    (formula.size() <= READ_SIZE).then(read)
}

/// That a subformula has this value at a state or step that the sentence has named.
pub fn clause(table: &Subformulas, id: Id, value: bool, path: &str) -> Math {
    match table.sizes()[id.index()] {
        ..=CLAUSE_SIZE => Reader { table, path, is_nested: true }.read((id, value)).text,
        _ => quoted(table, id, value),
    }
}

/// The same, with the subformula in symbols.
fn quoted(table: &Subformulas, id: Id, value: bool) -> Math {
    say!(table.math(id, QUOTED), if value { " holds" } else { " does not hold" })
}

/// That a subformula holds at every state of a path that the sentence has just named.
pub fn throughout(table: &Subformulas, id: Id, path: &str) -> Math {
    let reader = Reader { table, path, is_nested: true };
    let is_short = table.sizes()[id.index()] <= CLAUSE_SIZE;
    let atoms = is_short.then(|| reader.junction((id, true))).filter(|junction| {
        junction.is_and
            && junction
                .parts
                .iter()
                .all(|part| reader.is_atom(part.0) && part.1 == junction.parts[0].1)
    });
    match atoms.map(|Junction { parts, .. }| (parts[0].1, Literals(parts))) {
        Some((false, atoms)) => say!(" without ", atoms.listed(table, false, "or").0),
        Some((true, atoms)) => {
            say!(", with ", atoms.listed(table, true, "and").0, " true throughout")
        }
        None => say!(", and at each of its states, ", clause(table, id, true, path)),
    }
}

/// A subformula, or with `false` its negation.
type Signed = (Id, bool);

/// How far a clause can be taken to reach.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    /// It has one verb.
    Verb,
    /// It joins such clauses, without a comma.
    Joined,
    /// It takes in whatever follows it.
    Open,
}

struct Clause {
    text: Math,
    reach: Reach,
}

impl Clause {
    fn open(text: Math) -> Self {
        Self { text, reach: Reach::Open }
    }

    /// In brackets, if it reaches further than `most`.
    fn within(self, most: Reach) -> Math {
        if self.reach > most { say!("(", self.text, ")") } else { self.text }
    }
}

/// Whether a clause starts with a phrase of time or place, and not with its subject.
fn starts_with_phrase(clause: &Math) -> bool {
    let first = clause
        .0
        .iter()
        .find(|piece| !piece.text.is_empty())
        .filter(|piece| piece.style != Style::Name);
    first.is_some_and(|first| {
        ["at ", "in ", "on ", "from ", "then", "now"]
            .iter()
            .any(|word| first.text.starts_with(word))
    })
}

/// A conjunction or a disjunction, flattened.
struct Junction {
    is_and: bool,
    parts: Vec<Signed>,
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    table: &'a Subformulas,
    /// "path", or "fair path".
    path: &'a str,
    /// Whether an outer operator has moved on from the start.
    is_nested: bool,
}

impl Reader<'_> {
    fn without_negations(self, (mut id, mut sign): Signed) -> Signed {
        while let Node::Not(a) = self.table.node(id) {
            (id, sign) = (a, !sign);
        }
        (id, sign)
    }

    fn sides(self, (id, sign): Signed) -> Option<(bool, [Signed; 2])> {
        match self.table.node(id) {
            Node::And(a, b) => Some((sign, [(a, sign), (b, sign)])),
            Node::Or(a, b) => Some((!sign, [(a, sign), (b, sign)])),
            Node::Implies(a, b) if !sign => Some((true, [(a, true), (b, false)])),
            _ => None,
        }
    }

    /// Anything else is a conjunction of one part.
    fn junction(self, formula: Signed) -> Junction {
        let formula = self.without_negations(formula);
        let is_and = self.sides(formula).is_none_or(|sides| sides.0);
        let (mut parts, mut stack) = (Vec::new(), vec![formula]);
        while let Some(part) = stack.pop().map(|part| self.without_negations(part)) {
            match self.sides(part).filter(|sides| sides.0 == is_and) {
                Some((_, [a, b])) => stack.extend([b, a]),
                None => parts.push(part),
            }
        }
        Junction { is_and, parts }
    }

    fn is_atom(self, id: Id) -> bool {
        matches!(self.table.node(id), Node::Atom(_))
    }

    /// Whether it has no temporal operator outside every quantifier.
    fn is_state(self, id: Id) -> bool {
        match self.table.node(id) {
            Node::Quantified(..) => true,
            node => !node.is_temporal() && node.operands().all(|operand| self.is_state(operand)),
        }
    }

    /// Its outermost operator, if that is one of CTL's on state formulas.
    fn ctl(self, id: Id) -> Option<Ctl> {
        self.table.ctl(id).filter(|ctl| ctl.operands().all(|operand| self.is_state(operand)))
    }

    /// The name of an atom that is not negated.
    fn atom(self, formula: Signed) -> Option<Math> {
        let (id, sign) = self.without_negations(formula);
        (sign && self.is_atom(id)).then(|| self.table.math(id, QUOTED))
    }

    /// For a few atoms that are all negated or all not: how that reads, and how it reads with
    /// "always", if that has one meaning.
    fn plain(self, formula: Signed) -> Option<(Math, Option<Math>)> {
        let Junction { is_and, parts } = self.junction(formula);
        let sign = parts[0].1;
        if parts.len() > LISTED || parts.iter().any(|part| part.1 != sign || !self.is_atom(part.0))
        {
            return None;
        }
        let all = if parts.len() == 2 { "both" } else { "all" };
        let literals = Literals(parts.clone());
        let atoms = |word| literals.listed(self.table, sign, word).0;
        let and = atoms("and");
        Some(match (parts.len(), is_and, sign) {
            (1, _, true) => (say!(and, " holds"), Some(say!(and, " always holds"))),
            (1, _, false) => (say!(and, " does not hold"), Some(say!(and, " never holds"))),
            (_, true, true) => (say!(and, " ", all, " hold"), Some(say!(and, " always hold"))),
            (_, false, true) => (say!(atoms("or"), " holds"), None),
            (_, true, false) => {
                let neither = say!("neither ", atoms("nor"));
                (say!(neither, " holds"), Some(say!(neither, " ever holds")))
            }
            (_, false, false) => {
                (say!(and, " do not ", all, " hold"), Some(say!(and, " never ", all, " hold")))
            }
        })
    }

    fn nested(self) -> Self {
        Self { is_nested: true, ..self }
    }

    /// An operand of a temporal operator, at the end of its clause.
    fn last(self, operand: Signed) -> Math {
        self.nested().read(operand).text
    }

    /// An operand of a temporal operator, before a comma.
    fn inner(self, operand: Signed) -> Math {
        self.nested().read(operand).within(Reach::Joined)
    }

    fn read(self, formula: Signed) -> Clause {
        let formula @ (id, sign) = self.without_negations(formula);
        if let Some((text, _)) = self.plain(formula) {
            return Clause { text, reach: Reach::Verb };
        }
        Clause::open(match self.table.node(id) {
            node @ (Node::True | Node::False) => {
                let truth = if (node == Node::True) == sign { "⊤" } else { "⊥" };
                return Clause {
                    text: Math::default().symbol(truth).operator(" holds"),
                    reach: Reach::Verb,
                };
            }
            Node::Implies(a, b) if sign => self.conditional((a, true), self.read((b, true))),
            Node::Iff(a, b) => {
                let [a, b] = [(a, true), (b, sign)].map(|side| self.read(side).within(Reach::Verb));
                say!(a, " if and only if ", b)
            }
            Node::And(..) | Node::Or(..) | Node::Implies(..) => {
                let Junction { is_and, parts } = self.junction(formula);
                let mut clauses =
                    Vec::from_iter(parts.into_iter().map(|part| (part, self.read(part))));
                clauses.sort_by_key(|(_, clause)| clause.reach);
                return self.joined(is_and, clauses);
            }
            Node::Quantified(..) => self.branching(formula),
            Node::Unary(operator, a) => {
                self.unary(if sign { operator } else { operator.dual() }, (a, sign))
            }
            Node::Binary(operator, a, b) => match operator.dual() {
                _ if sign => self.binary(operator, (a, true), (b, true)),
                Some(dual) => self.binary(dual, (a, false), (b, false)),
                None => self.denied(id),
            },
            Node::Atom(_) | Node::Not(_) => unreachable!("literals have been read"),
        })
    }

    fn denied(self, id: Id) -> Math {
        say!("it is not the case that ", self.read((id, true)).text)
    }

    /// "if …, then …". The "then" ends the condition, unless that has one of its own.
    fn conditional(self, condition: Signed, consequence: Clause) -> Math {
        let condition = self.read(condition);
        let is_word = |word: &str| ["if", "then", "whenever"].contains(&word.trim_end_matches(','));
        let pieces = condition.text.0.iter().filter(|piece| piece.style != Style::Name);
        let has_own = pieces.flat_map(|piece| piece.text.split(' ')).any(is_word);
        let condition = condition.within(if has_own { Reach::Joined } else { Reach::Open });
        say!("if ", condition, ", then ", consequence.text)
    }

    /// The parts of a junction with their clauses, those that reach least first.
    fn joined(self, is_and: bool, mut clauses: Vec<(Signed, Clause)>) -> Clause {
        let ((first, sign), last) = (clauses[0].0, clauses.len() - 1);
        let reach = clauses[last].1.reach;
        // `a ∨ b` is `¬a → b`, which needs no brackets.
        let would_need_brackets = reach == Reach::Joined
            || clauses[..last].iter().any(|(_, clause)| clause.reach > Reach::Verb);
        if last == 0 {
            return clauses.remove(0).1;
        } else if !is_and && (would_need_brackets || reach == Reach::Open && !sign) {
            let rest = self.joined(is_and, clauses.split_off(1));
            return Clause::open(self.conditional((first, !sign), rest));
        }
        let (mut text, joint) =
            if is_and { (say!(""), " and ") } else { (say!("either "), " or ") };
        for (index, (_, clause)) in clauses.into_iter().enumerate() {
            let most = if index == last { Reach::Open } else { Reach::Verb };
            text = say!(text, if index == 0 { "" } else { joint }, clause.within(most));
        }
        Clause { text, reach: reach.max(Reach::Joined) }
    }

    /// The condition and the consequence of an implication, which the lab spells `or(neg(p), q)`.
    fn implication(self, formula: Signed) -> Option<(Signed, Signed)> {
        let (id, sign) = self.without_negations(formula);
        match self.table.node(id) {
            Node::Implies(a, b) if sign => Some(((a, true), (b, true))),
            Node::Or(a, b)
                if sign && self.atom((a, false)).is_some() && self.plain(formula).is_none() =>
            {
                Some(((a, false), (b, true)))
            }
            _ => None,
        }
    }

    /// "whenever a holds, …", for an implication that holds at every step.
    /// Along one path, `AF` says more than that something must come.
    fn whenever(self, formula: Signed, is_on_every_path: bool) -> Option<Math> {
        let (condition, consequence) = self.implication(formula)?;
        let awaited = match (self.table.ctl(consequence.0), self.table.node(consequence.0)) {
            (Some(Ctl::Finally(All, a)), _) if is_on_every_path => self.atom((a, true)),
            (_, Node::Unary(Unary::Finally, a)) => self.atom((a, true)),
            _ => None,
        };
        let must_come = awaited.map(|atom| say!(atom, " must come, then or later"));
        let consequence = must_come.unwrap_or_else(|| self.last(consequence));
        // After a comma, a phrase of time or place could belong to the condition.
        let stop = if starts_with_phrase(&consequence) { ": " } else { ", " };
        Some(say!("whenever ", self.inner(condition), stop, consequence))
    }

    /// "where p holds", or "from which every path …", after "a state".
    fn state_where(self, operand: Signed) -> Math {
        let ctl = self.table.ctl(self.without_negations(operand).0);
        if ctl.is_none_or(|ctl| ctl.quantifier().is_none() || matches!(ctl, Ctl::Next(..))) {
            return say!("where ", self.last(operand));
        }
        let onwards = Self { is_nested: false, ..self }.read(operand).text;
        say!(if starts_with_phrase(&onwards) { "from which, " } else { "from which " }, onwards)
    }

    /// A literal's clause with `phrase` after it, or else any other with `phrase` before it.
    fn at_one_step(self, operand: Signed, phrase: &str) -> Math {
        match self.is_atom(self.without_negations(operand).0) {
            true => say!(self.last(operand), " ", phrase),
            false => say!(phrase, ", ", self.last(operand)),
        }
    }

    fn always(self, formula: Signed) -> Option<Math> {
        self.plain(formula)?.1
    }

    /// A quantifier.
    fn branching(self, (id, sign): Signed) -> Math {
        let from = if self.is_nested { " from there" } else { "" };
        let is_fair = self.path != "path";
        let paths = |q, sign| say!(how_many(q, sign), self.path, from);
        let reaches = |q, sign, goal| say!(paths(q, sign), " reaches a state ", goal);
        match self.ctl(id) {
            Some(Ctl::Next(q, a)) => {
                let is_every = (q == All) == sign;
                let next = if is_fair { "next state with a fair path" } else { "next state" };
                let which = say!(if is_every { "every " } else { "some " }, next);
                let (operand, value) = self.without_negations((a, sign));
                match (self.atom((a, sign)), self.table.node(operand)) {
                    (Some(atom), _) => say!(atom, " holds in ", which),
                    (_, node @ (Node::True | Node::False))
                        if ((node == Node::True) == value) != is_every =>
                    {
                        say!(if is_every { "there is no " } else { "there is a " }, next)
                    }
                    _ => say!("in ", which, ", ", self.last((a, sign))),
                }
            }
            Some(Ctl::Finally(q, a)) => reaches(q, sign, self.state_where((a, true))),
            Some(Ctl::Globally(q, a)) if !sign => {
                reaches(q.dual(), true, self.state_where((a, false)))
            }
            Some(Ctl::Globally(q, a)) => {
                let whenever = || self.whenever((a, true), true).filter(|_| q == All);
                match (self.always((a, true)).or_else(whenever), q) {
                    (Some(always), _) => say!("on ", paths(q, true), ", ", always),
                    (None, All) if is_fair => {
                        say!(
                            "in every state that a fair path",
                            from,
                            " reaches, ",
                            self.last((a, true))
                        )
                    }
                    (None, All) => {
                        say!("in every state that can be reached", from, ", ", self.last((a, true)))
                    }
                    (None, Exists) => {
                        say!(paths(q, true), " passes only states ", self.state_where((a, true)))
                    }
                }
            }
            Some(Ctl::Until(q, a, b)) => say!(
                reaches(q, sign, say!("where ", self.inner((b, true)))),
                ", passing before that only states where ",
                self.last((a, true))
            ),
            Some(Ctl::WeakUntil(q, a, b)) => say!(
                paths(q, sign),
                " passes only states where ",
                self.inner((a, true)),
                ", for ever or until it reaches one where ",
                self.last((b, true))
            ),
            Some(Ctl::Release(q, a, b)) => say!(
                paths(q, sign),
                " passes only states where ",
                self.inner((b, true)),
                ", for ever or up to and including one where ",
                self.last((a, true))
            ),
            _ => match self.table.node(id) {
                Node::Quantified(q, path) => {
                    let paths = paths(if sign { q } else { q.dual() }, true);
                    say!("on ", paths, ", ", self.read((path, sign)).text)
                }
                _ => quoted(self.table, id, sign),
            },
        }
    }

    fn now(self) -> &'static str {
        if self.is_nested { "then" } else { "now" }
    }

    fn onwards(self) -> &'static str {
        if self.is_nested { "from then on, " } else { "" }
    }

    /// The operand of `formula`, if that is `wanted` of something once negations are moved inwards.
    fn under(self, wanted: Unary, formula: Signed) -> Option<Signed> {
        let (id, sign) = self.without_negations(formula);
        let Node::Unary(operator, a) = self.table.node(id) else { return None };
        (wanted == if sign { operator } else { operator.dual() }).then_some((a, sign))
    }

    /// A temporal operator of LTL with one operand.
    fn unary(self, operator: Unary, a: Signed) -> Math {
        let now = self.now();
        match operator {
            Unary::Next => self.at_one_step(a, "at the next step"),
            Unary::Finally => match self.under(Unary::Globally, a) {
                Some(kept) => {
                    let always = self.always(kept);
                    say!(
                        "from some step on, ",
                        always.unwrap_or_else(|| say!("at every step, ", self.last(kept)))
                    )
                }
                None if self.is_nested => {
                    say!("there is a step, then or later, where ", self.last(a))
                }
                None => say!("sooner or later, ", self.last(a)),
            },
            Unary::Globally => {
                match (
                    self.under(Unary::Finally, a),
                    self.always(a).or_else(|| self.whenever(a, false)),
                ) {
                    (Some(goal), _) => say!("at infinitely many steps, ", self.last(goal)),
                    (None, Some(always)) => say!(self.onwards(), always),
                    (None, None) => say!(self.onwards(), "at every step, ", self.last(a)),
                }
            }
            Unary::Previously => match self.atom(a) {
                Some(atom) => say!(atom, " held at the previous step"),
                None => say!("there is a previous step, at which ", self.last(a)),
            },
            Unary::WeakPreviously => self.at_one_step(a, "at the previous step, if there is one"),
            Unary::Once => match self.atom(a) {
                Some(atom) => say!(atom, " holds ", now, " or has held earlier"),
                None => say!("there is a step, ", now, " or earlier, where ", self.last(a)),
            },
            Unary::Historically => say!(now, " and at every earlier step, ", self.last(a)),
        }
    }

    /// A temporal operator of LTL with two operands.
    fn binary(self, operator: Binary, a: Signed, b: Signed) -> Math {
        let onwards = self.onwards();
        match operator {
            Binary::Until => say!(
                onwards,
                "there comes a step where ",
                self.inner(b),
                ", and at every step before it, ",
                self.last(a)
            ),
            Binary::WeakUntil => say!(
                onwards,
                "at every step before the first where ",
                self.inner(b),
                ", or for ever if none comes, ",
                self.last(a)
            ),
            Binary::Release => say!(
                onwards,
                "at every step up to and including the first where ",
                self.inner(a),
                ", or for ever if none comes, ",
                self.last(b)
            ),
            Binary::Since => say!(
                "there is a step, ",
                self.now(),
                " or earlier, where ",
                self.inner(b),
                ", and at every step since, ",
                self.last(a)
            ),
            Binary::Trigger => say!(
                "at every step back to and including the latest where ",
                self.inner(a),
                ", or back to the start if there is none, ",
                self.last(b)
            ),
        }
    }
}
