//! Entry points for the steps of `dts()` that would make an R call or string for each item.

use crate::convert::with_series;
use crate::host::reply_monitored;
use crate::read;
use crate::reply::{reply, Failure};
use crate::sys::{
    R_ClassSymbol, R_DimSymbol, R_LevelsSymbol, R_NilValue, R_compute_identical, Rf_getAttrib,
    Rf_install, Rf_xlength, TYPEOF, VECTOR_ELT,
};
use crate::write::{copy, record, vector, Output};
use ctxtree_core::slices::take_front;
use ctxtree_core::{ensure_within, memory, tokens, Code, MAX_LENGTH};
use extendr_api::prelude::*;

/// For each element of a list: its length, and whether it has the type of the one before and the
/// same attributes that give its values their meaning.
#[extendr]
fn ffi_survey(series: Robj) -> Robj {
    reply(|| {
        if !series.is_list() {
            return Err(Failure::Field("series"));
        }
        // SAFETY: indices stay within the list, which protects its elements. extendr's accessors
        // would protect each element again, at ten times the cost.
        unsafe {
            let element = |index: usize| VECTOR_ELT(series.get(), index as isize);
            let symbol = |name: &str| Rf_install(name.as_ptr().cast());
            let attributes = [
                R_ClassSymbol,
                R_LevelsSymbol,
                R_DimSymbol,
                symbol("labels\0"),
                symbol("na_values\0"),
                symbol("na_range\0"),
            ];
            let mut previous = (-1, attributes.map(|_| R_NilValue));
            let repeats = |index: usize| {
                let item = element(index);
                let kind = (
                    TYPEOF(item),
                    attributes.map(|name| Rf_getAttrib(item, name)),
                );
                let before = std::mem::replace(&mut previous, kind);
                let same =
                    |(&left, right)| left == right || R_compute_identical(left, right, 0) != 0;
                i32::from(kind.0 == before.0 && kind.1.iter().zip(before.1).all(same))
            };
            let indices = 0..series.len();
            record!(
                length = vector(
                    indices
                        .clone()
                        .map(|index| Rf_xlength(element(index)) as f64)
                )?,
                repeats = vector(indices.map(repeats))?
            )
        }
    })
}

/// Like `anyNA()`, which takes several times as long.
#[extendr]
fn ffi_has_gaps(codes: Robj) -> Robj {
    reply(|| {
        let codes: &[Code] = read::slice(&codes, "codes")?;
        // Without an early exit, the loop is vectorised.
        Ok(codes
            .iter()
            .fold(false, |seen, &code| seen | (code == Code::MISSING)))
    })
}

#[extendr]
fn ffi_validate_series(data: Robj) -> Robj {
    reply(|| with_series(&data, |_| Ok(())))
}

/// Splits strings, which must be valid UTF-8 and not `NA`.
#[extendr]
fn ffi_split(strings: Robj, separator: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let separator = separator.as_str().ok_or(Failure::Field("sep"))?;
        let strings = memory::collect(strings.as_str_iter().ok_or(Failure::Field("strings"))?)?;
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
        // Labels go back as bytes, each closed by a zero: R makes the strings, and may fail to.
        let labels = tokenizer
            .labels()
            .iter()
            .flat_map(|label| label.bytes().chain([0]));
        record!(
            codes = codes,
            lengths = vector(lengths.iter().map(|&length| length as i32))?,
            label_count = tokenizer.labels().len() as f64,
            label_bytes = copy(&memory::collect(labels.map(i32::from))?)?
        )
    })
}

/// For each label, which must be valid UTF-8: the first that is the same apart from case,
/// spacing and a closing full stop, or 0 if it is blank.
#[extendr]
fn ffi_first_twins(labels: Robj) -> Robj {
    reply(|| {
        let firsts = tokens::first_twins(labels.as_str_iter().ok_or(Failure::Field("states"))?)?;
        vector(
            firsts
                .iter()
                .map(|first| first.map_or(0, |index| index as i32 + 1)),
        )
    })
}

extendr_module! {
    mod input;
    fn ffi_survey;
    fn ffi_has_gaps;
    fn ffi_validate_series;
    fn ffi_split;
    fn ffi_first_twins;
}
