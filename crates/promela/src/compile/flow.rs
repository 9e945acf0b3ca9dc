//! The control flow of one process: a node for each statement, as in Spin. `graph` makes locations of those.

use super::{Compiler, Table};
use crate::ast::{Block, Does, Name, Place, Sequence, Statement};
use crate::code::{Action, Marks};
use crate::{Result, code};
use std::sync::Arc;
use unfold_syntax::{Diagnostic, Span, shown};

pub type NodeId = usize;

#[derive(Clone, Default)]
pub enum Kind {
    /// The end of the process.
    #[default]
    End,
    /// It only leads on. No process is ever at one.
    Link(NodeId),
    /// `goto` or `break`, with its statement. It is a step only as the first of an option.
    Jump(NodeId, u32),
    Action(Arc<Action>, u32, NodeId),
    /// The options of `if` or `do`, or the inside of a block.
    Choice(Vec<NodeId>),
    /// Its inside, its statement, and what follows it.
    DStep(NodeId, u32, NodeId),
}

/// What stands around a node.
#[derive(Clone, Default)]
pub struct Context {
    pub is_atomic: bool,
    pub d_step: Option<NodeId>,
    /// The escapes of `unless`, outermost first.
    pub escapes: Arc<[NodeId]>,
    /// Where `break` leads.
    exit: Option<NodeId>,
    /// The blocks, outermost first.
    blocks: Arc<[NodeId]>,
}

#[derive(Clone, Default)]
pub struct Node {
    pub kind: Kind,
    pub context: Context,
    pub marks: Marks,
    pub span: Span,
    /// Whether the options of an `if` or a `do` meet there.
    pub is_join: bool,
}

#[derive(Clone)]
pub struct Label {
    pub name: Arc<str>,
    pub node: NodeId,
    pub is_on_jump: bool,
}

#[derive(Default)]
pub struct Flow {
    pub nodes: Vec<Node>,
    pub labels: Vec<Label>,
    context: Context,
    gotos: Vec<(NodeId, Name)>,
    /// Whether a declaration here would follow a statement.
    has_begun: bool,
}

fn with(all: &[NodeId], last: NodeId) -> Arc<[NodeId]> {
    [all, &[last]].concat().into()
}

impl Flow {
    pub fn node(&mut self) -> NodeId {
        self.nodes.push(Node { context: self.context.clone(), ..Node::default() });
        self.nodes.len() - 1
    }

    pub fn join(&mut self, span: Span) -> NodeId {
        let node = self.node();
        (self.nodes[node].is_join, self.nodes[node].span) = (true, span.end..span.end);
        node
    }

    pub fn is_in_d_step(&self) -> bool {
        self.context.d_step.is_some()
    }

    pub fn has_begun(&self) -> bool {
        self.has_begun
    }
}

/// `skip`, `true` and `printf` do nothing that a state shows.
fn is_idle(own: &Statement) -> bool {
    let is_skip = matches!(&own.does, Does::Condition(value) if matches!(value.op, crate::ast::Op::Number(1)));
    own.labels.is_empty() && (is_skip || matches!(own.does, Does::Print(..)))
}

impl Compiler<'_> {
    /// The number of a new statement. One that the user has not written has a `text` of its own.
    pub(super) fn statement(&mut self, at: &Place, text: Option<String>) -> u32 {
        let (span, is_written) = (self.source.span(at), text.is_none());
        let (line, text) =
            (self.code.line(span.start), text.unwrap_or_else(|| self.source.quoted(at)));
        self.code.statements.push(code::Statement {
            span,
            line,
            text,
            is_written,
            is_atomic: self.flow.context.is_atomic,
            proctype: self.proctype,
        });
        self.code.statements.len() as u32 - 1
    }

    fn set(&mut self, here: NodeId, at: &Place, kind: Kind) {
        (self.flow.nodes[here].kind, self.flow.nodes[here].span) = (kind, self.source.span(at));
    }

    /// Makes `here` an action, and gives the node after it.
    pub(super) fn act(
        &mut self,
        here: NodeId,
        action: Action,
        at: &Place,
        text: Option<String>,
    ) -> NodeId {
        let (statement, next) = (self.statement(at, text), self.flow.node());
        self.set(here, at, Kind::Action(action.into(), statement, next));
        next
    }

    fn link(&mut self, from: NodeId, to: NodeId) {
        self.flow.nodes[from].kind = Kind::Link(to);
    }

    pub(super) fn label(&mut self, labels: &[Name], node: NodeId, is_on_jump: bool) {
        for Name { text, at } in labels {
            let (nodes, blocks) = (&self.flow.nodes, &self.flow.context.blocks);
            if self
                .flow
                .labels
                .iter()
                .any(|own| own.name == *text && nodes[own.node].context.blocks == *blocks)
            {
                let message = format!("There is another label {} in this block.", shown(text));
                self.add(Diagnostic::error(self.source.written(at), message).with_hint(
                    "Any label that starts with `end`, `accept` or `progress` has that meaning.",
                ));
            }
            let [end, accept, progress] =
                ["end", "accept", "progress"].map(|start| text.starts_with(start));
            self.flow.nodes[node].marks |= Marks { end, accept, progress };
            self.flow.labels.push(Label { name: Arc::clone(text), node, is_on_jump });
        }
    }

    /// Compiles statements from `here` on, and gives the node after them.
    pub(super) fn sequence(
        &mut self,
        mut here: NodeId,
        all: &[Statement],
        is_option: bool,
    ) -> NodeId {
        for (nth, own) in all.iter().enumerate() {
            // Spin drops a `skip` that follows another, within an option.
            let is_redundant = is_option
                && (1..all.len() - 1).contains(&nth)
                && is_idle(own)
                && is_idle(&all[nth - 1]);
            if !is_redundant || matches!(own.does, Does::Print(..)) {
                let next = self.compile(here, own);
                here =
                    self.take(next).unwrap_or_else(|| self.act(here, Action::Skip, &own.at, None));
                self.flow.has_begun |= !matches!(own.does, Does::Declare(_) | Does::Exclusive(_));
            }
        }
        here
    }

    /// Compiles what `fill` makes in a context of its own, with `exit` after it. It gives its first node.
    pub(super) fn inside(
        &mut self,
        exit: NodeId,
        change: impl FnOnce(&mut Context),
        fill: impl FnOnce(&mut Self, NodeId) -> NodeId,
    ) -> NodeId {
        let outer = self.flow.context.clone();
        change(&mut self.flow.context);
        self.flow.has_begun = true;
        let first = self.flow.node();
        let last = fill(self, first);
        self.link(last, exit);
        self.flow.context = outer;
        first
    }

    /// Statements in braces, whose names are known only there.
    pub(super) fn scoped(&mut self, here: NodeId, all: &[Statement]) -> NodeId {
        let outer = Arc::clone(&self.flow.context.blocks);
        self.flow.context.blocks = with(&outer, here);
        self.flow.nodes[here].context.blocks = Arc::clone(&self.flow.context.blocks);
        self.scopes.push(Table::default());
        let last = self.sequence(here, all, false);
        self.scopes.pop();
        self.flow.context.blocks = outer;
        last
    }

    fn braced(&mut self, here: NodeId, all: &[Statement]) -> NodeId {
        // Spin puts a node of its own before a loop, so a label there is not the first thing.
        let is_loop =
            |own: &Statement| matches!(own.does, Does::Do(_) | Does::For(..) | Does::ForEach(..));
        if let Some(label) =
            all.first().filter(|first| !is_loop(first)).and_then(|first| first.labels.first())
        {
            let error = Diagnostic::error(
                self.source.written(&label.at),
                "Spin allows no label on the first statement in braces.",
            );
            self.add(
                error.with_hint("Put the label before the braces, or `skip;` before the label."),
            );
        }
        self.scoped(here, all)
    }

    /// Makes `here` a `do` with the options that `fill` makes, and gives the node after it.
    pub(super) fn repetition(
        &mut self,
        here: NodeId,
        at: &Place,
        fill: impl FnOnce(&mut Self, NodeId) -> Vec<NodeId>,
    ) -> NodeId {
        let next = self.flow.join(self.source.span(at));
        let outer = self.flow.context.exit.replace(next);
        let options = fill(self, next);
        self.flow.context.exit = outer;
        self.choose(here, at, options);
        next
    }

    pub(super) fn choose(&mut self, here: NodeId, at: &Place, options: Vec<NodeId>) {
        self.set(here, at, Kind::Choice(options));
    }

    /// The options, with `else` last.
    fn options(&mut self, all: &[Sequence], exit: NodeId) -> Vec<NodeId> {
        self.check_options(all);
        let mut option = |own: &Sequence| {
            (
                matches!(own[0].does, Does::Else),
                self.inside(exit, |_| {}, |this, first| this.sequence(first, own, true)),
            )
        };
        let mut options = Vec::from_iter(all.iter().map(&mut option));
        options.sort_by_key(|own| own.0);
        options.into_iter().map(|own| own.1).collect()
    }

    fn block(&mut self, here: NodeId, kind: Block, all: &[Statement], at: &Place) -> NodeId {
        let (next, is_in_d_step) = (self.flow.node(), self.flow.is_in_d_step());
        let kind = if is_in_d_step { Block::Plain } else { kind };
        if kind == Block::DStep {
            self.check_d_step(all);
        }
        let statement =
            (kind == Block::DStep).then(|| self.statement(at, Some("d_step { … }".into())));
        let change = |context: &mut Context| {
            context.is_atomic |= kind == Block::Atomic;
            if kind == Block::DStep {
                (context.d_step, context.escapes) = (Some(here), Arc::default());
            }
        };
        let first = self.inside(next, change, |this, first| this.braced(first, all));
        self.set(
            here,
            at,
            statement
                .map_or(Kind::Choice(vec![first]), |statement| Kind::DStep(first, statement, next)),
        );
        next
    }

    fn unless(&mut self, here: NodeId, [main, escape]: &[Statement; 2]) -> NodeId {
        self.check_escape(escape);
        let side = |this: &mut Self, first, own: &Statement| match &own.does {
            Does::Block(Block::Plain, all) if own.labels.is_empty() => this.braced(first, all),
            _ => this.sequence(first, std::slice::from_ref(own), false),
        };
        let (next, entry) = (self.flow.join(self.source.span(&escape.at)), self.flow.node());
        let escapable = |context: &mut Context| {
            if context.d_step.is_none() {
                context.escapes = with(&context.escapes, entry);
            }
        };
        let first = self.inside(next, escapable, |this, first| side(this, first, main));
        let other = self.inside(next, |_| {}, |this, first| side(this, first, escape));
        self.link(here, first);
        self.link(entry, other);
        next
    }

    fn jump(&mut self, mut here: NodeId, own: &Statement) -> Result<NodeId> {
        // A label that says something of its place needs a statement to stand at.
        let is_plain = |label: &Name| {
            self.jump_labels.contains(&label.text)
                && !["end", "accept", "progress"].iter().any(|start| label.text.starts_with(start))
        };
        let is_on_jump = own.labels.iter().all(is_plain);
        self.label(&own.labels, here, is_on_jump);
        if !is_on_jump {
            here = self.act(here, Action::Skip, &own.at, Some(self.source.quoted(&own.at)));
        }
        let target = match (&own.does, self.flow.context.exit) {
            (Does::Goto(label), _) => {
                self.flow.gotos.push((here, label.clone()));
                here
            }
            (_, Some(exit)) if self.flow.nodes[exit].context.d_step == self.flow.context.d_step => {
                exit
            }
            (_, Some(_)) => return self.error(&own.at, "No `break` can leave a `d_step`."),
            (_, None) => return self.error(&own.at, "This `break` is in no loop."),
        };
        let statement = self.statement(&own.at, Some(self.source.quoted(&own.at)));
        self.set(here, &own.at, Kind::Jump(target, statement));
        Ok(self.flow.node())
    }

    fn compile(&mut self, here: NodeId, own: &Statement) -> Result<NodeId> {
        let at = &own.at;
        match &own.does {
            Does::Goto(_) | Does::Break => return self.jump(here, own),
            Does::For(..) | Does::ForEach(..) | Does::Select(..) => {
                return self.counting(here, own);
            }
            _ => self.label(&own.labels, here, false),
        }
        Ok(match &own.does {
            Does::If(all) => {
                let next = self.flow.join(self.source.span(at));
                let options = self.options(all, next);
                self.choose(here, at, options);
                next
            }
            Does::Do(all) => self.repetition(here, at, |this, _| this.options(all, here)),
            Does::Block(kind, all) => self.block(here, *kind, all, at),
            Does::Unless(both) => self.unless(here, both),
            _ => self.simple(here, own)?,
        })
    }

    /// Of the labels with a name, that in the nearest block around the `goto`, or else any.
    fn destination(&self, from: NodeId, name: &Name) -> Result<NodeId> {
        let Flow { nodes, labels, .. } = &self.flow;
        let nearness = |label: &&Label| {
            let own = &nodes[label.node].context.blocks;
            nodes[from].context.blocks.starts_with(own).then_some(own.len())
        };
        match labels.iter().filter(|own| own.name == name.text).max_by_key(nearness) {
            Some(label) if nodes[label.node].context.d_step == nodes[from].context.d_step => {
                Ok(label.node)
            }
            Some(_) => self.error(&name.at, "No `goto` can enter or leave a `d_step`."),
            None => {
                self.error(&name.at, format!("This process has no label {}.", shown(&name.text)))
            }
        }
    }

    /// Makes the nodes of a body. Node 0 is its start.
    pub(super) fn control_flow(&mut self, body: &Sequence, at: &Place) {
        self.flow = Flow::default();
        let first = self.flow.node();
        let last = self.sequence(first, body, false);
        self.set(last, &(at.end - 1..at.end), Kind::End);
        self.flow.nodes[last].marks.end = true;
        for (from, name) in std::mem::take(&mut self.flow.gotos) {
            let found = self.take(self.destination(from, &name)).unwrap_or(last);
            if let Kind::Jump(target, _) = &mut self.flow.nodes[from].kind {
                *target = found;
            }
        }
    }
}
