//! Taking the steps of one context, and dealing its occurrences to the longer ones.

use super::{Guess, Item, Learner};
use crate::memory::{self, TryGrow};
use crate::slices::take_front;
use crate::smooth::counts::{Cell, InChild};
use crate::smooth::rule::{at_most_one, Counts};
use crate::{Monitor, Result};
use std::mem::take;

/// The occurrences of a context in the order of time, and its length.
pub(super) type Context<'a, G> = (&'a mut [Item<G>], usize);

/// One thread's working space.
pub(super) struct Reader<'a, G> {
    learner: &'a Learner<'a>,
    /// By state.
    cells: Vec<Cell>,
    in_child: Vec<InChild>,
    children_read: usize,
    /// The older values that occur, and by older value: how many items have it.
    olders: Vec<u16>,
    sizes: Vec<u32>,
    /// The indices of the items, child after child.
    dealt: Vec<u32>,
    /// By item: the variety that it adds.
    varieties: Vec<f64>,
    spare: Vec<Item<G>>,
}

impl<'a, G: Guess> Reader<'a, G> {
    pub fn new(learner: &'a Learner<'a>) -> Result<Self> {
        let states = learner.series.states();
        Ok(Reader {
            learner,
            cells: memory::filled(states, Cell::default())?,
            in_child: memory::filled(states, InChild::default())?,
            children_read: 0,
            olders: memory::with_capacity(states + 1)?,
            sizes: memory::zeros(states + 1)?,
            dealt: Vec::new(),
            varieties: Vec::new(),
            spare: Vec::new(),
        })
    }

    /// Takes the steps of one context, and adds the longer ones that matter to `waiting`.
    pub fn read<'b>(
        &mut self,
        mut items: &'b mut [Item<G>],
        depth: usize,
        waiting: &mut Vec<Context<'b, G>>,
        monitor: &mut Monitor,
    ) -> Result<()> {
        monitor.spend(items.len())?;
        let ended = self.cells.len() as u16;
        self.find_olders(items, depth);
        if self.olders.len() == 1 {
            let has_ended = self.olders[0] == ended;
            self.take_steps(items, depth, |_, added| {
                if has_ended {
                    added.count
                } else {
                    added.presence
                }
            });
        } else {
            self.deal(items)?;
            let varieties = take(&mut self.varieties);
            self.take_steps(items, depth, |index, _| varieties[index]);
            self.varieties = varieties;
            self.spare.clear();
            self.spare.try_extend(
                self.dealt
                    .iter()
                    .map(|&index| take(&mut items[index as usize])),
            )?;
            items.swap_with_slice(&mut self.spare);
        }
        let (mut dealt, mut finished) = (0, 0);
        for older in self.olders.drain(..) {
            let end = take(&mut self.sizes[usize::from(older)]) as usize;
            let child = take_front(&mut items, end - std::mem::replace(&mut dealt, end));
            match child {
                [_, .., last]
                    if older != ended && last.position as usize >= self.learner.asked.start =>
                {
                    waiting.try_push((child, depth + 1))?
                }
                _ => finished += child.len(),
            }
        }
        monitor.advance(finished)
    }

    fn find_olders(&mut self, items: &mut [Item<G>], depth: usize) {
        let (series, is_last) = (
            self.learner.series,
            depth == self.learner.scope.max_depth.into(),
        );
        for item in items.iter_mut() {
            let position = item.position as usize;
            item.older = match is_last || series.past_length(position) == depth {
                true => series.states(),
                false => series.codes()[position - depth - 1].index(),
            } as u16;
        }
        // In a loop of their own, the reads above miss the cache side by side.
        for item in items.iter() {
            let size = &mut self.sizes[usize::from(item.older)];
            if *size == 0 {
                self.olders.push(item.older);
            }
            *size += 1;
        }
    }

    /// Fills `dealt` and `varieties`, and turns the `sizes` into the ends of the children.
    fn deal(&mut self, items: &[Item<G>]) -> Result<()> {
        self.dealt.truncate(items.len());
        self.dealt
            .try_extend((self.dealt.len()..items.len()).map(|_| 0))?;
        self.varieties
            .try_extend((self.varieties.len()..items.len()).map(|_| 0.0))?;
        self.olders.iter().fold(0, |start, &older| {
            start + std::mem::replace(&mut self.sizes[usize::from(older)], start)
        });
        for (index, item) in (0..).zip(items) {
            let slot = &mut self.sizes[usize::from(item.older)];
            self.dealt[*slot as usize] = index;
            *slot += 1;
        }
        for &index in &self.dealt {
            let item = &items[index as usize];
            let (older, weight) = (
                usize::from(item.older),
                self.learner.weight(item.position as usize),
            );
            self.varieties[index as usize] = match older == self.cells.len() {
                true => weight,
                false => {
                    self.in_child[usize::from(item.state)].add(self.children_read + older, weight)
                }
            };
        }
        self.children_read += self.cells.len();
        Ok(())
    }

    /// `variety` gets the index of an item, and the count and presence that it adds.
    #[inline]
    fn take_steps(
        &mut self,
        items: &mut [Item<G>],
        depth: usize,
        variety: impl Fn(usize, Counts) -> f64,
    ) {
        let Learner { tuning, asked, .. } = self.learner;
        let mut total = Counts::default();
        for (index, item) in items.iter_mut().enumerate() {
            let (position, state) = (item.position as usize, usize::from(item.state));
            if position >= asked.start {
                item.guess
                    .refine(tuning.step(depth, total), &self.cells, state);
            }
            let (cell, weight) = (&mut self.cells[state], self.learner.weight(position));
            let mut added = Counts {
                count: weight,
                variety: 0.0,
                presence: at_most_one(cell.count + weight) - at_most_one(cell.count),
            };
            added.variety = variety(index, added);
            cell.count += added.count;
            cell.variety += added.variety;
            total.add(added);
        }
        for item in items {
            self.cells[usize::from(item.state)] = Cell::default();
        }
    }
}
