//! Walking down a suffix tree.

use super::{Arena, NodeId, Symbol};
use crate::Result;

/// The place reached from `node` by the `length` letters that end at a known index of the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    /// The last node passed.
    pub node: NodeId,
    /// How many letters lie beyond it.
    pub length: usize,
}

impl Point {
    /// The place of a node itself.
    pub fn at(node: NodeId) -> Self {
        Point { node, length: 0 }
    }
}

/// A place `offset` letters along the edge into `node`, possibly at its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop {
    /// The node that the edge leads to.
    pub node: NodeId,
    /// How many of its letters were read.
    pub offset: usize,
}

impl Arena {
    /// Goes down from `node` for as long as `letters` match, comparing each one. Returns the place,
    /// from the last inner node on the way, and the number of letters that match.
    #[inline]
    pub(super) fn slowfind(&self, mut node: NodeId, letters: &[Symbol]) -> (Point, usize) {
        let mut matched = 0;
        while let Some(child) = letters
            .get(matched)
            .and_then(|&next| self.child(node, next))
        {
            let label = &self.word()[self.edge(child)];
            let pairs = label[1..].iter().zip(&letters[matched + 1..]);
            let length = 1 + pairs.take_while(|(ours, theirs)| ours == theirs).count();
            matched += length;
            if length < label.len() || self.is_leaf(child) {
                return (Point { node, length }, matched);
            }
            node = child;
        }
        (Point::at(node), matched)
    }

    /// Where `letters` lead from `node`, unless they leave the tree.
    pub fn follow(&self, node: NodeId, letters: &[Symbol]) -> Option<Stop> {
        match self.slowfind(node, letters) {
            (_, matched) if matched < letters.len() => None,
            (Point { node, length: 0 }, _) => Some(Stop {
                node,
                offset: self.edge(node).len(),
            }),
            (Point { node, length }, matched) => Some(Stop {
                node: self.child(node, letters[matched - length])?,
                offset: length,
            }),
        }
    }

    /// The node at `point`, which is made if the point lies within an edge.
    #[inline]
    pub(super) fn node_at(&mut self, point: Point, end: usize) -> Result<NodeId> {
        match self.edge_under(point, end) {
            Some(lower) => self.split(lower, point.length),
            None => Ok(point.node),
        }
    }

    /// Moves `point`, whose letters end before `end`, to the last inner node on its way. The
    /// letters are known to be in the tree, so only the first of each edge is read.
    #[inline]
    pub(super) fn fastfind(&self, mut point: Point, end: usize) -> Point {
        while let Some(child) = self.edge_under(point, end) {
            let edge_length = self.edge(child).len();
            if edge_length > point.length || self.is_leaf(child) {
                break;
            }
            point = Point {
                node: child,
                length: point.length - edge_length,
            };
        }
        point
    }

    /// The node on whose edge `point` lies, unless the point is at a node.
    #[inline(always)]
    pub(super) fn edge_under(&self, point: Point, end: usize) -> Option<NodeId> {
        match point.length {
            0 => None,
            length => self.child(point.node, self.word()[end - length]),
        }
    }

    /// The place of the same word without its first letter, unless `point` is the root.
    #[inline]
    pub(super) fn shorten(&self, point: Point, end: usize) -> Option<Point> {
        let shorter = match self.link(point.node) {
            Some(node) => Point { node, ..point },
            None => Point {
                length: point.length.checked_sub(1)?,
                ..point
            },
        };
        Some(self.fastfind(shorter, end))
    }
}
