//! The series packed into words, so that one load reads many values of a past.

use crate::{memory, Code, Monitor, Result, Series};
use std::hint::black_box;

/// Words packed in one task.
const BLOCK: usize = 1 << 12;
const WORDS_IN_CACHE: usize = 1 << 16;

/// Value `i` lies at bit `64 + i * width`, lowest bits first. The bits before a position are
/// therefore its past, with the most recent value on top: they compare as the pasts do.
pub struct Packed<'a> {
    series: &'a Series<'a>,
    width: usize,
    /// `2^16 / width`, rounded up.
    reciprocal: u32,
    words: Vec<u64>,
}

impl<'a> Packed<'a> {
    pub fn new(series: &'a Series<'a>, monitor: &mut Monitor) -> Result<Self> {
        let width = series.width();
        let codes = series.codes();
        // A word of margin at each end keeps every load in bounds.
        let mut words: Vec<u64> = memory::zeros(codes.len().div_ceil(64) * width + 2)?;
        let blocks = codes
            .chunks(64 * BLOCK)
            .zip(words[1..].chunks_mut(width * BLOCK));
        monitor.begin("Packing", codes.len());
        monitor.run(blocks.collect(), |(codes, words), monitor| {
            pack(codes, width, words);
            monitor.advance(codes.len())
        })?;
        Ok(Packed {
            series,
            width,
            reciprocal: (1u32 << 16).div_ceil(width as u32),
            words,
        })
    }

    /// The bits of one value.
    #[inline]
    pub fn width(&self) -> usize {
        self.width
    }

    /// The whole values in up to 64 `bits`, without the cost of a division.
    #[inline]
    pub fn values_in(&self, bits: u32) -> u32 {
        (bits * self.reciprocal) >> 16
    }

    /// The length of the past of `position`, in bits.
    #[inline]
    pub fn past_bits(&self, position: usize) -> usize {
        self.series.past_length(position) * self.width
    }

    /// At least 57 bits of the past of `position` that come after the first `skipped`, padded with
    /// zeros where the past ends.
    #[inline(always)]
    pub fn window(&self, position: usize, skipped: usize) -> u64 {
        match self.past_bits(position).saturating_sub(skipped) {
            0 => 0,
            left @ 1..=63 => {
                self.bits_before(position * self.width - skipped) & !(u64::MAX >> left)
            }
            _ => self.bits_before(position * self.width - skipped),
        }
    }

    /// Fetches the pasts of some positions into the cache. In so short a loop the misses overlap.
    #[inline]
    pub fn touch(&self, positions: impl Iterator<Item = usize>) {
        if self.words.len() > WORDS_IN_CACHE {
            black_box(positions.fold(0, |seen, at| seen ^ self.words[at * self.width / 64]));
        }
    }

    /// The index of the state at `position`.
    #[inline]
    pub fn value(&self, position: usize) -> u32 {
        (self.bits_before((position + 1) * self.width) >> (64 - self.width)) as u32
    }

    #[inline]
    fn bits_before(&self, bit: usize) -> u64 {
        // One unaligned load, which ends with the byte that holds the last bit.
        let bytes: &[u8] = bytemuck::cast_slice(&self.words);
        let start = bit.div_ceil(8);
        let word: u64 = bytemuck::pod_read_unaligned(&bytes[start..start + 8]);
        u64::from_le(word) << (8 * start - bit)
    }
}

fn pack(codes: &[Code], width: usize, words: &mut [u64]) {
    let (mut word, mut used, mut index) = (0, 0, 0);
    for &code in codes {
        // The mask keeps whatever lies in a gap out of its neighbours' bits.
        let value = code.index() as u64 & ((1 << width) - 1);
        word |= value << used;
        used += width;
        if used >= 64 {
            words[index] = word.to_le();
            (index, used) = (index + 1, used - 64);
            word = value >> (width - used);
        }
    }
    if used > 0 {
        words[index] = word.to_le();
    }
}
