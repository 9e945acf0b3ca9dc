//! The lines that a trace and a state diagram name, replayed on the expressions written there.
//!
//! Programs are written an arm a line, and each such line with a function that computes it.

use crate::read;
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use unfold::internal::Checker;
use unfold::{Document, Trace};

const SEEDS: u64 = 250;

/// `x0`, `x1` and `x2`, each in 0..2, and then the input `i`.
type Values = [i64; 4];
type Test = Rc<dyn Fn(&Values) -> bool>;
type Options = Rc<dyn Fn(&Values) -> Vec<i64>>;

/// What one line does.
struct Arm {
    variable: usize,
    process: usize,
    /// Whether it is the one that is taken.
    applies: Test,
    values: Options,
}

pub struct Program {
    pub text: String,
    /// By line.
    arms: BTreeMap<usize, Arm>,
    /// Without `main`.
    processes: usize,
    rng: Rng,
}

impl Program {
    /// Adds a line, and gives its number.
    fn line(&mut self, text: &str) -> usize {
        self.text += &format!("{text}\n");
        self.text.lines().count()
    }

    fn guard(&mut self, depth: u32) -> (String, Test) {
        let (a, b, k) = (self.rng.usize(..3), self.rng.usize(..3), self.rng.i64(0..3));
        match self.rng.u32(..if depth == 0 { 4 } else { 6 }) {
            0 => (format!("x{a} = {k}"), Rc::new(move |it| it[a] == k)),
            1 => (format!("x{a} != {k}"), Rc::new(move |it| it[a] != k)),
            2 => (format!("x{a} <= x{b}"), Rc::new(move |it| it[a] <= it[b])),
            3 => ("i".into(), Rc::new(|it| it[3] == 1)),
            kind => {
                let ((left, l), (right, r)) = (self.guard(depth - 1), self.guard(depth - 1));
                match kind {
                    4 => (format!("{left} & {right}"), Rc::new(move |it| l(it) && r(it))),
                    _ => (format!("({left} | {right})"), Rc::new(move |it| l(it) || r(it))),
                }
            }
        }
    }

    fn value(&mut self) -> (String, Options) {
        let (a, k) = (self.rng.usize(..3), self.rng.i64(0..3));
        match self.rng.u32(..4) {
            0 => (k.to_string(), Rc::new(move |_| vec![k])),
            1 => (format!("x{a}"), Rc::new(move |it| vec![it[a]])),
            2 => (format!("{{{k}, x{a}}}"), Rc::new(move |it| vec![k, it[a]])),
            _ => (format!("(x{a} + 1) mod 3"), Rc::new(move |it| vec![(it[a] + 1) % 3])),
        }
    }

    /// The arms of a `case` that is come to where `reached` says, and its end.
    fn arms(&mut self, own @ (variable, process): (usize, usize), mut reached: Test, depth: u32) {
        for left in (0..self.rng.usize(2..5)).rev() {
            let (text, guard) = if left == 0 {
                ("TRUE".into(), Rc::new(|_: &_| true) as Test)
            } else {
                self.guard(1)
            };
            let (before, own_guard) = (Rc::clone(&reached), Rc::clone(&guard));
            let applies: Test = Rc::new(move |it| before(it) && own_guard(it));
            reached = Rc::new(move |it| reached(it) && !guard(it));
            if depth > 0 && self.rng.u32(..4) == 0 {
                self.line(&format!("  {text} : case"));
                self.arms(own, applies, depth - 1);
            } else {
                let (value, values) = self.value();
                let line = self.line(&format!("  {text} : {value};"));
                self.arms.insert(line, Arm { variable, process, applies, values });
            }
        }
        self.line("esac;");
    }

    fn assignment(&mut self, variable: usize, process: usize) {
        match self.rng.bool() {
            true => self.line(&format!("ASSIGN next(x{variable}) := case")),
            false => self.line(&format!(
                "ASSIGN next(x{variable}) := d{variable}; DEFINE d{variable} := case"
            )),
        };
        self.arms((variable, process), Rc::new(|_| true), 1);
    }

    /// Guarded commands, of which the last always applies.
    fn commands(&mut self, variable: usize) {
        self.line("TRANS");
        for _ in 0..2 {
            let ((guard, applies), (value, values)) = (self.guard(1), self.value());
            let line = self.line(&format!("  {guard} & next(x{variable}) in {value} |"));
            self.arms.insert(line, Arm { variable, process: 0, applies, values });
        }
        self.line(&format!("  next(x{variable}) = x{variable}"));
    }
}

pub fn program(seed: u64) -> Program {
    let mut rng = Rng::with_seed(seed);
    let processes = 2 * rng.usize(..2);
    let mut program = Program { text: String::new(), arms: BTreeMap::new(), processes, rng };
    program.line("MODULE main IVAR i : boolean; VAR x0 : 0..2; x1 : 0..2; x2 : 0..2;");
    program.line("ASSIGN init(x0) := 0; init(x1) := 0; init(x2) := 0;");
    for process in 1..=processes {
        program.line(&format!("VAR p{process} : process m{process}(x0, x1, x2, i);"));
    }
    let (a, k) = (program.rng.usize(..3), program.rng.i64(0..3));
    program.line(&format!("INVARSPEC x{a} != 2 | x0 + x1 < {k}"));
    program.line(&format!("LTLSPEC G (x{a} = 1 -> F x0 = {k})"));
    program.line(&format!("CTLSPEC AG (x{a} = 1 -> EF x0 = {k})"));
    program.line(&format!("CTLSPEC AG (x{a} = 2 -> AF x1 = {k})"));
    for variable in (0..3).filter(|_| processes == 0) {
        if program.rng.u32(..3) == 0 {
            program.commands(variable)
        } else {
            program.assignment(variable, 0)
        }
    }
    for process in 1..=processes {
        program.line(&format!("MODULE m{process}(x0, x1, x2, i)"));
        program.assignment(process - 1, process);
        program.assignment(2, process);
    }
    program
}

/// Gives how many lines it has replayed.
fn replay(program: &Program, trace: &Trace) -> usize {
    assert!(trace.steps[0].lines.iter().all(|&line| line == Some(2)));
    let mut replayed = 0;
    for pair in trace.steps.windows(2) {
        let [before, after] = [0, 1]
            .map(|at| Vec::from_iter(pair[at].values.iter().map(|it| it.parse::<i64>().unwrap())));
        let running = pair[0].inputs[0].as_ref().filter(|_| program.processes > 0);
        let process = running.and_then(|name| name[1..].parse().ok()).unwrap_or(0);
        // Where any value will do, the line is that of the first.
        let input = i64::from(pair[0].inputs.last().unwrap().as_deref() == Some("TRUE"));
        for variable in 0..3 {
            let line = pair[1].lines[variable];
            assert_eq!(
                line.is_some(),
                before[variable] != after[variable],
                "{trace:?}\n{}",
                program.text
            );
            let Some(arm) = line.map(|line| &program.arms[&line]) else { continue };
            let values = [before[0], before[1], before[2], input];
            assert_eq!((arm.variable, arm.process), (variable, process));
            assert!(
                (arm.applies)(&values) && (arm.values)(&values).contains(&after[variable]),
                "{line:?} {trace:?}\n{}",
                program.text
            );
            replayed += 1;
        }
    }
    replayed
}

#[test]
fn each_line_that_a_step_names_is_taken_in_it_and_gives_the_new_value() {
    let mut replayed = 0;
    for program in (0..SEEDS).map(program) {
        for claim in read(&program.text).claims() {
            replayed += replay(&program, &claim.check().unwrap().trace().unwrap());
        }
    }
    assert!(replayed > 1000, "{replayed}");
}

#[test]
fn a_state_diagram_has_just_the_changes_that_each_line_can_make() {
    for program in (0..SEEDS).map(program) {
        let checker = Checker::of(&program.text);
        for variable in 0..3 {
            let mut expected = BTreeSet::new();
            for values in (0..54).map(|n| [n % 3, n / 3 % 3, n / 9 % 3, n / 27]) {
                let own = program
                    .arms
                    .iter()
                    .filter(|(_, arm)| arm.variable == variable && (arm.applies)(&values));
                let changes = own.flat_map(|(&line, arm)| {
                    (arm.values)(&values).into_iter().map(move |to| (values[variable], to, line))
                });
                expected.extend(changes.filter(|(from, to, _)| from != to));
            }
            let found =
                checker.diagram(&format!("x{variable}")).unwrap().transitions.into_iter().map(
                    |own| {
                        let line =
                            program.text[..own.span.unwrap().start].matches('\n').count() + 1;
                        (own.from.into(), own.to.into(), line)
                    },
                );
            assert_eq!(BTreeSet::from_iter(found), expected, "x{variable} of\n{}", program.text);
        }
    }
}

#[test]
fn a_guard_in_a_diagram_leaves_out_the_own_value_and_says_when_an_earlier_arm_goes_first() {
    let text = "MODULE main VAR at : {a, b, c}; go : boolean; stop : boolean;
        ASSIGN next(at) := case at = a & stop : c; at = a & go : b; at = b & go : a; at = b : c; TRUE : at; esac;";
    let found = Checker::of(text).diagram("at").unwrap().transitions;
    let found = Vec::from_iter(found.iter().map(|own| (own.from, own.to, own.guard.as_str())));
    assert_eq!(found, [(0, 2, "stop"), (0, 1, "else if go"), (1, 0, "go"), (1, 2, "else")]);
}

#[test]
fn an_arm_that_a_parameter_decides_is_named_too() {
    let text = "MODULE cell(first) VAR on : boolean;\nASSIGN init(on) := FALSE; next(on) := case\nfirst : TRUE;\nTRUE : !on;\nesac;
        MODULE main VAR a : cell(TRUE); b : cell(FALSE); INVARSPEC !a.on";
    assert_eq!(
        read(text).claims()[0].check().unwrap().trace().unwrap().steps[1].lines,
        [Some(3), Some(4)]
    );
}

#[test]
fn a_constraint_that_only_allows_a_change_is_not_named_for_it() {
    let text = "MODULE main VAR x : 0..2; y : 0..2; INIT x = 0 & y = 0\nTRANS x = 0 -> next(x) != 2\nTRANS x = 0 -> next(y) != 0\nINVARSPEC x = 0";
    assert_eq!(
        read(text).claims()[0].check().unwrap().trace().unwrap().steps[1].lines,
        [None, Some(3)]
    );
    let guards = |name| {
        let found = Checker::of(text).diagram(name).unwrap().transitions;
        Vec::from_iter(
            found.into_iter().filter(|own| (own.from, own.to) == (0, 1)).map(|own| own.guard),
        )
    };
    assert_eq!([guards("x"), guards("y")], [vec![""], vec!["x = 0", ""]]);
}

fn deadlock(text: &str) -> String {
    let document = Document::read(text);
    let mut warnings = document.problems().iter().map(|own| &own.diagnostic);
    let hint = warnings.find(|own| own.message.contains("deadlock")).unwrap().hint.clone().unwrap();
    hint.split_once("`. ").unwrap().1.into()
}

#[test]
fn a_deadlock_says_what_each_process_or_constraint_waits_for() {
    let locks = "MODULE user(first, second) VAR at : 0..2;
        ASSIGN init(at) := 0; next(at) := (at + 1) mod 3;
          next(first) := at != 2; next(second) := at = 0 ? second : at = 1;
        TRANS running -> case at = 0 : !first; at = 1 : !second; TRUE : TRUE; esac
        MODULE main VAR a : boolean; b : boolean; p : process user(a, b); q : process user(b, a);
        INIT !a & !b TRANS !running";
    assert_eq!(
        deadlock(locks),
        "No step of `main` meets `TRANS !running`. `p` waits for `!second`. `q` waits for `!second`."
    );
    let commands = "MODULE main VAR at : 0..1; key : boolean; INIT at = 0 & !key
        TRANS at = 0 & key & next(at) = 1 | at = 1 & next(at) = 0";
    assert_eq!(deadlock(commands), "A constraint waits for `key`.");
    let clash = "MODULE main VAR x : 0..3; y : boolean; INIT x = 0 TRANS next(x) > x & next(y) = y INVAR x < 2";
    assert_eq!(deadlock(clash), "No step meets `TRANS next(x) > x` and `INVAR x < 2` together.");
}
