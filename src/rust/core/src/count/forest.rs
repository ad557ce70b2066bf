//! Whole subtrees below one limb of the trunk.

use crate::memory::{self, TryGrow};
use crate::Result;
use std::ops::Range;

/// The end of an edge along which the occurrences stay the same. Ranks and nodes are counted within
/// its forest.
#[derive(Clone, Copy, Default)]
pub struct Node {
    pub depth: u32,
    pub start: u32,
    pub end: u32,
    pub parent: u32,
    /// Its last descendant, or itself.
    pub last: u32,
}

impl Node {
    /// A node without relatives.
    pub fn new(depth: u32, ranks: Range<usize>) -> Self {
        Node {
            depth,
            start: ranks.start as u32,
            end: ranks.end as u32,
            ..Node::default()
        }
    }

    /// The number of its ranks.
    #[inline]
    pub fn size(self) -> u32 {
        self.end - self.start
    }
}

pub struct Forest {
    pub limb: usize,
    pub ranks: Range<usize>,
    /// In preorder. The first stands in for the limb, and has all the ranks of the forest.
    pub nodes: Vec<Node>,
}

/// Consecutive ranks of a forest that have the same deepest node.
#[derive(Clone, Copy, Default)]
pub struct Gap {
    pub start: u32,
    pub end: u32,
    pub node: u32,
}

impl Gap {
    #[inline]
    pub fn ranks(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Forest {
    /// The number of nodes, without the stand-in.
    pub fn node_count(&self) -> usize {
        self.nodes.len() - 1
    }

    /// The forest with only the nodes `kept`, which increase from the stand-in.
    pub fn keep(&self, kept: &[u32]) -> Result<Vec<Node>> {
        let mut nodes = memory::collect(kept.iter().enumerate().map(|(index, &old)| {
            let node = self.nodes[old as usize];
            let descendants = kept[index + 1..].partition_point(|&later| later <= node.last);
            Node {
                last: (index + descendants) as u32,
                ..node
            }
        }))?;
        find_parents(&mut nodes, &mut Vec::new())?;
        Ok(nodes)
    }

    /// Fills `gaps`, in the order of ranks. `levels` is working space.
    pub fn find_gaps(&self, gaps: &mut Vec<Gap>, levels: &mut Vec<u32>) -> Result<()> {
        // A tour of the forest enters and leaves each node, and a gap follows each of those steps.
        let steps = 2 * self.nodes.len();
        let (tour, levels) = (
            memory::room(gaps, steps)?,
            memory::room(levels, self.nodes.len())?,
        );
        for (index, node) in (0..).zip(&self.nodes) {
            let level = if index == 0 {
                0
            } else {
                levels[node.parent as usize] + 1
            };
            levels[index as usize] = level;
            let gap = |start, node| Gap {
                start,
                end: 0,
                node,
            };
            tour[(2 * index - level) as usize] = gap(node.start, index);
            tour[(2 * node.last - level + 1) as usize] = gap(node.end, node.parent);
        }
        let mut count = 0;
        for step in 1..steps {
            // An empty gap is written too, and then overwritten: cheaper than a branch.
            let gap = Gap {
                end: tour[step].start,
                ..tour[step - 1]
            };
            tour[count] = gap;
            count += usize::from(gap.start < gap.end);
        }
        gaps.truncate(count);
        Ok(())
    }
}

/// The children of the node at `index`, in state order.
#[inline]
pub fn children(nodes: &[Node], index: usize) -> impl Iterator<Item = usize> + '_ {
    let within = move |child: usize| (child <= nodes[index].last as usize).then_some(child);
    std::iter::successors(within(index + 1), move |&child| {
        within(nodes[child].last as usize + 1)
    })
}

/// Sets `parent` from `last`, without a branch. `space` is working space.
pub fn find_parents(nodes: &mut [Node], space: &mut Vec<u32>) -> Result<()> {
    space.try_refill((0..2 * nodes.len() + 1).map(|_| 0))?;
    // By node, how many subtrees end with it; and the nodes from the top to the current one.
    let (endings, path) = space.split_at_mut(nodes.len());
    let mut height = 0;
    for (index, node) in nodes.iter_mut().enumerate() {
        node.parent = path[height];
        path[height + 1] = index as u32;
        endings[node.last as usize] += 1;
        height = height + 1 - endings[index] as usize;
    }
    Ok(())
}

/// Combines the value of each node with those of its descendants.
#[inline]
pub fn fold_upwards<T: Copy>(nodes: &[Node], values: &mut [T], combine: impl Fn(T, T) -> T) {
    for (index, node) in nodes.iter().enumerate().skip(1).rev() {
        let parent = node.parent as usize;
        values[parent] = combine(values[parent], values[index]);
    }
}
