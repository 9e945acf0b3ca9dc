//! Random SMV programs. Each expression is made together with a function that computes it, so the
//! oracle shares nothing with the reader.

use fastrand::Rng;
use std::rc::Rc;

const SYMBOLS: [&str; 3] = ["red", "amber", "green"];

/// The values of all variables, inputs included, before a step and after it.
pub struct Step<'a> {
    pub now: &'a [i64],
    pub then: &'a [i64],
    pub running: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Boolean,
    Integer,
    Symbolic,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    State,
    Frozen,
    Input,
}

pub struct Variable {
    pub name: String,
    pub of: Type,
    pub role: Role,
    pub values: Vec<i64>,
}

impl Variable {
    pub fn show(&self, value: i64) -> String {
        match self.of {
            Type::Boolean => if value == 1 { "TRUE" } else { "FALSE" }.into(),
            Type::Integer => value.to_string(),
            Type::Symbolic => SYMBOLS[value as usize].into(),
        }
    }
}

#[derive(Clone)]
pub struct Expr<T = i64> {
    pub text: String,
    /// How tightly its outermost operator binds, by the table in NuSMV's manual.
    level: u8,
    pub value: Rc<dyn Fn(&Step) -> T>,
}

const ATOMIC: u8 = 12;

fn expr<T>(text: String, level: u8, value: impl Fn(&Step) -> T + 'static) -> Expr<T> {
    Expr { text, level, value: Rc::new(value) }
}

impl Expr {
    fn within(&self, level: u8) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text.clone() }
    }

    fn infix(self, (sign, level, apply): Infix, right: Self) -> Self {
        let is_right = u8::from(sign == "->");
        let text = format!(
            "{} {sign} {}",
            self.within(level + is_right),
            right.within(level + 1 - is_right)
        );
        expr(text, level, move |step| apply((self.value)(step), (right.value)(step)))
    }
}

type Infix = (&'static str, u8, fn(i64, i64) -> i64);

const CONNECTIVES: [Infix; 8] = [
    ("->", 0, |a, b| (1 - a) | b),
    ("<->", 1, |a, b| (a == b).into()),
    ("|", 3, |a, b| a | b),
    ("|", 3, |a, b| a | b),
    ("xor", 3, |a, b| a ^ b),
    ("xnor", 3, |a, b| 1 - (a ^ b)),
    ("&", 4, |a, b| a & b),
    ("&", 4, |a, b| a & b),
];
const COMPARISONS: [Infix; 6] = [
    ("=", 6, |a, b| (a == b).into()),
    ("!=", 6, |a, b| (a != b).into()),
    ("<", 6, |a, b| (a < b).into()),
    ("<=", 6, |a, b| (a <= b).into()),
    (">", 6, |a, b| (a > b).into()),
    (">=", 6, |a, b| (a >= b).into()),
];
const SUMS: [Infix; 3] = [("+", 9, |a, b| a + b), ("-", 9, |a, b| a - b), ("*", 10, |a, b| a * b)];
const QUOTIENTS: [Infix; 2] = [("/", 10, |a, b| a / b), ("mod", 10, |a, b| a % b)];

/// What an expression may read.
#[derive(Clone, Copy)]
struct Reach {
    /// The current values of the variables before this one.
    now: usize,
    /// The same for the next values.
    then: usize,
    inputs: bool,
    /// What stands before a name of `main`.
    prefix: &'static str,
}

#[derive(Default)]
pub struct Program {
    pub text: String,
    pub variables: Vec<Variable>,
    /// With `main`; 1 if there are none.
    pub processes: usize,
    pub init: Vec<(usize, Expr<Vec<i64>>)>,
    pub always: Vec<(usize, Expr<Vec<i64>>)>,
    /// Each with its process.
    pub next: Vec<(usize, usize, Expr<Vec<i64>>)>,
    pub initial: Vec<Expr>,
    pub invariants: Vec<Expr>,
    pub transitions: Vec<Expr>,
    pub fairness: Vec<Expr>,
    /// The `INVARSPEC`s, which are the first specifications. All are named `p0`, `p1` and so on.
    pub claimed: Vec<Expr>,
    pub specifications: usize,
}

struct Generator {
    rng: Rng,
    program: Program,
    definitions: Vec<Expr>,
}

impl Generator {
    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())].clone()
    }

    fn constant(&mut self, of: Type) -> Expr {
        let value = match of {
            Type::Boolean => self.rng.i64(0..2),
            Type::Integer => self.rng.i64(-2..4),
            Type::Symbolic => self.rng.i64(0..3),
        };
        let text =
            Variable { name: String::new(), of, role: Role::State, values: vec![] }.show(value);
        expr(text, ATOMIC, move |_| value)
    }

    fn leaf(&mut self, of: Type, reach: Reach) -> Expr {
        let mut leaves = vec![self.constant(of)];
        for (at, variable) in self.program.variables.iter().enumerate().filter(|it| it.1.of == of) {
            let (name, is_input) =
                (format!("{}{}", reach.prefix, variable.name), variable.role == Role::Input);
            if !is_input && at < reach.then {
                leaves.push(expr(format!("next({name})"), ATOMIC, move |step| step.then[at]));
            }
            if if is_input { reach.inputs } else { at < reach.now } {
                leaves.push(expr(name, ATOMIC, move |step| step.now[at]));
            }
        }
        if of == Type::Boolean && reach.now == usize::MAX {
            for (at, Expr { value, .. }) in self.definitions.iter().cloned().enumerate() {
                let name = format!("{}d{at}", reach.prefix);
                if reach.then == usize::MAX {
                    let value = Rc::clone(&value);
                    let after = move |step: &Step| value(&Step { now: step.then, ..*step });
                    leaves.push(expr(format!("next({name})"), ATOMIC, after));
                }
                leaves.push(Expr { text: name, level: ATOMIC, value });
            }
        }
        self.pick(&leaves)
    }

    fn call(name: &str, operands: Vec<Expr>, apply: fn(Vec<i64>) -> i64) -> Expr {
        let list = Vec::from_iter(operands.iter().map(|it| it.text.clone())).join(", ");
        expr(format!("{name}({list})"), ATOMIC, move |step| {
            apply(operands.iter().map(|it| (it.value)(step)).collect())
        })
    }

    fn case<T: 'static>(
        &mut self,
        reach: Reach,
        arm: &mut dyn FnMut(&mut Self) -> Expr<T>,
    ) -> Expr<T> {
        let arms = Vec::from_iter(
            (0..self.rng.usize(1..3)).map(|_| (self.of(Type::Boolean, reach, 1), arm(self))),
        );
        let last = arm(self);
        let written =
            String::from_iter(arms.iter().map(|it| format!("{} : {}; ", it.0.text, it.1.text)));
        expr(format!("case {written}TRUE : {}; esac", last.text), ATOMIC, move |step| {
            (arms.iter().find(|it| (it.0.value)(step) == 1).map_or(&last, |it| &it.1).value)(step)
        })
    }

    fn of(&mut self, of: Type, reach: Reach, depth: u32) -> Expr {
        use Type::{Boolean, Integer, Symbolic};
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(of, reach) };
        let [a, b] = [(); 2].map(|()| self.of(of, reach, depth));
        let [test, m, n] = [Boolean, Integer, Integer].map(|it| self.of(it, reach, depth));
        match (of, self.rng.u8(..14)) {
            (_, 0) => self.case(reach, &mut |it| it.of(of, reach, depth)),
            (_, 1) => {
                let text = format!("{} ? {} : {}", test.within(3), a.text, b.within(2));
                expr(text, 2, move |step| {
                    (if (test.value)(step) == 1 { &a } else { &b }.value)(step)
                })
            }
            (Boolean, 2..=5) => a.infix(self.pick(&CONNECTIVES), b),
            (Boolean, 6) => expr(format!("!{}", a.within(11)), 11, move |step| 1 - (a.value)(step)),
            (Boolean, 7..=9) => m.infix(self.pick(&COMPARISONS), n),
            (Boolean, 10) => {
                let of = self.pick(&[Symbolic, Boolean]);
                self.leaf(of, reach).infix(self.pick(&COMPARISONS[..2]), self.leaf(of, reach))
            }
            (Boolean, 11) => {
                expr(format!("{} in {{{}, 3}} union -1..0", m.within(9), n.text), 6, move |step| {
                    [(n.value)(step), 3, -1, 0].contains(&(m.value)(step)).into()
                })
            }
            (Boolean, 12) => Self::call("bool", vec![m], |it| (it[0] != 0).into()),
            // The division fails only where the guard decides.
            (Boolean, _) => {
                let text = format!("{0} != 0 & {1} / {0} > 0", n.within(ATOMIC), m.within(10));
                let is_constant = !n.text.contains(['v', 'w']);
                let quotient = move |step: &Step| (m.value)(step).checked_div((n.value)(step));
                if is_constant {
                    a
                } else {
                    expr(text, 4, move |step| (quotient(step) > Some(0)).into())
                }
            }
            (Integer, 2..=5) => a.infix(self.pick(&SUMS), b),
            (Integer, 6) => {
                let divisor = self.pick(&[2, 3, -2]);
                a.infix(self.pick(&QUOTIENTS), expr(divisor.to_string(), ATOMIC, move |_| divisor))
            }
            (Integer, 7) => expr(format!("-({})", a.text), 11, move |step| -(a.value)(step)),
            (Integer, 8) => Self::call("abs", vec![a], |it| it[0].abs()),
            (Integer, 9) => {
                Self::call("count", vec![test, self.leaf(Boolean, reach)], |it| it[0] + it[1])
            }
            (Integer, 10) if reach.now == usize::MAX => {
                let text = format!("{}w[toint({}) + 1]", reach.prefix, test.text);
                expr(text, ATOMIC, move |step| step.now[(test.value)(step) as usize])
            }
            _ => a,
        }
    }

    /// One value that `variable` can have.
    fn value_for(&mut self, variable: usize, reach: Reach) -> Expr {
        let Variable { of, ref values, .. } = self.program.variables[variable];
        let [low, high] = [values[0], values[values.len() - 1]]
            .map(|it| expr(it.to_string(), ATOMIC, move |_| it));
        let value = self.of(of, reach, 1);
        if of != Type::Integer {
            return value;
        }
        let capped = Self::call("min", vec![value, high], |it| it[0].min(it[1]));
        Self::call("max", vec![low, capped], |it| it[0].max(it[1]))
    }

    fn set_for(&mut self, variable: usize, reach: Reach, depth: u32) -> Expr<Vec<i64>> {
        if depth > 0 && self.rng.bool() {
            return self.case(reach, &mut |it| it.set_for(variable, reach, depth - 1));
        }
        let members =
            Vec::from_iter((0..self.pick(&[1, 1, 2])).map(|_| self.value_for(variable, reach)));
        let text = match &members[..] {
            [a, b] => format!("{{{}, {}}}", a.text, b.text),
            _ => members[0].text.clone(),
        };
        expr(text, 0, move |step| members.iter().map(|it| (it.value)(step)).collect())
    }

    /// Text only: the verdicts are NuSMV's to give.
    fn formula(&mut self, is_ctl: bool, reach: Reach, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return self.of(Type::Boolean, reach, 1).within(6);
        };
        let [a, b] = [(); 2].map(|()| self.formula(is_ctl, reach, depth));
        let (from, path) = (self.rng.u8(..3), self.pick(&["A", "E"]));
        let to = from + self.rng.u8(..3);
        match (self.rng.u8(..10), is_ctl) {
            (0, _) => format!("!({a})"),
            (1..=2, _) => format!("({a} {} {b})", self.pick(&CONNECTIVES).0),
            (3..=6, true) => format!("{path}{} {a}", self.pick(&["X", "F", "G"])),
            (7, true) => format!("{path} [{a} U {b}]"),
            (8, true) => format!("{path} [{a} BU {from}..{to} ({b})]"),
            (_, true) => format!("{path}B{} {from}..{to} ({a})", self.pick(&["F", "G"])),
            (3..=6, _) => {
                format!("{} {a}", self.pick(&["X", "F", "G", "F", "G", "Y", "Z", "O", "H"]))
            }
            (7, _) => format!("({a} {} [{from}, {to}] {b})", self.pick(&["U", "S"])),
            (8, _) => format!("({a} {} {b})", self.pick(&["U", "V", "S", "T"])),
            _ => format!(
                "{} {} [{from}, {to}] {a}",
                self.pick(&["", "X X", "G"]),
                self.pick(&["F", "G", "O", "H"])
            ),
        }
    }

    fn declare(&mut self) -> String {
        let mut text = "MODULE main\nVAR w : array 1..2 of 0..1;\n".to_owned();
        for name in ["w[1]", "w[2]"].map(String::from) {
            self.program.variables.push(Variable {
                name,
                of: Type::Integer,
                role: Role::State,
                values: vec![0, 1],
            });
        }
        for (at, of) in [
            Type::Boolean,
            Type::Integer,
            Type::Symbolic,
            self.pick(&[Type::Boolean, Type::Integer]),
        ]
        .into_iter()
        .enumerate()
        {
            let (low, count) = (self.rng.i64(-1..2), self.rng.i64(2..5 - at as i64 / 3));
            let (values, written) = match of {
                Type::Boolean => (0..2, "boolean".into()),
                Type::Integer => (low..low + count, format!("{low}..{}", low + count - 1)),
                Type::Symbolic => (0..3, format!("{{{}}}", SYMBOLS.join(", "))),
            };
            let (role, keyword) = match self.rng.u8(..8) {
                0..=3 if at == 3 => (Role::Input, "IVAR"),
                0 => (Role::Frozen, "FROZENVAR"),
                _ => (Role::State, "VAR"),
            };
            text += &format!("{keyword} v{at} : {written};\n");
            self.program.variables.push(Variable {
                name: format!("v{at}"),
                of,
                role,
                values: values.collect(),
            });
        }
        text
    }

    /// Adds each variable's assignments to the modules of `main` and the processes.
    fn assign(&mut self, modules: &mut [String], state: Reach) {
        for at in 0..self.program.variables.len() {
            let (name, role) =
                (self.program.variables[at].name.clone(), self.program.variables[at].role);
            let earlier = Reach { now: at, ..state };
            if role == Role::State && self.rng.u8(..8) == 0 {
                let set = self.set_for(at, earlier, 1);
                modules[0] += &format!("ASSIGN {name} := {};\n", set.text);
                self.program.always.push((at, set));
                continue;
            }
            if role != Role::Input && self.rng.u8(..5) > 0 {
                let set = self.set_for(at, earlier, 0);
                modules[0] += &format!("ASSIGN init({name}) := {};\n", set.text);
                self.program.init.push((at, set));
            }
            for (process, module) in modules.iter_mut().enumerate() {
                if role == Role::State && self.rng.u8(..4) > 0 {
                    let prefix = if process == 0 { "" } else { "m." };
                    let set =
                        self.set_for(at, Reach { then: at, inputs: true, prefix, ..state }, 1);
                    *module += &format!("ASSIGN next({prefix}{name}) := {};\n", set.text);
                    self.program.next.push((process, at, set));
                }
            }
        }
    }
}

pub fn program(seed: u64) -> Program {
    let mut it = Generator {
        rng: Rng::with_seed(seed),
        program: Program::default(),
        definitions: Vec::new(),
    };
    let state = Reach { now: usize::MAX, then: 0, inputs: false, prefix: "" };
    let (with_inputs, step) =
        (Reach { inputs: true, ..state }, Reach { then: usize::MAX, inputs: true, ..state });
    let mut modules = vec![it.declare()];
    it.program.processes = it.pick(&[1, 1, 3]);
    for process in 1..it.program.processes {
        modules[0] += &format!("VAR q{process} : process worker{process}(self);\n");
        modules.push(format!("MODULE worker{process}(m)\n"));
    }
    for at in 0..2 {
        let definition = it.of(Type::Boolean, state, 2 + at);
        modules[0] += &format!("DEFINE d{at} := {};\n", definition.text);
        it.definitions.push(definition);
    }
    it.assign(&mut modules, state);
    for (keyword, reach, odds) in [
        ("INIT", state, 5),
        ("INVAR", state, 6),
        ("TRANS", step, 2),
        ("TRANS", step, 4),
        ("FAIRNESS", with_inputs, 3),
        ("JUSTICE", state, 5),
    ] {
        if it.rng.u8(..odds) == 0 {
            let constraint = it
                .of(Type::Boolean, reach, 2)
                .infix(CONNECTIVES[2], it.of(Type::Boolean, reach, 2));
            modules[0] += &format!("{keyword} {}\n", constraint.text);
            match keyword {
                "INIT" => &mut it.program.initial,
                "INVAR" => &mut it.program.invariants,
                "TRANS" => &mut it.program.transitions,
                _ => &mut it.program.fairness,
            }
            .push(constraint);
        }
    }
    for (process, module) in modules.iter_mut().enumerate().skip(1) {
        if it.rng.u8(..4) > 0 {
            *module += "FAIRNESS running\n";
            it.program
                .fairness
                .push(expr(String::new(), 0, move |step| (step.running == process).into()));
        }
    }
    // With processes NuSMV often goes wrong, and with inputs it can: see docs/smv.md.
    if it.rng.u8(..6) == 0 && it.program.processes == 1 {
        let [p, q] = [(); 2].map(|()| it.of(Type::Boolean, state, 1).text);
        modules[0] += &format!("COMPASSION ({p}, {q})\n");
    }
    it.program.specifications = 10;
    for at in 0..it.program.specifications {
        let (keyword, text) = match at {
            0..2 => {
                let reach = [state, step][at];
                let claimed = it
                    .of(Type::Boolean, reach, 2)
                    .infix(CONNECTIVES[2], it.of(Type::Boolean, reach, 2));
                // This is never true, and keeps the second one about steps whatever is folded away.
                let never = expr(["FALSE", "next(w[1]) = 2"][at].into(), 6, |_| 0);
                let claimed = claimed.infix(CONNECTIVES[2], never);
                it.program.claimed.push(claimed.clone());
                ("INVARSPEC", claimed.text)
            }
            2..6 => ("CTLSPEC", it.formula(true, state, 2)),
            _ => ("LTLSPEC", it.formula(false, [state, state, with_inputs, step][at - 6], 2)),
        };
        modules[0] += &format!("{keyword} NAME p{at} := {text}\n");
    }
    Program { text: modules.concat(), ..it.program }
}
