//! Walking down a suffix tree.

use super::{Arena, NodeId};

/// The place reached from `node` by the `length` letters that end at a known index of the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    /// The last node passed.
    pub node: NodeId,
    /// How many letters lie beyond it.
    pub length: usize,
}

impl Arena {
    /// Moves `point`, whose letters end before `end`, to the last inner node on its way. The
    /// letters are known to be in the tree, so only the first of each edge is read.
    #[inline]
    pub fn fastfind(&self, mut point: Point, end: usize) -> Point {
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
    #[inline]
    pub fn edge_under(&self, point: Point, end: usize) -> Option<NodeId> {
        match point.length {
            0 => None,
            length => self.child(point.node, self.word()[end - length]),
        }
    }

    /// The place of the same word without its first letter, unless `point` is the root.
    #[inline]
    pub fn shorten(&self, point: Point, end: usize) -> Option<Point> {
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
