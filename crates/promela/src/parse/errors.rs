//! A syntax error in words.

use super::{Builder, Rule};
use crate::token::Token;
use pest::error::{Error, ErrorVariant, InputLocation};
use unfold_syntax::promela::{TYPES, WORDS, is_name};
use unfold_syntax::{Diagnostic, Edit, nearest, shown};

/// What a rule for punctuation stands for.
pub fn sign(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::open => "(",
        Rule::close => ")",
        Rule::open_block => "{",
        Rule::close_block => "}",
        Rule::close_index => "]",
        Rule::comma => ",",
        Rule::colon => ":",
        Rule::dots => "..",
        Rule::semicolon | Rule::separator => ";",
        Rule::option_sign => "::",
        Rule::fi => "fi",
        Rule::od => "od",
        Rule::of => "of",
        _ => return None,
    })
}

fn wanted(rules: &[Rule]) -> String {
    let has = |among: &[Rule]| among.iter().any(|rule| rules.contains(rule));
    let mut signs =
        Vec::from_iter(rules.iter().filter_map(|&rule| Some(format!("`{}`", sign(rule)?))));
    signs.dedup();
    match () {
        () if has(&[Rule::unit]) => "a declaration or a process".into(),
        () if has(&[Rule::sequence, Rule::statement, Rule::escape]) => "a statement".into(),
        () if has(&[Rule::expression, Rule::prefix, Rule::number]) => "an expression".into(),
        () if has(&[Rule::declaration, Rule::any_type]) => "a type".into(),
        () if has(&[
            Rule::name,
            Rule::variable,
            Rule::reference,
            Rule::part,
            Rule::process_name,
        ]) =>
        {
            "a name".into()
        }
        () if has(&[Rule::string]) => "a text in double quotes".into(),
        () if signs.is_empty() => "an operator".into(),
        () => signs.join(" or "),
    }
}

/// What a student may have meant, who has written `found` after `before`.
fn cause(earlier: &str, before: &Token, found: &Token, expected: &str) -> Option<Diagnostic> {
    let at = |token: &Token, message: String| Diagnostic::error(token.written.clone(), message);
    let (word, last) = (&*found.text, &*before.text);
    let is_own_name =
        |word: &str| is_name(word) && !WORDS.contains(&word) && !TYPES.contains(&word);
    let keywords = || WORDS.into_iter().chain(TYPES).filter(|own| own.len() > 2);
    Some(match (last, word) {
        (_, "“" | "”") => {
            at(found, "This quotation mark is a typographic one.".into()).with_replacement("\"")
        }
        (_, "\"") => at(found, "This text has no closing `\"` on its line.".into()),
        ("+" | "-" | "*" | "/" | "%" | "|" | "&", "=") if !found.follows_space => {
            at(before, format!("Promela has no `{last}=`."))
                .with_hint(format!("Write `x = x {last} …`."))
        }
        (":", "=") => {
            at(before, "An assignment is written with `=` alone.".into()).with_replacement("")
        }
        ("if" | "do", _) => at(found, format!("Each option of `{last}` starts with `::`."))
            .with_hint("Write `if :: x > 0 -> … :: else -> … fi`. There is no `then`."),
        (_, "{" | "(") if last == "while" => at(before, "Promela has no `while`.".into())
            .with_hint("Write `do :: x > 0 -> … :: else -> break od`."),
        ("{", "}") | ("::", "::" | "fi" | "od") => at(before, "No statement follows this.".into())
            .with_fix("Add skip", vec![Edit::insert(before.written.end, " skip")]),
        (_, "=") if last != "=" => {
            at(found, "`=` assigns, and that cannot be done here.".into()).with_replacement("==")
        }
        ("active", _) if is_own_name(word) => {
            let error = at(found, "`active` must be followed by `proctype`.".into());
            if nearest(word, ["proctype"]).is_some() {
                error.with_replacement("proctype")
            } else {
                error
            }
        }
        (_, "_pid") if matches!(last, "?" | "??" | "," | "(") && expected == "an expression" => at(
            found,
            "A receive would store a value in `_pid`. To match it, write `eval(_pid)`.".into(),
        )
        .with_replacement("eval(_pid)"),
        (_, "@") => at(before, format!("{} is no proctype, so it has no labels.", shown(last))),
        (_, "return") => {
            at(found, "`return` works only in an inline whose value is assigned.".into())
        }
        ("trace" | "notrace", "{") => {
            at(before, format!("Unfold does not read `{last}` assertions."))
        }
        (_, "and" | "or") => at(found, format!("Promela has no `{word}`."))
            .with_replacement(if word == "and" { "&&" } else { "||" }),
        _ if expected == "a name" && is_name(word) && !is_own_name(word) => {
            at(found, format!("{} is a reserved word, so it cannot be a name.", shown(word)))
        }
        _ if is_own_name(last)
            && matches!(earlier, "" | ";" | "{" | "}" | "::" | "->" | "active") =>
        {
            match (nearest(last, keywords()), word) {
                (Some(near), _) => at(before, format!("{} is not a word of Promela.", shown(last)))
                    .with_replacement(near),
                (_, "(") => at(
                    before,
                    format!("No inline or macro called {} is defined above.", shown(last)),
                )
                .with_hint("A proctype is started with `run`."),
                _ if is_own_name(word) => at(before, format!("There is no type {}.", shown(last))),
                _ => return None,
            }
        }
        _ => return None,
    })
}

/// The diagnostic, and the token at which the parser has stopped.
pub fn explain(builder: &Builder, failure: &Error<Rule>) -> (Diagnostic, usize) {
    let (InputLocation::Pos(byte) | InputLocation::Span((byte, _))) = failure.location;
    let rules = match &failure.variant {
        ErrorVariant::ParsingError { positives, .. } => &positives[..],
        ErrorVariant::CustomError { .. } => &[],
    };
    let (tokens, mut at) = (builder.source.tokens, builder.input.token_at(builder.offset + byte));
    let wanted = wanted(rules);
    let token = |back: usize, at: usize| at.checked_sub(back).and_then(|at| tokens.get(at));
    // At the start of a unit, a name is a mistake in the light of what follows it.
    if rules.contains(&Rule::unit) && token(0, at + 1).is_some() && is_name(&tokens[at].text) {
        let found = cause("", &tokens[at], &tokens[at + 1], "");
        at += 1;
        if let Some(found) = found {
            return (found, at);
        }
        at -= 1;
    }
    let (before, Some(found)) = (token(1, at), token(0, at)) else {
        let span = tokens.last().map_or(0..0, |last| last.written.clone());
        return (Diagnostic::error(span, format!("The text ends where {wanted} is expected.")), at);
    };
    let earlier = token(2, at).map_or("", |own| &own.text);
    let known = before.and_then(|before| cause(earlier, before, found, &wanted));
    let diagnostic = known.unwrap_or_else(|| match before {
        Some(before) if found.written.is_empty() => {
            Diagnostic::error(before.written.clone(), format!("The line ends where {wanted} is expected."))
                .with_hint("The end of a line ends a statement, unless it is in round brackets or follows an operator.")
        }
        Some(before) if rules.contains(&Rule::separator) && is_name(&found.text) && !rules.contains(&Rule::statement) => {
            Diagnostic::error(found.written.clone(), format!("A `;` is missing before {}.", shown(&found.text)))
                .with_fix("Add ;", vec![Edit::insert(before.span.end, ";")])
        }
        _ => Diagnostic::error(found.written.clone(), format!("Here {wanted} is expected, and not {}.", shown(&found.text))),
    });
    (diagnostic, at)
}

/// Where the first unit after the token `found` seems to start. `unit` is the start of the one that has it.
pub fn next_unit(tokens: &[Token], unit: usize, found: usize) -> usize {
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate().skip(unit) {
        let starts_unit = TYPES.contains(&&*token.text)
            || matches!(&*token.text, "active" | "proctype" | "init" | "never" | "ltl" | "typedef");
        if at > found
            && depth <= 0
            && starts_unit
            && (token.follows_break || tokens[at - 1].is(";"))
        {
            return at;
        }
        depth +=
            i32::from(token.is("{") || token.is("(")) - i32::from(token.is("}") || token.is(")"));
    }
    tokens.len()
}
