//! Changes to a model in the arrow notation.
//!
//! A statement that loses a part is written anew, with the comments that stood in it. Since a state
//! exists by being named, and the first one named may be the initial one, a change can have effects
//! that were not asked for. [`Planner::mended`] undoes those.

use super::{Change, no_state, spelled, spelled_atom, taken_name, uncorrected};
use crate::name::{shown, unquote};
use crate::read::arrows::outline::Outline;
use crate::read::arrows::statement::{Body, Link, Statement, line_end};
use crate::read::comments::comments;
use crate::read::formula::{Vocabulary, read_to_end};
use crate::read::report::Report;
use crate::{ArrowFile, Edit, Span};
use rustc_hash::FxHashSet;
use unfold_logic::Strength;
use unfold_logic::quote::quote_atom;

pub(super) fn plan(text: &str, change: &Change) -> Result<Vec<Edit>, String> {
    let mut report = Report::default();
    let outline = Outline::read(text, false, &mut report, &mut |_| {});
    if let Some(error) = report.finish().iter().find(|found| found.is_error()) {
        return Err(uncorrected(&error.message));
    }
    Planner { text, statements: Statement::all(text).collect(), outline }.plan(change)
}

fn is_about_states(body: &Body) -> bool {
    !matches!(body, Body::Fair(_) | Body::Action(..) | Body::Check(_))
}

/// The line for an action, which is empty if it has no edge.
fn action_line(strength: Strength, edges: &[[&str; 2]]) -> String {
    let list = Vec::from_iter(edges.iter().map(|ends| ends.join(" -> "))).join(", ");
    if list.is_empty() { list } else { format!("fair {} {list}", strength.word()) }
}

struct Planner<'a> {
    text: &'a str,
    statements: Vec<Statement>,
    outline: Outline,
}

impl<'a> Planner<'a> {
    fn plan(&self, change: &Change) -> Result<Vec<Edit>, String> {
        match change {
            Change::AddState { name } => {
                let line = format!("{}:", self.new_spelling(name)?);
                Ok(vec![self.add_line(&line, is_about_states)])
            }
            Change::RenameState { from, to } if from == to => {
                self.spelling(from).map(|_| Vec::new())
            }
            Change::RenameState { from, to } => {
                self.spelling(from)?;
                let (spelling, atoms) = (self.new_spelling(to)?, self.atoms_for_state(from));
                let mut labels = self.outline.labels.items.iter();
                if !atoms.is_empty() && labels.any(|label| self.spells(&label.span(), to)) {
                    let to = shown(to);
                    return Err(format!(
                        "{to} is a label, so in a formula it would not mean this state."
                    ));
                }
                let states = self.statements.iter().flat_map(|statement| match &statement.body {
                    Body::Action(_, edges) => edges.concat(),
                    _ => statement.states(),
                });
                let states = states.filter(|span| self.spells(span, from));
                let mut edits = Vec::from_iter(states.map(|span| Edit::replace(span, &spelling)));
                edits.extend(atoms.into_iter().map(|span| Edit::replace(span, quote_atom(to))));
                edits.sort_by_key(|edit| edit.span.start);
                // In an action, one name can be an end of several edges.
                edits.dedup_by_key(|edit| edit.span.start);
                Ok(edits)
            }
            Change::DeleteState { name } => {
                self.spelling(name)?;
                let is_kept = |span: &Span| !self.spells(span, name);
                let edits = self.rewrite(|body| match body {
                    Body::Labels { state, .. } => (!is_kept(state)).then(String::new),
                    _ => self.without_initial(body, name, |from, to| is_kept(from) && is_kept(to)),
                });
                Ok(self.mended(edits, Some(name), true))
            }
            Change::AddEdge { from, to } => self.add_edge(from, to),
            Change::RemoveEdge { from, to } => {
                self.spelling(from)?;
                let is_kept = |a: &Span, b: &Span| !(self.spells(a, from) && self.spells(b, to));
                Ok(self.mended(
                    self.rewrite(|body| self.edges_where(body, true, is_kept)),
                    None,
                    true,
                ))
            }
            Change::SetAtom { state, atom, on: true } => self.add_atom(state, atom),
            Change::SetAtom { state, atom, on: false } => {
                self.spelling(state)?;
                let edits = self.rewrite(|body| {
                    let Body::Labels { state: head, atoms } = body else { return None };
                    let kept = self.without(atoms, atom).filter(|_| self.spells(head, state))?;
                    Some(if kept.is_empty() {
                        kept
                    } else {
                        format!("{}: {kept}", &self.text[head.clone()])
                    })
                });
                Ok(self.mended(edits, None, true))
            }
            Change::SetInitial { state, on } => self.set_initial(state, *on),
            Change::SetFair { edges, strength } => self.set_fair(edges, *strength),
        }
    }

    fn set_fair(
        &self,
        edges: &[(String, String)],
        strength: Option<Strength>,
    ) -> Result<Vec<Edit>, String> {
        let spelled = edges.iter().map(|(from, to)| Ok([self.spelling(from)?, self.spelling(to)?]));
        let spelled = spelled.collect::<Result<Vec<_>, String>>()?;
        let line = strength.map_or(String::new(), |strength| action_line(strength, &spelled));
        let wanted = FxHashSet::from_iter(spelled.iter().map(|ends| ends.map(unquote)));
        let names = |ends: &[Span; 2]| ends.clone().map(|span| unquote(&self.text[span]));
        let edits = self.rewrite(|body| {
            let Body::Action(_, own) = body else { return None };
            (FxHashSet::from_iter(own.iter().map(names)) == wanted).then(|| line.clone())
        });
        if !edits.is_empty() || line.is_empty() {
            return Ok(edits);
        }
        Ok(vec![self.add_line(&line, |body| !matches!(body, Body::Check(_)))])
    }

    fn spells(&self, span: &Span, name: &str) -> bool {
        unquote(&self.text[span.clone()]) == name
    }

    /// A state's name as the text spells it.
    fn spelling(&self, name: &str) -> Result<&'a str, String> {
        let span = self.outline.states().find(|span| self.spells(span, name));
        span.map(|span| &self.text[span]).ok_or_else(|| no_state(name))
    }

    fn new_spelling(&self, name: &str) -> Result<String, String> {
        let spelling = spelled(name)?;
        self.spelling(&unquote(&spelling)).map_or(Ok(spelling), |_| Err(taken_name(name)))
    }

    /// Where the text's formulas name a state: nowhere if a label has that name.
    fn atoms_for_state(&self, name: &str) -> Vec<Span> {
        let file = ArrowFile::read(self.text.into(), &mut |_| {});
        let Some(model) = file.model().filter(|model| model.atom(name).is_none()) else {
            return Vec::new();
        };
        let atoms = |statement: &Statement| {
            let (Body::Fair(span) | Body::Check(span)) = &statement.body else { return None };
            let vocabulary = Some(Vocabulary::labels_and_states(model));
            read_to_end(&self.text[..span.end], span.start, vocabulary, &mut Report::default())
        };
        self.statements
            .iter()
            .filter_map(atoms)
            .flat_map(|parsed| parsed.atoms)
            .filter(|atom| atom.name() == name)
            .map(|atom| atom.span())
            .collect()
    }

    /// Puts `line` after the last statement that passes `follows`, or else after the last about states.
    fn add_line(&self, line: &str, follows: impl Fn(&Body) -> bool) -> Edit {
        let last = self.statements.iter().rfind(|statement| follows(&statement.body));
        let last = last
            .or_else(|| self.statements.iter().rfind(|statement| is_about_states(&statement.body)));
        match last.map(|statement| line_end(self.text, statement.end())) {
            Some(end) => Edit::insert(end, format!("\n{line}")),
            None if self.text.is_empty() || self.text.ends_with('\n') => {
                Edit::insert(self.text.len(), line)
            }
            None => Edit::insert(self.text.len(), format!("\n{line}")),
        }
    }

    /// The line `state:`, which only makes it exist.
    fn bare_line(&self, state: &str) -> Option<&Statement> {
        let is_bare = |body: &Body| matches!(body, Body::Labels { state: head, atoms } if atoms.is_empty() && self.spells(head, state));
        self.statements
            .iter()
            .find(|line| is_bare(&line.body) && self.text[line.span.clone()].ends_with(':'))
    }

    fn add_edge(&self, from: &str, to: &str) -> Result<Vec<Edit>, String> {
        let (source, target, edges) =
            (self.spelling(from)?, self.spelling(to)?, &self.outline.edges);
        let mut rows =
            (0..edges.rows.len()).filter(|&row| self.spells(&edges.rows[row].0.span(), from));
        if rows.any(|row| {
            edges.items[edges.item_range(row)].iter().any(|target| self.spells(&target.span(), to))
        }) {
            return Ok(Vec::new());
        }
        let list_end = self.statements.iter().find_map(|statement| match &statement.body {
            Body::Edges { first, links, .. } if self.spells(first, from) => match &links[..] {
                [Link { is_both_ways: false, targets }] => Some(targets.last()?.end),
                _ => None,
            },
            _ => None,
        });
        let line = format!("{source} -> {target}");
        let edit = match (list_end, self.bare_line(from)) {
            (Some(end), _) => Edit::insert(end, format!(", {target}")),
            (None, Some(bare)) => self.replace(bare, line),
            (None, None) => self.add_line(&line, |body| matches!(body, Body::Edges { .. })),
        };
        Ok(vec![edit])
    }

    fn add_atom(&self, state: &str, atom: &str) -> Result<Vec<Edit>, String> {
        let head = self.spelling(state)?;
        let known = self
            .outline
            .labels
            .items
            .iter()
            .map(|item| item.span())
            .find(|span| self.spells(span, atom));
        let spelling =
            known.map_or_else(|| spelled_atom(atom), |span| Ok(self.text[span].into()))?;
        let lists = self.statements.iter().filter_map(|statement| match &statement.body {
            Body::Labels { state: own, atoms } if self.spells(own, state) => {
                Some((statement, atoms))
            }
            _ => None,
        });
        if lists.clone().flat_map(|(_, atoms)| atoms).any(|span| self.spells(span, atom)) {
            return Ok(Vec::new());
        }
        let line = format!("{head}: {spelling}");
        Ok(vec![match lists.map(|(statement, atoms)| (statement, atoms.last())).next() {
            Some((_, Some(last))) => Edit::insert(last.end, format!(", {spelling}")),
            Some((statement, None)) => self.replace(statement, line),
            None => self
                .add_line(&line, |body| matches!(body, Body::Edges { .. } | Body::Labels { .. })),
        }])
    }

    fn set_initial(&self, state: &str, on: bool) -> Result<Vec<Edit>, String> {
        let (spelling, initial) = (self.spelling(state)?, self.outline.initial_states());
        if initial.iter().any(|span| self.spells(span, state)) == on {
            return Ok(Vec::new());
        } else if !on && initial.iter().all(|span| self.spells(span, state)) {
            return Err("A model needs an initial state. Make another one initial first.".into());
        } else if !on {
            let edits = self.rewrite(|body| self.without_initial(body, state, |_, _| true));
            return Ok(self.mended(edits, None, false));
        }
        let listed = self.statements.iter().find_map(|statement| match &statement.body {
            Body::Initial(states) => states.last(),
            _ => None,
        });
        Ok(vec![match listed {
            Some(last) => Edit::insert(last.end, format!(", {spelling}")),
            None if self.outline.initial.is_empty() => {
                self.first_line(&format!("-> {}, {spelling}", &self.text[initial[0].clone()]))
            }
            None => self.first_line(&format!("-> {spelling}")),
        }])
    }

    fn first_line(&self, line: &str) -> Edit {
        let first = self.statements.iter().find(|statement| is_about_states(&statement.body));
        Edit::insert(first.map_or(0, |first| first.span.start), format!("{line}\n"))
    }

    /// The list without `name`; `None` if it is not in it.
    fn without(&self, list: &[Span], name: &str) -> Option<String> {
        let kept: Vec<&str> = list
            .iter()
            .filter(|span| !self.spells(span, name))
            .map(|span| &self.text[span.clone()])
            .collect();
        (kept.len() < list.len()).then(|| kept.join(", "))
    }

    /// A statement in which `name` is not initial, and which has only the edges that pass `is_kept`.
    fn without_initial(
        &self,
        body: &Body,
        name: &str,
        is_kept: impl Fn(&Span, &Span) -> bool,
    ) -> Option<String> {
        match body {
            Body::Initial(states) => self
                .without(states, name)
                .map(|names| if names.is_empty() { names } else { format!("-> {names}") }),
            Body::Edges { first, .. } => self.edges_where(body, !self.spells(first, name), is_kept),
            _ => self.edges_where(body, true, is_kept),
        }
    }

    /// The lines for those of a statement's edges that pass `is_kept`; `None` if nothing changes.
    fn edges_where(
        &self,
        body: &Body,
        stays_initial: bool,
        is_kept: impl Fn(&Span, &Span) -> bool,
    ) -> Option<String> {
        let spell = |span: &Span| &self.text[span.clone()];
        if let Body::Action(strength, edges) = body {
            let kept = edges.iter().filter(|[from, to]| is_kept(from, to));
            let kept = Vec::from_iter(kept.map(|ends| ends.each_ref().map(spell)));
            return (kept.len() < edges.len()).then(|| action_line(*strength, &kept));
        }
        let Body::Edges { is_initial, first, links } = body else { return None };
        let mut lines =
            Vec::from_iter((*is_initial && stays_initial).then(|| format!("-> {}", spell(first))));
        let mut is_changed = *is_initial && !stays_initial;
        let mut from = first;
        for Link { is_both_ways, targets } in links {
            is_changed |= targets.is_empty() && !is_kept(from, from);
            let ways = |to: &Span| (is_kept(from, to), *is_both_ways && is_kept(to, from));
            is_changed |= targets.iter().any(|to| ways(to) != (true, *is_both_ways));
            for (arrow, wanted) in [("<->", (true, true)), ("->", (true, false))] {
                let list: Vec<&str> =
                    targets.iter().filter(|to| ways(to) == wanted).map(spell).collect();
                lines.extend(
                    (!list.is_empty())
                        .then(|| format!("{} {arrow} {}", spell(from), list.join(", "))),
                );
            }
            let back = targets.iter().filter(|to| ways(to) == (false, true));
            lines.extend(back.map(|to| format!("{} -> {}", spell(to), spell(from))));
            from = targets.first().unwrap_or(from);
        }
        is_changed.then(|| lines.join("\n"))
    }

    /// Replaces each statement for which `anew` gives a text.
    fn rewrite(&self, anew: impl Fn(&Body) -> Option<String>) -> Vec<Edit> {
        self.statements
            .iter()
            .filter_map(|line| Some(self.replace(line, anew(&line.body)?)))
            .collect()
    }

    /// Replaces a statement, and keeps its comments. If nothing is left of its line, that goes too.
    fn replace(&self, statement: &Statement, mut lines: String) -> Edit {
        let mut span = statement.span.clone();
        if lines.is_empty() {
            let rest = self.text[statement.end()..].trim_start_matches([' ', '\t']);
            let starts_line = span.start == 0 || self.text[..span.start].ends_with('\n');
            let goes = starts_line
                && rest.starts_with('\n')
                && comments(self.text, span.clone()).is_empty();
            span.end = self.text.len() - rest.len() + usize::from(goes);
        }
        for comment in comments(self.text, statement.span.clone()) {
            lines.extend([" ", &self.text[comment]]);
        }
        Edit::replace(span, lines)
    }

    /// `edits`, and lines that bring back the states which they would drop, other than `deleted`. With
    /// `keeps_initial`, the same for an initial state that is one by standing first.
    fn mended(
        &self,
        mut edits: Vec<Edit>,
        deleted: Option<&str>,
        keeps_initial: bool,
    ) -> Vec<Edit> {
        let name = |span: &Span| unquote(&self.text[span.clone()]);
        let initial = self.outline.initial_states().into_iter().next();
        let initial = initial.filter(|span| keeps_initial && deleted != Some(&name(span)));
        let after = Edit::apply(&edits, self.text);
        let mut named: FxHashSet<_> =
            Outline::of(&after).states().map(|span| unquote(&after[span])).collect();
        named.extend(deleted.map(Into::into).into_iter().chain(initial.as_ref().map(name)));
        let mut lines = String::new();
        for span in self.statements.iter().flat_map(Statement::states) {
            if named.insert(name(&span)) {
                lines += &format!("{}:\n", &self.text[span]);
            }
        }
        // They follow the last statement that was changed.
        if let Some(last) = edits.last_mut().filter(|_| !lines.is_empty()) {
            let ends_line = self.text[..last.span.end].ends_with('\n');
            last.text += if last.text.is_empty() { "" } else { "\n" };
            last.text += if ends_line { &lines } else { lines.trim_end() };
        }
        let after = Edit::apply(&edits, self.text);
        let now = Outline::of(&after).initial_states();
        let lost =
            initial.filter(|old| now.iter().all(|span| unquote(&after[span.clone()]) != name(old)));
        let above = lost.map(|span| self.first_line(&format!("-> {}", &self.text[span])));
        above.into_iter().chain(edits).collect()
    }
}
