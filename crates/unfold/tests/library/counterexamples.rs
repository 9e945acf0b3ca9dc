//! "Give a counterexample", against an evaluator of its own on every short path.

use fastrand::Rng;
use unfold::internal::{Checker, can_be_refuted, refute};
use unfold::marking::Correctness;
use unfold_workbook::{Answer, Visit};

const STATES: usize = 3;

/// The most states of an answer that is judged, and of a counterexample that the oracle knows.
const ANSWER: usize = 4;
const KNOWN: usize = 9;

enum Universal {
    /// An atom, and the value that it must have.
    Is(usize, bool),
    Unary(char, Box<Self>),
    Binary(char, Box<Self>, Box<Self>),
}

/// States, and the place that follows the last. Without one, the path ends.
type Path = (Vec<usize>, Option<usize>);

impl Universal {
    fn random(rng: &mut Rng, depth: u32) -> Self {
        let operand = |rng: &mut Rng| Box::new(Self::random(rng, depth - 1));
        match rng.choice("XFGG&|UWR.".as_bytes()).map(|&sign| sign as char).filter(|_| depth > 0) {
            None | Some('.') => Self::Is(rng.usize(..2), rng.bool()),
            Some(sign @ ('X' | 'F' | 'G')) => Self::Unary(sign, operand(rng)),
            Some(sign) => Self::Binary(sign, operand(rng), operand(rng)),
        }
    }

    /// In CTL, now and then by the dual; or else in LTL.
    fn text(&self, rng: &mut Rng, is_ctl: bool) -> String {
        let (all, is_dual) = (if is_ctl { "A" } else { "" }, is_ctl && rng.bool());
        match self {
            Self::Is(atom, value) => format!("{}p{atom}", if *value { "" } else { "!" }),
            Self::Unary(sign, a) if is_dual => {
                let dual = ['X', 'G', 'F']["XFG".find(*sign).unwrap()];
                format!("!E{dual} !({})", a.text(rng, is_ctl))
            }
            Self::Unary(sign, a) => format!("{all}{sign} ({})", a.text(rng, is_ctl)),
            Self::Binary(sign, a, b) => {
                let (a, b) = (a.text(rng, is_ctl), b.text(rng, is_ctl));
                match sign {
                    'U' if is_dual => format!("!E[!({b}) W (!({a}) & !({b}))]"),
                    'R' if is_dual => format!("!E[!({a}) U !({b})]"),
                    'U' | 'W' | 'R' if is_ctl => format!("A[({a}) {sign} ({b})]"),
                    _ => format!("({a}) {sign} ({b})"),
                }
            }
        }
    }

    /// Past the end of a path, every A formula holds.
    fn holds(&self, labels: &[[bool; 2]], path: &Path, at: usize) -> bool {
        let next = |&at: &usize| if at + 1 < path.0.len() { Some(at + 1) } else { path.1 };
        let ahead = || std::iter::successors(Some(at), next).take(path.0.len() + 1);
        let of = |operand: &Self, at| operand.holds(labels, path, at);
        match self {
            Self::Is(atom, value) => labels[path.0[at]][*atom] == *value,
            Self::Unary('X', a) => next(&at).is_none_or(|at| of(a, at)),
            Self::Unary('F', a) => path.1.is_none() || ahead().any(|at| of(a, at)),
            Self::Unary(_, a) => ahead().all(|at| of(a, at)),
            Self::Binary('&', a, b) => of(a, at) && of(b, at),
            Self::Binary('|', a, b) => of(a, at) || of(b, at),
            Self::Binary('R', a, b) => {
                ahead().find(|&at| of(a, at) || !of(b, at)).is_none_or(|at| of(b, at))
            }
            Self::Binary(sign, a, b) => match ahead().find(|&at| of(b, at) || !of(a, at)) {
                Some(at) => of(b, at),
                None => *sign == 'W' || path.1.is_none(),
            },
        }
    }
}

/// Every path of up to so many states from state 0 or 1, open and with each loop that it can close.
fn paths(successors: &[Vec<usize>], most: usize) -> Vec<Path> {
    let (mut all, mut stack) = (Vec::new(), vec![vec![0], vec![1]]);
    while let Some(states) = stack.pop() {
        let next = &successors[states[states.len() - 1]];
        let loops = (0..states.len()).filter(|&at| next.contains(&states[at])).map(Some);
        all.extend(loops.chain([None]).map(|start| (states.clone(), start)));
        stack.extend(
            next.iter().filter(|_| states.len() < most).map(|&to| [&states[..], &[to]].concat()),
        );
    }
    all
}

fn unrolled((states, start): &Path) -> impl Iterator<Item = usize> {
    states.iter().chain(states[start.unwrap_or(states.len())..].iter().cycle()).copied()
}

#[test]
fn answers_are_right_just_if_they_refute_and_the_blame_is_on_the_first_hopeless_step() {
    let (mut rng, mut faults) = (Rng::with_seed(3), std::collections::BTreeSet::new());
    for _ in 0..150 {
        let (is_ctl, fair) = (rng.bool(), (rng.u8(..3) == 0).then(|| rng.usize(..STATES)));
        let labels = [(); STATES].map(|()| [rng.bool(), rng.bool()]);
        let successors = [(); STATES].map(|()| {
            let count =
                if (is_ctl || fair.is_some()) && rng.u8(..5) == 0 { 0 } else { rng.usize(1..3) };
            rng.choose_multiple(0..STATES, count)
        });
        let formula = Universal::random(&mut rng, 3);
        let mut text = format!("-> s0, s1\ncheck {}\n", formula.text(&mut rng, is_ctl));
        for state in 0..STATES {
            text.extend(successors[state].iter().map(|to| format!("s{state} -> s{to}\n")));
            let own = (0..2).filter(|&atom| labels[state][atom]).map(|atom| format!(", p{atom}"));
            text += &format!("s{state}: any{}\n", String::from_iter(own));
        }
        text.extend(fair.map(|state| format!("fair s{state}\n")));
        let checker = Checker::of(&text);
        let verdict = checker.document(Default::default()).claims()[0].check().unwrap();

        let counts = |(states, start): &Path| match (start, fair) {
            (Some(start), _) => fair.is_none_or(|fair| states[*start..].contains(&fair)),
            (None, _) => fair.is_none() && successors[states[states.len() - 1]].is_empty(),
        };
        let whole = paths(&successors, KNOWN).into_iter().filter(counts);
        let (satisfying, refuting): (Vec<_>, Vec<_>) =
            whole.partition(|path| formula.holds(&labels, path, 0));
        let has = |all: &[Path], start: &[usize]| {
            all.iter().any(|path| unrolled(path).take(start.len()).eq(start.iter().copied()))
        };
        assert_eq!(can_be_refuted(&checker, &verdict).is_ok(), !refuting.is_empty(), "{text}");

        for path in paths(&successors, ANSWER).into_iter().filter(|_| !refuting.is_empty()) {
            let steps =
                Vec::from_iter(unrolled(&path).take(path.0.len() + usize::from(path.1.is_some())));
            let visits =
                steps.iter().map(|state| Visit { state: format!("s{state}"), by: Vec::new() });
            let loop_start = path.1.map(|start| start as u32);
            let answer = Answer { path: visits.collect(), loop_start, ..Answer::default() };
            let judgement = refute(&checker, verdict.claim(), &answer);
            let (is_right, feedback) =
                (judgement.correctness == Correctness::Right, judgement.feedback.to_string());
            let about = format!("{text}{path:?}: {feedback}");
            let violates = !formula.holds(&labels, &path, 0);
            if path.1.is_some() {
                assert_eq!(is_right, violates && counts(&path), "{about}");
                assert_eq!(
                    judgement.fault == "an unfair loop",
                    violates && !counts(&path),
                    "{about}"
                );
            } else if is_right {
                let saved = Vec::from_iter(satisfying.iter().filter(|it| it.1.is_some()).cloned());
                assert!(has(&refuting, &steps) && !has(&saved, &steps), "{about}");
            } else {
                assert!(!violates || !has(&refuting, &steps), "{about}");
            }
            let hopeless = (0..steps.len()).find(|&last| !has(&refuting, &steps[..=last]));
            assert_eq!(judgement.culprit.map(|step| step as usize), hopeless, "{about}");
            faults.insert(judgement.fault);
        }
    }
    assert_eq!(faults.len(), 8, "{faults:?}");
}
