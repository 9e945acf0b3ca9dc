//! The readers against the table of operators.

use crate::{file, formula};
use unfold_logic::operator::Functor;
use unfold_logic::quote::is_letter;
use unfold_logic::{Node, Operator};

#[test]
fn every_spelling_in_the_table_is_read_as_its_operator() {
    for &operator in Operator::ALL {
        for spelling in operator.spellings() {
            let text = match (operator, operator.arity()) {
                (Operator::Quantifier(_), _) => format!("{spelling} X p"),
                (_, 0) => spelling.to_owned(),
                (_, 1) => format!("{spelling} p"),
                _ => format!("p {spelling} q"),
            };
            let read = formula(&text);
            assert_eq!(read.table().node(read.root()).operator(), Some(operator), "{text}");
        }
    }
}

#[test]
fn every_term_in_the_table_is_read_as_its_operator_under_its_quantifier() {
    for functor in Functor::all() {
        for name in functor.names() {
            let read =
                formula(&format!("{name}({})", ["p", "q"][..functor.operator.arity()].join(", ")));
            let (quantifier, node) = match read.table().node(read.root()) {
                Node::Quantified(quantifier, path) => (Some(quantifier), read.table().node(path)),
                node => (None, node),
            };
            assert_eq!((quantifier, node.operator()), (functor.quantifier, Some(functor.operator)));
        }
    }
}

#[test]
fn every_negation_in_the_table_is_understood_among_labels() {
    for spelling in Operator::Not.spellings().chain(Operator::Not.row().terms.iter().copied()) {
        let found = file(&format!("[[a, [a]]]. [[a, [{spelling}(p)]]].")).diagnostics;
        assert!(found[0].message.ends_with("`p` is false here."), "{spelling}: {found:?}");
    }
}

/// The printer and the grammar take their letters from different libraries.
#[test]
fn a_letter_that_is_printed_without_quotes_is_one_in_the_grammar() {
    let letters = ('\u{80}'..=char::MAX).filter(|&c| is_letter(c));
    assert_eq!(letters.filter(|&c| !pest::unicode::XID_CONTINUE(c)).collect::<String>(), "");
}
