//! The state graph and the computation tree.

crate::questions![];
