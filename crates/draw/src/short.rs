//! A short proof for a report: each claim in words, and under it its numbered lines.

use crate::latex::{PACKAGES, paragraph};
use crate::metrics::math_width;
use crate::tree::{ADDED_RULE, text_line};
use crate::typeset::{LEADING, Sheet};
use unfold_logic::Math;
use unfold_proof::say;
use unfold_proof::short::{Argument, ClaimLine, label};

/// In em: the indent of a claim's text, the size of its lines, and the room before a claim.
const INDENT: f32 = 2.6;
const LINE_SIZE: f32 = 0.9;
const CLAIM_GAP: f32 = 0.6;

/// What every format writes, in order.
enum Paragraph {
    /// Its label, and its text.
    Claim(String, Math),
    /// Its number, its sequent, and its rule with what that cites.
    Line(u32, Math, Math),
    Remark(Math),
}

fn line(ClaimLine { number, sequent, rule, condition, premises }: ClaimLine) -> Paragraph {
    let cited: Vec<_> = premises.iter().map(u32::to_string).collect();
    let grounds = match (cited.is_empty(), condition.is_empty()) {
        (false, _) => say!(format!(" from {}", cited.join(", "))),
        (true, false) => say!(", ", condition),
        (true, true) => Math::default(),
    };
    Paragraph::Line(number, sequent, say!("by ", rule, grounds))
}

fn paragraphs<'a>(argument: &'a Argument) -> impl Iterator<Item = Paragraph> + 'a {
    let certificate = argument.certificate();
    let claims = certificate.claims().iter().enumerate().flat_map(|(number, lines)| {
        let claim = argument.claim(number);
        let text = say!(claim.statement, " ", claim.reason_math());
        let lines = lines.clone().map(|number| line(argument.line(number)));
        [Paragraph::Claim(label(number), text)].into_iter().chain(lines)
    });
    let definitions =
        argument.definitions().into_iter().map(|definition| say!("Let ", definition, "."));
    let has_added = certificate.proof().lines.iter().any(|line| line.rule.is_added());
    let checked = say!("The kernel, Unfold’s proof checker, ", argument.certification());
    let notes = [checked].into_iter().chain(has_added.then(|| say!("† ", ADDED_RULE)));
    definitions.map(Paragraph::Remark).chain(claims).chain(notes.map(Paragraph::Remark))
}

pub fn text(argument: &Argument) -> String {
    let mut out = String::new();
    let mut was_remark = true;
    for paragraph in paragraphs(argument) {
        let is_remark = matches!(paragraph, Paragraph::Remark(_));
        let starts_block = matches!(paragraph, Paragraph::Claim(..)) || is_remark && !was_remark;
        out += if starts_block && !out.is_empty() { "\n" } else { "" };
        was_remark = is_remark;
        out += &text_line(match paragraph {
            Paragraph::Claim(label, text) => format!("{label} {text}"),
            Paragraph::Line(number, sequent, grounds) => {
                format!("{number:>6}. {sequent}   {grounds}")
            }
            Paragraph::Remark(text) => text.to_string(),
        });
    }
    out
}

/// A picture at most 900 pixels wide.
pub fn svg(argument: &Argument) -> String {
    let mut sheet = Sheet::default();
    for paragraph in paragraphs(argument) {
        let (label, text, left, size) = match paragraph {
            Paragraph::Claim(label, text) => (label, text, INDENT, 1.0),
            Paragraph::Line(number, sequent, grounds) => {
                (format!("{number}."), say!(sequent, "     ", grounds), 2.0 * INDENT, LINE_SIZE)
            }
            Paragraph::Remark(text) => (String::new(), text, 0.0, LINE_SIZE),
        };
        sheet.height += if left > INDENT { 0.0 } else { CLAIM_GAP };
        let (label, baseline) = (say!(label, "  "), sheet.height + LEADING * size);
        let label_width = math_width(&label.0) * size;
        if left > 0.0 {
            sheet.line(&label, (left - label_width).max(0.0), baseline, size);
        }
        sheet.paragraph(&text, if left > 0.0 { left.max(label_width) } else { 0.0 }, size);
    }
    sheet.finish("Short proof")
}

/// A document for pdflatex.
pub fn latex(argument: &Argument) -> String {
    let mut out = format!("\\documentclass[a4paper]{{article}}\n{PACKAGES}");
    out += r"\usepackage[margin=2.5cm]{geometry}
\newcommand\claim[2]{\par\medskip\noindent\hangindent=3em\makebox[3em][l]{#1}#2\par\nopagebreak\smallskip}
\newcommand\factline[3]{{\small\noindent\hangindent=8em\makebox[6em][r]{#1.\enspace}#2\qquad #3\par}}
\newcommand\remark[1]{\par\medskip\noindent#1\par}
\begin{document}
\raggedright
";
    for item in paragraphs(argument) {
        out += &match item {
            Paragraph::Claim(label, text) => {
                format!("\\claim{{{label}}}{{{}}}\n", paragraph(&text))
            }
            Paragraph::Line(number, sequent, grounds) => {
                format!(
                    "\\factline{{{number}}}{{{}}}{{{}}}\n",
                    paragraph(&sequent),
                    paragraph(&grounds)
                )
            }
            Paragraph::Remark(text) => format!("\\remark{{{}}}\n", paragraph(&text)),
        };
    }
    out + "\\end{document}\n"
}
