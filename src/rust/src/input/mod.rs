//! Entry points for the steps of `dts()` that would make an R call or string for each item.

mod elements;
mod encode;

use crate::convert::with_series;
use crate::host::reply_monitored;
use crate::read;
use crate::reply::reply;
use crate::sys::{
    R_ClassSymbol, R_DimSymbol, R_LevelsSymbol, R_NilValue, R_compute_identical, Rf_getAttrib,
    Rf_install, Rf_xlength, SEXP, TYPEOF,
};
use crate::write::{copy, record, vector, Output};
use ctxtree_core::memory::TryGrow;
use ctxtree_core::tokens::{self, SortedRows, Table};
use elements::{as_utf8, elements, packed, Text};
use extendr_api::prelude::*;

/// The `lengths` of the elements of a list, and the `firsts` of its runs of like elements. Those
/// have one type, and the same attributes that give their values a meaning.
#[extendr]
fn ffi_survey(series: Robj) -> Robj {
    // SAFETY: the list protects its elements, and those their attributes.
    reply(|| unsafe {
        let symbol = |name: &str| Rf_install(name.as_ptr().cast());
        let of_classes = [
            R_LevelsSymbol,
            symbol("labels\0"),
            symbol("na_values\0"),
            symbol("na_range\0"),
        ];
        let are_alike = |left: SEXP, right: SEXP| {
            let agree_on = |name: SEXP| {
                let (left, right) = (Rf_getAttrib(left, name), Rf_getAttrib(right, name));
                left == right || R_compute_identical(left, right, 0) != 0
            };
            let is_plain = || Rf_getAttrib(left, R_ClassSymbol) == R_NilValue;
            TYPEOF(left) == TYPEOF(right)
                && agree_on(R_ClassSymbol)
                && agree_on(R_DimSymbol)
                && (is_plain() || of_classes.into_iter().all(agree_on))
        };
        let mut lengths = Output::<i32>::new(series.len())?;
        let (mut firsts, mut first, mut total) = (Vec::new(), None, 0);
        for ((element, length), number) in elements(&series)?.zip(lengths.items()).zip(1..) {
            total += Rf_xlength(element) as usize;
            *length = Rf_xlength(element) as i32;
            if !first.is_some_and(|first| are_alike(first, element)) {
                first = Some(element);
                firsts.try_push(number)?;
            }
        }
        record!(
            lengths = lengths,
            total = total as f64,
            firsts = copy::<i32>(&firsts)?
        )
    })
}

/// Puts the `codes` of a long table in order of their `series`, of which there are `count`, and of
/// their `times`, which may be empty. `tie` is the first place whose time is repeated, or `NA`.
#[extendr]
fn ffi_order_rows(codes: Robj, series: Robj, count: Robj, times: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let table = Table {
            codes: read::slice(&codes, "codes")?,
            series: read::slice(&series, "id")?,
            times: read::slice(&times, "time")?,
        };
        let mut lengths = Output::new(read::count(&count, "count")?)?;
        let mut rows = Output::new(table.codes.len())?;
        let mut codes = Output::new(table.codes.len())?;
        let mut times = Output::new(table.times.len())?;
        let sorted = SortedRows {
            lengths: lengths.items(),
            rows: rows.items(),
            codes: codes.items(),
            times: times.items(),
        };
        let tie = table.sort(sorted, monitor)?;
        record!(
            codes = codes,
            lengths = lengths,
            rows = rows,
            times = times,
            tie = tie.map_or(i32::na(), |place| place as i32 + 1)
        )
    })
}

#[extendr]
fn ffi_is_ascii(text: Robj) -> Robj {
    reply(|| Ok(Text::all(&text)?.iter().all(|text| text.bytes().is_ascii())))
}

/// Like `anyNA()`, which takes several times as long.
#[extendr]
fn ffi_has_gaps(codes: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        Ok(tokens::has_gaps(read::slice(&codes, "codes")?, monitor)?)
    })
}

#[extendr]
fn ffi_validate_series(data: Robj) -> Robj {
    reply(|| with_series(&data, |_| Ok(())))
}

/// For each label, which must be valid UTF-8: the first that is the same apart from case,
/// spacing and a closing full stop, or 0 if it is blank.
#[extendr]
fn ffi_first_twins(labels: Robj) -> Robj {
    reply(|| {
        let mut buffer = Vec::new();
        let labels = packed(Text::all(&labels)?, &mut buffer)?;
        let firsts = tokens::first_twins(&as_utf8(labels.into_iter())?)?;
        vector(
            firsts
                .iter()
                .map(|first| first.map_or(0, |index| index as i32 + 1)),
        )
    })
}

#[extendr]
fn ffi_are_plain_labels(labels: Robj) -> Robj {
    reply(|| {
        let labels = Text::all(&labels)?;
        let is_text = !labels.iter().any(|label| label.is_missing());
        let strings = as_utf8(labels.iter().map(Text::bytes));
        Ok(is_text && strings.is_ok_and(|strings| tokens::are_plain(&strings)))
    })
}

extendr_module! {
    mod input;
    use encode;
    fn ffi_survey;
    fn ffi_order_rows;
    fn ffi_is_ascii;
    fn ffi_has_gaps;
    fn ffi_validate_series;
    fn ffi_first_twins;
    fn ffi_are_plain_labels;
}
