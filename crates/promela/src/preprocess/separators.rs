//! The semicolons that Spin supplies: at the end of a line, after `}` and after `else`.

use crate::token::Token;
use unfold_syntax::promela::{TYPES, WORDS};

/// The reserved words with which a statement can end.
const LAST_WORDS: [&str; 12] = [
    "od", "fi", "else", "break", "skip", "true", "false", "timeout", "_", "_pid", "_nr_pr", "_last",
];

fn can_end_statement(token: &Token) -> bool {
    let text = &*token.text;
    let is_word = text.starts_with(|c: char| c.is_ascii_alphanumeric() || "_'".contains(c));
    ["}", ")", "]", "++", "--"].contains(&text)
        || LAST_WORDS.contains(&text)
        || is_word && !WORDS.contains(&text) && !TYPES.contains(&text)
}

pub fn with_separators(tokens: Vec<Token>) -> Vec<Token> {
    let mut output = Vec::<Token>::with_capacity(tokens.len());
    let (mut braces, mut brackets, mut has_statements) = (0, 0, false);
    for token in tokens {
        if let Some(last) = output.last().filter(|_| braces > 0 && has_statements && brackets == 0)
        {
            let ends_line = token.follows_break && can_end_statement(last);
            let is_separated =
                matches!(&*token.text, ";" | "," | "->" | "}" | "::" | "fi" | "od" | "unless");
            if !is_separated && (ends_line || last.is("}") || last.is("else")) {
                let span = last.span.end..last.span.end;
                output.push(Token { written: span.clone(), span, ..last.with_text(";") });
            }
        }
        match &*token.text {
            "proctype" | "D_proctype" | "init" | "never" | "typedef" if braces == 0 => {
                has_statements = true
            }
            "{" => braces += 1,
            "}" => {
                braces -= 1;
                has_statements &= braces > 0;
            }
            "(" => brackets += 1,
            ")" => brackets -= 1,
            _ => {}
        }
        output.push(token);
    }
    output
}
