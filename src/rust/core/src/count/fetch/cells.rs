//! Writing the counts of a tree into the caller's columns.

use crate::count::counter::Counters;
use crate::count::counts::{Cell, CountList};
use crate::count::layout::Layout;
use crate::count::statistic::statistic_of;
use crate::count::Grown;
use crate::memory::TryGrow;
use crate::slices::carve;
use crate::{ensure, ensure_within, Code, Monitor, Result};

/// Sparse counts, in the columns of a [`crate::model::Table`].
pub struct CellColumns<'a> {
    /// By node: its weight.
    pub total: &'a mut [f64],
    /// By node: its statistic. Empty if not wanted.
    pub statistic: &'a mut [f64],
    /// By node: the number of cells up to its last one.
    pub end: &'a mut [i32],
    /// By cell: the state that follows.
    pub state: &'a mut [Code],
    /// By cell: how often it does.
    pub count: &'a mut [f64],
}

/// A tree whose cells are numbered, so that the caller can make room for them.
pub struct Census<'a> {
    grown: &'a Grown,
    cells: Layout,
}

impl Grown {
    /// Numbers the cells.
    pub fn census(&self, monitor: &mut Monitor) -> Result<Census<'_>> {
        monitor.begin("Collecting counts", self.rank_count());
        let sizes = monitor.run_with(
            self.forests.iter().collect(),
            |forest, counters: &mut Counters, monitor| {
                monitor.advance(forest.ranks.len())?;
                if forest.node_count() == 0 {
                    return Ok(0);
                }
                let counter =
                    counters.load(&forest.nodes, self.observations.values(forest), monitor)?;
                Ok(counter.cell_count(&forest.nodes))
            },
        )?;
        let cells = self.layout(
            |limb| self.trunk_counts.get(limb).cells.len(),
            |forest| sizes[forest],
        )?;
        ensure_within(cells.length, i32::MAX as usize, "counts")?;
        Ok(Census { grown: self, cells })
    }
}

impl Census<'_> {
    /// The number of cells.
    pub fn cell_count(&self) -> usize {
        self.cells.length
    }

    /// Fills in `columns`.
    pub fn write(&self, mut columns: CellColumns, monitor: &mut Monitor) -> Result<()> {
        let (grown, nodes) = (self.grown, self.grown.node_layout()?);
        let fits = [columns.total.len(), columns.end.len()] == [nodes.length; 2]
            && [0, nodes.length].contains(&columns.statistic.len())
            && [columns.state.len(), columns.count.len()] == [self.cells.length; 2];
        ensure(fits, "the result has the wrong length")?;

        let counts = &grown.trunk_counts;
        let limbs = grown.trunk.iter().zip(&self.cells.limbs).enumerate();
        for ((index, (limb, cells)), mut out) in
            limbs.zip(columns.carve(&nodes.limbs, &self.cells.limbs))
        {
            let own = counts.get(index);
            out.fill(own.cells, &[own.cells.len()], &[own.total], cells.start);
            out.statistic
                .fill_with(|| statistic_of(own, counts.get(limb.parent), 0.0));
        }

        let forests = grown.forests.iter().zip(&self.cells.forests);
        let tasks = forests.zip(columns.carve(&nodes.forests, &self.cells.forests));
        let tasks = tasks
            .filter(|((forest, _), _)| forest.node_count() > 0)
            .collect();
        monitor.begin("Collecting counts", grown.rank_count());
        monitor.run_with(
            tasks,
            |((forest, cells), mut out), space: &mut Space, monitor| {
                let (nodes, list) = (&forest.nodes, &mut space.list);
                let counter =
                    space
                        .counters
                        .load(nodes, grown.observations.values(forest), monitor)?;
                space.all.try_refill(1..nodes.len() as u32)?;
                counter.list(nodes, &space.all, list)?;
                out.fill(&list.cells, &list.end, &list.total, cells.start);
                if !out.statistic.is_empty() {
                    counter.statistics(nodes, counts.get(forest.limb), 0.0, out.statistic)?;
                }
                monitor.advance(forest.ranks.len())
            },
        )?;
        Ok(())
    }
}

/// What a thread works in.
#[derive(Default)]
struct Space {
    counters: Counters,
    all: Vec<u32>,
    list: CountList,
}

type Ranges<'a> = &'a [std::ops::Range<usize>];

impl CellColumns<'_> {
    /// The rows of some `nodes`, and of their `cells`.
    fn carve<'a>(
        &'a mut self,
        nodes: Ranges<'a>,
        cells: Ranges<'a>,
    ) -> impl Iterator<Item = CellColumns<'a>> {
        let by_node = carve(self.total, nodes)
            .zip(carve(self.statistic, nodes))
            .zip(carve(self.end, nodes));
        let by_cell = carve(self.state, cells).zip(carve(self.count, cells));
        by_node
            .zip(by_cell)
            .map(|(((total, statistic), end), (state, count))| CellColumns {
                total,
                statistic,
                end,
                state,
                count,
            })
    }

    /// Copies counts whose cells come after so many `earlier` ones.
    fn fill(&mut self, cells: &[Cell], ends: &[usize], totals: &[f64], earlier: usize) {
        self.total.copy_from_slice(totals);
        for (slot, end) in self.end.iter_mut().zip(ends) {
            *slot = (earlier + end) as i32;
        }
        for ((state, count), cell) in self.state.iter_mut().zip(&mut *self.count).zip(cells) {
            (*state, *count) = (Code::at(cell.state.into()), cell.count);
        }
    }
}
