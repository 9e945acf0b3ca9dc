//! Syntax errors in the words of the language, with the likely cause.

use super::Rule;
use crate::{Result, error_with_hint};
use pest::error::{Error, ErrorVariant, InputLocation};
use unfold_syntax::smv::{CTL_OPERATORS, LTL_OPERATORS, SECTIONS, WORDS, is_name, tokens};
use unfold_syntax::{Diagnostic, Edit, Span, nearest, shown};

const WORD_WORDS: [&str; 10] = [
    "word", "Word", "word1", "signed", "unsigned", "extend", "resize", "sizeof", "uwconst",
    "swconst",
];

/// NuSMV reserves these too.
const OTHER_WORDS: [&str; 6] = ["IN", "MIN", "MAX", "READ", "WRITE", "CONSTRAINT"];

/// Whether NuSMV refuses `word` as a name.
pub fn is_reserved(word: &str) -> bool {
    [&SECTIONS[..], &CTL_OPERATORS, &LTL_OPERATORS, &WORDS, &WORD_WORDS, &OTHER_WORDS]
        .iter()
        .any(|words| words.contains(&word))
}

/// An error if `token` belongs to a part of NuSMV's or nuXmv's language that Unfold lacks.
pub fn refuse_unsupported(token: &str, span: &Span) -> Result<()> {
    let range = "Use a range, such as `0..15`.";
    let (what, hint) = match token {
        _ if WORD_WORDS.contains(&token) => ("the word types", range),
        "<<" | ">>" | "::" => ("the word types", range),
        "integer" | "real" => ("unbounded types", range),
        "@" | "clock" | "URGENT" => ("nuXmv's timed models", "Count time with a range."),
        "FUN" => ("uninterpreted functions", "Use an array."),
        _ => return Ok(()),
    };
    let message = format!("Unfold does not read {what}, to which {} belongs.", shown(token));
    error_with_hint(span, message, hint)
}

/// Signs and words from other languages, and what SMV has for each.
const FOREIGN: [(&str, &str); 25] = [
    ("==", "="),
    ("&&", "&"),
    ("||", "|"),
    ("<>", "!="),
    ("=>", "->"),
    ("<=>", "<->"),
    ("%", "mod"),
    ("~", "!"),
    ("/\\", "&"),
    ("\\/", "|"),
    ("and", "&"),
    ("or", "|"),
    ("AND", "&"),
    ("OR", "|"),
    ("R", "V"),
    ("¬", "!"),
    ("∧", "&"),
    ("∨", "|"),
    ("→", "->"),
    ("↔", "<->"),
    ("≠", "!="),
    ("≤", "<="),
    ("≥", ">="),
    ("//", "--"),
    ("^", "xor"),
];

/// `AG EF` for `AGEF`, if `word` is several temporal operators.
fn operators_apart(word: &str) -> Option<String> {
    let operators = Vec::from_iter(word.split_inclusive(|c| c != 'A' && c != 'E'));
    let is_unary =
        |word: &&str| CTL_OPERATORS[..6].contains(word) || LTL_OPERATORS[..7].contains(word);
    (operators.len() > 1 && operators.iter().all(is_unary)).then(|| operators.join(" "))
}

/// The place where the grammar got no further.
struct Failure<'a> {
    text: &'a str,
    /// The token there; empty at the end.
    found: Span,
    /// All tokens before it.
    before: Vec<Span>,
    expected: &'a [Rule],
}

pub fn explain(text: &str, failure: &Error<Rule>) -> Box<Diagnostic> {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = failure.location;
    let expected = match &failure.variant {
        ErrorVariant::ParsingError { positives, .. } => &positives[..],
        ErrorVariant::CustomError { .. } => &[],
    };
    let before = Vec::from_iter(tokens(text).take_while(|token| token.end <= at));
    let end = before.last().map_or(0, |token| token.end);
    let found = tokens(text).nth(before.len()).unwrap_or(end..end);
    let failure = Failure { text, found, before, expected };
    failure.unsupported().err().unwrap_or_else(|| {
        let special = failure.foreign().or_else(|| failure.misused_word());
        special.unwrap_or_else(|| failure.unexpected()).into()
    })
}

impl Failure<'_> {
    fn token(&self) -> &str {
        &self.text[self.found.clone()]
    }

    /// The token `steps` before the one found, with its place.
    fn back(&self, steps: usize) -> (&str, Span) {
        let span = self.before.iter().nth_back(steps - 1).cloned().unwrap_or(0..0);
        (&self.text[span.clone()], span)
    }

    fn expects(&self, rule: Rule) -> bool {
        self.expected.contains(&rule)
    }

    /// Where `sign` stands, if it is the token found or has that as a part.
    fn locate(&self, sign: &str) -> Option<Span> {
        let starts = self.found.start.saturating_sub(sign.len() - 1)..=self.found.start;
        let span = |start| start..start + sign.len();
        match is_name(sign) {
            true => (self.token() == sign).then(|| self.found.clone()),
            false => starts.map(span).find(|span| self.text.get(span.clone()) == Some(sign)),
        }
    }

    fn unsupported(&self) -> Result<()> {
        for sign in ["<<", ">>", "::"] {
            self.locate(sign).map_or(Ok(()), |span| refuse_unsupported(sign, &span))?;
        }
        refuse_unsupported(self.token(), &self.found)?;
        let (previous, span) = self.back(1);
        refuse_unsupported(previous, &span)
    }

    fn foreign(&self) -> Option<Diagnostic> {
        let located = FOREIGN.iter().filter_map(|&(sign, own)| Some((self.locate(sign)?, own)));
        let (span, own) = located.max_by_key(|(span, _)| span.len())?;
        let message = format!("SMV writes {} as `{own}`.", shown(&self.text[span.clone()]));
        Some(Diagnostic::error(span, message).with_replacement(own))
    }

    /// The keyword of the section that the failure is in.
    fn section(&self) -> &str {
        let mut words = self.before.iter().rev().map(|span| &self.text[span.clone()]);
        words.find(|word| SECTIONS.contains(word)).unwrap_or("")
    }

    fn starts_line(&self, span: &Span) -> bool {
        let before = self.text[..span.start].trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with(['\n', '\r'])
    }

    fn misused_word(&self) -> Option<Diagnostic> {
        let (token, (previous, previous_span)) = (self.token(), self.back(1));
        let following_span = tokens(self.text).nth(self.before.len() + 1).unwrap_or_default();
        let following = &self.text[following_span.clone()];
        let here = |message: &str| Diagnostic::error(self.found.clone(), message);
        let is_operator = |word| CTL_OPERATORS.contains(&word) || LTL_OPERATORS.contains(&word);
        let keyword = |word: &str, span: &Span| {
            let meant = nearest(word, SECTIONS)
                .filter(|section| section.len() > 3 || section.eq_ignore_ascii_case(word));
            let meant = meant.filter(|_| !is_reserved(word))?;
            let message = format!("{} is not a keyword. Did you mean `{meant}`?", shown(word));
            let error = Diagnostic::error(span.clone(), message).with_replacement(meant);
            self.starts_line(span).then_some(error)
        };
        let reserved = |word: &str, span: Span| {
            let message = format!("{} is a reserved word, so it cannot be a name.", shown(word));
            Diagnostic::error(span, message).with_hint("Choose another name.")
        };
        let is_declaring = self.section().ends_with("VAR") && self.section() != "INVAR";
        if let Some(apart) = operators_apart(previous).filter(|_| self.expects(Rule::infix)) {
            let error = Diagnostic::error(previous_span, "Temporal operators stand apart.");
            return Some(error.with_replacement(&apart));
        } else if let Some(error) = keyword(previous, &previous_span) {
            return Some(error);
        }
        Some(match token {
            _ if token.starts_with("/--") => here("This comment is never closed with `--/`."),
            "esac" if previous == "case" => here("A `case` needs at least one arm.")
                .with_hint("An arm is `condition : value;`."),
            ":" if self.section() == "DEFINE" && self.expects(Rule::becomes) => {
                here("A definition is written with `:=`.").with_replacement(":=")
            }
            "=" if is_declaring && self.expects(Rule::colon) => {
                here("A declaration is written with `:`, as in `x : 0..7;`.").with_replacement(":")
            }
            "#" => here("Unfold runs no preprocessor.").with_hint("A comment starts with `--`."),
            "W" if self.expects(Rule::infix) => here("SMV has no weak until.")
                .with_hint("`p W q` is `(p U q) | G p`, and `A [p W q]` is `!E [!q U !p & !q]`."),
            "A" | "E" if following == "(" => {
                here("CTL's until has square brackets.").with_hint("Write `A [p U q]`.")
            }
            "A" | "E" if ["X", "F", "G"].contains(&following) => Diagnostic::error(
                self.found.start..following_span.end,
                "A CTL operator is one word.",
            )
            .with_replacement(&format!("{token}{following}")),
            "=" if self.expects(Rule::becomes) => {
                here("An assignment or a definition is written with `:=`.").with_replacement(":=")
            }
            ":" if is_declaring && self.text[self.found.end..].starts_with('=') => {
                here("A `VAR` section only declares variables, as in `x : boolean;`.")
                    .with_hint("Assignments stand after `ASSIGN`, and definitions after `DEFINE`.")
            }
            _ if is_reserved(token)
                && (is_declaring || self.expects(Rule::name))
                && !SECTIONS.contains(&token)
                && token != "esac" =>
            {
                reserved(token, self.found.clone())
            }
            _ if is_operator(previous)
                && (is_declaring || !is_name(token) && !token.is_empty()) =>
            {
                reserved(previous, previous_span)
            }
            _ => return keyword(token, &self.found),
        })
    }

    /// The innermost bracket or `case` that is still open.
    fn open_bracket(&self) -> Option<&Span> {
        let mut open = Vec::new();
        for span in &self.before {
            match &self.text[span.clone()] {
                "(" | "[" | "{" | "case" => open.push(span),
                ")" | "]" | "}" | "esac" => drop(open.pop()),
                _ => {}
            }
        }
        open.pop()
    }

    fn unexpected(&self) -> Diagnostic {
        let (token, (previous, previous_span)) = (self.token(), self.back(1));
        let found = if token.is_empty() { "the end".into() } else { shown(token) };
        let ends_item = token.is_empty() || token == "esac" || self.starts_line(&self.found);
        let ends_section = token.is_empty() || SECTIONS.contains(&token);
        let is_between_sections = self.expects(Rule::EOI);
        if self.expects(Rule::semicolon) && ends_item && !is_between_sections {
            let insertion = vec![Edit::insert(previous_span.end, ";")];
            let message = format!("A `;` is missing after {}.", shown(previous));
            return Diagnostic::error(previous_span, message).with_fix("Add ;", insertion);
        }
        let closer = [(Rule::close, ")"), (Rule::close_square, "]"), (Rule::close_brace, "}")]
            .into_iter()
            .chain(ends_section.then_some((Rule::esac_word, "esac")))
            .find(|&(rule, _)| self.expects(rule));
        if let Some(((_, closer), open)) = closer.zip(self.open_bracket())
            && (ends_section || token == ";")
        {
            let opener = shown(&self.text[open.clone()]);
            return Diagnostic::error(open.clone(), format!("This {opener} is never closed."))
                .with_hint(format!("The `{closer}` is missing before {found}."));
        }
        let named = [
            (Rule::colon, "`:`"),
            (Rule::becomes, "`:=`"),
            (Rule::of_word, "`of`"),
            (Rule::semicolon, "`;`"),
            (Rule::comma, "`,`"),
            (Rule::close, "`)`"),
            (Rule::close_square, "`]`"),
            (Rule::close_brace, "`}`"),
            (Rule::esac_word, "`esac`"),
            (Rule::infix, "an operator"),
            (Rule::prefix, "an expression"),
            (Rule::expression, "an expression"),
        ];
        let wanted =
            Vec::from_iter(named.iter().filter(|token| self.expects(token.0)).map(|token| token.1));
        let message = match &wanted[..] {
            _ if [")", "]", "}", "esac"].contains(&token) && self.open_bracket().is_none() => {
                format!("This {found} closes nothing.")
            }
            _ if token.is_empty() && self.expects(Rule::prefix) => {
                "An expression is missing at the end.".into()
            }
            [] if self.before.is_empty() => format!("Expected `MODULE main`, but found {found}."),
            [] if is_between_sections => format!(
                "Expected an entry or a keyword such as `VAR` or `ASSIGN`, but found {found}."
            ),
            [] => format!("Expected a name, but found {found}."),
            _ => format!("Expected {}, but found {found}.", wanted.join(" or ")),
        };
        let error = Diagnostic::error(self.found.clone(), message);
        match (token, self.section()) {
            ("(", "DEFINE") => error.with_hint("A definition has no parameters."),
            (":", "INIT" | "TRANS" | "INVAR") => {
                error.with_hint("A constraint compares with `=`. `:=` belongs after `ASSIGN`.")
            }
            (":", "ASSIGN") if self.expects(Rule::becomes) => {
                error.with_hint("A declaration, as in `x : boolean;`, stands after `VAR`.")
            }
            _ => error,
        }
    }
}
