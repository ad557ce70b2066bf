//! Looking up a few strings. Validating and indexing the table would cost far more than the search,
//! so this walks the raw columns and checks each read.

use super::Table;
use crate::{memory, Code, Error, Monitor, NodeId, Result, Series};

/// Where a past stops matching the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// The node on whose edge it stops.
    pub node: NodeId,
    /// How many of its values match.
    pub depth: i32,
}

impl Table<'_> {
    /// Locates each segment of `series`, taken as one past.
    pub fn locate_ends(&self, series: &Series, monitor: &mut Monitor) -> Result<Vec<Location>> {
        let mut locations = memory::with_capacity(series.segments().len())?;
        monitor.begin("Matching contexts", series.segments().len());
        for segment in series.segments() {
            let found = self.locate(&series.codes()[segment.span.clone()]);
            let location = found.ok_or(Error::Damaged("its nodes do not form a tree"))?;
            locations.push(location);
            monitor.spend(location.depth as usize + self.states)?;
            monitor.advance(1)?;
        }
        Ok(locations)
    }

    /// `None` if the table is damaged along the way.
    fn locate(&self, past: &[Code]) -> Option<Location> {
        let (mut node, mut matched, mut child) = (0, 0, 1);
        while child <= self.last.get(node)?.index() {
            let end = *self.word_end.get(child)? as usize;
            let start = end.checked_sub(*self.depth.get(child)? as usize)?;
            let edge = self.text.get(start..end.checked_sub(matched)?)?;
            let unread = &past[..past.len() - matched];
            let pairs = edge.iter().rev().zip(unread.iter().rev());
            let common = pairs.take_while(|(ours, theirs)| ours == theirs).count();
            if common == 0 {
                // The next sibling comes after the last descendant.
                child = self.last.get(child)?.index().max(child) + 1;
                continue;
            }
            (node, matched, child) = (child, matched + common, child + 1);
            if common < edge.len() {
                break;
            }
        }
        Some(Location {
            node: NodeId::at(node),
            depth: matched as i32,
        })
    }
}
