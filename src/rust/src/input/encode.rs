//! Entry points that turn values into codes. The states come sorted, text by its bytes.

use super::elements::{as_utf8, packed, slices, text_vector, Text};
use crate::failure::{Failure, Outcome};
use crate::host::reply_monitored;
use crate::write::{copy, record, vector, Output};
use ctxtree_core::slices::take_front;
use ctxtree_core::tokens::{self, number_key, sort_codes, sort_text_codes, Numbering, Pieces};
use ctxtree_core::{ensure_within, memory, Code, Monitor, MAX_LENGTH};
use extendr_api::prelude::*;
use std::hash::Hash;

/// Codes a list of vectors of one `kind`, end to end.
#[extendr]
fn ffi_encode(vectors: Robj, kind: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| match kind.as_str() {
        Some("character") => encode_text(&vectors, monitor),
        Some("integer") => encode_integers(&vectors, monitor),
        Some("double") => encode_doubles(&vectors, monitor),
        _ => Err(Failure::Field("kind")),
    })
}

fn encode_text(vectors: &Robj, monitor: &mut Monitor) -> Outcome<Robj> {
    let key = |text: Text| (!text.is_missing()).then_some(text);
    // SAFETY: `Text` is an item of a character vector.
    let (mut codes, seen) = unsafe { number(vectors, Rtype::Strings, key, monitor)? };
    let mut buffer = Vec::new();
    let labels = packed(seen.keys(), &mut buffer)?;
    let sorted = sort_text_codes(&labels, codes.items(), monitor)?;
    let states = text_vector(sorted.iter().map(|old| seen.keys()[old.index()]))?;
    record!(codes = codes, states = states)
}

fn encode_integers(vectors: &Robj, monitor: &mut Monitor) -> Outcome<Robj> {
    let key = |value: i32| (!value.is_na()).then_some(value);
    // SAFETY: R's integers are `i32`.
    let (mut codes, seen) = unsafe { number(vectors, Rtype::Integers, key, monitor)? };
    let sorted = sort_codes(seen.keys().iter(), codes.items(), monitor)?;
    let states = vector(sorted.iter().map(|old| seen.keys()[old.index()]))?;
    record!(codes = codes, states = states)
}

fn encode_doubles(vectors: &Robj, monitor: &mut Monitor) -> Outcome<Robj> {
    // Adding zero makes the two zeros one.
    let key = |value: f64| (!value.is_nan()).then(|| (value + 0.0).to_bits());
    // SAFETY: R's doubles are `f64`.
    let (mut codes, seen) = unsafe { number(vectors, Rtype::Doubles, key, monitor)? };
    let values = memory::collect(seen.keys().iter().copied().map(f64::from_bits))?;
    let keys = values.iter().copied().map(number_key);
    let sorted = sort_codes(keys, codes.items(), monitor)?;
    let states = vector(sorted.iter().map(|old| values[old.index()]))?;
    record!(codes = codes, states = states)
}

/// Codes values in no set order. Those without a `key` are missing.
///
/// # Safety
/// `T` must be an item of a vector of this `kind`.
unsafe fn number<T: Copy + Sync, K: Copy + Eq + Hash + Sync>(
    vectors: &Robj,
    kind: Rtype,
    key: impl Fn(T) -> Option<K> + Sync,
    monitor: &mut Monitor,
) -> Outcome<(Output<Code>, Numbering<K>)> {
    let pieces = Pieces::new(slices::<T>(vectors, kind)?)?;
    let mut codes = Output::new(pieces.size())?;
    let seen = pieces.number(key, codes.items(), monitor)?;
    Ok((codes, seen))
}

/// The codes of a list of factors, end to end.
#[extendr]
fn ffi_join(factors: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        // SAFETY: a `Code` is any integer of R's.
        let pieces = Pieces::new(unsafe { slices::<Code>(&factors, Rtype::Integers)? })?;
        let mut codes = Output::new(pieces.size())?;
        pieces.join(codes.items(), monitor)?;
        Ok(codes)
    })
}

/// Splits strings, which must be valid UTF-8 and not `NA`.
#[extendr]
fn ffi_split(strings: Robj, separator: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let separator = separator.as_str().ok_or(Failure::Field("sep"))?;
        let strings = as_utf8(Text::all(&strings)?.iter().map(Text::bytes))?;
        let lengths = memory::collect(strings.iter().map(|text| tokens::count(text, separator)))?;
        let total = lengths.iter().sum();
        ensure_within(total, MAX_LENGTH, "values")?;
        let mut codes = Output::new(total)?;
        let mut unfilled = codes.items();
        let mut tokenizer = tokens::Tokenizer::default();
        monitor.begin("Splitting", total);
        for (text, &length) in strings.iter().zip(&lengths) {
            tokenizer.split(text, separator, take_front(&mut unfilled, length), monitor)?;
        }
        let labels = tokenizer.labels();
        let sorted = sort_text_codes(labels, codes.items(), monitor)?;
        // Labels go back as bytes, each closed by a zero: R makes the strings, and may fail to.
        let bytes = sorted
            .iter()
            .flat_map(|old| labels[old.index()].iter().chain(&[0]));
        record!(
            codes = codes,
            lengths = vector(lengths.iter().map(|&length| length as i32))?,
            label_count = labels.len() as f64,
            label_bytes = copy(&memory::collect(bytes.map(|&byte| i32::from(byte)))?)?
        )
    })
}

extendr_module! {
    mod encode;
    fn ffi_encode;
    fn ffi_join;
    fn ffi_split;
}
