//! Warnings about what Unfold reads although Spin refuses or misreads it. Work is often handed in for Spin.

use super::Compiler;
use crate::ast::{Connective, Does, Expr, Op, Place, Reference, Sequence};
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

impl Compiler<'_> {
    fn warning(&self, at: &Place, message: impl Into<String>) -> Diagnostic {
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
    pub(super) fn check_else(&mut self, options: &[Sequence]) {
        let mut guards = options.iter().map(|option| &option[0]);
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
