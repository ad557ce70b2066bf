//! Writing a tree into columns, which depend neither on the engine nor on the threads.
//!
//! A caller may lend its own vectors, to [`Census::write`] and [`Grown::write_places`], or have
//! [`Grown::fetch`] make them.

mod cells;
mod grouper;
mod head;
mod placer;
mod places;

pub use cells::{CellColumns, Census};
pub use head::HeadEntry;
pub use places::PlaceColumns;

use super::Grown;
use crate::memory::{filled, zeros};
use crate::{Code, Monitor, NodeId, Result, Series};

/// What to fetch.
pub struct Request<'a> {
    /// The nodes, in increasing order and with all their ancestors.
    pub kept: &'a [NodeId],
    /// Whether the edge of a leaf ends after its first value.
    pub short_leaves: bool,
    /// Whether to list the positions.
    pub positions: bool,
}

/// The fields of [`CellColumns`].
#[derive(Debug, Default, PartialEq)]
#[allow(missing_docs)]
pub struct Cells {
    pub total: Vec<f64>,
    pub statistic: Vec<f64>,
    pub end: Vec<i32>,
    pub state: Vec<Code>,
    pub count: Vec<f64>,
}

/// The fields of [`PlaceColumns`], and the head.
#[derive(Debug, Default, PartialEq)]
#[allow(missing_docs)]
pub struct Places {
    pub shape: Shape,
    pub word_end: Vec<i32>,
    pub head: Vec<HeadEntry>,
    pub positions: Vec<i32>,
    pub positions_before: Vec<i32>,
}

/// Those that tell how the nodes nest.
#[derive(Debug, Default, PartialEq)]
#[allow(missing_docs)]
pub struct Shape {
    pub parent: Vec<NodeId>,
    pub last: Vec<NodeId>,
    pub depth: Vec<i32>,
}

impl Grown {
    /// The counts of some nodes, as `convert` leaves them, and their places. `series` is the one
    /// that the tree grew from.
    pub fn fetch<T>(
        &self,
        series: &Series,
        request: &Request,
        convert: impl FnOnce(Cells) -> T,
        monitor: &mut Monitor,
    ) -> Result<(T, Places)> {
        let kept = self.keep(request.kept, request.short_leaves, monitor)?;
        let cells = convert(kept.cells(monitor)?);
        Ok((cells, kept.places(series, request.positions, monitor)?))
    }

    fn cells(&self, monitor: &mut Monitor) -> Result<Cells> {
        let (nodes, census) = (self.node_count(), self.census(monitor)?);
        let mut cells = Cells {
            total: zeros(nodes)?,
            statistic: zeros(nodes)?,
            end: zeros(nodes)?,
            state: filled(census.cell_count(), Code::FIRST)?,
            count: zeros(census.cell_count())?,
        };
        let Cells {
            total,
            statistic,
            end,
            state,
            count,
        } = &mut cells;
        census.write(
            CellColumns {
                total,
                statistic,
                end,
                state,
                count,
            },
            monitor,
        )?;
        Ok(cells)
    }

    fn places(
        &self,
        series: &Series,
        wants_positions: bool,
        monitor: &mut Monitor,
    ) -> Result<Places> {
        let (nodes, wanted) = (self.node_count(), usize::from(wants_positions));
        let mut places = Places {
            shape: Shape {
                parent: filled(nodes, NodeId::NONE)?,
                last: filled(nodes, NodeId::NONE)?,
                depth: zeros(nodes)?,
            },
            word_end: zeros(nodes)?,
            head: Vec::new(),
            positions: zeros(wanted * self.rank_count())?,
            positions_before: zeros(wanted * nodes)?,
        };
        let Places {
            shape:
                Shape {
                    parent,
                    last,
                    depth,
                },
            word_end,
            head,
            positions,
            positions_before,
        } = &mut places;
        let columns = PlaceColumns {
            parent,
            last,
            depth,
            word_end,
            positions_before,
            positions,
        };
        *head = self.write_places(series, columns, monitor)?;
        Ok(places)
    }
}
