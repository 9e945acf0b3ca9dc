//! The readers against a recursive grammar of the whole language.

use crate::random::{self, NAMES, mutate, seeds};
use pest::{Parser, iterators::Pair};
use unfold_logic::Notation;
use unfold_syntax::read_formula;

#[derive(pest_derive::Parser)]
#[grammar = "src/grammar.pest"]
#[grammar = "tests/syntax/reference.pest"]
struct Reference;

/// The formula with brackets around every operand, so that precedence has no say.
fn bracketed(pair: Pair<Rule>) -> String {
    let (rule, text) = (pair.as_rule(), pair.as_str());
    let parts: Vec<String> = pair.into_inner().map(bracketed).collect();
    match &parts[..] {
        [] => text.into(),
        [only] => only.clone(),
        [first, rest @ ..] if rule != Rule::unary => rest
            .chunks(2)
            .fold(first.clone(), |left, rest| format!("({left} {} {})", rest[0], rest[1])),
        _ => format!("({})", parts.join(" ")),
    }
}

#[test]
fn formulas_are_read_as_the_grammar_nests_them() {
    let others = ["(", ")", "]", ",", "p", "&", "|", "->", "<->", "!", "and", "◇"];
    let (mut accepted, mut refused) = (0, 0);
    for mut rng in seeds(1000) {
        let (ctl, notation) =
            (rng.bool(), random::pick(&mut rng, &[Notation::Ascii, Notation::Term]));
        let formula = random::formula(&mut rng, &["p", "q"], ctl, 3);
        let pieces = formula.table().print(formula.root(), notation, usize::MAX).math.0;
        let mut tokens: Vec<String> = pieces.into_iter().map(|piece| piece.text).collect();
        if notation == Notation::Ascii {
            tokens.retain(|token| token != "(" && token != ")");
        }
        if rng.u8(..3) == 0 {
            mutate(&mut rng, &mut tokens, &others);
        }
        let text = tokens.join(" ");
        // The readers take a lone `U` for an atom.
        let reading = read_formula(&text, None).value;
        if reading
            .as_ref()
            .is_some_and(|f| f.table().names().any(|name| name.len() == 1 && name < "a"))
        {
            continue;
        }
        let parsed =
            Reference::parse(Rule::whole_formula, &text).ok().and_then(|mut pairs| pairs.next());
        assert_eq!(
            reading,
            parsed.and_then(|pair| read_formula(&bracketed(pair), None).value),
            "{text}"
        );
        *(if reading.is_some() { &mut accepted } else { &mut refused }) += 1;
    }
    assert!(accepted > 400 && refused > 100, "{accepted} accepted, {refused} refused");
}

#[test]
fn tables_are_refused_exactly_when_the_grammar_refuses_them() {
    let mut refused = 0;
    for mut rng in seeds(1000) {
        let rows = random::rows(&mut rng, NAMES);
        let mut tokens = random::tokens(&mut rng, &rows, true);
        if rng.u8(..4) > 0 {
            let last = tokens.split_off(tokens.len() - 2);
            mutate(&mut rng, &mut tokens, &["[", "]", ",", "(", ";"]);
            tokens.extend(last);
        }
        let text = tokens.join(" ");
        let reading = crate::tables(&text);
        if Reference::parse(Rule::tables, &text).is_ok() {
            let errors = reading.diagnostics.iter().filter(|d| d.is_error());
            assert!(errors.clone().all(|error| error.message.contains("neither table")), "{text}");
        } else {
            let skips = reading.diagnostics.iter().any(|d| d.message.contains("is skipped"));
            assert!(reading.model.is_none() || skips, "{text}");
            refused += 1;
        }
    }
    assert!(refused > 500);
}
