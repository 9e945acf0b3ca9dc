//! The tabs beside the graph.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Proof,
    Prove,
    WhyNot,
    Labelling,
    Task,
    Paths,
    Product,
    Word,
    Equivalence,
    Satisfiability,
    WithoutPast,
    Automaton,
    Trace,
    Simulate,
    /// Only a program has it: any other model's graph stands beside the tabs.
    Graph,
    /// The message sequence chart of a run of processes.
    Chart,
}

impl Tab {
    /// As it is stored in links and drafts, so it never changes.
    pub fn id(self) -> &'static str {
        self.id_and_label().0
    }

    pub fn label(self) -> &'static str {
        self.id_and_label().1
    }

    /// Whether it is about the formula alone, and so takes the room of the model's graph.
    pub fn ignores_model(self) -> bool {
        use Tab::{Automaton, Equivalence, Satisfiability, WithoutPast, Word};
        matches!(self, Word | Equivalence | Satisfiability | WithoutPast | Automaton)
    }

    /// Whether it is one of those that only a program has, which step through its text.
    pub fn steps_source(self) -> bool {
        matches!(self, Self::Trace | Self::Simulate | Self::Graph | Self::Chart)
    }

    fn id_and_label(self) -> (&'static str, &'static str) {
        match self {
            Self::Proof => ("proof", "Proof"),
            Self::Prove => ("prove", "Prove it"),
            Self::WhyNot => ("why-not", "Why not?"),
            Self::Labelling => ("labelling", "Labelling"),
            Self::Task => ("task", "Task"),
            Self::Paths => ("paths", "Explanation"),
            Self::Product => ("product", "Product"),
            Self::Word => ("word", "Word"),
            Self::Equivalence => ("equivalence", "Equivalence"),
            Self::Satisfiability => ("satisfiability", "Satisfiability"),
            Self::WithoutPast => ("without-past", "Without past"),
            Self::Automaton => ("automaton", "Automaton"),
            Self::Trace => ("trace", "Trace"),
            Self::Simulate => ("simulate", "Simulate"),
            Self::Graph => ("graph", "Graph"),
            Self::Chart => ("chart", "Chart"),
        }
    }
}
