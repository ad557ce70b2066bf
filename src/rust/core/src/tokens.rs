//! Splitting strings into coded values, without a string for each value, and comparing labels.

use crate::memory::TryGrow;
use crate::{Code, Monitor, Result};
use rustc_hash::FxHashMap;

/// The number of values in `text`: its characters if `separator` is empty, else its pieces.
pub fn count(text: &str, separator: &str) -> usize {
    match (text, separator) {
        ("", _) => 0,
        (_, "") => text.chars().count(),
        _ => text.split(separator).count(),
    }
}

/// Codes labels in order of first appearance.
pub struct Tokenizer<'a> {
    labels: Vec<&'a str>,
    /// One-byte labels, nearly all in practice, skip the hash.
    code_of_byte: [Code; 256],
    code_of_label: FxHashMap<&'a str, Code>,
}

impl Default for Tokenizer<'_> {
    fn default() -> Self {
        Tokenizer {
            labels: Vec::new(),
            code_of_byte: [Code::MISSING; 256],
            code_of_label: FxHashMap::default(),
        }
    }
}

impl<'a> Tokenizer<'a> {
    /// The label of each code.
    pub fn labels(&self) -> &[&'a str] {
        &self.labels
    }

    /// Writes the codes of `text`; `codes` has the length that [`count`] gives.
    pub fn split(
        &mut self,
        text: &'a str,
        separator: &str,
        codes: &mut [Code],
        monitor: &mut Monitor,
    ) -> Result<()> {
        let mut write = |(slot, label): (&mut Code, &'a str)| {
            *slot = self.code(label)?;
            monitor.advance(1)
        };
        if separator.is_empty() {
            codes
                .iter_mut()
                .zip(text.split_inclusive(|_| true))
                .try_for_each(&mut write)
        } else {
            codes
                .iter_mut()
                .zip(text.split(separator))
                .try_for_each(&mut write)
        }
    }

    #[inline]
    fn code(&mut self, label: &'a str) -> Result<Code> {
        let code = match label.as_bytes() {
            &[byte] => &mut self.code_of_byte[usize::from(byte)],
            _ => {
                self.code_of_label.try_reserve(1)?;
                self.code_of_label.entry(label).or_insert(Code::MISSING)
            }
        };
        if *code == Code::MISSING {
            *code = Code::at(self.labels.len());
            self.labels.try_push(label)?;
        }
        Ok(*code)
    }
}

/// For each label, the first that is the same apart from case, spacing and a closing full stop;
/// `None` if it is blank.
pub fn first_twins<'a>(labels: impl Iterator<Item = &'a str>) -> Result<Vec<Option<usize>>> {
    let mut first_of_hash = FxHashMap::default();
    first_of_hash.try_reserve(labels.size_hint().0)?;
    let mut firsts = Vec::new();
    for (index, label) in labels.enumerate() {
        first_of_hash.try_reserve(1)?;
        firsts
            .try_push(folded_hash(label).map(|key| *first_of_hash.entry(key).or_insert(index)))?;
    }
    Ok(firsts)
}

/// The 64-bit FNV hash of the words of `label` in lower case, which saves making that string.
fn folded_hash(label: &str) -> Option<u64> {
    const START: u64 = 0xcbf2_9ce4_8422_2325;
    let is_space = |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
    let mix = |hash: u64, c: char| (hash ^ u64::from(c)).wrapping_mul(0x0100_0000_01b3);
    let fold = |hash: u64, c: char| match c.is_ascii() {
        true => mix(hash, c.to_ascii_lowercase()),
        false => c.to_lowercase().fold(hash, mix),
    };
    let unstopped = label
        .strip_suffix('.')
        .filter(|rest| rest.ends_with(char::is_alphabetic));
    let words = unstopped
        .unwrap_or(label)
        .split(is_space)
        .filter(|word| !word.is_empty());
    words.fold(None, |hash, word| {
        Some(word.chars().fold(mix(hash.unwrap_or(START), ' '), fold))
    })
}
