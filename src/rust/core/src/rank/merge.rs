//! Ranking the counts of several trees together, so that their sum can be grown like any tree.
//!
//! The local counts of a node stand for positions whose past is known as far as that node. In
//! preorder they are ranked already, so a merge sort finds long runs.

use super::ranking::Ranking;
use crate::memory::{self, TryGrow};
use crate::slices::common_end;
use crate::{ensure, Code, Monitor, Result};
use std::ops::Range;

/// The local counts of trees, one after the other, with a row for each positive count.
pub struct Tallies<'a> {
    /// The values that spell the nodes of all the trees.
    pub text: &'a [Code],
    /// By row: where the string of its node ends in `text`.
    pub word_end: &'a [i32],
    /// By row: the length of that string.
    pub depth: &'a [i32],
    /// By row: the state that follows.
    pub state: &'a [Code],
    /// By row: how often it does.
    pub count: &'a [f64],
}

impl Tallies<'_> {
    pub(crate) fn rank(&self, monitor: &mut Monitor) -> Result<Ranking> {
        let rows = self.count.len();
        let lengths = [self.word_end.len(), self.depth.len(), self.state.len()];
        ensure(
            rows > 0 && lengths == [rows; 3],
            "its columns differ in length",
        )?;
        monitor.begin("Adding up trees", rows);
        let (mut runs, mut start) = (Vec::new(), 0);
        for end in 1..=rows {
            if end == rows || !self.in_order(end as u32 - 1, end as u32, monitor)? {
                runs.try_push(std::mem::replace(&mut start, end)..end)?;
            }
        }
        let mut order = memory::collect(0..rows as u32)?;
        while runs.len() > 1 {
            let mut merged = memory::with_capacity(rows)?;
            for pair in runs.chunks(2) {
                let second = pair.get(1).map_or(&[][..], |run| &order[run.clone()]);
                self.merge(&order[pair[0].clone()], second, &mut merged, monitor)?;
            }
            let join = |pair: &[Range<usize>]| pair[0].start..pair[pair.len() - 1].end;
            (order, runs) = (merged, memory::collect(runs.chunks(2).map(join))?);
        }

        let mut ranking = Ranking::default();
        let mut previous: &[Code] = &[];
        for &row in &order {
            let (word, row) = (self.word(row), row as usize);
            let shared = common_end(previous, word);
            let (position, next) = (self.word_end[row] as u32, self.state[row].index());
            ranking.push(position, next, shared, self.count[row])?;
            ranking.length.try_push(word.len() as u32)?;
            previous = word;
            monitor.spend(shared)?;
            monitor.advance(1)?;
        }
        Ok(ranking)
    }

    fn merge<'a>(
        &self,
        mut first: &'a [u32],
        mut second: &'a [u32],
        merged: &mut Vec<u32>,
        monitor: &mut Monitor,
    ) -> Result<()> {
        while let (Some(&left), Some(&right)) = (first.first(), second.first()) {
            let earlier = if self.in_order(left, right, monitor)? {
                &mut first
            } else {
                &mut second
            };
            merged.push(earlier[0]);
            *earlier = &earlier[1..];
        }
        merged.extend(first.iter().chain(second));
        Ok(())
    }

    #[inline]
    fn in_order(&self, first: u32, second: u32, monitor: &mut Monitor) -> Result<bool> {
        let words = [self.word(first), self.word(second)];
        let shared = common_end(words[0], words[1]);
        let [first_parts_by, second_parts_by] =
            words.map(|word| word[..word.len() - shared].last());
        monitor.spend(shared + 1)?;
        Ok(first_parts_by <= second_parts_by)
    }

    #[inline]
    fn word(&self, row: u32) -> &[Code] {
        let end = self.word_end[row as usize] as usize;
        &self.text[end - self.depth[row as usize] as usize..end]
    }
}
