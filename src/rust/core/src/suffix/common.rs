//! Many texts in one tree, and what they have in common.
//!
//! The word is the texts end to end, each closed by a mark that occurs nowhere else. So no inner
//! node spells a mark, no pattern matches across one, and every suffix ends at a leaf.

use super::{NodeId, SuffixTree, Symbol};
use crate::memory::{self, TryGrow};
use crate::{Monitor, Result};
use std::cmp::Reverse;
use std::collections::VecDeque;
use std::ops::Range;

const FIRST_MARK: Symbol = 1 << 31;

/// The symbol that closes a text at this index of the word.
pub fn mark_at(index: usize) -> Symbol {
    FIRST_MARK + index as Symbol
}

/// The first occurrence of a node's word. Of two, the longer is greater, or else the earlier.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Factor {
    length: u32,
    end: Reverse<u32>,
}

impl SuffixTree {
    /// The first occurrence of the longest factor that is in at least `min_texts` texts, which must
    /// be two or more; the first of equals. It takes linear time.
    pub fn longest_common(&self, min_texts: usize, monitor: &mut Monitor) -> Result<Range<usize>> {
        let text_of = memory::collect(self.arena.word().iter().scan(0, |text, &symbol| {
            Some(std::mem::replace(
                text,
                *text + u32::from(symbol >= FIRST_MARK),
            ))
        }))?;
        let texts = text_of.last().map_or(0, |&last| last as usize + 1);
        let mut window = Window::new(texts, min_texts)?;
        let mut best = Factor::default();
        // Each node waits with the word of its parent.
        let mut waiting = vec![(NodeId::ROOT, Factor::default())];
        let mut fork = None;
        monitor.begin("Comparing the texts", self.arena.node_count());
        while let Some((node, above)) = waiting.pop() {
            // The walk turns down at the deepest node that the last leaf and the next have above.
            let common = *fork.get_or_insert(above);
            let edge = self.arena.edge(node);
            if self.arena.is_leaf(node) {
                window.push(text_of[edge.start - above.length as usize], common)?;
                best = best.max(window.common());
                fork = None;
            } else {
                let word = Factor {
                    length: above.length + edge.len() as u32,
                    end: Reverse(edge.end as u32),
                };
                waiting.try_extend(self.arena.children(node).map(|(_, child)| (child, word)))?;
            }
            monitor.advance(1)?;
        }
        Ok((best.end.0 - best.length) as usize..best.end.0 as usize)
    }
}

/// The fewest latest leaves that come from enough texts.
struct Window {
    min_texts: usize,
    /// By leaf of the window: its text.
    leaves: VecDeque<u32>,
    /// How many leaves have left it.
    dropped: usize,
    leaves_by_text: Vec<u32>,
    texts: usize,
    /// A leaf's number and what it has in common with the one before, unless a later leaf has less.
    forks: VecDeque<(usize, Factor)>,
}

impl Window {
    fn new(texts: usize, min_texts: usize) -> Result<Self> {
        Ok(Window {
            min_texts,
            leaves: VecDeque::new(),
            dropped: 0,
            leaves_by_text: memory::zeros(texts)?,
            texts: 0,
            forks: VecDeque::new(),
        })
    }

    fn push(&mut self, text: u32, common: Factor) -> Result<()> {
        while self
            .forks
            .back()
            .is_some_and(|(_, last)| last.length >= common.length)
        {
            self.forks.pop_back();
        }
        self.forks.try_reserve(1)?;
        self.forks
            .push_back((self.dropped + self.leaves.len(), common));
        self.leaves.try_reserve(1)?;
        self.leaves.push_back(text);
        self.texts += usize::from(self.leaves_by_text[text as usize] == 0);
        self.leaves_by_text[text as usize] += 1;
        self.shrink();
        Ok(())
    }

    fn shrink(&mut self) {
        while let Some(&text) = self.leaves.front() {
            let count = &mut self.leaves_by_text[text as usize];
            if *count == 1 && self.texts <= self.min_texts {
                break;
            }
            *count -= 1;
            self.texts -= usize::from(*count == 0);
            self.leaves.pop_front();
            self.dropped += 1;
        }
        while self
            .forks
            .front()
            .is_some_and(|&(leaf, _)| leaf <= self.dropped)
        {
            self.forks.pop_front();
        }
    }

    /// What all its leaves start with, or the empty word if they come from too few texts.
    fn common(&self) -> Factor {
        let fork = self.forks.front().filter(|_| self.texts >= self.min_texts);
        fork.map_or(Factor::default(), |&(_, common)| common)
    }
}
