//! Expressions as text on one line, which reads back as the same expression.

use crate::ast::{Expr, Infix, Level, Modality, Op, Temporal};
use std::sync::Arc;
use unfold_logic::{Binary, Operator};

/// Gives a name as it is to be written.
pub type Naming<'a> = &'a dyn Fn(&str) -> String;

fn level(expr: &Expr) -> Level {
    match &expr.op {
        Op::Infix(infix) => infix.level(),
        Op::Conditional => Level::Conditional,
        Op::Not | Op::Negate => Level::Prefix,
        Op::Number(number) if *number < 0 => Level::Prefix,
        Op::Temporal(temporal) if temporal.quantifier.is_none() || expr.operands.len() == 1 => {
            Level::Until
        }
        _ => Level::Primary,
    }
}

/// In brackets if it binds more loosely than `least`.
pub fn operand(expr: &Expr, least: Level, naming: Naming) -> String {
    let text = print(expr, naming);
    if level(expr) < least { format!("({text})") } else { text }
}

/// With its names as they are written.
pub fn plain(expr: &Expr) -> String {
    print(expr, &str::to_owned)
}

fn joined(operands: &[Arc<Expr>], between: &str, least: Level, naming: Naming) -> String {
    Vec::from_iter(operands.iter().map(|part| operand(part, least, naming))).join(between)
}

pub fn print(expr: &Expr, naming: Naming) -> String {
    let nth = |nth: usize, least| operand(&expr.operands[nth], least, naming);
    let list = || joined(&expr.operands, ", ", Level::Implies, naming);
    match &expr.op {
        Op::Boolean(value) => if *value { "TRUE" } else { "FALSE" }.into(),
        Op::Number(number) => number.to_string(),
        Op::Word(constant) => constant.written.clone(),
        Op::WordType(is_signed) => {
            format!("{} word[{}]", if *is_signed { "signed" } else { "unsigned" }, list())
        }
        Op::Name(name) => naming(name),
        Op::Field(name) => format!("{}.{name}", nth(0, Level::Primary)),
        Op::Index => format!("{}[{}]", nth(0, Level::Primary), nth(1, Level::Implies)),
        Op::Selection => {
            format!("{}[{}:{}]", nth(0, Level::Primary), nth(1, Level::Or), nth(2, Level::Or))
        }
        Op::Not => format!("!{}", nth(0, Level::Prefix)),
        // Two minus signs would start a comment.
        Op::Negate => format!("-{}", nth(0, Level::Primary)),
        Op::Infix(Infix::Range) => joined(&expr.operands, "..", Level::Sum, naming),
        Op::Infix(infix) => {
            let own = infix.level();
            let is_left = !matches!(own, Level::Implies | Level::Comparison);
            let parts = expr.operands.iter().enumerate().map(|(at, part)| {
                let needs_brackets = level(part) == own && (at > 0 || !is_left);
                operand(part, if needs_brackets { Level::Primary } else { own }, naming)
            });
            Vec::from_iter(parts).join(&format!(" {} ", infix.sign()))
        }
        Op::Case => {
            let arm = |arm| joined(arm, " : ", Level::Or, naming) + "; ";
            format!("case {}esac", String::from_iter(expr.operands.chunks(2).map(arm)))
        }
        Op::Conditional => {
            format!(
                "{} ? {} : {}",
                nth(0, Level::Or),
                nth(1, Level::Or),
                nth(2, Level::Conditional)
            )
        }
        Op::Set => format!("{{{}}}", list()),
        Op::Array => format!("[{}]", list()),
        Op::Call(name) => format!("{name}({})", list()),
        Op::Temporal(temporal) => print_temporal(temporal, &expr.operands, naming),
    }
}

fn print_temporal(temporal: &Temporal, operands: &[Arc<Expr>], naming: Naming) -> String {
    let letter = match temporal.modality {
        Modality::Absent => "",
        Modality::Binary(Binary::Release) => "V",
        Modality::Binary(binary) => Operator::Binary(binary).row().ascii,
        Modality::Unary(unary) => Operator::Unary(unary).row().ascii,
    };
    let quantifier = temporal.quantifier.map_or("", |quantifier| quantifier.letter());
    let sign = match temporal.bounds {
        None => letter.into(),
        Some((from, to)) if quantifier.is_empty() => format!("{letter} [{from}, {to}]"),
        Some((from, to)) => format!("B{letter} {from}..{to}"),
    };
    let text = joined(operands, &format!(" {sign} "), Level::Prefix, naming);
    match (temporal.modality, quantifier) {
        (Modality::Unary(_) | Modality::Absent, _) => format!("{quantifier}{sign} {text}"),
        (_, "") => text,
        _ => format!("{quantifier} [{text}]"),
    }
}
