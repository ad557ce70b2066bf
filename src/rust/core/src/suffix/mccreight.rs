//! McCreight's construction: the suffixes go in one by one, longest first.

use super::scout::BATCH;
use super::{NodeId, Point, SuffixTree, Symbol};
use crate::{Monitor, Result};

impl SuffixTree {
    /// The explicit tree of `word`. It has the same nodes, in the same order, as Ukkonen's tree
    /// made explicit.
    pub fn mccreight(word: &[Symbol], monitor: &mut Monitor) -> Result<Self> {
        let length = word.len();
        let mut tree = SuffixTree::with_capacity(length)?;
        word.iter()
            .try_for_each(|&symbol| tree.arena.append(symbol))?;
        // The head of the current suffix is the part that is in the tree already. It is known to
        // reach `head`, which spells the suffix up to `end`.
        let (mut head, mut end) = (Point::at(NodeId::ROOT), 0);
        let mut unlinked: Option<NodeId> = None;
        for suffix in 0..length {
            if suffix % BATCH == 0 {
                tree.scouts.send(&tree.arena, &word[suffix..])?;
            }
            // A head that fastfind leaves within an edge cannot go on: its next letter is new
            // there.
            if head.length == 0 {
                if let Some(node) = unlinked.take() {
                    tree.arena.set_link(node, head.node);
                }
                let (point, matched) = tree.arena.slowfind(head.node, &word[end..]);
                (head, end) = (point, end + matched);
            }
            tree.note_repeat(suffix..end);
            if end == length {
                // This suffix and all the shorter ones need no leaf.
                tree.active = head;
                break;
            }
            let fork = tree.arena.node_at(head, end)?;
            tree.arena.add_leaf(fork, end)?;
            tree.leaves += 1;
            tree.factors += (length - end) as u64;
            if let Some(node) = unlinked {
                tree.arena.set_link(node, fork);
            }
            unlinked = (fork != head.node).then_some(fork);
            match tree.arena.shorten(head, end) {
                Some(shorter) => head = shorter,
                None => end += 1,
            }
            monitor.advance(1)?;
        }
        tree.make_explicit(monitor)?;
        Ok(tree)
    }
}
