//! Finding a pattern in the word.

use super::{NodeId, SuffixTree, Symbol};
use crate::memory::{self, TryGrow};
use crate::slices::sort_by_key;
use crate::{Monitor, Result};

impl SuffixTree {
    /// Where `pattern` starts, from 0 and in order, in time set by the pattern and the matches.
    pub fn occurrences(&self, pattern: &[Symbol], monitor: &mut Monitor) -> Result<Vec<usize>> {
        if pattern.is_empty() {
            return memory::collect(0..self.arena.word().len() + 1);
        }
        let Some(stop) = self.arena.follow(NodeId::ROOT, pattern) else {
            return Ok(Vec::new());
        };
        let mut starts = Vec::new();
        let mut waiting = vec![(stop.node, pattern.len() - stop.offset)];
        while let Some((node, depth_above)) = waiting.pop() {
            let edge = self.arena.edge(node);
            if self.arena.is_leaf(node) {
                starts.try_push(edge.start - depth_above)?;
            }
            let depth = depth_above + edge.len();
            waiting.try_extend(self.arena.children(node).map(|(_, child)| (child, depth)))?;
            monitor.spend(1)?;
        }
        self.add_leafless(&mut starts, pattern.len())?;
        sort_by_key(&mut starts, |&start| start, monitor)?;
        Ok(starts)
    }

    /// The suffixes without a leaf lie within the active one, which repeats an earlier stretch. So
    /// each match in that stretch gives another, a fixed distance further on.
    fn add_leafless(&self, starts: &mut Vec<usize>, pattern_length: usize) -> Result<()> {
        let end = self.arena.word().len();
        let earlier_end = match self.arena.edge_under(self.active, end) {
            Some(lower) => self.arena.edge(lower).start + self.active.length,
            None => self.arena.edge(self.active.node).end,
        };
        let earlier_start = earlier_end - (end - self.leaves);
        let mut next = 0;
        while let Some(&start) = starts.get(next) {
            if earlier_start <= start && start + pattern_length <= earlier_end {
                starts.try_push(start + (end - earlier_end))?;
            }
            next += 1;
        }
        Ok(())
    }
}
