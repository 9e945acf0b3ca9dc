//! Words. The oracle computes on lists of bits, as circuits do, so it shares nothing with the terms.

use crate::{read, refusal, verdicts};
use fastrand::Rng;
use unfold::internal::Checker;
use unfold::{Document, Engine, Options};
use unfold_syntax::FrontEnd;

/// The lowest first.
type Bits = Vec<bool>;

fn not(a: &[bool]) -> Bits {
    a.iter().map(|bit| !bit).collect()
}

fn bitwise(a: &[bool], b: &[bool], gate: fn(bool, bool) -> bool) -> Bits {
    a.iter().zip(b).map(|(&a, &b)| gate(a, b)).collect()
}

fn sum(a: &[bool], b: &[bool], mut carry: bool) -> Bits {
    let adder = |(&a, &b): (&bool, &bool)| {
        let majority = a & b | carry & (a | b);
        a ^ b ^ std::mem::replace(&mut carry, majority)
    };
    a.iter().zip(b).map(adder).collect()
}

fn negated_if(is_negated: bool, a: &[bool]) -> Bits {
    if is_negated { sum(&not(a), &vec![false; a.len()], true) } else { a.into() }
}

fn shifted_left(a: &[bool], by: usize) -> Bits {
    [&vec![false; by], &a[..a.len() - by]].concat()
}

fn product(a: &[bool], b: &[bool]) -> Bits {
    let ones = (0..b.len()).filter(|&at| b[at]);
    ones.fold(vec![false; a.len()], |total, at| sum(&total, &shifted_left(a, at), false))
}

fn is_negative(a: &[bool], is_signed: bool) -> bool {
    is_signed && a[a.len() - 1]
}

fn extended(a: &[bool], more: usize, is_signed: bool) -> Bits {
    [a, &vec![is_negative(a, is_signed); more]].concat()
}

fn is_less(a: &[bool], b: &[bool], is_signed: bool) -> bool {
    sum(&extended(a, 1, is_signed), &not(&extended(b, 1, is_signed)), true)[a.len()]
}

/// The quotient and the remainder, by long division of the magnitudes.
fn divided(a: &[bool], b: &[bool], is_signed: bool) -> [Bits; 2] {
    let (a_sign, b_sign) = (is_negative(a, is_signed), is_negative(b, is_signed));
    let (mut quotient, divisor) =
        (negated_if(a_sign, a), extended(&negated_if(b_sign, b), 1, false));
    let mut rest = vec![false; divisor.len()];
    for bit in quotient.iter_mut().rev() {
        rest = [&[*bit], &rest[..a.len()]].concat();
        *bit = !is_less(&rest, &divisor, false);
        if *bit {
            rest = sum(&rest, &not(&divisor), true);
        }
    }
    [negated_if(a_sign != b_sign, &quotient), negated_if(a_sign, &rest[..a.len()])]
}

fn bits(number: u64, width: usize) -> Bits {
    (0..width).map(|at| number >> at & 1 == 1).collect()
}

fn number(bits: &[bool]) -> u64 {
    bits.iter().rev().fold(0, |number, &bit| 2 * number + u64::from(bit))
}

/// How many states a program has. Its variable `row` counts through them.
const ROWS: usize = 6;

const WIDTHS: [usize; 12] = [1, 2, 3, 7, 16, 31, 32, 33, 45, 63, 64, 64];

/// An expression, with its value in each state.
struct Expression {
    text: String,
    values: Vec<Bits>,
}

impl Expression {
    fn map(&self, text: String, f: impl Fn(&[bool]) -> Bits) -> Self {
        Self { text, values: self.values.iter().map(|a| f(a)).collect() }
    }

    fn zip(&self, other: &Self, text: String, f: impl Fn(&[bool], &[bool]) -> Bits) -> Self {
        Self { text, values: self.values.iter().zip(&other.values).map(|(a, b)| f(a, b)).collect() }
    }
}

struct Generator {
    rng: Rng,
    /// The sections for the variables so far.
    text: String,
}

impl Generator {
    fn constant(&mut self, value: &[bool], is_signed: bool) -> String {
        let (head, width) =
            (if is_signed { "0s" } else { ["0u", "0"][self.rng.usize(..2)] }, value.len());
        let (own, is_negative) = (number(value), is_negative(value, is_signed));
        match self.rng.usize(..5) {
            0 => format!("{head}b_{own:0width$b}"),
            1 => format!("{head}o{width}_{own:o}"),
            2 => format!("{head}H{width}_{own:X}"),
            _ if is_negative => format!("(-{head}d{width}_{})", number(&negated_if(true, value))),
            _ => format!("{head}d{width}_{own}"),
        }
    }

    /// Often at an edge of the type, or of a half.
    fn value(&mut self, width: usize) -> Bits {
        let (top, any) = (1 << (width - 1), self.rng.u64(..));
        let edges = [0, 1, u64::MAX, top, top - 1, u32::MAX.into(), 1 << 32, any >> 58];
        bits(edges.get(self.rng.usize(..14)).copied().unwrap_or(any), width)
    }

    fn variable(&mut self, values: Vec<Bits>, is_signed: bool) -> Expression {
        let (name, sign) =
            (format!("v{}", self.text.len()), if is_signed { "signed" } else { "unsigned" });
        let arm = |(row, value): (usize, &Bits)| {
            format!("row = {row} : {}; ", self.constant(value, is_signed))
        };
        let (arms, width) =
            (String::from_iter(values.iter().enumerate().map(arm)), values[0].len());
        self.text +=
            &format!("VAR {name} : {sign} word[{width}]; ASSIGN {name} := case {arms}esac;\n");
        Expression { text: name, values }
    }

    fn leaf(&mut self, width: usize, is_signed: bool) -> Expression {
        let values = Vec::from_iter((0..ROWS).map(|_| self.value(width)));
        match self.rng.usize(..4) {
            0 => Expression {
                text: self.constant(&values[0], is_signed),
                values: vec![values[0].clone(); ROWS],
            },
            _ => self.variable(values, is_signed),
        }
    }

    fn width(&mut self, range: impl std::ops::RangeBounds<usize>) -> usize {
        let fitting = Vec::from_iter(WIDTHS.into_iter().filter(|width| range.contains(width)));
        fitting[self.rng.usize(..fitting.len())]
    }

    /// A Boolean, as one bit.
    fn comparison(&mut self, depth: u32) -> Expression {
        let (width, is_signed) = (self.width(..), self.rng.bool());
        let [a, b] = [(); 2].map(|()| self.word(width, is_signed, depth));
        let sign = ["<", ">", "<=", ">=", "=", "!="][self.rng.usize(..6)];
        a.zip(&b, format!("({} {sign} {})", a.text, b.text), |a, b| {
            let order = if a == b {
                '='
            } else if is_less(a, b, is_signed) {
                '<'
            } else {
                '>'
            };
            vec![if sign == "!=" { a != b } else { sign.contains(order) }]
        })
    }

    fn binary(&mut self, a: &Expression, b: &Expression, is_signed: bool) -> Expression {
        let signs = ["+", "-", "*", "/", "mod", "&", "|", "xor", "xnor", "->", "<->", "min", "max"];
        let (sign, x, y) = (signs[self.rng.usize(..signs.len())], &a.text, &b.text);
        let zero = vec![false; a.values[0].len()];
        let text = match sign {
            "min" | "max" => format!("{sign}({x}, {y})"),
            "/" | "mod" => {
                format!("({y} = {} ? {x} : {x} {sign} {y})", self.constant(&zero, is_signed))
            }
            _ => format!("({x} {sign} {y})"),
        };
        a.zip(b, text, |a, b| match sign {
            "+" => sum(a, b, false),
            "-" => sum(a, &not(b), true),
            "*" => product(a, b),
            "/" | "mod" if b == zero => a.into(),
            "/" | "mod" => divided(a, b, is_signed)[usize::from(sign == "mod")].clone(),
            "&" => bitwise(a, b, |a, b| a & b),
            "|" => bitwise(a, b, |a, b| a | b),
            "xor" => bitwise(a, b, |a, b| a != b),
            "->" => bitwise(a, b, |a, b| !a | b),
            "xnor" | "<->" => bitwise(a, b, |a, b| a == b),
            _ => if is_less(a, b, is_signed) == (sign == "min") { a } else { b }.into(),
        })
    }

    fn shift(&mut self, a: &Expression, is_signed: bool) -> Expression {
        let (width, is_left, form) = (a.values[0].len(), self.rng.bool(), self.rng.usize(..3));
        let by_width = if form == 0 { self.width(7..) } else { 7 };
        let mut values =
            Vec::from_iter((0..ROWS).map(|_| bits(self.rng.u64(..=width as u64), by_width)));
        let by = if form == 2 {
            values = vec![values[0].clone(); ROWS];
            Expression { text: number(&values[0]).to_string(), values }
        } else {
            self.variable(values, false)
        };
        let distance = if form == 1 { format!("toint({})", by.text) } else { by.text.clone() };
        let text = format!("({} {} {distance})", a.text, if is_left { "<<" } else { ">>" });
        a.zip(&by, text, |a, by| match number(by) as usize {
            by if is_left => shifted_left(a, by),
            by => extended(a, by, is_signed)[by..].into(),
        })
    }

    fn word(&mut self, width: usize, is_signed: bool, depth: u32) -> Expression {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(width, is_signed) };
        match self.rng.usize(..16) {
            0 => {
                let a = self.word(width, is_signed, depth);
                match self.rng.bool() {
                    true => a.map(format!("(!{})", a.text), not),
                    false => a.map(format!("(-{})", a.text), |a| negated_if(true, a)),
                }
            }
            1 | 2 => {
                let a = self.word(width, is_signed, depth);
                self.shift(&a, is_signed)
            }
            3 => {
                let a = self.word(width, !is_signed, depth);
                a.map(
                    format!("{}signed({})", if is_signed { "" } else { "un" }, a.text),
                    <[bool]>::to_vec,
                )
            }
            4 => {
                let own = self.width(..=width);
                let a = self.word(own, is_signed, depth);
                a.map(format!("extend({}, {})", a.text, width - own), |a| {
                    extended(a, width - own, is_signed)
                })
            }
            5 => {
                let own = self.width(..);
                let a = self.word(own, is_signed, depth);
                a.map(format!("resize({}, {width})", a.text), |a| {
                    let mut kept = extended(a, width, is_signed)[..width].to_vec();
                    kept[width - 1] = if is_signed { a[own - 1] } else { kept[width - 1] };
                    kept
                })
            }
            6 | 7 if !is_signed => {
                let (own, sign) = (self.width(width..), self.rng.bool());
                let (a, low) = (self.word(own, sign, depth), self.rng.usize(..=own - width));
                a.map(format!("{}[{}:{low}]", a.text, low + width - 1), |a| {
                    a[low..low + width].into()
                })
            }
            8 | 9 if !is_signed && width > 1 => {
                let lower = self.width(..width);
                let [a, b] = [width - lower, lower].map(|width| {
                    let is_signed = self.rng.bool();
                    self.word(width, is_signed, depth)
                });
                a.zip(&b, format!("({} :: {})", a.text, b.text), |a, b| [b, a].concat())
            }
            8 | 9 if !is_signed => {
                let test = self.comparison(depth);
                test.map(format!("word1{}", test.text), <[bool]>::to_vec)
            }
            10 => {
                let test = self.comparison(depth);
                let [a, b] = [(); 2].map(|()| self.word(width, is_signed, depth));
                let pick =
                    |row: usize| if test.values[row][0] { &a } else { &b }.values[row].clone();
                let text = format!("({} ? {} : {})", test.text, a.text, b.text);
                Expression { text, values: (0..ROWS).map(pick).collect() }
            }
            _ => {
                let [a, b] = [(); 2].map(|()| self.word(width, is_signed, depth));
                self.binary(&a, &b, is_signed)
            }
        }
    }
}

/// A program, and the verdicts of its specifications. Each says what value an expression has in one
/// state, rightly or with one bit wrong.
fn program(seed: u64) -> (String, Vec<bool>) {
    let head = format!(
        "MODULE main VAR row : 0..{}; ASSIGN init(row) := 0; next(row) := (row + 1) mod {ROWS};\n",
        ROWS - 1
    );
    let (mut own, mut expected) = (Generator { rng: Rng::with_seed(seed), text: head }, Vec::new());
    for (nth, depth) in [1, 1, 2, 3].into_iter().enumerate() {
        let (width, is_signed) = (own.width(..), own.rng.bool());
        let Expression { text, values } = own.word(width, is_signed, depth);
        own.text += &format!("DEFINE d{nth} := {text};\n");
        for (row, mut value) in values.into_iter().enumerate() {
            let is_right = own.rng.usize(..8) > 0;
            value[own.rng.usize(..width)] ^= !is_right;
            let value = own.constant(&value, is_signed);
            own.text += &match row {
                0 => format!("INVARSPEC row = 0 -> {text} = {value}\n"),
                1 => format!("INVARSPEC row = 0 -> next(d{nth}) = {value}\n"),
                _ => format!("INVARSPEC row = {row} -> d{nth} = {value}\n"),
            };
            expected.push(is_right);
        }
    }
    (own.text, expected)
}

#[test]
fn every_operator_computes_what_its_circuit_does() {
    for (text, expected) in (0..250).map(program) {
        assert_eq!(verdicts(&crate::read_by(Engine::Symbolic, &text)), expected, "{text}");
        let document = read(&text);
        assert_eq!((document.size().unwrap().0, verdicts(&document)), (ROWS, expected), "{text}");
    }
}

#[test]
fn a_specification_over_words_reads_back_with_its_meaning() {
    for (text, expected) in (0..40).map(program) {
        let (document, mut options) = (read(&text), Options::default());
        options.formulas =
            document.claims().iter().map(|it| it.specification().unwrap().text.clone()).collect();
        assert_eq!(verdicts(&Document::read_with(text, options)), expected);
    }
}

const REGISTERS: &str = "MODULE main
IVAR down : word[1];
VAR s : signed word[4]; full : word[32]; wide : word[40];
ASSIGN init(s) := -0sd4_7; init(full) := 0h_fffffffe; init(wide) := 0h_00ffffffff;
  next(s) := bool(down) ? -0sd4_8 : s;
  next(full) := full | 0d32_1;
  next(wide) := case
    s = -0sd4_8 : wide;
    TRUE : 0h_0100000000;
  esac;
INVARSPEC s != 0sb_1000
";

#[test]
fn a_trace_has_values_as_nusmv_prints_them_and_the_lines_that_set_them() {
    let trace = read(REGISTERS).claims()[0].check().unwrap().trace().unwrap();
    assert_eq!(trace.variables, ["s", "full", "wide[39:32]", "wide[31:0]"]);
    assert_eq!(trace.steps[0].inputs, [Some("0ud1_1".into())]);
    assert_eq!(trace.steps[1].values, ["-0sd4_8", "0ud32_4294967295", "0ud8_1", "0ud32_0"]);
    assert_eq!(trace.steps[1].lines, [5, 6, 9, 9].map(Some));
    let pairs = trace.variables.iter().zip(&trace.steps[1].values);
    let state = Vec::from_iter(pairs.map(|(name, value)| format!("{name} = {value}"))).join(" & ");
    assert_eq!(verdicts(&read(&format!("{REGISTERS} SPEC EX ({state})"))), [false, true]);
}

#[test]
fn a_word_has_its_type_on_hover_and_a_small_one_has_a_diagram() {
    let file = unfold_smv::SmvFile::read(format!("{REGISTERS} DEFINE both := s :: wide;"));
    let signature = |name| file.look_up(Some(name), 0).unwrap().signature;
    assert_eq!(
        ["s", "wide", "both"].map(signature),
        ["s : signed word[4]", "wide : unsigned word[40]", "both : unsigned word[44]"]
    );
    let checker = Checker::of("MODULE main VAR w : signed word[2]; ASSIGN next(w) := w + 0sd2_1;");
    let diagram = checker.diagram("w").unwrap();
    let name = |index: u32| &*diagram.values[index as usize].text;
    assert_eq!(
        Vec::from_iter(diagram.transitions.iter().map(|it| [it.from, it.to].map(name).join(" "))),
        ["-0sd2_2 -0sd2_1", "-0sd2_1 0sd2_0", "0sd2_0 0sd2_1", "0sd2_1 -0sd2_2"]
    );
}

#[test]
fn values_of_wide_words_are_chosen_without_trying_them_all() {
    let checker = Checker::of(REGISTERS);
    let is_satisfiable = |text| {
        let formula = checker.read_formula(text).value.unwrap();
        checker.alphabet().word(&formula).unwrap().is_some()
    };
    assert!(is_satisfiable("F (full > 0h_fffffffe & wide = 0h_ffffffffff)"));
    assert!(!is_satisfiable("F (full > 0h_fffffffe & full != 0h_ffffffff)"));
    assert!(!is_satisfiable("F (wide > 0h_ff00000000 & wide < 0h_ff00000001)"));
}

#[test]
fn a_free_word_of_32_bits_is_too_many_states_to_list() {
    let document =
        crate::read_by(Engine::Explicit, "MODULE main VAR w : word[32]; SPEC AG w >= 0d32_0");
    assert!(refusal(&document).contains("`w` (4294967296 values)"), "{}", refusal(&document));
}

#[test]
fn long_expressions_over_wide_words_stay_small() {
    let nested =
        |each: &str, count| (0..count).fold("w".to_owned(), |inner, _| each.replace('#', &inner));
    let chain = vec!["w"; 3_000].join(" | ");
    for same in [nested("(# * w / w)", 40), nested("(# >> k)", 60), nested("min(#, w)", 60), chain]
    {
        let text = format!(
            "MODULE main FROZENVAR w : signed word[64]; k : word[2];
            INIT w = -0sd64_1 INVARSPEC ({same}) = w"
        );
        assert_eq!(verdicts(&read(&text)), [true]);
    }
}

#[test]
fn deep_expressions_over_words_are_answered_or_refused() {
    let file = |width: u8, formula: String| {
        format!(
            "MODULE main FROZENVAR w : signed word[{width}]; INIT w = 0sd{width}_0 INVARSPEC {formula}"
        )
    };
    let sum = |count| format!("{} = w", vec!["w"; count].join(" + "));
    assert_eq!(verdicts(&read(&file(8, sum(490)))), [true]);
    assert_eq!(verdicts(&read(&file(64, sum(240)))), [true]);
    assert!(refusal(&Document::read(&file(64, sum(490)))).contains("too deeply"));
    // The colons of `::` close no `?`.
    assert!(refusal(&Document::read(&file(8, "w ? w :: ".repeat(50_000)))).contains("too deeply"));
}
