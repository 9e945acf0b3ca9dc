//! Seeded programs with few states, which use most of the language.

use fastrand::Rng;

const HEAD: &str = "mtype = { red, green };
typedef Pair { byte one; bit two[2] };
byte x, y = 1, a[2];
bit b;
unsigned u : 2;
mtype m = red;
Pair p;
#define NEXT(v) ((v + 1) % 3)
inline swap(v, w) { k = v; v = w; w = k }
";

struct Generator {
    rng: Rng,
    /// Of the channels `c`, with one field, and `d`, with two.
    capacities: [u8; 2],
    labels: usize,
    /// The labels of the process in hand.
    own_labels: Vec<String>,
    /// Whether the statement in hand is in a loop that it may leave, and in `atomic` or `d_step`.
    is_in_loop: bool,
    is_in_block: bool,
}

impl Generator {
    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.rng.usize(..choices.len())].into()
    }

    fn value(&mut self) -> String {
        self.pick(&[
            "0",
            "1",
            "2",
            "x",
            "y",
            "k",
            "a[b]",
            "p.one",
            "NEXT(x)",
            "NEXT(k)",
            "(b -> x : y)",
            "(x ^ y) % 3",
            "_pid % 3",
        ])
    }

    fn variable(&mut self) -> String {
        self.pick(&["x", "x", "y", "k", "a[b]", "p.one"])
    }

    fn condition(&mut self) -> String {
        match self.rng.u8(..12) {
            0 => self.pick(&["b", "!b", "m == green", "u > 1", "p.two[b]", "timeout"]),
            1 if self.capacities[0] > 0 => self.pick(&[
                "empty(c)",
                "nempty(c)",
                "full(c)",
                "nfull(c)",
                "len(c) == 1",
                "c?[1]",
                "c??[eval(x)]",
            ]),
            2 => format!("({} {} x == y)", self.pick(&["b", "k > 0"]), self.pick(&["&&", "||"])),
            _ => format!(
                "{} {} ({})",
                self.variable(),
                self.pick(&["==", "!=", "!=", "<=", ">="]),
                self.value()
            ),
        }
    }

    /// A statement that never waits.
    fn update(&mut self) -> String {
        match self.rng.u8(..14) {
            0..=2 => self.pick(&[
                "b = !b",
                "u = u + 3",
                "m = green",
                "p.two[b] = 1",
                "b = x",
                "printf(\"%d\\n\", x)",
                "swap(x, y)",
            ]),
            3 if self.rng.u8(..3) == 0 => {
                format!("assert({} || b || u < 2)", self.pick(&["x != 2", "y < 2", "x + y < 4"]))
            }
            _ => format!("{} = {}", self.variable(), self.value()),
        }
    }

    fn communication(&mut self) -> String {
        let nth = usize::from(self.rng.u8(..3) == 0);
        let (channel, tag) =
            if nth == 0 { ("c", String::new()) } else { ("d", self.pick(&["red, ", "green, "])) };
        let is_plain = self.capacities[nth] == 0 || self.rng.bool();
        if self.rng.bool() {
            return format!(
                "{channel} {} {tag}{}",
                if is_plain { "!" } else { "!!" },
                self.value()
            );
        }
        let field = self.pick(&["x", "y", "k", "k", "_", "1", "eval(y)"]);
        match self.rng.bool() {
            _ if is_plain => format!("{channel} ? {tag}{field}"),
            true => format!("{channel} ?? {tag}{field}"),
            false => format!("{channel} ? <{tag}{}>", field.replace('_', "k")),
        }
    }

    fn simple(&mut self) -> String {
        match self.rng.u8(..8) {
            0 => self.condition(),
            1 | 2 => self.communication(),
            _ => self.update(),
        }
    }

    fn options(&mut self, depth: u8) -> String {
        let mut text = String::new();
        let has_else = self.rng.u8(..3) == 0;
        for _ in 0..self.rng.u8(1..=2) {
            // Spin refuses `else` beside a statement on a channel, unless that is in braces.
            let guard = match self.rng.u8(..4) {
                0 if has_else => {
                    format!("atomic {{ {}; {} }}", self.communication(), self.update())
                }
                _ if has_else => format!("{} == {}", self.variable(), self.rng.u8(..3)),
                0 => self.condition(),
                1 if depth > 0 => format!("atomic {{ {}; {} }}", self.simple(), self.simple()),
                _ => self.simple(),
            };
            text += &format!("\n  :: {guard} -> {}", self.sequence(depth));
        }
        if has_else {
            text += &format!("\n  :: else -> {}", self.update());
        }
        text
    }

    fn statement(&mut self, depth: u8) -> String {
        let Some(inner) = depth.checked_sub(1) else { return self.simple() };
        let outer = (self.is_in_loop, self.is_in_block);
        let text = match self.rng.u8(..16) {
            0..=2 => format!("if{}\n  fi", self.options(inner)),
            3 if !self.is_in_block => {
                self.is_in_loop = true;
                format!(
                    "do{}\n  :: {} -> break\n  od",
                    self.options(inner),
                    self.pick(&["b", "x == 1", "y != 1", "true"])
                )
            }
            4 | 5 => {
                self.is_in_block = true;
                format!("atomic {{ {}; {} }}", self.simple(), self.sequence(inner))
            }
            6 => format!(
                "d_step {{ {} != 1; {}; if :: b -> {} :: {} fi }}",
                self.variable(),
                self.update(),
                self.update(),
                self.pick(&["y = 2", "k = 0"])
            ),
            7 => format!(
                "{{ {}; {} }} unless {{ {}; {} }}",
                self.update(),
                self.sequence(inner),
                self.pick(&["x == 2", "b", "y == 0"]),
                self.update()
            ),
            8 => format!(
                "for (k : 0 .. 1) {{ {} }}",
                self.pick(&["a[k] = x", "x = NEXT(x)", "c ! k"])
            ),
            9 => format!(
                "select ({} : 0 .. {})",
                self.pick(&["x", "k"]),
                self.pick(&["1", "2", "y"])
            ),
            _ => self.simple(),
        };
        (self.is_in_loop, self.is_in_block) = outer;
        text
    }

    fn sequence(&mut self, depth: u8) -> String {
        let mut statements = Vec::new();
        for _ in 0..self.rng.u8(1..=2) {
            let mut own = self.statement(depth);
            if self.rng.u8(..7) == 0 && !self.is_in_block && !own.starts_with('{') {
                self.labels += 1;
                let label =
                    format!("{}{}", self.pick(&["end", "end", "progress", "at"]), self.labels);
                own = format!("{label}: {own}");
                self.own_labels.push(label);
            }
            statements.push(own);
        }
        match self.rng.u8(..14) {
            0 if self.is_in_loop => statements.push("break".into()),
            1 if !self.is_in_block => statements.push("goto again".into()),
            _ => {}
        }
        statements.join("; ")
    }

    fn body(&mut self) -> String {
        let first = self.update();
        let rest = match self.rng.u8(..3) {
            0 => format!("{}; {}", self.sequence(2), self.sequence(1)),
            1 => format!("do{}\n  od", self.options(1)),
            _ => format!("end: do{}\n  od", self.options(1)),
        };
        format!("{{\n  byte k;\nagain: {first};\n  {rest}\n}}\n")
    }

    fn formula(&mut self, places: &[String]) -> String {
        let mut atom = || match self.rng.choice(places).filter(|_| self.rng.u8(..4) == 0) {
            Some(place) => format!("({place})"),
            None => format!(
                "({} {} {})",
                self.pick(&["x", "y", "b"]),
                self.pick(&["==", "!="]),
                self.rng.u8(..2)
            ),
        };
        let (p, q) = (atom(), atom());
        let shapes = [
            "[] (P -> <> Q)",
            "[] <> P",
            "<> [] P",
            "<> P",
            "P U Q",
            "[] (P || Q)",
            "P V Q",
            "[] (P -> (P W Q))",
            "([] <> P) -> <> Q",
        ];
        self.pick(&shapes).replace('P', "\0").replace('Q', &q).replace('\0', &p)
    }
}

/// A few short loops that compete, with claims that turn on who gets to move.
fn contest(mut rng: Rng) -> String {
    let mut text = format!("byte x, y;\nchan c = [{}] of {{ byte }};\n", rng.u8(..5) / 4);
    let statements = [
        "c ! 1",
        "c ! x",
        "c ? _",
        "c ? y",
        "c ? 1",
        "x = 1",
        "x = 0",
        "y = !y",
        "y == 1",
        "x == 0",
        "timeout",
        "atomic { c ! 1; x = !x }",
        "atomic { c ? y; x = !x }",
        "atomic { y == 0; y = 1 }",
        "atomic { x = 1; y == 1; y = 0 }",
    ];
    for name in ["A", "B", "C"].into_iter().take(rng.usize(2..=3)) {
        let (options, repeats) = (rng.u8(1..=2), rng.u8(..4) > 0);
        let mut option = |_| {
            Vec::from_iter((0..rng.u8(1..=2)).map(|_| statements[rng.usize(..statements.len())]))
                .join("; ")
        };
        let options = Vec::from_iter((0..options).map(&mut option)).join(" :: ");
        let (open, close) = if repeats { ("do", "od") } else { ("if", "fi") };
        text += &format!("active proctype {name}() {{ {open} :: {options} {close} }}\n");
    }
    let claims = [
        "<> (x == 1)",
        "[] <> (x == 0)",
        "[] <> (y == 1)",
        "[] ((y == 1) -> <> (x == 1))",
        "<> [] (x == y)",
    ];
    for name in ["f", "g"] {
        text += &format!("ltl {name} {{ {} }}\n", claims[rng.usize(..claims.len())]);
    }
    text
}

pub fn program(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    if seed.is_multiple_of(3) {
        return contest(rng);
    }
    let capacities = [rng.u8(..3), rng.u8(..3)];
    let mut own = Generator {
        rng,
        capacities,
        labels: 0,
        own_labels: Vec::new(),
        is_in_loop: false,
        is_in_block: false,
    };
    let mut text = format!(
        "{HEAD}chan c = [{}] of {{ byte }};\nchan d = [{}] of {{ mtype, byte }};\n",
        capacities[0], capacities[1]
    );
    let (mut places, mut runs) = (Vec::new(), Vec::new());
    for name in ["A", "B", "C"].into_iter().take(own.rng.usize(2..=3)) {
        let start = own.rng.u8(..8);
        let active = ["", "active [2] "]
            .get(usize::from(start))
            .filter(|_| name == "B")
            .unwrap_or(&"active ");
        let provided = own.pick(&["", "", "", "", "", "", "", "provided (y != 2) "]);
        text += &format!("{active}proctype {name}() {provided}{}", own.body());
        runs.extend(active.is_empty().then(|| format!("run {name}()")));
        places.extend(
            own.own_labels.drain(..).filter(|_| name == "A").map(|label| format!("{name}@{label}")),
        );
    }
    if let Some(run) = runs.pop() {
        text += &format!(
            "init {{ {} }}\n",
            own.pick(&["R", "atomic { R; R }", "x == 1 -> R", "R; _nr_pr < 3 -> R"])
                .replace('R', &run)
        );
    }
    for name in ["f", "g"] {
        text += &format!("ltl {name} {{ {} }}\n", own.formula(&places));
    }
    if own.rng.u8(..4) == 0 {
        text += "never h { do :: true :: x == 1 -> break od; accept: do :: y != 0 :: b && x == 2 -> break od }\n";
    }
    text
}
