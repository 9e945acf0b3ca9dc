//! Instances of modules, and the names that each declares.

use super::tolerance::declared_twice;
use super::vectors::halves;
use super::{Binding, Compiler, Findings, Instance, Meaning, Scope, Source, State};
use crate::ast::{Declaration, Expr, Infix, Item, Module, Op, Role};
use crate::parse::{is_reserved, refuse_unsupported, refuse_word_array, without_width};
use crate::print::plain;
use crate::{Result, error, error_with_hint, limits};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use unfold_logic::counted;
use unfold_syntax::{Diagnostic, Edit, Span, nearest, shown};
use unfold_system::Variable;
use unfold_system::relation::domain::{Domain, FIRST_SYMBOL, Type, Value};
use unfold_system::relation::term::TermId;
use unfold_system::relation::word::{HALF, Word};

/// The modules by name, and those that are being instantiated.
struct Expansion<'a> {
    all: &'a [Module],
    modules: FxHashMap<&'a str, &'a Module>,
    open: Vec<&'a str>,
    items: usize,
    findings: &'a mut Findings,
}

/// How many entries of modules there may be, each counted once for each instance.
const ITEMS: usize = 500_000;

impl<'a> Expansion<'a> {
    /// The module that is named at `span`, which must not contain itself.
    fn enter(&mut self, name: &str, span: &Span) -> Result<&'a Module> {
        let Some(&module) = self.modules.get(name) else {
            refuse_unsupported(name, span)?;
            if starts_word_type(name) {
                return Err(without_width(span.clone()).into());
            }
            let message = format!("There is no module or type {}.", shown(name));
            let error = Diagnostic::error(span.clone(), message);
            let names =
                self.all.iter().map(|module| module.name.as_str()).filter(|&name| name != "main");
            return Err(match (name, nearest(name, names.chain(["boolean"]))) {
                ("bool", _) => error.with_replacement("boolean"),
                (_, Some(meant)) => error
                    .with_hint(format!("Did you mean {}?", shown(meant)))
                    .with_replacement(meant),
                _ => error.with_hint("A type is `boolean`, `{a, b}`, `0..7`, `unsigned word[8]` or `array 0..3 of …`."),
            }
            .into());
        };
        if self.open.contains(&name) {
            return error(span, format!("The module {} contains itself.", shown(name)));
        }
        self.items += module.items.len() + 1;
        if self.open.len() >= limits::BRACKETS || self.items > ITEMS {
            return error(span, "The modules nest too deeply, or make too large a model.");
        }
        self.open.push(&module.name);
        Ok(module)
    }
}

/// The module that a declaration instantiates, with the place of its name.
fn instantiated(declaration: &Declaration) -> Option<(&str, Span)> {
    let start = declaration.of.span.start;
    match &declaration.of.op {
        Op::Name(name) | Op::Call(name) if name != "boolean" => {
            Some((name, start..start + name.len()))
        }
        _ => None,
    }
}

fn starts_word_type(name: &str) -> bool {
    ["word", "Word", "signed", "unsigned"].contains(&name)
}

/// What a variable is declared to be.
enum Values {
    One(Domain),
    /// A word that takes two variables.
    Wide(Word),
}

/// Whether it is like `a.b.c`.
fn has_only_dots(name: &Expr) -> bool {
    matches!(name.op, Op::Field(_)) && dotted(name).is_some()
}

fn check_name(name: &str, span: &Span) -> Result<()> {
    if is_reserved(name) {
        let message = format!("{} is a reserved word, so it cannot be a name.", shown(name));
        return error_with_hint(span, message, "Choose another name.");
    }
    Ok(())
}

/// The name of a symbolic constant, which may have dots.
pub(super) fn dotted(expr: &Expr) -> Option<String> {
    match &expr.op {
        Op::Name(name) => Some(name.clone()),
        Op::Field(name) => Some(format!("{}.{name}", dotted(&expr.operands[0])?)),
        _ => None,
    }
}

fn no_range(found: &Expr) -> Diagnostic {
    let message = format!("Expected a range such as `0..7`, but found {}.", shown(&plain(found)));
    let error = Diagnostic::error(found.span.clone(), message);
    match found.op {
        Op::Index => error.with_hint("An array is declared as `array 0..3 of boolean`."),
        _ => error,
    }
}

/// The error for an array's indices that are written as in other languages.
fn no_indices(bounds: &Expr) -> Option<Diagnostic> {
    let inner = match (&bounds.op, &bounds.operands[..]) {
        (Op::Array, [inner]) => inner,
        _ => bounds,
    };
    let range = match inner.op {
        Op::Number(count @ 1..) => format!("0..{}", count - 1),
        Op::Infix(Infix::Range) if bounds.op == Op::Array => plain(inner),
        _ => return None,
    };
    let message = format!("An array's indices are a range without brackets: `array {range} of …`.");
    // The bracket may follow `array` at once.
    let text = format!("{}{range}", if bounds.op == Op::Array { " " } else { "" });
    let edits = vec![Edit { span: bounds.span.clone(), text }];
    Some(
        Diagnostic::error(bounds.span.clone(), message)
            .with_fix(format!("Change to {range}"), edits),
    )
}

impl Compiler {
    /// Instantiates `main`, and compiles every variable and definition.
    pub fn new(all: &[Module], findings: &mut Findings) -> Self {
        let mut modules = FxHashMap::default();
        for module in all {
            if modules.insert(module.name.as_str(), module).is_some() {
                let message = format!("There is already a module {}.", shown(&module.name));
                findings.add(Diagnostic::error(module.span.clone(), message));
            }
        }
        let instances = vec![Instance { module: "main".into(), ..Instance::default() }];
        let mut compiler = Self { instances, ..Self::default() };
        let Some(&main) = modules.get("main") else {
            let span = all.last().map_or(0..0, |module| module.span.clone());
            let error = Diagnostic::error(span, "There is no module `main`.");
            findings.add(error.with_hint("The system is what `MODULE main` declares."));
            return compiler;
        };
        if let Some((_, span)) = main.parameters.first() {
            findings.add(Diagnostic::error(span.clone(), "The module `main` has no parameters."));
        }
        let open = vec!["main"];
        compiler.expand(main, 0, &mut Expansion { all, modules, open, items: 0, findings });
        if findings.report.has_errors() {
            return compiler;
        }
        compiler.declare_processes(findings);
        for scope in 0..compiler.instances.len() {
            for item in compiler.instances[scope].items.clone() {
                match &*item {
                    Item::Definition(name, value) if has_only_dots(name) => {
                        findings.take(compiler.define_dotted(name, value, scope));
                    }
                    Item::Definition(name, _) | Item::Declaration(Declaration { name, .. }) => {
                        compiler.share(name, scope);
                    }
                    _ => {}
                }
            }
        }
        for binding in 0..compiler.bindings.len() {
            let is_parameter = matches!(compiler.bindings[binding].source, Source::Parameter(..));
            if !is_parameter && !compiler.is_exhausted() {
                findings.take(compiler.force(binding, &(0..0)));
            }
        }
        compiler.check_bindings();
        compiler
    }

    fn expand<'a>(&mut self, module: &'a Module, scope: Scope, expansion: &mut Expansion<'a>) {
        for item in &module.items {
            if expansion.findings.report.is_full() || expansion.items > ITEMS {
                return;
            }
            self.instances[scope].items.push(Arc::clone(item));
            let result = self.declare(item, scope, expansion);
            expansion.findings.take(result);
        }
    }

    fn declare(&mut self, item: &Arc<Item>, scope: Scope, expansion: &mut Expansion) -> Result<()> {
        match &**item {
            Item::Declaration(declaration) if instantiated(declaration).is_some() => {
                return self.instantiate(declaration, scope, expansion);
            }
            Item::Declaration(declaration) => {
                self.bind_own(scope, &declaration.name, Source::Variable(Arc::clone(item)))?;
                if declaration.of.op == Op::Set {
                    let members = &declaration.of.operands;
                    self.declare_constants(members)?;
                    if let Some(member) = members.iter().find(|member| has_only_dots(member)) {
                        self.tolerate(&member.span, "NuSMV refuses a constant with a dot.");
                    }
                }
            }
            Item::Constants(names) => self.declare_constants(names)?,
            Item::Definition(name, value) if !has_only_dots(name) => {
                self.bind_own(scope, name, Source::Definition(Arc::clone(value), scope))?;
            }
            Item::Inclusion(name, span) => {
                let module = expansion.enter(name, span)?;
                self.expand(module, scope, expansion);
                expansion.open.pop();
            }
            _ => {}
        }
        Ok(())
    }

    fn declare_constants(&mut self, names: &[Arc<Expr>]) -> Result<()> {
        for (name, span) in names.iter().filter_map(|name| Some((dotted(name)?, &name.span))) {
            check_name(&name, span)?;
            self.check_reserved(&name, span);
            self.symbols.insert(name);
            self.constants = self.symbols.len();
        }
        Ok(())
    }

    fn instantiate(
        &mut self,
        declaration: &Declaration,
        parent: Scope,
        expansion: &mut Expansion,
    ) -> Result<()> {
        let (name, span) = instantiated(declaration).expect("the caller has asked");
        let module = expansion.enter(name, &span)?;
        let scope = self.add_instance(declaration, module, parent);
        if let Ok(scope) = scope {
            self.expand(module, scope, expansion);
        }
        expansion.open.pop();
        scope.map(drop)
    }

    fn add_instance(
        &mut self,
        declared: &Declaration,
        module: &Module,
        parent: Scope,
    ) -> Result<Scope> {
        let Declaration { name, of, .. } = declared;
        if !declared.dimensions.is_empty() {
            let hint = "Declare each instance by itself. Its name may be `cell[0]`.";
            return error_with_hint(&of.span, "Unfold has no arrays of modules.", hint);
        }
        if declared.role != Role::State {
            return error(&of.span, "An instance of a module is declared after `VAR`.");
        }
        if of.operands.len() != module.parameters.len() {
            let (wanted, given) =
                (counted(module.parameters.len(), "parameter"), of.operands.len());
            return error(
                &of.span,
                format!("{} has {wanted}, but is given {given}.", shown(&module.name)),
            );
        }
        let scope = self.instances.len();
        if scope > limits::INSTANCES {
            let limit = limits::INSTANCES;
            return error(&of.span, format!("There are too many instances: the limit is {limit}."));
        }
        let binding = self.bind_own(parent, name, Source::Instance(Arc::clone(of), scope))?;
        let (path, mut process) =
            (self.bindings[binding].name.clone(), self.instances[parent].process);
        if declared.is_process {
            self.processes.extend(self.processes.is_empty().then(|| "main".into()));
            process = self.processes.len();
            self.processes.push(path.clone());
        }
        self.instances.push(Instance {
            path,
            module: module.name.clone(),
            process,
            ..Instance::default()
        });
        for ((name, span), argument) in module.parameters.iter().zip(&of.operands) {
            self.bind(scope, name.clone(), span, Source::Parameter(Arc::clone(argument), parent))?;
        }
        Ok(scope)
    }

    fn bind_own(&mut self, scope: Scope, name: &Expr, source: Source) -> Result<usize> {
        if !matches!(name.op, Op::Name(_) | Op::Index | Op::Field(_)) {
            let hint = "`init(x) :=` and `next(x) :=` stand after `ASSIGN`.";
            return error_with_hint(
                &name.span,
                format!("{} is not a name.", shown(&plain(name))),
                hint,
            );
        }
        self.check_declared_name(name);
        self.bind(scope, plain(name), &name.span, source)
    }

    pub(super) fn bind(
        &mut self,
        scope: Scope,
        name: String,
        span: &Span,
        source: Source,
    ) -> Result<usize> {
        check_name(&name, span)?;
        self.check_reserved(&name, span);
        let (binding, follows_constant) = (self.bindings.len(), self.is_constant(&name));
        let instance = &mut self.instances[scope];
        let whole = instance.qualified(&name);
        if !instance.add_name(&name, binding) {
            return error(span, format!("{} is declared twice in this module.", shown(&name)));
        }
        let (span, state) = (span.clone(), State::Pending);
        self.bindings.push(Binding { name: whole, span, scope, source, follows_constant, state });
        Ok(binding)
    }

    /// `DEFINE other.name := value` gives the instance `other` a name, if there is such an instance.
    fn define_dotted(&mut self, name: &Expr, value: &Arc<Expr>, scope: Scope) -> Result<()> {
        self.check_declared_name(name);
        let (owner, own) = self.home(name, scope).expect("it is a path");
        self.bind(owner, own, &name.span, Source::Definition(Arc::clone(value), scope)).map(drop)
    }

    /// Makes what is declared as `other.name` a name of the instance `other` too.
    fn share(&mut self, name: &Expr, scope: Scope) {
        if name.operands.is_empty() {
            return;
        }
        let whole = plain(name);
        if let Some((owner, own)) = self.home(name, scope).filter(|home| home.0 != scope) {
            let binding = self.instances[scope].names[&whole];
            if !self.instances[owner].add_name(&own, binding) {
                self.tolerate(&name.span, declared_twice(&whole));
            }
        }
    }

    /// The variable, or the array of variables, that `declaration` makes.
    pub(super) fn add_variables(
        &mut self,
        name: String,
        declaration: &Declaration,
        scope: Scope,
    ) -> Result<Meaning> {
        if declaration.is_process {
            return error(&declaration.of.span, "A module must follow `process`.");
        }
        if declaration.dimensions.len() > limits::BRACKETS {
            return error(&declaration.name.span, "This array has too many dimensions.");
        }
        if let Some(error) = declaration.dimensions.iter().find_map(|bounds| no_indices(bounds)) {
            return Err(error.into());
        }
        let ranges = declaration.dimensions.iter().map(|bounds| self.range(bounds, scope));
        let ranges: Vec<_> = ranges.collect::<Result<_>>()?;
        let values = match declaration.of.op {
            Op::WordType(is_signed) => {
                let word =
                    Word { width: self.width(&declaration.of.operands[0], scope)?, is_signed };
                if word.width > HALF { Values::Wide(word) } else { Values::One(Domain::word(word)) }
            }
            _ => Values::One(self.domain(&declaration.of, scope)?),
        };
        self.add_elements(name, declaration, &ranges, &values)
    }

    fn add_elements(
        &mut self,
        name: String,
        declaration: &Declaration,
        ranges: &[(Value, Value)],
        values: &Values,
    ) -> Result<Meaning> {
        if let Some((&(low, high), inner)) = ranges.split_first() {
            let element =
                |at| self.add_elements(format!("{name}[{at}]"), declaration, inner, values);
            let elements: Vec<_> = (low..=high).map(element).collect::<Result<_>>()?;
            return Ok(Meaning::Array(low, elements.into()));
        }
        match *values {
            Values::One(ref domain) => {
                Ok(Meaning::scalar(self.add_declared(name, declaration, domain)?, domain.of))
            }
            // Each half is named by the expression that selects it, so what is shown reads back.
            Values::Wide(word) => {
                let [lower, upper] = halves(word).map(Domain::word);
                let high = self.add_declared(
                    format!("{name}[{}:{HALF}]", word.width - 1),
                    declaration,
                    &upper,
                )?;
                let low =
                    self.add_declared(format!("{name}[{}:0]", HALF - 1), declaration, &lower)?;
                Ok(Meaning::Wide(word, [low, high]))
            }
        }
    }

    /// Gives the term that stands for it.
    fn add_declared(
        &mut self,
        name: String,
        declaration: &Declaration,
        domain: &Domain,
    ) -> Result<TermId> {
        let (span, role, number) =
            (declaration.name.span.clone(), declaration.role, self.variables.len());
        if number >= limits::VARIABLES {
            return error(&span, format!("There are too many variables: the limit is {number}."));
        }
        self.operators += domain.listed_count();
        self.check_operators(&span, 0)?;
        let term = self.add_variable(name, span, role, domain.clone());
        self.written_types[number] = Some(Arc::clone(&declaration.of));
        // An input with one value says nothing of a step, so it may stand anywhere.
        let is_fixed = role == Role::Input && domain.last == 0;
        Ok(if is_fixed { self.settled(term) } else { term })
    }

    /// Gives the term that reads it.
    pub(super) fn add_variable(
        &mut self,
        name: String,
        span: Span,
        role: Role,
        domain: Domain,
    ) -> TermId {
        self.has_fixed_variable |= domain.last == 0;
        let is_input = role == Role::Input;
        self.variables.push(Variable { name, span, is_input, last: domain.last });
        self.domains.push(domain);
        self.roles.push(role);
        self.written_types.push(None);
        self.terms.read(self.variables.len() - 1, is_input)
    }

    /// `low..high`, with constant bounds.
    pub(super) fn range(&mut self, expr: &Expr, scope: Scope) -> Result<(Value, Value)> {
        if expr.op != Op::Infix(Infix::Range) {
            let first = if expr.op == Op::Index { &expr.operands[0] } else { expr };
            match &*plain(first) {
                "word" | "Word" => refuse_word_array(&first.span)?,
                name if starts_word_type(name) => {
                    return Err(without_width(expr.span.clone()).into());
                }
                name => refuse_unsupported(name, &first.span)?,
            }
            return Err(no_range(expr).into());
        }
        let mut bound = |bound: &Expr| {
            let known = self.variables.len();
            let term = self.scalar_of(bound, scope, Type::Integer)?;
            // With nothing else under way, all that is declared earlier has been compiled.
            if self.variables.len() > known && self.compiling.len() == 1 {
                let message = "NuSMV refuses a bound with a variable that is declared after it.";
                self.tolerate(&bound.span, message);
            }
            let problem = || error(&bound.span, "A bound of a range must be a constant.");
            self.constant_value(term).map_or_else(problem, Ok)
        };
        match (bound(&expr.operands[0])?, bound(&expr.operands[1])?) {
            (low, high) if low > high => {
                error(&expr.span, format!("The range {low}..{high} is empty."))
            }
            range => Ok(range),
        }
    }

    fn domain(&mut self, of: &Expr, scope: Scope) -> Result<Domain> {
        match &of.op {
            Op::Name(_) => return Ok(Domain::range(Type::Boolean, 0, 1)),
            Op::Set => {}
            _ => {
                return self
                    .range(of, scope)
                    .map(|(low, high)| Domain::range(Type::Integer, low, high));
            }
        }
        let (mut values, mut kind) = (FxHashSet::default(), None::<Type>);
        for member in &of.operands {
            let symbol = dotted(member).and_then(|name| self.symbols.get_index_of(&name));
            let (value, own) = match (&member.op, symbol) {
                (Op::Number(number), _) => (*number, Type::Integer),
                (_, Some(symbol)) => (FIRST_SYMBOL + symbol as Value, Type::Symbolic),
                _ => {
                    let message = "An enumeration has only names and integers.";
                    let hint =
                        "For `TRUE` and `FALSE` there is `boolean`, and a range has no braces.";
                    return error_with_hint(&member.span, message, hint);
                }
            };
            if !values.insert(value) {
                return error(&member.span, format!("{} is listed twice.", shown(&plain(member))));
            }
            kind = kind.unwrap_or(own).join(own);
        }
        Ok(Domain::listing(kind.unwrap_or(Type::Mixed), values.into_iter().collect()))
    }
}
