//! Splitting strings into coded values, without a string for each value.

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
