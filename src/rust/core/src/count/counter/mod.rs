//! Counting what follows the nodes of a forest, in whichever way is fastest for it.

mod dense;
mod sparse;

use super::counts::{Cell, CountList, Counts};
use super::forest::Node;
use super::observations::Values;
use crate::{memory, Monitor, Result};
use dense::Dense;
use sparse::Sparse;

/// The counts of a forest. Every method takes the `nodes` that it was loaded with.
pub trait Counter {
    fn load(&mut self, nodes: &[Node], values: Values, monitor: &mut Monitor) -> Result<()>;

    /// Writes the statistic of each node but the first, for which `limb` has all the counts. A node
    /// that weighs less than `min_size` gets minus infinity.
    fn statistics(
        &mut self,
        nodes: &[Node],
        limb: Counts,
        min_size: f64,
        out: &mut [f64],
    ) -> Result<()>;

    /// The number of positive counts of the nodes but the first.
    fn cell_count(&self, nodes: &[Node]) -> usize;

    /// Fills `list` with the counts of the nodes `which`.
    fn list(&self, nodes: &[Node], which: &[u32], list: &mut CountList) -> Result<()>;
}

/// A counter of each kind, as working space.
#[derive(Default)]
pub struct Counters {
    four: Dense<u64, 1, 4>,
    eight: Dense<u64, 2, 8>,
    four_weighted: Dense<f64, 4, 4>,
    eight_weighted: Dense<f64, 8, 8>,
    sparse: Sparse,
}

impl Counters {
    pub fn load(
        &mut self,
        nodes: &[Node],
        values: Values,
        monitor: &mut Monitor,
    ) -> Result<&mut dyn Counter> {
        let counter: &mut dyn Counter = match (values.states, values.weight) {
            _ if values.next.len() > dense::MOST_RANKS => &mut self.sparse,
            (..=4, []) => &mut self.four,
            (..=4, _) => &mut self.four_weighted,
            (..=8, []) => &mut self.eight,
            (..=8, _) => &mut self.eight_weighted,
            _ => &mut self.sparse,
        };
        counter.load(nodes, values, monitor)?;
        Ok(counter)
    }

    /// The counts of all the `values`, as a list of one.
    pub fn total(&mut self, values: Values, monitor: &mut Monitor) -> Result<CountList> {
        let mut list = CountList::default();
        if values.states <= 8 && values.weight.is_empty() {
            // Comparing many values at a time is faster than any running count.
            let count = |state| {
                let of_chunk = |next: &[u16]| {
                    next.iter()
                        .map(|&next| u16::from(next == state))
                        .sum::<u16>()
                };
                values
                    .next
                    .chunks(dense::MOST_RANKS)
                    .map(of_chunk)
                    .map(f64::from)
                    .sum()
            };
            let cells = (0..values.states as u16).map(|state| Cell {
                state,
                count: count(state),
            });
            let cells = memory::collect(cells.filter(|cell| cell.count > 0.0))?;
            list.push(Counts {
                cells: &cells,
                total: cells.iter().map(|cell| cell.count).sum(),
            })?;
        } else {
            let whole = [Node::new(0, 0..values.next.len())];
            self.load(&whole, values, monitor)?
                .list(&whole, &[0], &mut list)?;
        }
        Ok(list)
    }
}
