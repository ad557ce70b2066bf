//! The values of a text that spell some nodes.

use crate::slices::take_front;
use crate::{ensure, memory, Code, Monitor, Result};
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

/// The nodes, or the blocks, in one task.
const CHUNK: usize = 1 << 15;

/// What the nodes say of 64 values.
#[derive(Default)]
struct Claims {
    marks: AtomicU64,
    /// The blocks from this one to before that are wholly used. So a long node takes no longer.
    full_until: AtomicU32,
}

/// Which of 64 values are used, and how many are before them.
#[derive(Clone, Copy)]
struct Block {
    marks: u64,
    earlier: u32,
}

/// Which values of a text are in use.
pub struct Spelling<'a> {
    text: &'a [Code],
    word_end: &'a [i32],
    blocks: Vec<Block>,
}

impl<'a> Spelling<'a> {
    /// A node is the `depth` values of `text` before its `word_end`.
    pub fn new(
        text: &'a [Code],
        word_end: &'a [i32],
        depth: &[i32],
        monitor: &mut Monitor,
    ) -> Result<Self> {
        ensure(
            word_end.len() == depth.len(),
            "its columns differ in length",
        )?;
        let claims = memory::collect((0..=text.len() / 64).map(|_| Claims::default()))?;
        monitor.begin("Spelling contexts", depth.len());
        let tasks = word_end.chunks(CHUNK).zip(depth.chunks(CHUNK)).collect();
        monitor.run(tasks, |(ends, depths), monitor| {
            for (&end, &depth) in ends.iter().zip(depths) {
                let fits = 0 <= depth && depth <= end && end as usize <= text.len();
                ensure(fits, "a node is not within its text")?;
                claim(&claims, (end - depth) as usize, end as usize);
            }
            monitor.advance(ends.len())
        })?;
        let (mut used, mut full_until) = (0, 0);
        let blocks = memory::collect(claims.iter().enumerate().map(|(index, claims)| {
            full_until = claims.full_until.load(Relaxed).max(full_until);
            let marks = if index < full_until as usize {
                u64::MAX
            } else {
                claims.marks.load(Relaxed)
            };
            let earlier = used;
            used += marks.count_ones();
            Block { marks, earlier }
        }))?;
        Ok(Spelling {
            text,
            word_end,
            blocks,
        })
    }

    /// The number of values in use.
    pub fn value_count(&self) -> usize {
        self.used_before(self.text.len())
    }

    /// Writes those values, and where each node ends among them.
    pub fn write(
        &self,
        mut text: &mut [Code],
        word_end: &mut [i32],
        monitor: &mut Monitor,
    ) -> Result<()> {
        let fits = text.len() == self.value_count() && word_end.len() == self.word_end.len();
        ensure(fits, "the result has the wrong length")?;
        monitor.begin("Spelling contexts", word_end.len() + text.len());
        let tasks = self
            .word_end
            .chunks(CHUNK)
            .zip(word_end.chunks_mut(CHUNK))
            .collect();
        monitor.run(tasks, |(old, new), monitor| {
            for (&old, new) in old.iter().zip(new) {
                *new = self.used_before(old as usize) as i32;
            }
            monitor.advance(old.len())
        })?;

        let tasks = self
            .blocks
            .chunks(CHUNK)
            .zip((0..).step_by(64 * CHUNK))
            .map(|(blocks, start)| {
                let end = self.text.len().min(start + 64 * CHUNK);
                let count = self.used_before(end) - self.used_before(start);
                (blocks, &self.text[start..end], take_front(&mut text, count))
            });
        monitor.run(tasks.collect(), |(blocks, old, mut new), monitor| {
            for (block, old) in blocks
                .iter()
                .zip(old.chunks(64))
                .filter(|(block, _)| block.marks != 0)
            {
                let mut marks = block.marks;
                for slot in take_front(&mut new, marks.count_ones() as usize) {
                    *slot = old[marks.trailing_zeros() as usize];
                    marks &= marks - 1;
                }
            }
            monitor.spend(old.len())
        })?;
        Ok(())
    }

    #[inline]
    fn used_before(&self, index: usize) -> usize {
        let Block { marks, earlier } = self.blocks[index / 64];
        (earlier + (marks & !(u64::MAX << (index % 64))).count_ones()) as usize
    }
}

#[inline]
fn claim(claims: &[Claims], start: usize, end: usize) {
    let (first, last) = (start / 64, end / 64);
    let (from_start, before_end) = (u64::MAX << (start % 64), !(u64::MAX << (end % 64)));
    let mark = |block: usize, bits: u64| {
        // Reading first spares the cost of a locked write wherever nodes overlap.
        if claims[block].marks.load(Relaxed) & bits != bits {
            claims[block].marks.fetch_or(bits, Relaxed);
        }
    };
    if first == last {
        return mark(first, from_start & before_end);
    }
    mark(first, from_start);
    mark(last, before_end);
    if first + 1 < last {
        claims[first + 1].full_until.fetch_max(last as u32, Relaxed);
    }
}
