//! Indices with types of their own.
//!
//! The caller's columns count nodes and states from 1, and slices count from 0. Only `at` and
//! `index` here go from one to the other, and the columns are read in place.

/// A node of a context tree, as a column holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct NodeId(i32);

impl NodeId {
    /// The first node.
    pub const ROOT: NodeId = NodeId(1);
    /// The parent of the root.
    pub const NONE: NodeId = NodeId(0);
    /// The node of a value that is missing or not scored.
    pub const MISSING: NodeId = NodeId(i32::MIN);

    /// The node in row `index`.
    #[inline]
    pub const fn at(index: usize) -> Self {
        NodeId((index as i32).wrapping_add(1))
    }

    /// Its row. An id that names no node gives a row beyond any table.
    #[inline]
    pub const fn index(self) -> usize {
        (self.0 as u32).wrapping_sub(1) as usize
    }
}

/// A state, as a column holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Code(i32);

impl Code {
    /// The first state.
    pub const FIRST: Code = Code(1);
    /// What a gap holds.
    pub const MISSING: Code = Code(i32::MIN);

    /// The code of the state in place `index`.
    #[inline]
    pub const fn at(index: usize) -> Self {
        Code((index as i32).wrapping_add(1))
    }

    /// Its place among the states. A code that names no state gives a place beyond them all.
    #[inline]
    pub const fn index(self) -> usize {
        (self.0 as u32).wrapping_sub(1) as usize
    }

    /// The codes of `states` states, in order.
    pub fn all(states: usize) -> impl ExactSizeIterator<Item = Code> + Clone {
        (0..states).map(Code::at)
    }
}
