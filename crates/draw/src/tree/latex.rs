//! A tree as a LaTeX document, set with ebproof, which takes any number of premises.

use super::{Derivation, Figure, Frame, Item, Medium, Progress, Role, Shape, Step, footnote};
use crate::latex::{PACKAGES, math, paragraph};
use crate::metrics::math_width;

/// The text of an A4 page, less a margin for the error of the estimates.
const FRAME: Frame = Frame { width: 46.0, height: 50.0, medium: Medium::Latex };

/// Latin Modern against the widths that are estimated.
const WIDER: f32 = 1.12;

/// More lines of premises than this do not stand over their bar, where no page could break them.
const STACKED_LINES: usize = 12;

/// `fitted` shrinks a part should it be wider than was estimated. The next three commands set
/// premises that stand in several lines.
const PREAMBLE: &str = r"\usepackage[margin=2cm]{geometry}
\usepackage{graphicx,ebproof}
\newsavebox\proofbox
\newenvironment{fitted}{\begin{lrbox}{\proofbox}}{\end{lrbox}%
  \ifdim\wd\proofbox>\linewidth\resizebox{\linewidth}{!}{\usebox\proofbox}%
  \else\usebox\proofbox\fi}
\newcommand\stacked[1]{\left[\begin{array}{@{\,}l@{}}#1\end{array}\right.}
\newcommand\headed[2]{\begin{array}[b]{@{}c@{}}#1\\#2\end{array}}
\newcommand\axiom[2]{\overline{\strut#2}\;\raisebox{1.6ex}{\footnotesize$#1$}}
\begin{document}
";

struct Writer<'a> {
    steps: &'a [Step],
    out: String,
    /// The lines of each list of premises that is too long to stand over its bar.
    lists: Vec<Vec<String>>,
}

fn part_name(number: usize) -> String {
    format!("\\mathcal{{D}}_{{{number}}}")
}

fn list_name(number: usize) -> String {
    format!("\\mathcal{{P}}_{{{number}}}")
}

fn label(step: &Step) -> String {
    let gap = if step.condition.is_empty() { "" } else { "\\;\\;" };
    format!("{}{gap}{}", math(&step.rule), math(&step.condition))
}

/// What stands over a judgement that has no bar.
fn head(item: &Item, step: &Step) -> Option<String> {
    match (item.role, step.shape) {
        (Role::Cited(part), _) => Some(part_name(part)),
        (_, Shape::Folded) => Some("\\vdots".into()),
        (_, Shape::Goal) => Some("?".into()),
        (_, Shape::More) => Some(String::new()),
        (_, Shape::Axiom | Shape::Unfolded) => None,
    }
}

impl Writer<'_> {
    /// Writes the subtree that is `items`. It recurses no deeper than a page is high.
    fn subtree(&mut self, items: &[Item]) {
        let (item, step) = (&items[0], &self.steps[items[0].step]);
        let judgement = math(&step.judgement);
        if let Some(head) = head(item, step) {
            self.out += &format!("  \\hypo{{{head}}}\\infer[no rule]1{{{judgement}}}\n");
            return;
        }
        let premises: Vec<_> = items[1..].chunk_by(|_, next| next.depth > item.depth + 1).collect();
        let is_stacked = premises.last().is_some_and(|last| last[0].line > 0);
        if is_stacked {
            self.stack(&items[1..]);
        } else {
            premises.iter().for_each(|premise| self.subtree(premise));
        }
        let (count, label) = (if is_stacked { 1 } else { premises.len() }, label(step));
        self.out += &format!("  \\infer{{{count}}}[{{\\footnotesize${label}$}}]{{{judgement}}}\n");
    }

    /// Writes premises that stand in several lines. None of them has premises of its own.
    fn stack(&mut self, premises: &[Item]) {
        let premise = |item: &Item| {
            let step = &self.steps[item.step];
            let (command, first) =
                head(item, step).map_or_else(|| ("axiom", label(step)), |head| ("headed", head));
            format!("\\{command}{{{first}}}{{{}}}", math(&step.judgement))
        };
        let line = |line: &[Item]| {
            line.iter().map(premise).collect::<Vec<_>>().join("\\hspace{1.5em}\n    ")
        };
        let lines: Vec<String> = premises.chunk_by(|a, b| a.line == b.line).map(line).collect();
        let above = if lines.len() > STACKED_LINES {
            self.lists.push(lines);
            list_name(self.lists.len())
        } else {
            format!("\\stacked{{\n    {}}}", lines.join("\\\\[2ex]\n    "))
        };
        self.out += &format!("  \\hypo{{{above}}}\n");
    }
}

/// A document for pdflatex. A tree too wide or too high for A4 is cut into named parts.
pub fn latex(derivation: &Derivation) -> String {
    let figure =
        Figure::new(derivation, FRAME, Progress::default(), &|math| WIDER * math_width(&math.0));
    let Derivation { steps, definitions } = figure.derivation(derivation);
    let out = format!("\\documentclass[a4paper]{{article}}\n{PACKAGES}{PREAMBLE}");
    let mut writer = Writer { steps, out, lists: Vec::new() };
    for definition in definitions {
        writer.out += &format!("{{\\raggedright\\noindent Let {}.\\par}}\n", paragraph(definition));
    }
    // The parts stand in a centred paragraph, so that small ones share a line.
    writer.out += "\\begin{center}\\lineskip=3.5ex\\lineskiplimit=3.5ex\n";
    for (number, part) in figure.parts.iter().enumerate() {
        writer.out += "\\begin{fitted}\n";
        if number > 0 {
            writer.out += &format!("${} ={{}}$\n", part_name(number));
        }
        writer.out += "\\begin{prooftree}\n";
        writer.subtree(&part.items);
        writer.out += "\\end{prooftree}\n\\end{fitted}";
        writer.out += if number == 0 { "\\par\n" } else { "\\hspace{2em}\n" };
        if number == 0 && figure.parts.len() > 1 {
            writer.out += "\\leftline{where}\\bigskip\n";
        }
    }
    let Writer { mut out, lists, .. } = writer;
    for (lines, number) in lists.iter().zip(1..) {
        out += &format!(
            "\\par\\bigskip\\leftline{{The premises ${}$ are:}}\\bigskip\n",
            list_name(number)
        );
        lines
            .iter()
            .for_each(|line| out += &format!("\\begin{{fitted}}${line}$\\end{{fitted}}\\par\n"));
    }
    out += "\\end{center}\n\\begin{flushleft}\n";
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
