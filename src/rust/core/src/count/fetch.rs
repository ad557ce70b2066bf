//! The nodes that the caller keeps, numbered anew. Nothing about them depends on the engine or on
//! the threads.

use super::{Cells, Grown, Places};
use crate::{Monitor, NodeId, Result, Series};

/// What to fetch.
pub struct Request<'a> {
    /// The nodes, in increasing order and with all their ancestors.
    pub kept: &'a [NodeId],
    /// Whether the edge of a leaf ends after its first value.
    pub short_leaves: bool,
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
        let nodes = self.nodes(request.kept)?;
        monitor.begin("Collecting counts", self.observations.position.len());
        let (cells, mut places) = monitor.run_beside(
            |monitor| self.cells(&nodes, monitor).map(convert),
            vec![()],
            |(), monitor| self.places(series, &nodes, request, monitor),
        )?;
        Ok((cells, places.swap_remove(0)))
    }
}
