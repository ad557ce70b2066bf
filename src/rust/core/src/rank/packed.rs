//! The series packed into words, so that one load reads many values of a past.

use crate::{memory, Code, Monitor, Result, Series};
use std::hint::black_box;

/// Values packed in one task.
const BLOCK: usize = 1 << 18;
const WORDS_IN_CACHE: usize = 1 << 16;
/// This many values of any width fit a word.
const GROUP: usize = 4;

/// Value `i` lies at bit `64 + i * width`, lowest bits first. The bits before a position are
/// therefore its past, with the most recent value on top: they compare as the pasts do.
pub struct Packed {
    width: usize,
    words: Vec<u64>,
}

impl Packed {
    pub fn new(series: &Series, monitor: &mut Monitor) -> Result<Self> {
        let (width, codes) = (series.width(), series.codes());
        // A word of margin at each end keeps every load in bounds.
        let mut words: Vec<u64> = memory::zeros(codes.len().div_ceil(64) * width + 2)?;
        let blocks = codes
            .chunks(BLOCK)
            .zip(words[1..].chunks_mut(width * BLOCK / 64));
        monitor.begin("Packing", codes.len());
        monitor.run(blocks.collect(), |(codes, words), monitor| {
            pack(codes, width, words);
            monitor.advance(codes.len())
        })?;
        Ok(Packed { width, words })
    }

    /// At least 57 bits of the values before `position`. They do not stop at a segment's start.
    #[inline(always)]
    pub fn before(&self, position: usize) -> u64 {
        // One unaligned load, which ends with the byte that holds the last bit.
        let (bytes, bit): (&[u8], _) = (bytemuck::cast_slice(&self.words), position * self.width);
        let start = (bit + 7) >> 3;
        let word: u64 = bytemuck::pod_read_unaligned(&bytes[start..start + 8]);
        u64::from_le(word) << (8 * start - bit)
    }

    /// Fetches the pasts of some positions into the cache. In so short a loop the misses overlap.
    #[inline]
    pub fn touch(&self, positions: impl Iterator<Item = usize>) {
        if self.words.len() > WORDS_IN_CACHE {
            black_box(positions.fold(0, |seen, at| seen ^ self.words[at * self.width / 64]));
        }
    }
}

fn pack(codes: &[Code], width: usize, words: &mut [u64]) {
    let scales: [u64; GROUP] = std::array::from_fn(|place| 1 << (place * width));
    // The mask keeps whatever lies in a gap out of its neighbours' bits.
    let place = |(code, scale): (&Code, u64)| (code.index() as u64 & (scales[1] - 1)) * scale;
    let join = |group: &[Code]| group.iter().zip(scales).map(place).sum::<u64>();
    let (mut bits, mut used, mut index): (u64, _, _) = (0, 0, 0);
    let groups = codes.chunks_exact(GROUP);
    let rest = join(groups.remainder());
    for group in groups.map(join) {
        bits |= group << used;
        used += GROUP * width;
        if used >= 64 {
            words[index] = bits.to_le();
            (index, used) = (index + 1, used - 64);
            bits = group >> 1 >> (GROUP * width - used - 1);
        }
    }
    let tail = u128::from(bits) | u128::from(rest) << used;
    for (word, bits) in words[index..]
        .iter_mut()
        .zip([tail as u64, (tail >> 64) as u64])
    {
        *word = bits.to_le();
    }
}
