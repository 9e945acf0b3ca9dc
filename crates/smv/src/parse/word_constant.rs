//! Constants such as `0ub4_0101`: a sign, a base, a width and digits.

use crate::ast::WordConstant;
use crate::{Result, error_with_hint, limits};
use unfold_syntax::{Span, shown};
use unfold_system::relation::word::Word;

/// Whether a token that starts with a digit is meant as one, perhaps in another language's way.
pub fn is_word_constant(text: &str) -> bool {
    let starts_letters =
        |rest: &str| rest.starts_with(|c: char| "usbodhx".contains(c.to_ascii_lowercase()));
    text.strip_prefix('0').is_some_and(starts_letters)
}

pub fn word_constant(text: &str, span: &Span) -> Result<WordConstant> {
    let refuse = |problem: &str, hint: &str| {
        error_with_hint(span, format!("{} {problem}.", shown(text)), hint)
    };
    let form = "A word is `0`, `u` or `s`, a base (`b`, `o`, `d`, `h`), a width, `_` and digits: `0ub4_0101`, `0sd8_12`.";
    let Some((is_signed, radix, width, digits)) = parts(text) else {
        return refuse("is neither a number nor a word", form);
    };
    if let Some(digit) = digits.chars().find(|digit| !digit.is_digit(radix)) {
        return refuse(&format!("has `{digit}`, which is no digit in base {radix}"), form);
    }
    let width = match width {
        "" if radix == 10 => return refuse("is decimal, so it needs a width", form),
        "" => digits.len().saturating_mul(radix.ilog2() as usize),
        written => written.parse().unwrap_or(usize::MAX),
    };
    if !(1..=limits::WORD_WIDTH.into()).contains(&width) {
        return refuse(&format!("must have from 1 to {} bits", limits::WORD_WIDTH), form);
    }
    let of = Word { width: width as u8, is_signed };
    // The least signed value is written as the negation of one past the greatest.
    let most = if is_signed && radix == 10 { 1 << (width - 1) } else { u64::MAX >> (64 - width) };
    match u64::from_str_radix(&digits, radix) {
        Ok(bits) if bits <= most => Ok(WordConstant { of, bits, written: text.into() }),
        _ => {
            let (least, greatest) = of.values().into_inner();
            let hint = format!("The values of `{of}` are `{least}..{greatest}`.");
            refuse("does not fit in its width", &hint)
        }
    }
}

/// Whether it is signed, its base, its width as written, and its digits.
fn parts(text: &str) -> Option<(bool, u32, &str, String)> {
    let (head, digits) = text[1..].split_once('_')?;
    let (base, width) = head.strip_prefix(['u', 's']).unwrap_or(head).split_at_checked(1)?;
    let radix = match base {
        "b" | "B" => 2,
        "o" | "O" => 8,
        "d" | "D" => 10,
        "h" | "H" => 16,
        _ => return None,
    };
    let is_formed = width.bytes().all(|byte| byte.is_ascii_digit())
        && digits.starts_with(|c: char| c.is_ascii_alphanumeric());
    is_formed.then(|| (head.starts_with('s'), radix, width, digits.replace('_', "")))
}
