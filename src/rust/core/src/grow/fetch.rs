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

enum Task<'a> {
    Count(&'a mut Cells),
    Place(&'a mut Places),
}

impl Grown {
    /// The counts and the places of some nodes; `series` is the one that the tree grew from.
    pub fn fetch(
        &self,
        series: &Series,
        request: &Request,
        monitor: &mut Monitor,
    ) -> Result<(Cells, Places)> {
        let nodes = self.nodes(request.kept)?;
        let mut parents = request.parent.iter().zip(0..).skip(1);
        let is_tree = parents.all(|(parent, index)| (1..=index).contains(parent));
        ensure(
            is_tree && request.parent.len() == nodes.len(),
            "its nodes do not form a tree",
        )?;
        let (mut cells, mut places) = (Cells::default(), Places::default());
        let tasks = vec![Task::Place(&mut places), Task::Count(&mut cells)];
        monitor.begin("Collecting counts", series.observed());
        monitor.run(tasks, |task, monitor| {
            match task {
                Task::Count(cells) => *cells = self.cells(&nodes, monitor)?,
                Task::Place(places) => *places = self.places(series, &nodes, request, monitor)?,
            }
            Ok(())
        })?;
        Ok((cells, places))
    }
}
