//! What a look over the whole formula says about the tool that it comes from.

use super::lexeme::Lexeme;
use super::spellings::{self, Meaning};
use crate::read::token::TokenKind;
use unfold_logic::Operator;

#[derive(Default)]
pub(super) struct Outline {
    pub has_quantifier: bool,
    /// Whether it has a number other than `0` and `1`, so that those two are names as well.
    pub has_numbers: bool,
    /// If another tool gives the first operator all that follows: where that starts, and who does.
    pub wide_scope: Option<(usize, &'static str)>,
    /// The temporal operators, `-->` among them.
    temporal: usize,
}

impl Outline {
    pub fn of(lexemes: &[Lexeme]) -> Self {
        let mut outline = Self::default();
        let (mut quantifiers, mut depth, mut has_outer_arrow) = (0, 0, false);
        for (at, lexeme) in lexemes.iter().enumerate() {
            let word = lexeme.word().unwrap_or("");
            outline.has_numbers |= word.parse::<u64>().is_ok_and(|number| number > 1);
            depth += lexeme.token.balance();
            has_outer_arrow |= depth == 0 && lexeme.spelling == "->";
            let Some(next) = lexemes.get(at + 1) else { break };
            if next.starts_operand || next.token.kind == TokenKind::Inverse {
                let is_term = next.token.kind == TokenKind::OpenRound
                    && spellings::functor(word).is_some_and(|(quantifier, _)| quantifier.is_some());
                let letters =
                    lexeme.prefixes().filter(|prefix| matches!(prefix, Operator::Quantifier(_)));
                quantifiers += letters.count() + usize::from(is_term);
                let is_arrow =
                    matches!(lexeme.infix(), Some(Meaning::LeadsTo | Meaning::LongArrow));
                outline.temporal += usize::from(is_term || is_arrow || lexeme.temporal().is_some());
            }
        }
        outline.has_quantifier = quantifiers > 0;
        outline.wide_scope = match lexemes {
            [quantifier, modality, operand, ..]
                if matches!(quantifier.word(), Some("A" | "E"))
                    && modality.token.kind == TokenKind::Modality
                    && matches!(&*modality.spelling, "[]" | "<>" | "□" | "◇")
                    && quantifiers == 1 =>
            {
                Some((operand.token.start, "UPPAAL reads"))
            }
            [first, operand, ..]
                if matches!(first.word(), Some("always" | "never"))
                    && operand.starts_operand
                    && !operand.token.opens()
                    && has_outer_arrow =>
            {
                Some((operand.token.start, "PSL reads"))
            }
            _ => None,
        };
        outline
    }

    /// UPPAAL's `-->` is the only temporal operator of its formula.
    pub fn may_be_uppaal_leads_to(&self) -> bool {
        self.temporal <= 1
    }
}
