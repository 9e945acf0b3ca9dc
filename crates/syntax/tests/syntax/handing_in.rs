use crate::random::{self, NAMES, seeds};
use crate::{file, formula, model, rows};
use std::io::Write;
use std::process::{Command, Stdio};
use unfold_logic::{Ctl, Formula, Model, Node, Quantifier, StateId};
use unfold_syntax::lab_file;

const LOOP: &str = "[[s, [s]]]. [[s, [p]]].";

fn rewritten(text: &str) -> Result<String, String> {
    Ok(lab_file(&model(LOOP), 0, &[formula(text)])?.lines().last().unwrap().to_owned())
}

/// The states that satisfy `formula`, by plain iteration of each fixpoint.
fn satisfying(model: &Model, formula: &Formula) -> Vec<bool> {
    let mut sets = vec![Vec::<bool>::new(); formula.table().len()];
    for (id, node) in formula.table().ctl_subformulas() {
        let is_greatest = matches!(node, Ctl::Globally(..) | Ctl::Release(..) | Ctl::WeakUntil(..));
        let mut set = vec![is_greatest; model.state_count()];
        for _ in 0..=model.state_count() {
            let holds = |state: StateId| {
                let at = |id: unfold_logic::Id| sets[id.index()][state as usize];
                let next = |q, set: &[bool]| {
                    let mut values = model.successors(state).iter().map(|&next| set[next as usize]);
                    if q == Quantifier::All { values.all(|v| v) } else { values.any(|v| v) }
                };
                match node {
                    Ctl::True | Ctl::False => node == Ctl::True,
                    Ctl::Atom(name) => model.is_labelled(state, formula.table().name(name)),
                    Ctl::Not(a) => !at(a),
                    Ctl::And(a, b) => at(a) && at(b),
                    Ctl::Or(a, b) => at(a) || at(b),
                    Ctl::Implies(a, b) => !at(a) || at(b),
                    Ctl::Iff(a, b) => at(a) == at(b),
                    Ctl::Next(q, a) => next(q, &sets[a.index()]),
                    Ctl::Finally(q, a) => at(a) || next(q, &set),
                    Ctl::Globally(q, a) => at(a) && next(q, &set),
                    Ctl::Release(q, a, b) => at(b) && (at(a) || next(q, &set)),
                    Ctl::Until(q, a, b) | Ctl::WeakUntil(q, a, b) => {
                        at(b) || at(a) && next(q, &set)
                    }
                }
            };
            set = model.states().map(holds).collect();
        }
        sets[id.index()] = set;
    }
    sets.swap_remove(formula.root().index())
}

#[test]
fn the_rewritten_formula_is_in_the_fragment_and_means_the_same_also_at_dead_ends() {
    let mut rewritten = 0;
    for mut rng in seeds(1500) {
        let original = random::rows(&mut rng, &["p", "q", "r", "s"]);
        let model = model(&random::tokens(&mut rng, &original, false).concat());
        let depth = rng.u32(1..4);
        let formula = random::formula(&mut rng, &["p", "q"], true, depth);
        let Ok(text) = lab_file(&model, 0, std::slice::from_ref(&formula)) else { continue };
        let lab = file(&text).formulas.remove(0);
        assert_eq!(satisfying(&model, &lab), satisfying(&model, &formula), "{formula}\n{text}");
        assert_ne!(lab.logic(), unfold_logic::Logic::CtlStar);
        assert!(lab.table().iter().all(|(_, node)| match node {
            Node::Not(a) => matches!(lab.table().node(a), Node::Atom(_)),
            _ => matches!(
                node,
                Node::Atom(_)
                    | Node::And(..)
                    | Node::Or(..)
                    | Node::Quantified(..)
                    | Node::Unary(..)
            ),
        }));
        rewritten += 1;
    }
    assert!(rewritten > 1000);
}

#[test]
fn formulas_are_brought_into_the_fragment_where_they_can_be() {
    for (text, lab) in [
        ("ef(and(q, neg(p)))", "ef(and(q, neg(p)))."),
        ("!AG (p -> AF q)", "ef(and(p, eg(neg(q))))."),
        ("and(p, q, r)", "and(and(p, q), r)."),
        ("E[true U q]", "ef(q)."),
        ("A[false R q] & E[p W false]", "and(ag(q), eg(p))."),
        ("AG EX true", "ag(ex(or(p, neg(p))))."),
    ] {
        assert_eq!(rewritten(text).unwrap(), lab);
    }
}

#[test]
fn what_is_outside_the_fragment_is_named() {
    assert!(rewritten("AG (p -> E[p U q])").unwrap_err().starts_with("`E[p U q]` is outside"));
    assert!(rewritten("G F p").unwrap_err().contains("LTL"));
}

#[test]
fn nested_equivalences_do_not_blow_up() {
    let chain = |length: usize| {
        (0..length).map(|at| format!("p{}", at % 3)).collect::<Vec<_>>().join(" <-> ")
    };
    let model = model("[[a, []], [b, []], [c, []]]. [[a, [p0]], [b, [p1, p2]], [c, []]].");
    for length in [4, 5, 11] {
        let lab = formula(&rewritten(&chain(length)).unwrap());
        assert_eq!(satisfying(&model, &lab), satisfying(&model, &formula(&chain(length))));
    }
    assert!(rewritten(&chain(100)).unwrap().len() < 200_000);
    let alternating = format!("{}p{}", "AX (p <-> ".repeat(100), ")".repeat(100));
    assert!(rewritten(&alternating).unwrap_err().contains("would have over"));
}

fn ring_of(names: &[&str]) -> Model {
    let row = |(at, name): (usize, &&str)| {
        (name.to_string(), vec![((at + 1) % names.len()) as u32], vec![name.to_string()])
    };
    Model::from_rows(names.iter().enumerate().map(row))
}

#[test]
fn the_file_reads_back_as_the_same_model() {
    let original = ring_of(NAMES);
    let file = file(&lab_file(&original, 3, &[]).unwrap());
    assert_eq!((rows(&file.model.unwrap()), file.start), (rows(&original), Some(3)));
}

fn swipl(goal: &str, input: &str, locale: &str) -> String {
    let mut child = Command::new("swipl")
        .args(["-q", "-g", goal, "-t", "halt"])
        .env("LC_ALL", locale)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("swipl is installed");
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs swipl"]
fn prolog_reads_every_name_as_itself_operators_included() {
    let operators =
        swipl("setof(O, P^T^current_op(P, T, O), Os), forall(member(O, Os), writeln(O))", "", "C");
    let names: Vec<&str> = operators.lines().chain(NAMES.iter().copied()).collect();
    assert!(names.contains(&"dynamic"));
    let model = ring_of(&names);
    let atoms: Vec<_> = names.iter().map(|name| unfold_logic::quote::quote_atom(name)).collect();
    let formulas: Vec<_> = atoms
        .iter()
        .flat_map(|a| [format!("{a}"), format!("{a} & EF !{a} | {a}")])
        .map(|f| formula(&f))
        .collect();
    let long = formula(&format!("and({})", vec!["p"; 10_000].join(",")));
    let text = lab_file(&model, model.state("dynamic").unwrap(), &[formulas, vec![long]].concat())
        .unwrap();
    // Prints each state's name as code points, once it has found the name in all its places.
    let goal = "prompt(_, ''), read(T), read(L), read(dynamic), ground(T-L), \
        forall(member([S, [N]], T), (atomic(S), memberchk([N, _], T), memberchk([S, [S]], L), \
            read(A), A == S, read(F), F == or(and(S, ef(neg(S))), S), atom_codes(S, C), writeln(C))), \
        read(and(_, _)), read(end_of_file)";
    let codes = |name: &&str| {
        format!("{:?}\n", name.chars().map(u32::from).collect::<Vec<_>>()).replace(' ', "")
    };
    assert_eq!(swipl(goal, &text, "C.UTF-8"), names.iter().map(codes).collect::<String>());
    assert_eq!(swipl(goal, &text, "C").lines().count(), names.len());
}
