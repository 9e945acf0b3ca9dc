//! Short proofs of CTL verdicts.

use crate::{Error, Notation, ProofFormat, StateId};
use std::{fmt, sync::Arc};
use unfold_ctl::Labelling;
use unfold_logic::grouped;
use unfold_proof::short::{Argument, Certificate, json, label};
use unfold_syntax::limits::PROOF_BYTES;

/// The most lines that a picture or a LaTeX document holds.
const DRAWN_LINES: usize = 3_000;

/// At most so many bytes go to a line of JSON besides its names, to a symbol of its formula besides
/// its name, and to a reference.
const LINE_BYTES: u64 = 60;
const SYMBOL_BYTES: u64 = 7;
const REFERENCE_BYTES: u64 = 9;

/// A list of lines `s ⊢ φ`, each fact once, so that its size is linear in the model. Each line
/// follows by a rule from the lines that it cites, and no cycle of references passes through a line
/// for `F` or `U`. The kernel has checked all of that, so it certifies the whole verdict.
///
/// ```
/// let document = unfold::Document::read("[[a, [b]], [b, [a]]]. [[a, [p]], [b, [p]]]. a. ag(p).");
/// let proof = document.claims()[0].check()?.short_proof()?;
/// let lines: Vec<_> = proof.lines().map(|line| (line.state(), line.rule())).collect();
/// assert_eq!(lines[..2], [("a", "AG2".into()), ("b", "AG2".into())]);
/// assert_eq!(proof.line(1).unwrap().premises(), [3, 0]);
/// # Ok::<(), unfold::Error>(())
/// ```
#[derive(Clone)]
pub struct ShortProof(Arc<Certificate>);

impl ShortProof {
    pub(crate) fn new(labelling: &Arc<Labelling>, starts: &[StateId]) -> Result<Self, Error> {
        let certificate = Certificate::new(labelling, starts)?.ok_or_else(|| {
            Error::Budget("no short proof within the budget of memory and work".into())
        })?;
        Ok(Self(Arc::new(certificate)))
    }

    pub(crate) fn certificate(&self) -> &Certificate {
        &self.0
    }

    /// Whether it proves the dual of the formula.
    pub fn is_refutation(&self) -> bool {
        !self.0.holds()
    }

    /// Its lines. Line 0 is the claim, or its dual.
    pub fn lines(&self) -> impl ExactSizeIterator<Item = ShortLine<'_>> {
        (0..self.0.proof().lines.len()).map(|number| ShortLine { certificate: &self.0, number })
    }

    /// The line with this number, if there is one.
    pub fn line(&self, number: usize) -> Option<ShortLine<'_>> {
        (number < self.lines().len()).then_some(ShortLine { certificate: &self.0, number })
    }

    /// The proof in words: one numbered paragraph for each subformula, and then what any letters in
    /// them stand for.
    pub fn argument(&self) -> Vec<String> {
        let argument = Argument::new(&self.0);
        let paragraph = |number| {
            let claim = argument.claim(number);
            format!("{} {} {}", label(number), claim.statement, claim.reason_math())
        };
        let definitions =
            argument.definitions().into_iter().map(|definition| definition.to_string());
        (0..self.0.claims().len()).map(paragraph).chain(definitions).collect()
    }

    /// The whole proof.
    ///
    /// # Errors
    /// [`Error::Budget`] past 1 GB of text or JSON, or 3,000 lines of LaTeX or SVG.
    pub fn write(&self, format: ProofFormat) -> Result<String, Error> {
        let (argument, lines) = (Argument::new(&self.0), self.lines().len());
        match format {
            ProofFormat::Latex | ProofFormat::Svg if lines > DRAWN_LINES => {
                Err(Error::Budget(format!(
                    "this short proof has {} lines, and LaTeX or a picture holds at most {}; write it as text or JSON",
                    grouped(lines),
                    grouped(DRAWN_LINES)
                )))
            }
            ProofFormat::Latex => Ok(unfold_draw::short::latex(&argument)),
            ProofFormat::Svg => Ok(unfold_draw::short::svg(&argument)),
            ProofFormat::Text => {
                self.check_size(format).map(|()| unfold_draw::short::text(&argument))
            }
            ProofFormat::Json => self.check_size(format).map(|()| json::write(&self.0)),
        }
    }

    /// Refuses a proof that is too long as text, or as JSON, where formulas are written out.
    ///
    /// # Errors
    ///
    /// [`Error::ProofTooLarge`].
    pub fn check_size(&self, format: ProofFormat) -> Result<(), Error> {
        let (kernel, proof) = (self.0.kernel(), self.0.proof());
        let sizes = kernel.table.sizes();
        let longest_atom = kernel.table.names().map(str::len).max().unwrap_or(0) as u64;
        let line = |line: &unfold_kernel::ShortLine| {
            let symbols = if format == ProofFormat::Json { sizes[line.formula.index()] } else { 1 };
            let names = LINE_BYTES + kernel.model().name(line.state).len() as u64;
            symbols.saturating_mul(SYMBOL_BYTES.max(longest_atom)).saturating_add(names)
        };
        let references = REFERENCE_BYTES * proof.references.len() as u64;
        if proof.lines.iter().map(line).fold(references, u64::saturating_add) > PROOF_BYTES as u64 {
            return Err(Error::Budget("this short proof would take over 1 GB to write out".into()));
        }
        Ok(())
    }
}

impl fmt::Debug for ShortProof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ShortProof").field("lines", &self.lines().len()).finish_non_exhaustive()
    }
}

/// One line of a [`ShortProof`].
#[derive(Clone, Copy)]
pub struct ShortLine<'a> {
    certificate: &'a Certificate,
    number: usize,
}

impl<'a> ShortLine<'a> {
    fn line(self) -> unfold_kernel::ShortLine {
        self.certificate.proof().lines[self.number]
    }

    /// The name of its state, unquoted.
    pub fn state(self) -> &'a str {
        self.certificate.kernel().model().name(self.line().state)
    }

    /// Its formula; past a megabyte it ends in `…`.
    pub fn formula(self, notation: Notation) -> String {
        crate::proof::spelled(self.certificate.kernel().table, self.line().formula, notation)
    }

    /// Its rule's name in JSON: `p`, `neg`, `or1`, `AG2`.
    pub fn rule(self) -> String {
        self.line().rule.name()
    }

    /// The numbers of the lines that it cites: those at the same state first.
    pub fn premises(self) -> &'a [u32] {
        self.certificate.proof().premises(self.number)
    }
}

impl fmt::Debug for ShortLine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fact = self.certificate.kernel().quote(&self.line().sequent());
        write!(f, "{}. {fact} by {} from {:?}", self.number, self.rule(), self.premises())
    }
}
