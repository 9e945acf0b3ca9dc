use crate::random::{self, NAMES, laid_out, pick, seeds};
use crate::{Rows, model, rows};
use unfold_syntax::Edit;
use unfold_syntax::edit::{Change, plan};

fn changed(text: &str, change: &Change) -> String {
    Edit::apply(&plan(text, change).unwrap(), text)
}

/// What `change` should make of `rows`, unless it should be refused.
fn expected(mut rows: Rows, change: &Change) -> Option<Rows> {
    let find = |rows: &Rows, name: &str| rows.iter().position(|row| row.0 == name);
    let set = |list: &mut Vec<String>, item: &String, on: bool| match on {
        true if !list.contains(item) => list.push(item.clone()),
        true => {}
        false => list.retain(|other| other != item),
    };
    match change {
        Change::AddState { name } if find(&rows, name).is_some() => return None,
        Change::AddState { name } => rows.push((name.clone(), vec![], vec![])),
        Change::RenameState { from, to } if from != to && find(&rows, to).is_some() => return None,
        Change::RenameState { from, to } => {
            find(&rows, from)?;
            let names = rows.iter_mut().flat_map(|row| row.1.iter_mut().chain([&mut row.0]));
            names.filter(|name| *name == from).for_each(|name| name.clone_from(to));
        }
        Change::DeleteState { name } => {
            rows.remove(find(&rows, name)?);
            rows.iter_mut().for_each(|row| set(&mut row.1, name, false));
        }
        Change::AddEdge { from, to } => {
            let row = find(&rows, to).and(find(&rows, from))?;
            set(&mut rows[row].1, to, true);
        }
        Change::RemoveEdge { from, to } => {
            let row = find(&rows, from)?;
            set(&mut rows[row].1, to, false);
        }
        Change::SetAtom { state, atom, on } => {
            let row = find(&rows, state)?;
            set(&mut rows[row].2, atom, *on);
        }
        Change::SetInitial { .. } | Change::SetFair { .. } => return None,
    }
    Some(rows)
}

#[test]
fn every_change_gives_the_model_that_it_should_and_keeps_the_comments() {
    for mut rng in seeds(150) {
        let names = [(); 6].map(|()| pick(&mut rng, NAMES));
        let names: Vec<&str> = NAMES.iter().copied().filter(|name| names.contains(name)).collect();
        let mut current = random::rows(&mut rng, &names);
        let tokens = random::tokens(&mut rng, &current, true);
        let mut text = laid_out(&mut rng, &tokens);
        for _ in 0..10 {
            let [from, to] = [(); 2].map(|()| pick(&mut rng, &names).to_owned());
            let change = match rng.u8(..7) {
                0 => Change::AddState { name: to },
                1 => Change::RenameState { from, to },
                2 => Change::DeleteState { name: to },
                3 => Change::AddEdge { from, to },
                4 => Change::RemoveEdge { from, to },
                _ => Change::SetAtom { state: from, atom: to, on: rng.bool() },
            };
            let Some(next) = expected(current.clone(), &change) else {
                assert!(plan(&text, &change).is_err(), "{change:?}\n{text}");
                continue;
            };
            let after = changed(&text, &change);
            let read = crate::file(&after).model.as_ref().map_or(Vec::new(), rows);
            assert_eq!(read, next, "{change:?}\n{text}\n{after}");
            if !matches!(change, Change::DeleteState { .. }) {
                assert_eq!(
                    after.matches('@').count(),
                    text.matches('@').count(),
                    "{text}\n{after}"
                );
            }
            (current, text) = (next, after);
        }
    }
}

#[test]
fn a_model_drawn_into_empty_tables_is_laid_out_as_the_course_does() {
    let mut text = String::from("% A lamp\n[].\n\n[].");
    for change in [
        Change::AddState { name: "off".into() },
        Change::AddState { name: "On".into() },
        Change::AddEdge { from: "off".into(), to: "On".into() },
        Change::AddEdge { from: "off".into(), to: "off".into() },
        Change::SetAtom { state: "On".into(), atom: "lit".into(), on: true },
    ] {
        text = changed(&text, &change);
    }
    assert_eq!(
        text,
        "% A lamp\n[[off, ['On', off]],\n ['On', []]].\n\n[[off, []],\n ['On', [lit]]]."
    );
}

#[test]
fn rows_come_and_go_without_disturbing_their_neighbours() {
    let text = "[[a, [a, b, c]],\n [b, [c]], % busy\n [c, [b]]].\n[\n  [a, []],\n  [b, []],\n  [c, []] % last\n].";
    let delete = |name: &str| changed(text, &Change::DeleteState { name: name.into() });
    assert_eq!(delete("a"), "[[b, [c]], % busy\n [c, [b]]].\n[\n  [b, []],\n  [c, []] % last\n].");
    assert_eq!(
        delete("b"),
        "[[a, [a, c]],\n % busy\n [c, []]].\n[\n  [a, []],\n  [c, []] % last\n]."
    );
    assert!(
        changed(text, &Change::AddState { name: "d".into() })
            .ends_with("[c, []], % last\n  [d, []]\n].")
    );
}

#[test]
fn a_missing_row_is_added_and_a_negated_label_is_replaced() {
    let text = "[[a, [b]]]. [[b, [neg(p)]]].";
    let text = changed(text, &Change::AddEdge { from: "b".into(), to: "a".into() });
    let text = changed(&text, &Change::SetAtom { state: "b".into(), atom: "p".into(), on: true });
    assert_eq!(rows(&model(&text))[1], ("b".into(), vec!["a".into()], vec!["p".into()]));
}

#[test]
fn broken_text_and_empty_names_are_refused() {
    let add = |text, name: &str| plan(text, &Change::AddState { name: name.into() }).unwrap_err();
    assert!(add("[[a, [a]]. [[a, []]].", "b").contains("`]` is missing"));
    assert!(add("", " ").contains("empty"));
}

#[test]
fn a_table_that_is_emptied_beside_its_title_is_still_a_table() {
    let text = changed("T = [[a, [a]]]. L = [[a, [p]]]", &Change::DeleteState { name: "a".into() });
    let text = changed(&text, &Change::AddState { name: "b".into() });
    assert_eq!(rows(&model(&text)), [("b".into(), vec![], vec![])]);
}

#[test]
fn an_action_is_made_changed_and_kept_in_step_with_the_edges() {
    use unfold_logic::Strength::{Strong, Weak};
    let edges = || vec![("a".into(), "b".into()), ("a".into(), "c".into())];
    let mut text = String::from("a -> b, c\nb -> a\nc -> a\ncheck AF c");
    for (change, line) in [
        (Change::SetFair { edges: edges(), strength: Some(Weak) }, "fair weak a -> b, a -> c"),
        (Change::SetFair { edges: edges(), strength: None }, ""),
        (Change::SetFair { edges: edges(), strength: Some(Weak) }, "fair weak a -> b, a -> c"),
        (Change::SetFair { edges: edges(), strength: Some(Strong) }, "fair strong a -> b, a -> c"),
        (
            Change::RenameState { from: "a".into(), to: "x y".into() },
            "fair strong 'x y' -> b, 'x y' -> c",
        ),
        (Change::RemoveEdge { from: "x y".into(), to: "c".into() }, "fair strong 'x y' -> b"),
        (Change::DeleteState { name: "b".into() }, ""),
    ] {
        text = Edit::apply(&plan(&text, &change).unwrap(), &text);
        assert_eq!(String::from_iter(text.lines().filter(|own| own.starts_with("fair"))), line);
        assert!(text.ends_with("\ncheck AF c"), "{text}");
    }
    let short = "a -> b, c\nfair weak a -> b, c";
    let renamed = plan(short, &Change::RenameState { from: "a".into(), to: "z".into() }).unwrap();
    assert_eq!(Edit::apply(&renamed, short), "z -> b, c\nfair weak z -> b, c");
}
