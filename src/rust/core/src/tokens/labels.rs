//! Judging labels: those that are probably one and the same, and those beyond doubt.

use crate::{memory, Result};
use rustc_hash::FxHashMap;

/// For each label, the first that is the same apart from case, spacing and a closing full stop;
/// `None` if it is blank.
pub fn first_twins(labels: &[&str]) -> Result<Vec<Option<usize>>> {
    let mut first_of_hash = FxHashMap::default();
    first_of_hash.try_reserve(labels.len())?;
    let keys = memory::collect(labels.iter().map(|label| folded_hash(label)))?;
    let first =
        |(index, key): (usize, Option<u64>)| Some(*first_of_hash.entry(key?).or_insert(index));
    memory::collect(keys.into_iter().enumerate().map(first))
}

/// Whether a few labels are beyond doubt: in ASCII, none blank or the twin of another, and none
/// like a series, which would repeat a word or be a long string of few letters.
pub fn are_plain(labels: &[&str]) -> bool {
    let repeats_word = |label: &&str| {
        let words = label.split(|c: char| c.is_whitespace() || "-,;>|".contains(c));
        !are_distinct(words.filter(|word| !word.is_empty()))
    };
    let letters = labels.iter().flat_map(|label| label.bytes());
    let letter_count = || {
        letters
            .fold(0_u128, |set, byte| set | 1 << byte)
            .count_ones()
    };
    labels
        .iter()
        .all(|label| label.len() <= 100 && label.is_ascii())
        && are_distinct(labels.iter().map(|label| folded_hash(label)).chain([None]))
        && !labels.iter().any(repeats_word)
        && (labels.iter().all(|label| label.len() < 6) || letter_count() > 5)
}

fn are_distinct<T: Ord>(items: impl Iterator<Item = T>) -> bool {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items.windows(2).all(|pair| pair[0] != pair[1])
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
    // What the rest gives for one plain word, as ids are, several times faster.
    if label.bytes().all(|byte| byte.is_ascii_graphic()) && !label.ends_with('.') {
        let hash = label.bytes().map(char::from).fold(mix(START, ' '), fold);
        return (!label.is_empty()).then_some(hash);
    }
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
