//! Splitting strings into coded values, without a string for each value.

use super::Numbering;
use crate::{Code, Monitor, Result};

/// The number of values in `text`: its characters if `separator` is empty, else its pieces.
pub fn count(text: &str, separator: &str) -> usize {
    match separator.as_bytes() {
        _ if text.is_empty() => 0,
        [] => text.chars().count(),
        [mark] => 1 + text.bytes().filter(|byte| byte == mark).count(),
        marks => pieces(text.as_bytes(), marks).count(),
    }
}

/// Like [`str::split`], which takes longer to prepare its search than a short text takes to read.
fn pieces<'a: 'b, 'b>(text: &'a [u8], separator: &'b [u8]) -> impl Iterator<Item = &'a [u8]> + 'b {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let is_separator = |window: &[u8]| window.iter().zip(separator).all(|(a, b)| a == b);
        let end = text.windows(separator.len()).position(is_separator);
        rest = end.map(|end| &text[end + separator.len()..]);
        Some(&text[..end.unwrap_or(text.len())])
    })
}

/// Codes labels in order of first appearance.
pub struct Tokenizer<'a> {
    labels: Numbering<&'a [u8]>,
    /// One-byte labels, nearly all in practice, skip the hash.
    code_of_byte: [Code; 256],
}

impl Default for Tokenizer<'_> {
    fn default() -> Self {
        Tokenizer {
            labels: Numbering::default(),
            code_of_byte: [Code::MISSING; 256],
        }
    }
}

impl<'a> Tokenizer<'a> {
    /// The label of each code, in UTF-8.
    pub fn labels(&self) -> &[&'a [u8]] {
        self.labels.keys()
    }

    /// Writes the codes of `text`; `codes` has the length that [`count`] gives.
    pub fn split(
        &mut self,
        text: &'a str,
        separator: &str,
        codes: &mut [Code],
        monitor: &mut Monitor,
    ) -> Result<()> {
        let write = |(slot, label): (&mut Code, &'a [u8])| {
            *slot = self.code(label)?;
            monitor.advance(1)
        };
        if separator.is_empty() {
            let letters = text.split_inclusive(|_| true).map(str::as_bytes);
            codes.iter_mut().zip(letters).try_for_each(write)
        } else {
            let labels = pieces(text.as_bytes(), separator.as_bytes());
            codes.iter_mut().zip(labels).try_for_each(write)
        }
    }

    #[inline]
    fn code(&mut self, label: &'a [u8]) -> Result<Code> {
        let &[byte] = label else {
            return self.labels.code(label);
        };
        let code = &mut self.code_of_byte[usize::from(byte)];
        if *code == Code::MISSING {
            *code = self.labels.code(label)?;
        }
        Ok(*code)
    }
}
