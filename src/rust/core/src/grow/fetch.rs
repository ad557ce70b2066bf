//! The nodes that the caller keeps, numbered anew from 1. Nothing about them depends on the engine
//! or on the threads.

use super::{Cells, Grown, Places};
use crate::{ensure, Monitor, Result, Series};

/// What to fetch.
pub struct Request<'a> {
    /// The nodes, in increasing order and with all their ancestors.
    pub kept: &'a [i32],
    /// By kept node: the place of its parent among them, or 0.
    pub parent: &'a [i32],
    /// How many values at the start of each segment the head covers.
    pub head_length: usize,
    /// Whether to list the positions.
    pub positions: bool,
}

impl Grown {
    /// The counts and the places of some nodes; `series` is the one that the tree grew from.
    ///
    /// The counts are ready first, so the calling thread can `convert` them in the meantime.
    pub fn fetch<T>(
        &self,
        series: &Series,
        request: &Request,
        convert: impl FnOnce(Cells) -> T,
        monitor: &mut Monitor,
    ) -> Result<(T, Places)> {
        let nodes = self.map_nodes(request.kept, |node| node)?;
        let mut parents = request.parent.iter().zip(0..).skip(1);
        let is_tree = parents.all(|(parent, index)| (1..=index).contains(parent));
        ensure(
            is_tree && request.parent.len() == nodes.len(),
            "its nodes do not form a tree",
        )?;
        monitor.begin("Collecting counts", series.observed());
        let (cells, mut places) = monitor.run_beside(
            |monitor| self.cells(&nodes, monitor).map(convert),
            vec![()],
            |(), monitor| self.places(series, &nodes, request, monitor),
        )?;
        Ok((cells, places.swap_remove(0)))
    }
}
