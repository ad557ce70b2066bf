//! Finding the segment of a position. Counting asks in the order of ranks, which is no order, so
//! the table must be small enough for the cache.

use super::Segment;
use crate::{memory, Result};

/// With longer segments on average, a coarse table seldom leaves a choice.
const LONG: usize = 1 << 10;
/// The blocks of a coarse table, for each segment.
const BLOCKS_EACH: usize = 32;

pub enum Directory {
    /// By block of `1 << shift` positions: the last segment that starts by its beginning, or 0.
    Coarse { shift: u32, segment: Vec<u32> },
    /// By block of 32 positions.
    Fine(Vec<Starts>),
}

/// Which of 32 positions start a segment, and how many start before them.
#[derive(Clone, Copy, Default)]
pub struct Starts {
    marks: u32,
    earlier: u32,
    /// The start of the last of those, which spares short pasts a read of the segments.
    latest: u32,
}

impl Directory {
    pub fn new(segments: &[Segment], length: usize) -> Result<Self> {
        let count = segments.len().max(1);
        if count > 1 && length / count < LONG {
            return mark_starts(segments, length).map(Directory::Fine);
        }
        let shift = (length / (count * BLOCKS_EACH)).max(1).ilog2();
        let mut index = 0;
        let segment = memory::collect((0..(length >> shift) + 2).map(|block| {
            let has_started = |later: &Segment| later.span.start <= block << shift;
            while segments.get(index + 1).is_some_and(has_started) {
                index += 1;
            }
            index as u32
        }))?;
        Ok(Directory::Coarse { shift, segment })
    }

    /// The index of the segment that holds `position`.
    #[inline]
    pub fn index(&self, position: usize, segments: &[Segment]) -> usize {
        match self {
            Directory::Coarse { shift, segment } => {
                let block = position >> shift;
                let (first, last) = (segment[block] as usize, segment[block + 1] as usize);
                let later = &segments[first + 1..last + 1];
                first + later.partition_point(|segment| segment.span.start <= position)
            }
            Directory::Fine(blocks) => {
                let block = blocks[position / 32];
                let marks_so_far = block.marks << (31 - position % 32);
                (block.earlier + marks_so_far.count_ones() - 1) as usize
            }
        }
    }

    /// How far `position` is from the start of its segment.
    #[inline]
    pub fn past_length(&self, position: usize, segments: &[Segment]) -> usize {
        let Directory::Fine(blocks) = self else {
            return position - segments[self.index(position, segments)].span.start;
        };
        let block = blocks[position / 32];
        // Unless a segment starts in this block, the second term is the smaller. No branch is taken.
        let marks_so_far = u64::from(block.marks) << (63 - position % 32);
        let within = marks_so_far.leading_zeros() as usize | usize::from(marks_so_far == 0) << 31;
        within.min(position - block.latest as usize)
    }
}

fn mark_starts(segments: &[Segment], length: usize) -> Result<Vec<Starts>> {
    let mut blocks = memory::filled(length.div_ceil(32), Starts::default())?;
    for Segment { span, .. } in segments {
        blocks[span.start / 32].marks |= 1 << (span.start % 32);
    }
    let mut earlier: u32 = 0;
    for block in &mut blocks {
        block.earlier = earlier;
        block.latest = earlier
            .checked_sub(1)
            .map_or(0, |last| segments[last as usize].span.start as u32);
        earlier += block.marks.count_ones();
    }
    Ok(blocks)
}
