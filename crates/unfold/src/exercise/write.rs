//! "Write the formula": any formula that is equivalent to the teacher's is right.

use super::{Correctness, Judgement, judged, right, wrong};
use crate::alphabet::Alphabet;
use crate::ctl::{Example, none_up_to};
use crate::linear::as_ltl;
use crate::{Error, Formula, Logic};
use unfold_logic::{Math, Node};
use unfold_proof::say;

/// A model that one of the two formulas accepts, and the other rejects.
#[derive(Debug)]
pub struct Difference {
    pub example: Example,
    /// Whether it is the student's that accepts it, and so is too weak.
    pub is_accepted: bool,
    /// The model's one path as it is typed, if the formulas are LTL.
    pub word: Option<String>,
    /// Which formula rejects it, and why.
    pub explanation: Math,
}

/// At most one difference each way; or else, if there may be some, the size that was searched.
fn differences(
    alphabet: Alphabet,
    answer: &Formula,
    solution: &Formula,
) -> Result<(Vec<Difference>, Option<usize>), Error> {
    let difference = |example: Example, is_accepted, word: Option<String>| -> Result<_, Error> {
        let what = if word.is_some() { "run" } else { "system" };
        let (verdict, rejecting) = match is_accepted {
            true => (
                format!("Your formula accepts this {what}, which the sentence rules out. "),
                solution,
            ),
            false => {
                (format!("Your formula rejects this {what}, which the sentence allows. "), answer)
            }
        };
        let explanation = say!(verdict, example.explain(rejecting)?.1);
        Ok(Difference { example, is_accepted, word, explanation })
    };
    let mut found = Vec::new();
    let has_ltl = [answer, solution].iter().any(|formula| {
        matches!(formula.logic(), Logic::Ltl | Logic::CtlStar) || alphabet.speaks_of_steps(formula)
    });
    if let Some((answer, solution)) = as_ltl(answer).zip(as_ltl(solution)).filter(|_| has_ltl) {
        for (one, other, is_accepted) in [(&answer, &solution, true), (&solution, &answer, false)] {
            let only = one.joined(Node::And, &other.under(Node::Not));
            if let Some(word) = alphabet.word(&only)? {
                found.push(difference(
                    Example::of_word(&word, &only),
                    is_accepted,
                    Some(word.to_string()),
                )?);
            }
        }
        return Ok((found, None));
    }
    let comparison = alphabet.compare(answer, solution)?;
    for (example, is_accepted) in comparison.examples() {
        found.push(difference(example.clone(), is_accepted, None)?);
    }
    Ok((found, comparison.searched()))
}

pub fn write(alphabet: Alphabet, answer: &Formula, solution: &Formula) -> Judgement {
    let undecided = |why: String| judged(Correctness::Undecided, say!("Undecided: ", why));
    let (differences, searched) = match differences(alphabet, answer, solution) {
        Ok(found) => found,
        Err(error) => return undecided(format!("{error}.").replace('`', "")),
    };
    let feedback = match (&differences[..], searched) {
        ([], None) => return right(say!("Right: it says just what the sentence says.")),
        ([], Some(states)) => {
            let advice = match solution.logic() {
                Logic::CtlStar => "Formulas of CTL* are compared only so far.".into(),
                logic => format!("Write it in {}, and it can be decided.", logic.name()),
            };
            let none = none_up_to(states);
            return undecided(format!("{none} tells your formula from the sentence. {advice}"));
        }
        ([only], _) if only.is_accepted => "Too weak.",
        ([_], _) => "Too strong.",
        _ => "Too weak in one way, and too strong in another.",
    };
    Judgement { differences, ..wrong(say!(feedback)) }
}
