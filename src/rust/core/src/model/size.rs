//! How large a tree is.

use super::Model;

/// The figures that likelihoods and headings need.
#[derive(Debug, PartialEq)]
pub struct Size {
    /// The length of the longest string.
    pub depth: usize,
    /// The number of strings, those along edges included.
    pub points: u64,
    /// The number of strings with fewer children than there are states.
    pub contexts: u64,
}

impl Model<'_> {
    /// The size of the tree.
    pub fn size(&self) -> Size {
        let (mut depth, mut points, mut complete) = (0, 1, 0);
        for node in 0..self.node_count() {
            if node > 0 {
                points += (self.depth(node) - self.depth(self.parent(node))) as u64;
            }
            depth = depth.max(self.depth(node));
            complete += u64::from(self.children(node).count() == self.states());
        }
        Size {
            depth,
            points,
            contexts: points - complete,
        }
    }
}
