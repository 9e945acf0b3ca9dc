//! Warnings about what Unfold reads although Spin refuses or misreads it. Work is often handed in for Spin.

use super::Compiler;
use super::flow::{Kind, Node};
use crate::ast::{Block, Connective, Does, Expr, Op, Place, Reference, Sequence, Statement};
use unfold_syntax::promela::is_beyond_spin;
use unfold_syntax::{Diagnostic, shown};

/// The name of the first `empty`, `nempty`, `full` or `nfull` that `&&` and `||` lead to.
fn channel_test(expr: &Expr) -> Option<&str> {
    match &expr.op {
        Op::Function(name) => Some(&*name.text).filter(|name| !["len", "enabled"].contains(name)),
        Op::Connective(Connective::And | Connective::Or) => {
            expr.operands.iter().find_map(channel_test)
        }
        _ => None,
    }
}

fn is_else(option: &Sequence) -> bool {
    matches!(option[0].does, Does::Else)
}

/// The options of the `if` or `do` that a statement starts with.
fn opening_options(own: &Statement) -> &[Sequence] {
    match &own.does {
        Does::If(options) | Does::Do(options) => options,
        Does::Block(Block::Plain | Block::Atomic, all) => all.first().map_or(&[], opening_options),
        _ => &[],
    }
}

impl Compiler<'_> {
    pub(super) fn warning(&self, at: &Place, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(self.source.span(at), message)
    }

    /// With a fix, if there is a `repaired` text and the place is not within a macro.
    fn warn(&mut self, at: &Place, message: impl Into<String>, repaired: Option<String>) {
        let warning = self.warning(at, message);
        self.add(match self.source.verbatim(at).and(repaired) {
            Some(text) => warning.with_replacement(&text),
            None => warning,
        });
    }

    /// For the options of one `if` or `do`.
    pub(super) fn check_options(&mut self, options: &[Sequence]) {
        let mut guards = options.iter().map(|option| &option[0]);
        let escapable = guards.clone().find(|own| matches!(own.does, Does::Unless(_)));
        if let Some(guard) = escapable.filter(|_| options.len() > 1) {
            let message = "Spin does not support `unless` on the guard of an option.";
            self.add(
                self.warning(&guard.at, message).with_hint("Put it after the `fi` or the `od`."),
            );
        }
        let uses_channel = guards.clone().any(|guard| match &guard.does {
            Does::Condition(condition) => channel_test(condition).is_some(),
            does => matches!(does, Does::Send { .. } | Does::Receive { .. }),
        });
        if uses_channel && let Some(guard) = guards.find(|own| matches!(own.does, Does::Else)) {
            let message = "Spin refuses `else` beside a guard on a channel. Unfold reads it.";
            self.add(self.warning(&guard.at, message).with_hint(
                "Write out when the option applies, as with `empty(c)`; or use `timeout`.",
            ));
        }
    }

    /// For the statement after `unless`.
    pub(super) fn check_escape(&mut self, escape: &Statement) {
        if let Some(option) = opening_options(escape).iter().find(|own| is_else(own)) {
            let message = "At the start of an escape, Spin can take `else` although another option applies. Unfold does not.";
            self.add(self.warning(&option[0].at, message));
        }
    }

    /// For the statements of a `d_step`. Spin's verifier asks only some kinds of guard whether it can start.
    pub(super) fn check_d_step(&mut self, all: &[Statement]) {
        let options = all.first().map_or(&[][..], opening_options);
        let is_asked = |option: &&Sequence| {
            matches!(
                option[0].does,
                Does::Condition(_)
                    | Does::Send { .. }
                    | Does::Receive { .. }
                    | Does::If(_)
                    | Does::Do(_)
            )
        };
        if options.iter().any(|own| is_asked(&own))
            && !options.iter().any(is_else)
            && let Some(option) = options.iter().find(|own| !is_asked(own))
        {
            let message = "Spin overlooks this option when it decides whether the `d_step` can start. Unfold does not.";
            self.add(
                self.warning(&option[0].at, message)
                    .with_hint("Start the option with a condition."),
            );
        }
    }

    /// For the control flow of a process.
    pub(super) fn check_jumps(&mut self, nodes: &[Node]) {
        let linked = |own: &&Node| match own.kind {
            Kind::Link(next) => Some(&nodes[next]),
            _ => None,
        };
        for own in nodes.iter().filter(|own| !own.context.is_atomic && own.context.d_step.is_none())
        {
            if let Kind::Jump(target, _) = own.kind
                && let Some(end) = std::iter::successors(Some(&nodes[target]), linked).last()
                && matches!(end.kind, Kind::DStep(..))
            {
                let message =
                    "Spin refuses a jump that leads straight to a `d_step`. Unfold reads it.";
                let warning = Diagnostic::warning(own.span.clone(), message);
                self.add(warning.with_hint("Put `skip;` before the `d_step`."));
            }
        }
    }

    /// For one operator of an expression.
    pub(super) fn check_operator(&mut self, expr: &Expr) {
        let Some(first) = expr.operands.first() else { return };
        if matches!(expr.op, Op::Not) && self.source.tokens[expr.at.start].is("!!") {
            let sign = expr.at.start..expr.at.start + 1;
            let message = "Spin takes `!!` for a sorted send. Unfold reads it.";
            return self.warn(&sign, message, Some("! !".into()));
        }
        let operands = match expr.op {
            Op::Connective(_) => return,
            Op::Conditional => &expr.operands[..1],
            _ => &expr.operands[..],
        };
        let Some(name) = operands.iter().find_map(channel_test) else { return };
        let message = format!("Spin lets only `&&` and `||` apply to `{name}`. Unfold reads it.");
        if let (Op::Not, Op::Function(_)) = (&expr.op, &first.op) {
            let opposite = name.strip_prefix('n').map_or(format!("n{name}"), String::from);
            let channel = self.source.verbatim(&first.operands[0].outer);
            self.warn(&expr.at, message, channel.map(|own| format!("{opposite}({own})")));
        } else {
            let hint = "A comparison of `len(…)` can stand anywhere.";
            self.add(self.warning(&expr.at, message).with_hint(hint));
        }
    }

    /// Whether `expr` is the name of a channel, or computes with one.
    fn has_channel(&mut self, expr: &Expr) -> bool {
        match &expr.op {
            Op::Variable(own) => self.channel(own).is_ok(),
            Op::Function(_) | Op::Poll { .. } | Op::Run(_) => false,
            _ => expr.operands.iter().any(|operand| self.has_channel(operand)),
        }
    }

    /// For an assignment. Without a `value`, it is `++` or `--`.
    pub(super) fn check_assignment(
        &mut self,
        at: &Place,
        target: &Reference,
        value: Option<&Expr>,
    ) {
        let is_numeric = match value {
            Some(Expr { op: Op::Variable(_), .. }) => false,
            Some(Expr { op: Op::Number(_), .. }) | None => self.channel(target).is_ok(),
            Some(value) => self.has_channel(value),
        };
        if is_numeric {
            let message = "Spin refuses a channel as a number in an assignment. Unfold reads it.";
            self.add(self.warning(at, message));
        }
    }

    /// The first operator of a formula that Spin does not have, as a token.
    fn foreign_operator(&self, expr: &Expr) -> Option<usize> {
        let operator = match &expr.operands[..] {
            [left, _, ..] => Some(left.outer.end),
            [_] if !matches!(expr.op, Op::AtLabel(..) | Op::Remote(..) | Op::Poll { .. }) => {
                Some(expr.at.start)
            }
            _ => None,
        };
        let is_foreign = |&at: &usize| match &*self.source.tokens[at].text {
            "&" | "|" => expr.has_temporal,
            word => is_beyond_spin(word),
        };
        operator
            .filter(is_foreign)
            .or_else(|| expr.operands.iter().find_map(|operand| self.foreign_operator(operand)))
    }

    fn check_comparisons(&mut self, expr: &Expr) {
        if let (Op::Unary(_), [operand]) = (&expr.op, &expr.operands[..])
            && matches!(operand.op, Op::Arithmetic(_))
            && operand.at == operand.outer
        {
            let message =
                "Spin misreads a comparison that follows a temporal operator without brackets.";
            let bracketed = format!("({})", self.source.quoted(&operand.at));
            self.warn(&operand.at, message, Some(bracketed));
        }
        expr.operands.iter().for_each(|operand| self.check_comparisons(operand));
    }

    /// For the formula of an `ltl` block.
    pub fn check_claim(&mut self, expr: &Expr) {
        if let Some(at) = self.foreign_operator(expr) {
            let word = &*self.source.tokens[at].text;
            let unless = if ["X", "next"].contains(&word) {
                ", unless it is built with `-DNXT`"
            } else {
                ""
            };
            let message =
                format!("Spin refuses {} in a formula{unless}. Unfold reads it.", shown(word));
            self.add(self.warning(&(at..at + 1), message).with_hint(
                "To keep the file fit for Spin, write the formula after `// Unfold checks:`.",
            ));
        }
        self.check_comparisons(expr);
    }
}
