//! Growing a large tree a part at a time, to save memory.
//!
//! The caller chooses among the nodes of each part before the next is ranked. The ranks that the
//! chosen nodes do not tell apart are then added up, and the tree grows from those sums.

use super::counter::Counters;
use super::counts::CountList;
use super::forest::{Forest, Gap, Node};
use super::{Grown, Observations};
use crate::memory::TryGrow;
use crate::rank::{Limits, Parts, Ranking};
use crate::{Error, Monitor, NodeId, Result, Series};
use std::sync::Arc;

/// What a thread works in.
#[derive(Default)]
struct Space {
    counters: Counters,
    gaps: Vec<Gap>,
    numbers: Vec<u32>,
    /// The stand-in of the forest, then the ranges of ranks to add up, as its children.
    sums: Vec<Node>,
    list: CountList,
}

impl Grown {
    /// A tree with every node that `choose` keeps of a part, and some near the root that no part
    /// could judge. The edge of a leaf is exact only in its first value, and the head is not kept.
    ///
    /// `None` if the series suits another engine than the sort, or turns out to have long repeats.
    pub fn in_parts<E: From<Error>>(
        series: &Series,
        limits: Limits,
        mut choose: impl FnMut(&Grown, &mut Monitor) -> std::result::Result<Vec<NodeId>, E>,
        monitor: &mut Monitor,
    ) -> std::result::Result<Option<Self>, E> {
        let Some(mut parts) = Parts::new(series, limits, monitor)? else {
            return Ok(None);
        };
        let (mut sums, mut used) = (Ranking::default(), parts.blank()?);
        while let Some(ranking) = parts.next(used, monitor)? {
            let (observations, mut shared) = Observations::new(series, ranking, monitor)?;
            let with_part_before = std::mem::take(&mut shared[0]);
            let mut part =
                Grown::from_observations(series, observations, &shared, limits, monitor)?;
            part.whole_depth = parts.whole_depth();
            part = part.keep(&choose(&part, monitor)?, false, monitor)?;
            shared[0] = with_part_before;
            monitor.begin("Adding up", shared.len());
            let tasks = part.forests.iter().collect();
            let rankings = monitor.run_with(tasks, |forest, space, monitor| {
                part.add_up(forest, series, &shared, space, monitor)
            })?;
            rankings
                .into_iter()
                .try_for_each(|later| sums.append(later))?;
            let (position, next) = Arc::into_inner(part.observations)
                .map(|own| (own.position, own.next))
                .unwrap_or_default();
            used = Ranking {
                position,
                next,
                shared,
                ..Ranking::default()
            };
        }
        if parts.gave_up() {
            return Ok(None);
        }
        drop(parts);
        Ok(Some(Grown::from_ranking(series, sums, limits, monitor)?))
    }

    /// A ranking with a row for each state that follows a gap of the forest.
    fn add_up(
        &self,
        forest: &Forest,
        series: &Series,
        shared: &[u32],
        space: &mut Space,
        monitor: &mut Monitor,
    ) -> Result<Ranking> {
        let shared = &shared[forest.ranks.clone()];
        let positions = self.observations.positions(forest);
        self.find_sums(forest, series, shared, space)?;
        let Space {
            counters,
            numbers,
            sums,
            list,
            ..
        } = space;
        numbers.try_refill(1..sums.len() as u32)?;
        counters
            .load(sums, self.observations.values(forest), monitor)?
            .list(sums, numbers, list)?;

        let mut ranking = Ranking::default();
        for (index, sum) in sums[1..].iter().enumerate() {
            let own = positions[sum.start as usize..sum.end as usize].iter();
            let earliest = own.copied().fold(i32::MAX, i32::min);
            let mut with_previous = shared[sum.start as usize].min(sum.depth);
            for cell in list.get(index).cells {
                ranking.push(
                    earliest as u32,
                    cell.state.into(),
                    with_previous as usize,
                    cell.count,
                )?;
                ranking.length.try_push(sum.depth)?;
                with_previous = sum.depth;
            }
        }
        monitor.advance(positions.len())?;
        Ok(ranking)
    }

    /// A gap is one sum, unless it is so near the root that other parts may add nodes within it.
    fn find_sums(
        &self,
        forest: &Forest,
        series: &Series,
        shared: &[u32],
        space: &mut Space,
    ) -> Result<()> {
        forest.find_gaps(&mut space.gaps, &mut space.numbers)?;
        let sums = &mut space.sums;
        sums.try_refill([forest.nodes[0]])?;
        for gap in &space.gaps {
            let depth = forest.nodes[gap.node as usize].depth;
            if depth >= self.whole_depth {
                sums.try_push(Node::new(depth, gap.ranks()))?;
                continue;
            }
            for rank in gap.ranks() {
                let length = self
                    .observations
                    .past_length(forest.ranks.start + rank, series);
                let depth = self.whole_depth.min(length as u32);
                match sums.last_mut() {
                    Some(sum)
                        if rank > gap.ranks().start
                            && depth == sum.depth
                            && shared[rank] >= depth =>
                    {
                        sum.end += 1
                    }
                    _ => sums.try_push(Node::new(depth, rank..rank + 1))?,
                }
            }
        }
        (0..)
            .zip(sums.iter_mut())
            .for_each(|(index, sum)| sum.last = index);
        sums[0].last = sums.len() as u32 - 1;
        Ok(())
    }
}
