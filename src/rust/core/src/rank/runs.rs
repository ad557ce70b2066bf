//! The run engine, for series that seldom change state. Only the first position of each run is
//! sorted, and the ranks of the others follow from those.
//!
//! Seen from its most recent value, a past is `j` copies of a state and then the past of the start
//! of that run. Where that older past begins with a lower state, or is empty, shorter runs rank
//! first; otherwise longer ones do. For one `j`, the order is that of the older pasts.

use super::ranking::{Ranking, Rows};
use super::{Engine, Limits};
use crate::memory::TryGrow;
use crate::{Monitor, Result, Selection, Series};

/// Neighbours compared to tell whether runs are long.
const SAMPLE: usize = 1 << 10;
/// With shorter runs on average, sorting everything is as fast.
const LEAST_MEAN_LENGTH: usize = 5;

/// A run, among those of its state.
#[derive(Clone, Copy)]
struct Run {
    start: u32,
    /// How many positions have a past that ends in it.
    reach: u32,
    /// What follows the last of those pasts.
    last_next: u16,
    /// How many values the past of its start shares with that of the run before.
    shared: u32,
}

/// The runs of one state, in the order of their pasts.
#[derive(Clone, Default)]
struct Runs {
    after_lower: Vec<Run>,
    after_higher: Vec<Run>,
}

pub fn suits(series: &Series) -> bool {
    let codes = series.codes();
    let changes = || {
        let pairs = codes.windows(2).step_by(codes.len() / SAMPLE);
        pairs.take(SAMPLE).filter(|pair| pair[0] != pair[1]).count()
    };
    series.selection().is_none()
        && series.width() <= 6
        && codes.len() > SAMPLE
        && changes() * LEAST_MEAN_LENGTH < SAMPLE
}

pub fn rank(series: &Series, limits: Limits, monitor: &mut Monitor) -> Result<Ranking> {
    let runs = sorted_runs(series, limits.max_depth, monitor)?;
    let mut ranking = Ranking::zeros(series.observed())?;
    let mut rows = ranking.rows();
    let empty_pasts = rows.take_front(series.segments().len());
    for (row, segment) in series.segments().iter().enumerate() {
        empty_pasts.position[row] = segment.span.start as u32;
        empty_pasts.next[row] = series.codes()[segment.span.start].index() as u16;
    }
    let size = |runs: &[Run]| runs.iter().map(|run| run.reach as usize).sum();
    let tasks = (0..).zip(runs).map(|(state, runs): (u16, Runs)| {
        let lower = rows.take_front(size(&runs.after_lower));
        (
            state,
            lower,
            rows.take_front(size(&runs.after_higher)),
            runs,
        )
    });
    monitor.begin("Sorting", series.observed());
    monitor.run(tasks.collect(), |(state, lower, higher, runs), monitor| {
        let max_depth = limits.max_depth.min(u32::MAX as usize) as u32;
        let longest_lower = runs
            .after_lower
            .iter()
            .map(|run| run.reach)
            .max()
            .unwrap_or(0);
        let longest_higher = runs
            .after_higher
            .iter()
            .map(|run| run.reach)
            .max()
            .unwrap_or(0);
        let before_lower = |copies: u32| copies - 1;
        let before_higher = |copies: u32| match copies == longest_higher {
            true => copies.min(longest_lower),
            false => copies,
        };
        let spread = Spread { state, max_depth };
        spread.write(
            runs.after_lower,
            lower,
            Rows::take_front,
            before_lower,
            monitor,
        )?;
        spread.write(
            runs.after_higher,
            higher,
            Rows::take_back,
            before_higher,
            monitor,
        )
    })?;
    Ok(ranking)
}

fn sorted_runs(series: &Series, max_depth: usize, monitor: &mut Monitor) -> Result<Vec<Runs>> {
    let starts = Selection::run_starts(series, monitor)?;
    let exact = Limits {
        min_size: 0.0,
        min_split: 0.0,
        max_depth,
        exact_when_certain: true,
        each_position: true,
    };
    let sorted = Ranking::new(
        &series.counting_only(&starts)?,
        exact,
        Engine::Auto,
        monitor,
    )?;
    let codes = series.codes();
    let mut runs = vec![Runs::default(); series.states()];
    // By state: the least that neighbours have shared since its latest run.
    let mut shared = vec![0; series.states()];
    for (&start, &with_previous) in sorted.position.iter().zip(&sorted.shared) {
        shared
            .iter_mut()
            .for_each(|least| *least = with_previous.min(*least));
        let (position, state) = (start as usize, codes[start as usize]);
        let segment = &series.segment_at(position).span;
        let later = &codes[position + 1..segment.end];
        let reach = later
            .iter()
            .position(|&code| code != state)
            .map_or(later.len(), |same| same + 1);
        if reach > 0 {
            let own = &mut runs[state.index()];
            let is_after_higher = position > segment.start && codes[position - 1] > state;
            let list = if is_after_higher {
                &mut own.after_higher
            } else {
                &mut own.after_lower
            };
            list.try_push(Run {
                start,
                reach: reach as u32,
                last_next: codes[position + reach].index() as u16,
                shared: std::mem::replace(&mut shared[state.index()], u32::MAX),
            })?;
        }
        monitor.spend(reach + 1)?;
    }
    Ok(runs)
}

struct Spread {
    state: u16,
    max_depth: u32,
}

impl Spread {
    /// Writes a block of rows for each number of copies, in the part of `rows` that `take` gives.
    /// `before` tells what the first past of a block shares with the one ranked before it.
    fn write<'a>(
        &self,
        mut runs: Vec<Run>,
        mut rows: Rows<'a>,
        take: impl Fn(&mut Rows<'a>, usize) -> Rows<'a>,
        before: impl Fn(u32) -> u32,
        monitor: &mut Monitor,
    ) -> Result<()> {
        let mut copies = 0;
        while !runs.is_empty() {
            copies += 1;
            let block = take(&mut rows, runs.len());
            let (mut going_on, mut shared) = (0, u32::MAX);
            for row in 0..runs.len() {
                let run = runs[row];
                let goes_on = run.reach > copies;
                block.position[row] = run.start + copies;
                block.next[row] = if goes_on { self.state } else { run.last_next };
                block.shared[row] = (run.shared + copies).min(self.max_depth);
                // A run that ends is written too, and then overwritten: cheaper than a branch.
                shared = shared.min(run.shared);
                runs[going_on] = Run { shared, ..run };
                shared = if goes_on { u32::MAX } else { shared };
                going_on += usize::from(goes_on);
            }
            block.shared[0] = before(copies).min(self.max_depth);
            monitor.advance(runs.len())?;
            runs.truncate(going_on);
        }
        Ok(())
    }
}
