//! Cross-validation. The counts along the paths of a sample of held-out values are gathered once,
//! and then give the loss of any tuning.

use super::counts::{Counted, Scratch, Tallies, Weights};
use super::rule::{class, even_part, Counts};
use super::Tree;
use crate::memory::{self, TryGrow};
use crate::{ensure, Monitor, Result, Series};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// One context on the path of a value. Single precision halves the memory that each pass reads.
pub(super) struct Point {
    class: u8,
    own: [f32; 3],
    total: [f32; 3],
}

impl Point {
    fn new(depth: usize, own: Counts, total: Counts) -> Self {
        let narrow = |counts: Counts| {
            [counts.count, counts.variety, counts.presence].map(|number| number as f32)
        };
        Point {
            class: class(depth, total) as u8,
            own: narrow(own),
            total: narrow(total),
        }
    }

    /// Its class, the counts of the value's state, and those of all states.
    #[inline]
    pub fn read(&self) -> (usize, Counts, Counts) {
        let widen = |numbers: &[f32; 3]| Counts {
            count: numbers[0].into(),
            variety: numbers[1].into(),
            presence: numbers[2].into(),
        };
        (self.class.into(), widen(&self.own), widen(&self.total))
    }
}

/// The held-out values that have one state and one path.
pub(super) struct Value {
    pub points: Range<usize>,
    pub weight: f64,
}

pub(super) struct Fold {
    pub values: Vec<Value>,
    pub points: Vec<Point>,
    /// The part of each prediction that is spread evenly.
    pub even: f64,
}

/// A sample of values, each with the counts that the other folds have for it.
pub struct HeldOut {
    pub(super) folds: Vec<Fold>,
    pub(super) uniform: f64,
    pub(super) max_depth: u8,
    size: usize,
}

impl HeldOut {
    /// Samples about `size` values of `series`, from which `tree` was made. Each fold is a list of
    /// ranges of positions. A held-out value is not counted, but is still a past.
    pub fn new(
        tree: &Tree,
        series: &Series,
        folds: &[Vec<Range<usize>>],
        size: usize,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        let rows = &tree.shape.rows;
        let fold_at = fold_by_position(folds, series.codes().len())?;
        let fold_of = memory::collect(rows.iter().map(|row| fold_at[row.position as usize]))?;
        // Multiples of the golden ratio spread evenly over a series, and over any cycle in it.
        let bound = (size as f64 / rows.len() as f64 * 2f64.powi(64)) as u64;
        let is_sampled = |&row: &usize| {
            u64::from(rows[row].position).wrapping_mul(0x9E37_79B9_7F4A_7C15) <= bound
                && Weights::all(&tree.weights).of(row) > 0.0
        };
        let sample = memory::collect((0..rows.len()).filter(is_sampled))?;

        monitor.begin("Cross-validating", folds.len() * rows.len());
        let folds = monitor.run((0..folds.len() as u8).collect(), |fold, monitor| {
            let weights = Weights::without(&tree.weights, &fold_of, fold);
            let tallies = Tallies::new(&tree.shape, weights, monitor)?;
            let held_out = sample.iter().filter(|&&row| fold_of[row] == fold);
            let positions = held_out.map(|&row| rows[row].position as usize);
            Fold::gather(tallies.of(&tree.shape, weights), series, positions, monitor)
        })?;
        Ok(HeldOut {
            folds,
            uniform: 1.0 / series.states() as f64,
            max_depth: tree.shape.max_depth,
            size: sample.len(),
        })
    }

    /// The number of values in the sample.
    pub fn size(&self) -> usize {
        self.size
    }

    /// By fold: the weight of its sample.
    pub fn weights(&self) -> impl ExactSizeIterator<Item = f64> + '_ {
        (self.folds.iter()).map(|fold| fold.values.iter().map(|value| value.weight).sum())
    }
}

impl Fold {
    fn gather(
        counted: Counted,
        series: &Series,
        positions: impl Iterator<Item = usize>,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        let (mut values, mut points): (Vec<Value>, Vec<Point>) = Default::default();
        let (mut known, mut scratch) = (FxHashMap::default(), Scratch::default());
        for position in positions {
            let (segment, first) = (series.segment_at(position), points.len());
            let state = series.codes()[position].index() as u16;
            let mut longest = 0;
            for edge in counted
                .shape
                .path(&series.codes()[segment.span.start..position])
            {
                let cells = counted.cells(edge.node, &mut scratch);
                if cells.total.count == 0.0 {
                    break;
                }
                let own = cells.of(state);
                points.try_extend((edge.first..=edge.last).map(|depth| {
                    match depth < edge.node.depth() {
                        true => Point::new(depth, own.on_edge(), cells.total.on_edge()),
                        false => Point::new(depth, own, cells.total),
                    }
                }))?;
                longest = edge.node.rows().start;
            }
            monitor.spend(points.len() - first)?;
            known.try_reserve(1)?;
            let index = *known
                .entry((longest, points.len() - first, state))
                .or_insert(values.len());
            if let Some(twin) = values.get_mut(index) {
                twin.weight += segment.weight;
                points.truncate(first);
            } else {
                values.try_push(Value {
                    points: first..points.len(),
                    weight: segment.weight,
                })?;
            }
        }
        Ok(Fold {
            values,
            points,
            even: even_part(counted.root().total.count),
        })
    }
}

/// A position that is in no fold gets the number of none.
fn fold_by_position(folds: &[Vec<Range<usize>>], length: usize) -> Result<Vec<u8>> {
    let is_inside = |span: &Range<usize>| span.start <= span.end && span.end <= length;
    let fits = folds.len() < u8::MAX.into() && folds.iter().flatten().all(is_inside);
    ensure(fits, "its folds do not fit its series")?;
    let mut fold_at = memory::filled(length, u8::MAX)?;
    for (fold, spans) in (0..).zip(folds) {
        spans
            .iter()
            .for_each(|span| fold_at[span.clone()].fill(fold));
    }
    Ok(fold_at)
}
