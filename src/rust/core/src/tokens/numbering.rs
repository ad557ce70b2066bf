//! Giving codes to distinct values.

use crate::memory::{self, TryGrow};
use crate::slices::sort_by_key;
use crate::{Code, Monitor, Result};
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// Codes keys in order of first appearance.
pub struct Numbering<K> {
    keys: Vec<K>,
    codes: FxHashMap<K, Code>,
}

impl<K> Default for Numbering<K> {
    fn default() -> Self {
        Numbering {
            keys: Vec::new(),
            codes: FxHashMap::default(),
        }
    }
}

impl<K: Copy + Eq + Hash> Numbering<K> {
    /// The key of each code.
    pub fn keys(&self) -> &[K] {
        &self.keys
    }

    /// The code of `key`, which is the next one if the key is new.
    #[inline]
    pub fn code(&mut self, key: K) -> Result<Code> {
        self.find(key).map_or_else(|| self.add(key), Ok)
    }

    /// The code of `key`, if it has one.
    #[inline]
    pub fn find(&self, key: K) -> Option<Code> {
        self.codes.get(&key).copied()
    }

    #[cold]
    fn add(&mut self, key: K) -> Result<Code> {
        let code = Code::at(self.keys.len());
        self.codes.try_reserve(1)?;
        self.codes.insert(key, code);
        self.keys.try_push(key)?;
        Ok(code)
    }
}

/// Renumbers `codes` in the order of `keys`, of which there is one for each code in use, and
/// returns the old code of each new one. Missing codes stay so.
pub fn sort_codes<K: Ord + Copy>(
    keys: impl Iterator<Item = K>,
    codes: &mut [Code],
    monitor: &mut Monitor,
) -> Result<Vec<Code>> {
    let mut sorted = memory::collect(keys.enumerate().map(|(at, key)| (key, Code::at(at))))?;
    sort_by_key(&mut sorted, |&(key, _)| key, monitor)?;
    let mut new_codes = memory::filled(sorted.len(), Code::MISSING)?;
    for (new, (_, old)) in Code::all(sorted.len()).zip(&sorted) {
        new_codes[old.index()] = new;
    }
    for code in codes {
        *code = *new_codes.get(code.index()).unwrap_or(&Code::MISSING);
    }
    memory::collect(sorted.iter().map(|&(_, old)| old))
}

/// [`sort_codes`] for text, in the order of its bytes.
pub fn sort_text_codes(
    labels: &[&[u8]],
    codes: &mut [Code],
    monitor: &mut Monitor,
) -> Result<Vec<Code>> {
    // Ids often start alike. The eight bytes after that, as a number, settle most comparisons.
    let first = labels.first().copied().unwrap_or_default();
    let common = labels.iter().fold(first.len(), |common, label| {
        let pairs = first[..common].iter().zip(*label);
        pairs.take_while(|(ours, theirs)| ours == theirs).count()
    });
    let leading = |rest: &[u8]| {
        u64::from_be_bytes(std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0)))
    };
    let keys = labels
        .iter()
        .map(|label| (leading(&label[common..]), label));
    sort_codes(keys, codes, monitor)
}

/// An integer that compares as `number` does, which must not be NaN.
#[inline]
pub fn number_key(number: f64) -> i64 {
    let magnitude = number.abs().to_bits() as i64;
    if number < 0.0 {
        -magnitude
    } else {
        magnitude
    }
}
