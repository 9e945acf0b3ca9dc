//! Runs of random actions, and what must hold after each whatever they are.

use super::{Acting, editing, read};
use crate::{DOOR, try_ask};
use fastrand::Rng;
use unfold::Document;
use unfold_view::Language;
use unfold_view::check::{FindProblems, ShowModel};
use unfold_view::graph::Change;
use unfold_view::page::{Action, Input, State, TextChange, listed_problems, underlined_problems};
use unfold_view::rewrite::{Rewrite, Switch};
use unfold_view::workbook::{Answer, Attempt, Bounds, Entry, File, Task, Workbook};

const RUNS: u64 = 300;
const ACTIONS: usize = 30;

const FILES: [&str; 10] = [
    "",
    "% A fan\n\n-> a\na -> a, b  % stays\nb -> a\nb: p\nfair b\n\n% It warms.\ncheck AF p\n% Mark: Där\ncheck EG !p % no\n",
    "check AG p\na -> b\n% Between\ncheck G F b\nb -> a\n% Switched off: fair a\na: p",
    "% Lab\n[[a, [a, b]],\n [b, [a]]]. % edges\n[[a, []], [b, [p]]].\n\na.\n\n% Can\nef(p). % yes\n/* Must */ af(p).\n% End",
    "[[a,[b]],[b,[b]]].[[a,[q]],[b,[p]]].b.ag(p).ex(q)",
    "[[a, [b]] [b, [b]]].\n[[a, []], [b, [p]]].\na.\nef(p).\n",
    "-- A bit\nMODULE main\nVAR p : boolean; q : boolean;\nASSIGN init(p) := FALSE;\nFAIRNESS p\n-- Comes\nCTLSPEC AF p\nLTLSPEC G q; -- no\n-- CTLSTARSPEC E G F p & EX q\n",
    "MODULE main\nSPEC EF p\nVAR p : boolean; a : cell; b : cell;\nINVARSPEC p\nMODULE cell\nVAR on : boolean;\nJUSTICE on;\nCTLSPEC EF on\n",
    "// A bit\nbit p, q;\nltl f { <> p } // soon\nactive proctype P() { do :: p = !p od }\n// Comes\n// Unfold checks: AG EF p\n",
    DOOR,
];

const FORMULAS: [&str; 20] = [
    "p",
    "AG p",
    "ef(p)",
    "G F p",
    "A G F p | EX p",
    "E[p U q]",
    "",
    " ",
    "AG (",
    "p.",
    "p % why",
    "p -- why",
    "p\nq",
    "'a",
    "/*",
    "CTLSPEC AG p",
    "check p",
    "p; VAR",
    "p. q",
    "å → 😀",
];

const SCRAPS: [&str; 24] = [
    " ",
    "\n",
    "\n\n",
    ",",
    ".",
    "[",
    "]",
    "(",
    "'",
    "%",
    "--",
    "/*",
    "*/",
    "a",
    "å",
    "% note\n",
    "\ncheck EF p\n",
    "\nag(p).\n",
    "\nCTLSPEC EG p\n",
    "\nb -> c\nc -> a\n",
    "\nfair p\n",
    "check",
    "\n% Write: So.\n",
    "\nMODULE m\n",
];

const WORDS: [&str; 7] =
    ["", "Why", " two\nlines ", "*/ %", "Mark: x", "check p", "Switched off: fair a"];

const NAMES: [&str; 5] = ["a", "b", "c", "p", "wide open"];

fn pick(rng: &mut Rng, all: &[&str]) -> String {
    all[rng.usize(..all.len())].into()
}

fn change(rng: &mut Rng, text: String) -> TextChange {
    TextChange {
        text: text.into(),
        input: if rng.bool() { Input::Continued } else { Input::Separate },
    }
}

fn text_change(rng: &mut Rng, text: &str) -> TextChange {
    let boundary = |at: usize| (0..=at).rfind(|&at| text.is_char_boundary(at)).unwrap();
    let from = boundary(rng.usize(..=text.len()));
    let from = if rng.bool() { text[..from].rfind('\n').unwrap_or(text.len()) } else { from };
    let to = boundary(from + [0, 0, 1, 12][rng.usize(..4)]);
    let scrap = if to > from && rng.bool() { String::new() } else { pick(rng, &SCRAPS) };
    change(rng, [&text[..from], &scrap, &text[to..]].concat())
}

fn drawing(rng: &mut Rng) -> Change {
    let (from, to, on) = (pick(rng, &NAMES[..3]), pick(rng, &NAMES), rng.bool());
    match rng.u8(..7) {
        0 => Change::AddState { name: to },
        1 => Change::DeleteState { name: from },
        2 => Change::RenameState { from, to },
        3 => Change::AddEdge { from, to },
        4 => Change::RemoveEdge { from, to },
        5 => Change::SetAtom { state: from, atom: to, on },
        _ => Change::SetInitial { state: from, on },
    }
}

/// One that the worker has a part in, if the page offers any of that kind now.
fn offered(rng: &mut Rng, state: &State) -> Option<Action> {
    let (file, session) = (&state.book.file, &mut state.session());
    let view = try_ask(session, ShowModel(state.subject())).ok()?;
    Some(match rng.u8(..4) {
        0 => Action::Edit(rng.choice(listed_problems(file, &view))?.fix?.1),
        1 => {
            let switch = Switch { printed: rng.choice(view.constraints)?.printed, on: rng.bool() };
            Action::Edit(file.edits_in_text(&try_ask(session, switch).ok()?))
        }
        2 => Action::OpenEmbedded(rng.choice(view.embedded)?),
        _ => {
            let other =
                if file.language() == Language::Lab { Language::Arrows } else { Language::Lab };
            Action::Rewrite(try_ask(session, Rewrite::of(state, other, Vec::new())).ok()?.0.into())
        }
    })
}

fn action(rng: &mut Rng, state: &State) -> Action {
    let (row, page) =
        (rng.usize(..state.book.formulas.len()), rng.usize(..state.book.page_count()));
    let formula = pick(rng, &FORMULAS);
    match rng.u8(..30) {
        0..4 => Action::Text(text_change(rng, state.text())),
        4 => Action::Text(TextChange { text: pick(rng, &FILES).into(), input: Input::PastedOver }),
        5..8 => Action::Formula(change(rng, formula)),
        8 => Action::AddFormula(formula),
        9 => Action::RemoveFormula(row),
        10 => Action::Caption(row, pick(rng, &WORDS)),
        11 => Action::Task(row, Task::ALL[rng.usize(..Task::ALL.len())]),
        12 => Action::Bounds(Bounds { most_states: rng.bool().then_some(3), ..Bounds::default() }),
        13..16 => Action::Draw(vec![drawing(rng)]),
        16 => Action::Start(pick(rng, &NAMES[..2])),
        17 => Action::Attempt { opponent: rng.bool(), attempt: rng.bool().then(Attempt::default) },
        18 => Action::Answer(Answer { holds: Some(rng.bool()), ..Answer::default() }),
        19 => Action::Title(pick(rng, &WORDS)),
        20 => match rng.u8(..4) {
            0 => Action::AddPages(vec![Workbook::from_file(&pick(rng, &FILES))]),
            1 => Action::RemovePage(page),
            2 => Action::MovePageUp(page),
            _ => Action::Turn(page, None),
        },
        21 | 22 => Action::Undo,
        23 => Action::Redo,
        24 => Action::Select(row),
        _ => offered(rng, state).unwrap_or(Action::Select(row)),
    }
}

fn the_list_agrees_with_a_fresh_reading(state: &State) {
    let (file, fresh) = (&state.book.file, File::new(state.text()));
    assert_eq!((file.index(), file.model()), (fresh.index(), fresh.model()));
    if state.book.is_outdated() {
        return assert!(state.verdicts().iter().all(Option::is_none));
    }
    let said = |row: &Entry| (row.text.clone(), row.comment.clone(), row.task);
    let own = state.book.formulas.iter().filter(|row| row.instance.is_none());
    let (mut listed, read) = (Vec::from_iter(own.map(said)), Entry::all_in(&fresh));
    listed.pop_if(|blank| read.is_empty() && *blank == said(&Entry::default()));
    assert_eq!(listed, Vec::from_iter(read.iter().map(said)));
}

/// Whatever is typed as one formula or its caption, it spills into no other, and not into the model.
fn the_other_formulas_stay(action: &Action, before: &Workbook, after: &Workbook) {
    let [mut old, mut new] = [before, after].map(|book| {
        Vec::from_iter(Entry::all_in(&book.file).into_iter().map(|row| (row.text, row.comment)))
    });
    let without = |rows: &mut Vec<_>, row| drop((row < rows.len()).then(|| rows.remove(row)));
    match *action {
        Action::RemoveFormula(row) => without(&mut old, row),
        Action::Caption(row, _) | Action::Task(row, _) => {
            [&mut old, &mut new].into_iter().for_each(|rows| without(rows, row))
        }
        Action::Formula(_) | Action::AddFormula(_) => {
            [&mut old, &mut new].into_iter().for_each(|rows| without(rows, after.selected))
        }
        _ => return,
    }
    let size = |book: &Workbook| unfold::internal::Checker::of(book.model()).size();
    // Stray text may be read otherwise once its neighbour has changed.
    // A quote that is not closed takes in the full stop that a next formula needs before it.
    let is_open = before.formulas.iter().any(|row| row.text.matches('\'').count() % 2 == 1);
    if before.file.index().diagnostics.is_empty() && size(before).is_some() && !is_open {
        assert_eq!((old, size(before)), (new, size(after)));
    }
}

fn it_is_stored_whole(state: &State) {
    let book = &state.book;
    let draft = book.to_draft().unwrap();
    assert_eq!(Workbook::from_draft(&draft).unwrap().to_draft().unwrap(), draft);
    assert_eq!(Workbook::from_link(&book.to_link("").unwrap()).as_ref(), Ok(book));
    let opened = read(&book.to_file()).unwrap().file;
    assert_eq!((opened.text(), opened.index()), (book.file.text(), book.file.index()));
}

/// Tells whether the command line has verdicts for it.
fn the_command_line_means_the_same(state: &State) -> bool {
    // A state that is picked in the page is no part of the file.
    let state = editing(state.text());
    let (file, session) = (&state.book.file, &mut state.session());
    let view = try_ask(session, ShowModel(state.subject())).unwrap();
    let found = try_ask(
        session,
        FindProblems(Vec::from_iter(state.formulas().into_iter().map(String::from))),
    );
    let problems =
        [listed_problems(file, &view), underlined_problems(file, &view, &found.unwrap())].concat();
    assert!(problems.iter().all(|problem| state.text().get(problem.span.clone()).is_some()));

    let document = Document::read(state.text());
    if document.has_errors() {
        let is_told = problems.iter().any(|it| it.is_error) || state.verdicts().contains(&None);
        assert!(is_told, "{:?}", document.problems());
        return false;
    }
    let claims = document.claims().iter();
    let mut expected = Vec::from_iter(claims.filter_map(|claim| Some(claim.check().ok()?.holds())));
    let mut shown = state.clone();
    view.embedded.into_iter().for_each(|it| shown.act(Action::OpenEmbedded(it)));
    // A formula that is still being typed stands in a comment.
    let is_written = |row: usize| {
        file.index()
            .formulas
            .get(row)
            .is_none_or(|it| !state.text()[it.statement.clone()].contains("Unfinished"))
    };
    let verdicts = shown.verdicts().into_iter().enumerate().filter(|it| is_written(it.0));
    let mut verdicts = Vec::from_iter(verdicts.filter_map(|it| it.1));
    if state.language().has_variables() {
        // There the specifications of other modules are listed last.
        [&mut verdicts, &mut expected].into_iter().for_each(|all| all.sort_unstable());
    }
    assert_eq!(verdicts, expected);
    !expected.is_empty()
}

/// Shows the text that an assertion has failed on.
struct Context(String);

impl Drop for Context {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}", self.0);
        }
    }
}

#[test]
fn random_actions_keep_the_file_the_list_and_the_history_in_step() {
    let (mut edits, mut compared) = (0, 0);
    for seed in 0..RUNS {
        let rng = &mut Rng::with_seed(seed);
        let mut state = editing(FILES[seed as usize % FILES.len()]);
        let first = state.book.clone();
        for _ in 0..ACTIONS {
            let (action, before) = (action(rng, &state), state.book.clone());
            let mut context = Context(format!("seed {seed}: {action:?}\non {:?}", state.text()));
            let outcome = state.reduce(action.clone());
            context.0 += &format!("\ngives {:?}", state.text());
            match outcome {
                Ok(()) => the_other_formulas_stay(&action, &before, &state.book),
                Err(_) => assert_eq!(state.book, before),
            }
            the_list_agrees_with_a_fresh_reading(&state);
            it_is_stored_whole(&state);
            if state.book.file != before.file {
                edits += 1;
                compared += usize::from(the_command_line_means_the_same(&state));
            }
        }
        let texts = |book: &Workbook| Vec::from_iter(book.each_page().map(Workbook::to_file));
        let (last, mut steps) = (state.book.clone(), 0);
        while state.can_undo() {
            state.act(Action::Undo);
            steps += 1;
        }
        assert!(
            texts(&state.book) == texts(&first) && state.book.has_same_work(&first),
            "seed {seed}"
        );
        (0..steps).for_each(|_| state.act(Action::Redo));
        assert!(
            texts(&state.book) == texts(&last) && state.book.has_same_work(&last),
            "seed {seed}"
        );
    }
    assert!(edits > 3000 && compared > 500, "{edits} edits, {compared} compared");
}
