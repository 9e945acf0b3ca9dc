//! The panes of an LTL formula.

crate::questions![];
