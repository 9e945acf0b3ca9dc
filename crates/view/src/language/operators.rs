//! What the page tells of the language of formulas: its help, completions and colours. All of it is
//! made from the table of operators.

use serde::Serialize;
use unfold::internal::logic::operator::{Functor, INVERSE_SIGNS, Precedence};
use unfold::internal::logic::{Node, Notation, Operator, Subformulas};
use unfold::internal::syntax::other_spellings;

/// One operator in the help.
pub struct HelpRow {
    pub meaning: String,
    /// Examples as Prolog terms.
    pub terms: Vec<String>,
    /// Examples in infix, with a quantifier and without.
    pub infix: Vec<String>,
    /// Other ways to write the operator itself.
    pub signs: Vec<&'static str>,
}

/// The operator on `p` and `q`.
fn example(Functor { quantifier, operator }: Functor, notation: Notation) -> String {
    let mut table = Subformulas::default();
    let operands = [table.atom("p"), table.atom("q")];
    let mut root = table.add(Node::new(operator, &operands[..operator.arity()]));
    if let Some(quantifier) = quantifier {
        root = table.add(Node::Quantified(quantifier, root));
    }
    table.formula(root).spelled(notation)
}

/// The other spellings in ASCII, and the first beyond it: the rest of those look much the same.
fn other_signs(operator: Operator) -> Vec<&'static str> {
    let others = || operator.spellings().filter(move |&sign| sign != operator.row().ascii);
    let symbol = others().find(|sign| !sign.is_ascii());
    symbol.into_iter().chain(others().filter(|sign| sign.is_ascii())).collect()
}

fn help_row(operator: Operator) -> HelpRow {
    let (row, signs) = (operator.row(), other_signs(operator));
    if let Operator::Quantifier(_) = operator {
        let (terms, infix) = (vec![format!("{}…", row.terms[0])], vec![format!("{}…", row.ascii)]);
        return HelpRow { meaning: format!("{} (CTL, CTL*)", row.name), terms, infix, signs };
    }
    let quantified = Functor::all()
        .filter(|functor| functor.operator == operator && functor.quantifier.is_some());
    let forms: Vec<_> = quantified.chain([Functor { quantifier: None, operator }]).collect();
    // A temporal operator is a term only with its quantifier.
    let terms = forms.iter().filter(|functor| functor.quantifier.is_some() || row.tense.is_none());
    HelpRow {
        meaning: format!("{}{}", row.name, if operator.is_past() { " (past)" } else { "" }),
        terms: terms.map(|&functor| example(functor, Notation::Term)).collect(),
        infix: forms.iter().map(|&functor| example(functor, Notation::Ascii)).collect(),
        signs,
    }
}

pub fn help_rows() -> Vec<HelpRow> {
    Operator::ALL.iter().copied().map(help_row).collect()
}

/// The binary operators in ASCII, by levels from the tightest to the loosest.
pub fn precedence_levels() -> Vec<Vec<&'static str>> {
    let mut infix = Operator::ALL.to_vec();
    infix.retain(|operator| operator.precedence() != Precedence::Prefix);
    infix.sort_by_key(|operator| std::cmp::Reverse(operator.precedence()));
    let levels = infix.chunk_by(|a, b| a.precedence() == b.precedence());
    levels.map(|level| level.iter().map(|operator| operator.row().ascii).collect()).collect()
}

/// Something that an editor offers to complete.
#[derive(Debug, PartialEq, Serialize)]
pub struct Completion {
    pub label: String,
    pub kind: &'static str,
    pub detail: String,
}

impl Completion {
    pub(super) fn new(label: &str, kind: &'static str, detail: &str) -> Self {
        Self { label: label.into(), kind, detail: detail.into() }
    }
}

pub(super) fn names(names: &[String], kind: &'static str) -> impl Iterator<Item = Completion> {
    names.iter().map(move |name| Completion::new(name, kind, kind))
}

/// The atoms, the names of terms, and `AG` and the like.
pub fn formula_completions(atoms: &[String]) -> Vec<Completion> {
    let completion = |functor: Functor, label| {
        let quantifier = functor.quantifier.map(|q| Operator::Quantifier(q).row().name);
        let words: Vec<_> = quantifier.into_iter().chain([functor.operator.row().name]).collect();
        Completion { label, kind: "operator", detail: words.join(", ") }
    };
    let terms =
        Functor::all().filter_map(|functor| Some(completion(functor, functor.names().next()?)));
    let prefixes =
        Functor::all().filter(|functor| functor.operator.arity() == 1).filter_map(|functor| {
            Some(completion(
                functor,
                [functor.quantifier?.letter(), functor.operator.row().ascii].concat(),
            ))
        });
    names(atoms, "atom").chain(terms).chain(prefixes).collect()
}

/// The spellings that an editor colours as operators.
#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Vocabulary {
    /// Words that are operators before `(`.
    pub terms: Vec<String>,
    /// Letters of which any word is a run of operators, such as `AGEF`.
    pub prefix_letters: Vec<&'static str>,
    /// Other words.
    pub words: Vec<&'static str>,
    /// Other tools' words, which are operators in any case of letters, but only in a formula.
    pub formula_words: Vec<&'static str>,
    pub signs: Vec<&'static str>,
}

pub fn vocabulary() -> Vocabulary {
    let (words, signs) = other_spellings()
        .partition(|spelling| spelling.starts_with(|c: char| c.is_ascii_alphabetic()));
    let mut vocabulary = Vocabulary {
        terms: Functor::all().flat_map(Functor::names).collect(),
        formula_words: words,
        signs: [signs, INVERSE_SIGNS.to_vec()].concat(),
        ..Vocabulary::default()
    };
    for &operator in Operator::ALL {
        if operator.arity() == 0 {
            vocabulary.words.extend(operator.row().terms);
        }
        // `[]` is left as brackets, since in a model it is the empty list.
        for spelling in operator.spellings().filter(|spelling| !spelling.starts_with('[')) {
            match (spelling.starts_with(char::is_alphabetic), operator.arity()) {
                (true, 1) => vocabulary.prefix_letters.push(spelling),
                (true, _) => vocabulary.words.push(spelling),
                (false, _) => vocabulary.signs.push(spelling),
            }
        }
    }
    vocabulary
}
