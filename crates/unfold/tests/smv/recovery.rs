//! Each syntax error is reported once, whatever others a file has.

use fastrand::Rng;
use unfold::{Document, Edit};
use unfold_syntax::smv::tokens;

const PROGRAM: &str = "MODULE worker(turn, me)
VAR
  at : {idle, wait, busy};
  tries : 0..3;
  seen : array 0..1 of boolean;
DEFINE
  mine := turn = me;
  tired := tries = 3 & at = wait;
ASSIGN
  init(at) := idle;
  next(at) := case
    at = idle : {idle, wait};
    at = wait & mine : case
      tired : idle;
      seen[0] & seen[1] : wait;
      TRUE : busy;
    esac;
    at = busy : idle;
    TRUE : at;
  esac;
  init(tries) := 0;
  next(tries) := (tries + 1) mod 4;
TRANS case
    mine & tired : next(seen[0]);
    TRUE : next(seen[1]) = seen[0];
  esac
FAIRNESS (at = idle)
MODULE main
VAR
  turn : 0..1;
  a : worker(turn, 0);
  b : worker(turn, 1);
ASSIGN
  next(turn) := case
    a.at = busy : 1;
    TRUE : (turn + 1) mod 2;
  esac;
  init(turn) := 0;
SPEC AG (a.at = busy -> AF a.at = idle)
LTLSPEC G (a.tired & b.tired -> F a.at = idle)
";

/// What is written, and what is typed for it.
const SLIPS: [(&str, &str); 10] = [
    (";", ""),
    (" = ", " == "),
    (" & ", " && "),
    (" & ", " & & "),
    (" mod ", " % "),
    (":=", "="),
    (")", ""),
    ("[0]", "[]"),
    (";", "; // a case; or two"),
    ("ASSIGN", "ASIGN"),
];

fn error_lines(text: &str) -> Vec<usize> {
    let document = Document::read(text);
    let errors = document.problems().iter().filter(|problem| problem.diagnostic.is_error());
    errors.map(|problem| problem.line).collect()
}

/// Each line that one slip spoils, by its number from 0, if the error is placed on that line.
fn spoilt_lines() -> Vec<(usize, String)> {
    let mut all = Vec::new();
    for (number, line) in PROGRAM.lines().enumerate() {
        for (right, wrong) in SLIPS.into_iter().filter(|(right, _)| line.contains(right)) {
            let spoilt = (number, line.replacen(right, wrong, 1));
            let lines = error_lines(&program_with(&[&spoilt]));
            assert_eq!(lines.len(), 1, "{spoilt:?}: {lines:?}");
            all.extend((lines[0] == number + 1).then_some(spoilt));
        }
    }
    all
}

fn program_with(spoilt: &[&(usize, String)]) -> String {
    let mut lines = Vec::from_iter(PROGRAM.lines());
    spoilt.iter().for_each(|(number, line)| lines[*number] = line);
    lines.join("\n")
}

#[test]
fn slips_on_several_lines_give_one_error_each() {
    assert_eq!(error_lines(PROGRAM), [0; 0]);
    let all = spoilt_lines();
    assert!(all.len() > 70, "{}", all.len());
    for seed in 0..1000 {
        let mut chosen = Rng::with_seed(seed).choose_multiple(all.iter(), 6);
        chosen.sort();
        // After a missing `;`, a spoilt line may as well be the rest of the line before.
        chosen.dedup_by(|next, spoilt| next.0 <= spoilt.0 + 1);
        let text = program_with(&chosen);
        assert_eq!(error_lines(&text), Vec::from_iter(chosen.iter().map(|it| it.0 + 1)), "{text}");
    }
}

#[test]
fn a_missing_esac_is_put_back_where_it_was() {
    for (at, line) in PROGRAM.match_indices("esac;\n") {
        let start = PROGRAM[..at].rfind('\n').unwrap() + 1;
        let text = format!("{}{}", &PROGRAM[..start], &PROGRAM[at + line.len()..]);
        let document = Document::read(&text);
        let [problem] = document.problems() else { panic!("{:#?}", document.problems()) };
        assert_eq!(Edit::apply(&problem.diagnostic.fix.as_ref().unwrap().edits, &text), PROGRAM);
    }
}

#[test]
fn any_jumble_of_tokens_gets_errors_with_places_and_repairs_that_fit() {
    let words = Vec::from_iter(tokens(PROGRAM));
    let strays =
        ["", "case", "esac", ";", "é", "/*", "*/", "//", "\r", "[", "]", "\"", "INIT", "%"];
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let mut places = rng.choose_multiple(words[2..].iter().cloned(), 1 + seed as usize % 9);
        places.sort_by_key(|span| span.start);
        let edits = places.into_iter().map(|span| {
            let other = &PROGRAM[rng.choice(&words).unwrap().clone()];
            Edit { span, text: if rng.bool() { other } else { rng.choice(strays).unwrap() }.into() }
        });
        let text = Edit::apply(&Vec::from_iter(edits), PROGRAM);
        let file = unfold_smv::SmvFile::read(text.clone());
        for found in unfold_syntax::FrontEnd::contents(&file, Default::default()).diagnostics {
            assert!(text.get(found.span.clone()).is_some(), "{found:?}");
            found.fix.inspect(|fix| drop(Edit::apply(&fix.edits, &text)));
        }
        for at in (seed as usize % 97..text.len()).step_by(97) {
            let found = unfold_syntax::FrontEnd::look_up(&file, None, at);
            assert!(found.and_then(|it| it.declared).is_none_or(|span| text.get(span).is_some()));
        }
    }
}

#[test]
fn a_long_file_with_mistakes_everywhere_gets_the_first_of_them() {
    let text = format!("MODULE main VAR x : 0..1; DEFINE {}", "d := x == 1; ".repeat(20_000));
    assert_eq!(error_lines(&text).len(), unfold_syntax::limits::DIAGNOSTICS);
    // These follow from the first, so they are never reported and never fill the report.
    let text = format!("MODULE main VAR s : {{INIT}}; DEFINE {}", "d := s = INIT; ".repeat(20_000));
    assert_eq!(error_lines(&text), [1]);
}
