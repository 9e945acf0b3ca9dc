//! The C preprocessor, as far as Promela uses it; and then Spin's own rewriting of tokens.

mod condition;
mod inlines;
mod macros;
mod separators;

pub use inlines::expand_inlines;
pub use macros::Macros;
pub use separators::with_separators;

use crate::token::{Token, tokens};
use crate::{Result, error, error_with_hint, limits};
use unfold_syntax::{Diagnostic, Environment, Report, Span, shown};

/// An `#if` that has not ended yet.
struct Open {
    span: Span,
    is_active: bool,
    /// Whether no later branch may be taken.
    is_settled: bool,
    has_else: bool,
}

struct Preprocessor<'a> {
    macros: Macros,
    environment: &'a Environment,
    report: &'a mut Report,
    output: Vec<Token>,
    included_bytes: usize,
}

/// The tokens of `text` without directives and macros, and the macros at its end.
pub fn preprocess(
    text: &str,
    environment: &Environment,
    report: &mut Report,
) -> (Vec<Token>, Macros) {
    let macros = Macros::default();
    let mut own =
        Preprocessor { macros, environment, report, output: Vec::new(), included_bytes: 0 };
    for definition in &environment.definitions {
        let (name, body) = definition.split_once('=').unwrap_or((definition, "1"));
        if own.macros.define(&tokens(&format!("{name} {body}")), &(0..0)).is_err() {
            let message =
                format!("The definition {} is neither `NAME` nor `NAME=TEXT`.", shown(definition));
            own.report.add(Diagnostic::error(0..0, message));
        }
    }
    if let Err(fatal) = own.file(&tokens(text), "", 0) {
        own.report.add(*fatal);
    }
    (own.output, own.macros)
}

impl Preprocessor<'_> {
    fn file(&mut self, mut rest: &[Token], folder: &str, depth: usize) -> Result<()> {
        let is_directive = |token: &Token| token.starts_line && token.is("#");
        let mut open = Vec::<Open>::new();
        while let Some(first) = rest.first() {
            let is_end =
                |token: &Token| token.starts_line && (is_directive(first) || token.is("#"));
            let run;
            (run, rest) =
                rest.split_at(1 + rest[1..].iter().take_while(|own| !is_end(own)).count());
            let is_active = open.iter().all(|own| own.is_active);
            if let Some(comment) = run.last().filter(|last| last.text.starts_with("/*")) {
                let span = comment.span.start..comment.span.start + 2;
                return error_with_hint(&span, "This comment is not closed.", "End it with `*/`.");
            } else if !is_directive(first) {
                if is_active {
                    self.macros.expand(run, &mut self.output)?;
                }
                continue;
            }
            let span = first.span.start..run[run.len() - 1].span.end.max(first.span.end);
            let (name, arguments) =
                run.get(1).map_or(("", &[][..]), |name| (&name.text, &run[2..]));
            match name {
                "if" | "ifdef" | "ifndef" => {
                    let holds = is_active && self.holds(name, arguments, &span);
                    let is_settled = holds || !is_active;
                    open.push(Open { span, is_active: holds, is_settled, has_else: false });
                }
                "elif" | "else" | "endif" => {
                    let Some(mut last) =
                        open.pop().filter(|last| name == "endif" || !last.has_else)
                    else {
                        return error(&span, format!("This `#{name}` has no `#if` to belong to."));
                    };
                    last.has_else = name == "else";
                    last.is_active =
                        !last.is_settled && (name != "elif" || self.holds("if", arguments, &span));
                    last.is_settled |= last.is_active;
                    open.extend((name != "endif").then_some(last));
                }
                _ if !is_active => {}
                "include" => self.include(arguments, &span, folder, depth)?,
                _ => {
                    let done = self.directive(name, arguments, &span);
                    self.report.take(done.map_err(|error| *error));
                }
            }
        }
        open.last().map_or(Ok(()), |last| error(&last.span, "This has no `#endif`."))
    }

    fn holds(&mut self, name: &str, arguments: &[Token], span: &Span) -> bool {
        let value = match arguments.first() {
            None => error(span, format!("This `#{name}` lacks its condition.")),
            Some(_) if name == "if" => condition::evaluate(&mut self.macros, arguments, span),
            Some(first) => Ok(self.macros.is_defined(&first.text) == (name == "ifdef")),
        };
        self.report.take(value.map_err(|error| *error)).unwrap_or(false)
    }

    fn directive(&mut self, name: &str, arguments: &[Token], span: &Span) -> Result<()> {
        match name {
            "define" => self.macros.define(arguments, span)?,
            "undef" => arguments.iter().take(1).for_each(|name| self.macros.undefine(&name.text)),
            "error" => return error(span, "The text stops itself here, with `#error`."),
            "" | "pragma" | "line" | "ident" | "warning" => {}
            _ if name.starts_with(|c: char| c.is_ascii_digit()) => {}
            _ => {
                let known = [
                    "define", "undef", "include", "if", "ifdef", "ifndef", "elif", "else", "endif",
                ];
                let hint = match unfold_syntax::nearest(name, known) {
                    Some(near) => format!("Did you mean `#{near}`?"),
                    None => "A comment starts with `//`, or stands between `/*` and `*/`.".into(),
                };
                return error_with_hint(
                    span,
                    format!("There is no directive {}.", shown(&format!("#{name}"))),
                    hint,
                );
            }
        }
        Ok(())
    }

    fn include(
        &mut self,
        arguments: &[Token],
        span: &Span,
        folder: &str,
        depth: usize,
    ) -> Result<()> {
        let quoted =
            arguments.first().and_then(|name| name.text.strip_prefix('"')?.strip_suffix('"'));
        let Some(name) = quoted else {
            return error(span, "`#include` takes a file's name in double quotes.");
        };
        let Some(includes) = &self.environment.includes else {
            let message =
                format!("There is only this one file here, so {} cannot be included.", shown(name));
            return error_with_hint(
                span,
                message,
                "Paste its text in place of this line. The command line reads included files.",
            );
        };
        let path = if name.starts_with('/') { name.into() } else { format!("{folder}{name}") };
        let text = includes
            .read(&path)
            .or_else(|why| error(span, format!("{} cannot be read: {why}.", shown(&path))))?;
        self.included_bytes += text.len() + 1000;
        if depth == limits::NESTING || self.included_bytes > limits::BYTES {
            return error(span, "Too much is included here. Does a file include itself?");
        }
        let placed = |token: Token| Token {
            span: span.clone(),
            written: span.clone(),
            is_substituted: true,
            ..token
        };
        let mut inner = Vec::from_iter(tokens(&text).into_iter().map(placed));
        inner.iter_mut().take(1).for_each(|first| first.follows_break = true);
        self.file(&inner, path.rfind('/').map_or("", |end| &path[..=end]), depth + 1)
    }
}
