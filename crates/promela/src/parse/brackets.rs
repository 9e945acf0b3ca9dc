//! What is checked before the grammar: that brackets match and nest within the limit, and that nothing
//! is used which Unfold does not read.

use crate::token::Token;
use crate::{Result, error, error_with_hint, limits};
use unfold_syntax::shown;

const PAIRS: [(&str, &str); 5] = [("(", ")"), ("[", "]"), ("{", "}"), ("if", "fi"), ("do", "od")];

fn refusal(word: &str) -> Option<&'static str> {
    Some(match word {
        "c_code" | "c_decl" | "c_expr" | "c_state" | "c_track" => {
            "is embedded C, which Unfold does not run"
        }
        "priority" | "_priority" | "set_priority" | "get_priority" => {
            "is about priorities, which Unfold does not have"
        }
        "pc_value" => "gives Spin's own number for a statement. Use a label, as in `P@label`",
        _ => return None,
    })
}

pub fn check_brackets(tokens: &[Token]) -> Result<()> {
    if let Some((token, why)) = tokens.iter().find_map(|own| Some((own, refusal(&own.text)?))) {
        return error(&token.written, format!("{} {why}.", shown(&token.text)));
    }
    let mut open = Vec::<(&Token, &str)>::new();
    let unclosed = |&(opening, closing): &(&Token, &str)| {
        let message = format!("This {} has no `{closing}`.", shown(&opening.text));
        match closing {
            "fi" | "od" => error_with_hint(
                &opening.written,
                message,
                format!("It is written `{} :: x > 0 -> … :: else -> … {closing}`.", opening.text),
            ),
            _ => error(&opening.written, message),
        }
    };
    for token in tokens {
        if let Some((_, closing)) = PAIRS.iter().find(|pair| token.is(pair.0)) {
            open.push((token, closing));
            if open.len() > limits::NESTING {
                return error(
                    &token.written,
                    format!("This nests too deeply: the limit is {}.", limits::NESTING),
                );
            }
        } else if let Some((opening, _)) = PAIRS.iter().find(|pair| token.is(pair.1)) {
            match open.pop() {
                Some((_, closing)) if token.is(closing) => {}
                Some((_, closing @ ("fi" | "od")))
                    if matches!(*opening, "if" | "do")
                        && !open.iter().any(|own| token.is(own.1)) =>
                {
                    let message = format!("This closes something that ends with `{closing}`.");
                    let wrong = unfold_syntax::Diagnostic::error(token.written.clone(), message);
                    return Err(wrong.with_replacement(closing).into());
                }
                Some(last) if open.iter().any(|own| token.is(own.1)) => return unclosed(&last),
                _ => {
                    let message =
                        format!("This {} has no `{opening}` before it.", shown(&token.text));
                    return error_with_hint(
                        &token.written,
                        message,
                        format!("Remove it, or add the `{opening}`."),
                    );
                }
            }
        }
    }
    open.last().map_or(Ok(()), unclosed)
}
