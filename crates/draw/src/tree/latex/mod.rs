//! A tree as a LaTeX document, set with ebproof, which takes any number of premises.

mod abbreviate;
mod parts;

use super::{Extent, Shape, Step, footnote};
use crate::latex::{PACKAGES, math};
use crate::metrics::math_width;
use abbreviate::{Abbreviations, Line};
use parts::{Parts, Shown};

/// Latin Modern against the widths that are estimated.
const WIDER: f32 = 1.1;
/// The size of a label against a judgement, and the room between its rule and its condition in em.
const LABEL_SIZE: f32 = 0.85;
const CONDITION_GAP: f32 = 0.6;
/// A longer row of parts' names is cut to its first two, dots and its last.
const MAX_NAMES: usize = 5;

/// `fitted` shrinks a part should it be wider than was estimated.
const PREAMBLE: &str = r"\usepackage[margin=2cm]{geometry}
\usepackage{graphicx,ebproof}
\newsavebox\proofbox
\newenvironment{fitted}{\begin{lrbox}{\proofbox}}{\end{lrbox}\begin{center}%
  \ifdim\wd\proofbox>\linewidth\resizebox{\linewidth}{!}{\usebox\proofbox}%
  \else\usebox\proofbox\fi\end{center}}
\begin{document}
";

/// What is written for one step.
struct StepText {
    judgement: Line,
    /// The rule's name with its side condition.
    label: Line,
}

struct Writer<'a> {
    steps: &'a [Step],
    lines: Vec<StepText>,
    parts: Parts,
    /// The first step of each part; a part's index here is its number.
    roots: Vec<usize>,
    out: String,
}

fn part_name(number: usize) -> String {
    format!("\\mathcal{{D}}_{{{number}}}")
}

impl Writer<'_> {
    /// Queues the subtree of `step` as a part of its own, and returns its name.
    fn cite(&mut self, step: usize) -> String {
        self.roots.push(step);
        part_name(self.roots.len() - 1)
    }

    fn without_bar(&mut self, above: &str, step: usize) {
        let judgement = &self.lines[step].judgement.source;
        self.out += &format!("  \\hypo{{{above}}}\\infer[no rule]1{{{judgement}}}\n");
    }

    /// Recurses no deeper than a page is high.
    fn subtree(&mut self, step: usize) {
        match self.steps[step].shape {
            Shape::Folded => self.without_bar("\\vdots", step),
            Shape::Goal => self.without_bar("?", step),
            Shape::More => {
                self.out += &format!("  \\hypo{{{}}}\n", self.lines[step].judgement.source)
            }
            Shape::Axiom | Shape::Unfolded => {
                let count = self.premises(step);
                let judgement = &self.lines[step].judgement.source;
                let label = &self.lines[step].label.source;
                self.out +=
                    &format!("  \\infer{{{count}}}[{{\\footnotesize${label}$}}]{{{judgement}}}\n");
            }
        }
    }

    /// Writes what stands over the bar, and returns how many items that is.
    fn premises(&mut self, step: usize) -> usize {
        let premises = std::mem::take(&mut self.parts.premises[step]);
        let mut names = Vec::new();
        for &premise in &premises {
            match self.parts.shown[premise] {
                Shown::Whole => self.subtree(premise),
                Shown::Named => names.push(self.cite(premise)),
                Shown::Cited => {
                    let name = self.cite(premise);
                    self.without_bar(&name, premise);
                }
            }
        }
        if names.is_empty() {
            return premises.len();
        }
        if names.len() > MAX_NAMES {
            names.drain(3..names.len() - 1);
            names[2] = "\\cdots".to_owned();
        }
        self.out += &format!("  \\hypo{{{}}}\n", names.join("\\quad"));
        1
    }
}

/// A document for pdflatex. A tree too wide or too high for A4 is cut into named parts, and long
/// formulas and sets get short names that are defined after the last part.
pub fn latex(steps: &[Step]) -> String {
    let mut abbreviations = Abbreviations::default();
    let mut lines = Vec::new();
    for step in steps {
        let judgement = abbreviations.judgement(&step.judgement);
        let mut label = Line::default();
        if step.has_bar() {
            let condition = abbreviations.condition(&step.condition);
            let gap = if step.condition.is_empty() { "" } else { "\\;\\;" };
            label.source = format!("{}{gap}{}", math(&step.rule), condition.source);
            label.width = LABEL_SIZE * (math_width(&step.rule.0) + CONDITION_GAP + condition.width);
        }
        lines.push(StepText { judgement, label });
    }
    let extent = |StepText { judgement, label }: &StepText| Extent {
        judgement: judgement.width * WIDER,
        label: label.width * WIDER,
    };
    let parts = parts::cut(steps, &lines.iter().map(extent).collect::<Vec<_>>());
    let is_cut = parts.shown.iter().any(|&shown| shown != Shown::Whole);
    let out = format!("\\documentclass[a4paper]{{article}}\n{PACKAGES}{PREAMBLE}");
    let roots = if steps.is_empty() { Vec::new() } else { vec![0] };
    let mut writer = Writer { steps, lines, parts, roots, out };

    let mut number = 0;
    while let Some(&root) = writer.roots.get(number) {
        writer.out += "\\begin{fitted}\n";
        if number > 0 {
            writer.out += &format!("${} ={{}}$\\quad\n", part_name(number));
        }
        writer.out += "\\begin{prooftree}\n";
        writer.subtree(root);
        writer.out += "\\end{prooftree}\n\\end{fitted}\n";
        if number == 0 && is_cut {
            writer.out += "\\noindent where\n";
        }
        number += 1;
    }

    let mut out = writer.out + "\\begin{flushleft}\n" + &abbreviations.definitions();
    let has = |shape| steps.iter().any(|step| step.shape == shape);
    let notes = [
        footnote(steps).map(|note| ("{}^\\dagger", note)),
        has(Shape::Folded).then_some(("\\vdots", "A proof that is left out.")),
        has(Shape::Goal).then_some(("?", "Still to be proved.")),
    ];
    for (mark, note) in notes.into_iter().flatten() {
        out += &format!("{{\\footnotesize ${mark}$\\enspace {note}\\par}}\n");
    }
    out + "\\end{flushleft}\n\\end{document}\n"
}
