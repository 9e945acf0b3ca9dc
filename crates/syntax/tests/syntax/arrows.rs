//! The arrow notation on seeded texts: reading, drawing, indexing and converting.

use crate::rows;
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};
use unfold_logic::{Kripke, Valuation, quote_name};
use unfold_syntax::edit::{Change, plan};
use unfold_syntax::{ArrowFile, Edit, File, FrontEnd, Language, Replaced, convert, listed_model};

const NAMES: [&str; 8] = ["a", "b2", "fair", "check", "half-open", "Åter", "50% -> x", "1"];
const ATOMS: [&str; 4] = ["p", "q", "initial", "a:b"];

/// What a text means, whatever its order.
#[derive(Clone, Debug, Default, PartialEq)]
struct Meaning {
    states: BTreeMap<String, [BTreeSet<String>; 2]>,
    initial: BTreeSet<String>,
}

impl Meaning {
    fn of(file: &dyn FrontEnd) -> Self {
        let contents = file.contents(Replaced::default());
        let model = &file
            .listed()
            .unwrap_or_else(|| panic!("{}\n{:#?}", file.text(), contents.diagnostics));
        let row = |(name, successors, atoms)| (name, [successors, atoms].map(BTreeSet::from_iter));
        let initial = contents.initial.iter().map(|&state| model.name(state).into()).collect();
        Self { states: rows(model).into_iter().map(row).collect(), initial }
    }

    fn state(&mut self, name: &str) -> &mut [BTreeSet<String>; 2] {
        self.states.entry(name.into()).or_default()
    }

    fn edge(&mut self, from: &str, to: &str) {
        self.state(to);
        self.state(from)[0].insert(to.into());
    }
}

fn read(text: &str) -> Box<dyn FrontEnd> {
    listed_model(text.into(), &mut |_| {})
}

/// A text with every kind of statement and comment, and its meaning. Each comment has a `#`.
fn random_text(rng: &mut Rng) -> (String, Meaning) {
    let (mut text, mut meaning, mut first) = (String::new(), Meaning::default(), None);
    for line in 0..rng.usize(1..9) {
        let gap = |rng: &mut Rng| rng.choice(["", " ", " ", "\t", " /* #, -> */ "]).unwrap();
        let some = |rng: &mut Rng, all: &[&'static str], least| {
            Vec::from_iter((0..rng.usize(least..4)).map(|_| *rng.choice(all).unwrap()))
        };
        let list = |rng: &mut Rng, names: &[&str]| {
            let list = Vec::from_iter(names.iter().map(|it| quote_name(it)))
                .join(&format!(",{}", gap(rng)));
            if rng.u8(..4) == 0 { format!("{{{list}}}") } else { list }
        };
        let mut state = rng.choice(NAMES).unwrap();
        match if line == 0 { rng.u8(..6) } else { rng.u8(..9) } {
            0..4 => {
                first.get_or_insert(state);
                if rng.u8(..8) == 0 {
                    text += "-> ";
                    meaning.initial.insert(state.into());
                }
                text += &quote_name(state);
                for links_left in (0..rng.usize(1..4)).rev() {
                    let arrow = rng.choice(["->", "->", "→", "-->", "<->"]).unwrap();
                    let targets = some(rng, &NAMES, 1);
                    let targets = if links_left > 0 { &targets[..1] } else { &targets };
                    let written = if links_left > 0 {
                        quote_name(targets[0]).into()
                    } else {
                        list(rng, targets)
                    };
                    text += &format!("{}{arrow}{}{written}", gap(rng), gap(rng));
                    for target in targets {
                        meaning.edge(state, target);
                        if arrow == "<->" {
                            meaning.edge(target, state);
                        }
                    }
                    state = targets[0];
                }
            }
            4 | 5 => {
                first.get_or_insert(state);
                let atoms = some(rng, &ATOMS, 0);
                text +=
                    &format!("{}{}:{}{}", quote_name(state), gap(rng), gap(rng), list(rng, &atoms));
                meaning.state(state)[1].extend(atoms.iter().map(|&it| it.into()));
            }
            6 => {
                let states = some(rng, &NAMES, 1);
                text +=
                    &format!("{} {}", rng.choice(["->", "initial"]).unwrap(), list(rng, &states));
                for state in states {
                    meaning.state(state);
                    meaning.initial.insert(state.into());
                }
            }
            7 => text += "check EF (p | 'x % y')",
            _ => text += "% # a -> b\ncheck G p",
        }
        text += rng
            .choice(["\n", "\n", "\n\n", " % # x: y\n", " // #\n", " /* #\n z -> z */\n"])
            .unwrap();
    }
    if meaning.initial.is_empty() {
        meaning.initial.extend(first.map(String::from));
    }
    (text, meaning)
}

fn texts(count: u64) -> impl Iterator<Item = (String, Meaning, Rng)> {
    (0..count).map(Rng::with_seed).map(|mut rng| {
        let (text, meaning) = random_text(&mut rng);
        (text, meaning, rng)
    })
}

fn comments(text: &str) -> usize {
    text.matches('#').count()
}

#[test]
fn a_text_means_what_it_was_made_from() {
    for (text, meaning, _) in texts(1500) {
        assert_eq!(
            (Language::of(&text), Meaning::of(&*read(&text))),
            (Language::Arrows, meaning),
            "{text}"
        );
    }
}

#[test]
fn damaged_or_not_the_fast_path_reads_as_the_grammar_does_and_fixes_stay_within_the_text() {
    let scraps = [
        "-", ">", "'", "\"", ",", ":", "{", "}", ";", ".", "%", "/*", "\n", "\r", " ", "é",
        "\u{301}", "\u{200B}", "[", "=",
    ];
    let mut refused = 0;
    for (mut text, _, mut rng) in texts(3000) {
        for _ in 0..rng.u8(..4) {
            let (at, c) = rng.choice(Vec::from_iter(text.char_indices())).unwrap();
            text.replace_range(
                at..at + if rng.bool() { c.len_utf8() } else { 0 },
                rng.choice(scraps).unwrap(),
            );
        }
        let outcome = |file: ArrowFile| {
            let contents = file.contents(Replaced::default());
            (
                file.model().map(|model| rows(model)),
                contents.initial,
                contents.formulas,
                contents.diagnostics,
            )
        };
        let fast = outcome(ArrowFile::read(text.clone(), &mut |_| {}));
        assert_eq!(fast, outcome(ArrowFile::read_by_grammar(text.clone())), "{text:?}");
        for diagnostic in &fast.3 {
            assert!(text.get(diagnostic.span.clone()).is_some(), "{text:?}");
            diagnostic.fix.iter().for_each(|fix| assert_ne!(Edit::apply(&fix.edits, &text), text));
        }
        refused += usize::from(fast.0.is_none());
    }
    assert!((500..2500).contains(&refused), "{refused}");
}

/// A change, and what it should make of `meaning`. `None` if it must be refused.
fn random_change(meaning: &Meaning, rng: &mut Rng) -> (Change, Option<Meaning>) {
    let mut state = || rng.choice(meaning.states.keys()).unwrap().clone();
    let (from, to, mut after) = (state(), state(), meaning.clone());
    let (atom, on, new) =
        (rng.choice(ATOMS).unwrap().to_owned(), rng.bool(), format!("new {}", rng.u32(..)));
    let set = |set: &mut BTreeSet<String>, name: &String, on| {
        _ = if on { set.insert(name.clone()) } else { set.remove(name) }
    };
    let change = match rng.u8(..6) {
        0 => {
            after.state(&new);
            Change::AddState { name: new }
        }
        kind @ (1 | 2) => {
            let row = after.states.remove(&from).unwrap();
            after.states.extend((kind == 1).then(|| (new.clone(), row)));
            for names in
                after.states.values_mut().map(|row| &mut row[0]).chain([&mut after.initial])
            {
                if names.remove(&from) && kind == 1 {
                    names.insert(new.clone());
                }
            }
            if kind == 1 {
                Change::RenameState { from, to: new }
            } else {
                Change::DeleteState { name: from }
            }
        }
        3 => {
            set(&mut after.state(&from)[0], &to, on);
            if on { Change::AddEdge { from, to } } else { Change::RemoveEdge { from, to } }
        }
        4 => {
            set(&mut after.state(&from)[1], &atom, on);
            Change::SetAtom { state: from, atom, on }
        }
        _ => {
            set(&mut after.initial, &from, on);
            let is_left_without = after.initial.is_empty();
            return (
                Change::SetInitial { state: from, on },
                Some(after).filter(|_| !is_left_without),
            );
        }
    };
    (change, Some(after))
}

#[test]
fn drawing_changes_just_what_is_asked_and_keeps_every_comment() {
    for (mut text, mut meaning, mut rng) in texts(700) {
        for _ in 0..5 {
            let (change, expected) = random_change(&meaning, &mut rng);
            let edits = plan(&text, &change);
            assert_eq!(edits.is_ok(), expected.is_some(), "{change:?} in\n{text}");
            let (Ok(edits), Some(mut expected)) = (edits, expected) else { continue };
            let after = Edit::apply(&edits, &text);
            assert_eq!(comments(&after), comments(&text), "{change:?} in\n{text}\ngives\n{after}");
            if expected.states.is_empty() {
                break;
            }
            meaning = Meaning::of(&*read(&after));
            // When the last initial state is deleted, the first one named takes its place.
            if expected.initial.is_empty() {
                expected.initial.clone_from(&meaning.initial);
            }
            assert_eq!(meaning, expected, "{change:?} in\n{text}\ngives\n{after}");
            text = after;
        }
    }
}

#[test]
fn drawing_from_nothing_writes_what_a_person_would() {
    let changes = [
        Change::AddState { name: "a".into() },
        Change::AddState { name: "b".into() },
        Change::AddEdge { from: "a".into(), to: "b".into() },
        Change::AddEdge { from: "b".into(), to: "a".into() },
        Change::AddEdge { from: "b".into(), to: "b".into() },
        Change::SetAtom { state: "b".into(), atom: "p".into(), on: true },
        Change::SetInitial { state: "b".into(), on: true },
    ];
    let draw = |text: String, change| Edit::apply(&plan(&text, change).unwrap(), &text);
    assert_eq!(changes.iter().fold(String::new(), draw), "-> a, b\na -> b\nb -> a, b\nb: p");
    let rename = Change::RenameState { from: "a".into(), to: "c".into() };
    assert_eq!(draw("a -> a\nfair !a".into(), &rename), "c -> c\nfair !c");
    assert_eq!(draw("a -> a\na: a\nfair !a".into(), &rename), "c -> c\nc: a\nfair !a");
}

#[test]
fn a_file_without_its_formulas_is_the_same_model() {
    for (text, meaning, _) in texts(1000) {
        let (file, formulas) =
            (File::new(&*text), |text: &str| read(text).contents(Replaced::default()).formulas);
        assert!(formulas(file.model()).is_empty(), "{text}");
        assert_eq!(Meaning::of(&*read(file.model())), meaning, "{text}");
        let listed = (0..file.formula_count())
            .map(|at| read(&text).read_formula(file.formula(at)).value.unwrap().0);
        assert_eq!(Vec::from_iter(listed), formulas(&text), "{text}");
    }
    let file =
        File::new("% A door\ncheck p\na -> a\n% Why\ncheck q % so\na: p\n\n% Last\ncheck r\n");
    assert_eq!(&**file.model(), "% A door\na -> a\na: p");
    assert_eq!([0, 1, 2].map(|number| file.caption(number)), ["", "Why", "Last"]);
}

fn converted(text: &str, language: Language) -> unfold_syntax::Conversion {
    let file = read(text);
    let (model, contents) = (&file.listed().unwrap(), file.contents(Replaced::default()));
    let kripke = Kripke::new(model.clone(), &contents.initial, Valuation::of_labels(model, []));
    convert(&*file, &kripke.with_fairness(contents.fairness), &[], language)
}

#[test]
fn converting_there_and_back_keeps_the_model_the_formulas_and_the_comments() {
    for (text, mut meaning, _) in texts(700) {
        let lab = converted(&text, Language::Lab);
        let arrows = converted(&lab.text, Language::Arrows);
        assert_eq!(
            (lab.losses.len(), arrows.losses.len()),
            (usize::from(meaning.initial.len() > 1), 0)
        );
        for (after, language) in [(lab.text, Language::Lab), (arrows.text, Language::Arrows)] {
            let found = Meaning::of(&*read(&after));
            meaning.initial.retain(|state| found.initial.contains(state));
            assert_eq!(
                (Language::of(&after), &found, comments(&after)),
                (language, &meaning, comments(&text)),
                "{text}\n{after}"
            );
            let formulas = |text: &str| read(text).contents(Replaced::default()).formulas;
            assert_eq!(formulas(&after), formulas(&text), "{after}");
        }
    }
}

#[test]
fn a_conversion_keeps_comments_by_their_states_and_says_what_it_loses() {
    let lab = "Lab 3\n[[a, [b]], % first\n % second\n [b, [a]]].\n[[a, []], [b, [p]]].\nb.\n% Why\nef(a).\n";
    let arrows = converted(lab, Language::Arrows);
    assert_eq!(
        arrows.text,
        "% Lab 3\n-> b\na -> b  % first\n% second\nb -> a\n\nb: p\n% Why\ncheck ef(a)\n"
    );
    assert_eq!(
        arrows.losses,
        ["In a formula, `a` was false everywhere. In arrows it is true at the state `a`."]
    );
    let lab = converted("a <-> b\nfair b\ncheck AF b", Language::Lab);
    assert_eq!(
        lab.text,
        "[[a, [b]],\n [b, [a]]].\n\n[[a, []],\n [b, [b]]].\n% fair b\n\na.\nAF b.\n"
    );
    assert!(lab.losses.len() == 1 && lab.losses[0].contains("no fairness constraints"));
}
