//! Reading the counts of a whole tier: which nodes are large enough, and which leaves stay open.

use super::tier::{heap_size, Leaf, Tier};
use crate::memory::TryGrow;
use crate::{ensure, ensure_within, Code, Error, Monitor, Result, MAX_LENGTH};

/// How far a tree grows, as in [`crate::rank::Limits`].
#[derive(Clone, Copy)]
pub struct Bounds {
    /// The least weight of a node other than the root. It must be positive.
    pub min_size: f64,
    /// The least weight of a node that has children.
    pub min_split: f64,
    /// The greatest length of a node.
    pub max_depth: usize,
    /// Whether a node that one state always follows may have children.
    pub exact_when_certain: bool,
}

/// The strings of the leaves of a tier.
pub struct Words<'a> {
    /// Their values, oldest first.
    pub text: &'a [Code],
    /// By leaf: where its string ends in `text`.
    pub word_end: &'a [i32],
}

/// Local counts in preorder, as in [`crate::rank::Tallies`].
#[derive(Default)]
pub struct Rows {
    /// The values that spell the nodes.
    pub text: Vec<Code>,
    /// By row: where the string of its node ends in `text`.
    pub word_end: Vec<i32>,
    /// By row: the length of that string.
    pub depth: Vec<i32>,
    /// By row: the state that follows.
    pub state: Vec<Code>,
    /// By row: how often it does.
    pub count: Vec<f64>,
}

/// The nodes at the bottom of a tier that may have children, in preorder.
#[derive(Default)]
pub struct OpenLeaves {
    /// The values that spell them.
    pub text: Vec<Code>,
    /// By leaf: where its string ends in `text`.
    pub word_end: Vec<i32>,
    /// By leaf: the length of that string.
    pub depth: Vec<i32>,
    /// By leaf: its weight.
    pub total: Vec<f64>,
    /// By leaf: its slot, from 0.
    pub slot: Vec<i32>,
}

/// What the counts of a tier tell.
#[derive(Default)]
pub struct Reading {
    /// The counts of the positions that are below no open leaf.
    pub settled: Rows,
    /// The leaves below which the next tier counts the others.
    pub open: OpenLeaves,
    /// The number of cells that are not 0.
    pub filled: usize,
    /// The number of all cells.
    pub cells: usize,
}

impl Tier {
    /// Reads `counts`, the sum of the tables of all the data.
    pub(super) fn read(
        &self,
        counts: &mut [f64],
        words: &Words,
        bounds: Bounds,
        monitor: &mut Monitor,
    ) -> Result<Reading> {
        ensure(
            words.word_end.len() == self.leaves.len(),
            "a leaf is not spelt",
        )?;
        let mut reading = Reading {
            filled: counts.iter().filter(|&&count| count > 0.0).count(),
            cells: counts.len(),
            ..Reading::default()
        };
        monitor.begin("Adding up counts", counts.len());
        for (&leaf, &end) in self.leaves.iter().zip(words.word_end) {
            let cells = heap_size(self.states, leaf.levels) * self.states;
            let sums = &mut counts[leaf.first_slot as usize * self.states..][..cells];
            sum_upwards(sums, self.states);
            let word = (end as usize)
                .checked_sub(leaf.depth as usize)
                .and_then(|start| words.text.get(start..end as usize));
            let subtree = Subtree {
                leaf,
                word: word.ok_or(Error::Damaged("a leaf is not spelt"))?,
                states: self.states,
                sums,
            };
            subtree.read(bounds, &mut reading, monitor)?;
            monitor.advance(cells)?;
        }
        Ok(reading)
    }
}

/// Adds the counts of each string of a heap to those of its ancestors.
fn sum_upwards(counts: &mut [f64], states: usize) {
    for parent in (0..counts.len() / states / states).rev() {
        let (above, below) = counts.split_at_mut((parent * states + 1) * states);
        for child in below[..states * states].chunks_exact(states) {
            for (sum, count) in above[parent * states..].iter_mut().zip(child) {
                *sum += count;
            }
        }
    }
}

/// The strings below one leaf, which are known by their numbers.
struct Subtree<'a> {
    leaf: Leaf,
    word: &'a [Code],
    states: usize,
    /// By string, then by state: how often that follows it.
    sums: &'a [f64],
}

impl Subtree<'_> {
    fn read(&self, bounds: Bounds, reading: &mut Reading, monitor: &mut Monitor) -> Result<()> {
        let bottom = (self.leaf.depth + self.leaf.levels) as usize;
        let mut waiting = vec![(0, self.word.len())];
        let mut local = Vec::new();
        while let Some((string, depth)) = waiting.pop() {
            let counts = self.counts(string);
            let total: f64 = counts.iter().sum();
            let may_split = depth < bounds.max_depth
                && total >= bounds.min_split.max(bounds.min_size)
                && (bounds.exact_when_certain || !counts.contains(&total));
            if may_split && depth == bottom {
                self.leave_open(string, depth, total, &mut reading.open)?;
                continue;
            }
            local.clear();
            local.try_extend(counts.iter().copied())?;
            let children = (1..=self.states)
                .rev()
                .map(|code| string * self.states + code);
            for child in children.take_while(|_| may_split) {
                let counts = self.counts(child);
                if counts.iter().sum::<f64>() >= bounds.min_size {
                    local
                        .iter_mut()
                        .zip(counts)
                        .for_each(|(left, count)| *left -= count);
                    waiting.try_push((child, depth + 1))?;
                }
            }
            self.settle(string, depth, &local, &mut reading.settled)?;
            monitor.spend(self.states)?;
        }
        Ok(())
    }

    fn counts(&self, string: usize) -> &[f64] {
        &self.sums[string * self.states..][..self.states]
    }

    fn leave_open(
        &self,
        string: usize,
        depth: usize,
        total: f64,
        open: &mut OpenLeaves,
    ) -> Result<()> {
        open.word_end
            .try_push(self.spell(string, &mut open.text)?)?;
        open.depth.try_push(depth as i32)?;
        open.total.try_push(total)?;
        open.slot
            .try_push(self.leaf.first_slot as i32 + string as i32)
    }

    fn settle(&self, string: usize, depth: usize, local: &[f64], rows: &mut Rows) -> Result<()> {
        if local.iter().all(|&count| count == 0.0) {
            return Ok(());
        }
        let word_end = self.spell(string, &mut rows.text)?;
        for (state, &count) in Code::all(self.states).zip(local) {
            if count > 0.0 {
                rows.word_end.try_push(word_end)?;
                rows.depth.try_push(depth as i32)?;
                rows.state.try_push(state)?;
                rows.count.try_push(count)?;
            }
        }
        Ok(())
    }

    /// Appends a string to `text`, and returns where it ends.
    fn spell(&self, mut string: usize, text: &mut Vec<Code>) -> Result<i32> {
        while string > 0 {
            text.try_push(Code::at((string - 1) % self.states))?;
            string = (string - 1) / self.states;
        }
        text.try_extend(self.word.iter().copied())?;
        ensure_within(text.len(), MAX_LENGTH, "values to spell its nodes")?;
        Ok(text.len() as i32)
    }
}
