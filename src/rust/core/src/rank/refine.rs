//! Sorting one bucket: a few values of the past at a time, and further only within ties that matter.

use super::buckets::Buckets;
use super::item::{Item, Keys};
use super::ranking::Rows;
use super::waiting::read_items;
use super::Limits;
use crate::memory::TryGrow;
use crate::{Monitor, Result};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The steps that all threads together may spend on ties.
pub struct Budget {
    limit: usize,
    spent: AtomicUsize,
}

impl Budget {
    pub fn new(limit: usize) -> Self {
        Budget {
            limit,
            spent: AtomicUsize::new(0),
        }
    }

    pub fn is_spent(&self) -> bool {
        self.spent.load(Relaxed) > self.limit
    }

    /// Pays what is `owed` once it is worth touching a shared counter, and tells if any is left.
    fn settle(&self, owed: &mut usize) -> bool {
        if *owed < 1 << 10 {
            return true;
        }
        self.spent.fetch_add(std::mem::take(owed), Relaxed);
        !self.is_spent()
    }
}

/// Rows whose pasts agree on their first `known` values.
struct Tie {
    rows: Range<usize>,
    known: usize,
}

/// What a thread works in.
#[derive(Default)]
pub struct Space {
    items: Vec<Item>,
    spare: Vec<Item>,
    ties: Vec<Tie>,
    owed: usize,
}

pub struct Refiner<'a> {
    pub buckets: &'a Buckets<'a>,
    limits: Limits,
    pub budget: &'a Budget,
    tie_keys: Keys,
    /// No smaller tie matters.
    least_tie: usize,
}

impl<'a> Refiner<'a> {
    pub fn new(buckets: &'a Buckets, limits: Limits, budget: &'a Budget) -> Self {
        // A tie is one node, whose depth counts even if it has no children.
        let least_weight = limits.min_size.max(limits.min_split);
        Refiner {
            buckets,
            limits,
            budget,
            tie_keys: Keys::new(buckets.series.width(), 0),
            least_tie: ((least_weight / buckets.series.heaviest()).ceil() as usize).max(2),
        }
    }

    /// Turns the items of a bucket into its rows, unless the budget runs out. The first row's
    /// `shared` is left to the caller.
    pub fn sort(&self, mut rows: Rows, space: &mut Space, monitor: &mut Monitor) -> Result<()> {
        if self.budget.is_spent() {
            return Ok(());
        }
        read_items(&rows, &mut space.items)?;
        let whole = Tie {
            rows: 0..rows.position.len(),
            known: 0,
        };
        self.split(whole, self.buckets.keys, &mut rows, space, monitor)?;
        while let Some(tie) = space.ties.pop() {
            space.owed += tie.rows.len();
            if !self.budget.settle(&mut space.owed) {
                return Ok(());
            }
            let keys = self.tie_keys.at_most(self.limits.max_depth - tie.known);
            self.read(&tie, keys, &rows, &mut space.items, monitor)?;
            self.split(tie, keys, &mut rows, space, monitor)?;
        }
        monitor.advance(rows.position.len())
    }

    /// Makes the items of a tie, with the next values of their pasts.
    fn read(
        &self,
        tie: &Tie,
        keys: Keys,
        rows: &Rows,
        items: &mut Vec<Item>,
        monitor: &mut Monitor,
    ) -> Result<()> {
        const BATCH: usize = 256;
        let Buckets { series, packed, .. } = self.buckets;
        let positions = rows.position[tie.rows.clone()].chunks(BATCH);
        items.clear();
        for (positions, next) in positions.zip(rows.next[tie.rows.clone()].chunks(BATCH)) {
            let positions = positions.iter().map(|&position| position as usize);
            packed.touch(positions.clone());
            items.try_extend(positions.zip(next).map(|(position, &next)| {
                let length = series.past_length(position) - tie.known;
                let past = keys.pad(packed.before(position - tie.known), length);
                keys.item(past, length, next.into(), position).1
            }))?;
            monitor.spend(next.len())?;
        }
        Ok(())
    }

    /// Sorts the items of a tie into its rows, and queues the ties that remain.
    fn split(
        &self,
        tie: Tie,
        keys: Keys,
        rows: &mut Rows,
        space: &mut Space,
        monitor: &mut Monitor,
    ) -> Result<()> {
        keys.sort(&mut space.items, &mut space.spare, monitor)?;
        let items = &space.items[..];
        let columns = rows.position[tie.rows.clone()]
            .iter_mut()
            .zip(&mut rows.next[tie.rows.clone()]);
        for (&item, (position, next)) in items.iter().zip(columns) {
            (*position, *next) = (item.position() as u32, keys.next(item));
        }
        for (pair, shared) in items.windows(2).zip(&mut rows.shared[tie.rows.start + 1..]) {
            *shared = tie.known as u32 + keys.shared(pair[0], pair[1]);
        }

        let known = tie.known + keys.values();
        if known >= self.limits.max_depth {
            return Ok(());
        }
        let is_tie = |items: &[Item]| keys.are_tied(items[0], items[items.len() - 1]);
        let mut end = 0;
        while let Some(skipped) = items[end..].windows(self.least_tie).position(is_tie) {
            let (start, first) = (end + skipped, items[end + skipped]);
            let tied = items[start..]
                .iter()
                .take_while(|&&item| keys.are_tied(first, item));
            end = start + tied.count();
            if self.matters(&items[start..end], keys) {
                let rows = tie.rows.start + start..tie.rows.start + end;
                space.ties.try_push(Tie { rows, known })?;
            }
        }
        Ok(())
    }

    /// Whether the order within a tie can change the tree.
    fn matters(&self, items: &[Item], keys: Keys) -> bool {
        let is_uncertain = || {
            items
                .iter()
                .any(|&item| keys.next(item) != keys.next(items[0]))
        };
        let mut size = 0.0;
        let is_heavy_enough = |item: &Item| {
            size += self.buckets.series.segment_at(item.position()).weight;
            size >= self.limits.min_size.max(self.limits.min_split)
        };
        keys.length(items[0]) as usize == keys.values()
            && (self.limits.exact_when_certain || is_uncertain())
            && items.iter().any(is_heavy_enough)
    }
}
