//! The elements of R's lists and character vectors. extendr's accessors would protect each of them
//! again, at ten times the cost of reading it.

use crate::failure::{Failure, Outcome};
use crate::guard::try_allocating;
use crate::sys::{
    R_NaString, Rf_allocVector, Rf_xlength, ALTREP, DATAPTR_RO, R_CHAR, SET_STRING_ELT, SEXP,
    TYPEOF, VECTOR_ELT,
};
use ctxtree_core::memory;
use extendr_api::prelude::*;
use extendr_api::rtype_to_sxp;
use std::ffi::{c_int, c_uint};

/// The elements of `list`, which protects them.
pub fn elements(list: &Robj) -> Outcome<impl ExactSizeIterator<Item = SEXP> + Clone + '_> {
    if !list.is_list() {
        return Err(Failure::Field("series"));
    }
    // SAFETY: indices stay within the list.
    Ok((0..list.len()).map(|index| unsafe { VECTOR_ELT(list.get(), index as isize) }))
}

/// The items of each element of a list, if all have the type `kind`.
///
/// # Safety
/// `T` must have the layout of such an item.
pub unsafe fn slices<T>(list: &Robj, kind: Rtype) -> Outcome<Vec<&[T]>> {
    let (mut slices, kind) = (
        memory::with_capacity(list.len())?,
        rtype_to_sxp(kind) as c_int,
    );
    for vector in elements(list)? {
        slices.push(items(vector, kind)?);
    }
    Ok(slices)
}

/// The items of `vector`, if it has the type `kind`.
///
/// # Safety
/// `T` must have the layout of such an item, and `vector` must stay protected for `'a`.
unsafe fn items<'a, T>(vector: SEXP, kind: c_int) -> Outcome<&'a [T]> {
    if TYPEOF(vector) != kind {
        return Err(Failure::Field("series"));
    }
    let length = Rf_xlength(vector) as usize;
    if length == 0 {
        return Ok(&[]);
    }
    if ALTREP(vector) != 0 {
        try_allocating(length * std::mem::size_of::<T>(), || {
            DATAPTR_RO(vector);
            vector
        })?;
    }
    Ok(std::slice::from_raw_parts(
        DATAPTR_RO(vector).cast(),
        length,
    ))
}

/// An item of a character vector. R keeps one copy of each string in each encoding, so its address
/// identifies it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Text(SEXP);

// SAFETY: other threads only compare and hash the address.
unsafe impl Sync for Text {}

impl Text {
    /// The items of a character vector.
    pub fn all(vector: &Robj) -> Outcome<&[Text]> {
        // SAFETY: `Text` is a transparent `SEXP`, and `vector` protects the strings.
        unsafe { items(vector.get(), rtype_to_sxp(Rtype::Strings) as c_int) }
    }

    pub fn is_missing(self) -> bool {
        // SAFETY: a constant of R's.
        self.0 == unsafe { R_NaString }
    }

    /// Its bytes, in whatever encoding it has.
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: a `Text` comes from an argument of the call, which R protects throughout.
        unsafe { std::slice::from_raw_parts(R_CHAR(self.0).cast(), Rf_xlength(self.0) as usize) }
    }
}

/// The bytes of `texts`, side by side in `buffer`. They lie all over R's heap, where each pass that
/// does more than copy them would wait for them one by one.
pub fn packed<'a>(texts: &[Text], buffer: &'a mut Vec<u8>) -> Outcome<Vec<&'a [u8]>> {
    let labels = memory::collect(texts.iter().map(Text::bytes))?;
    *buffer = memory::with_capacity(labels.iter().map(|label| label.len()).sum())?;
    labels
        .iter()
        .for_each(|label| buffer.extend_from_slice(label));
    let mut rest = &buffer[..];
    Ok(memory::collect(labels.iter().map(|label| {
        let copy;
        (copy, rest) = rest.split_at(label.len());
        copy
    }))?)
}

/// Strings that R has converted to UTF-8.
pub fn as_utf8<'a>(texts: impl ExactSizeIterator<Item = &'a [u8]>) -> Outcome<Vec<&'a str>> {
    let mut strings = memory::with_capacity(texts.len())?;
    for text in texts {
        strings.push(std::str::from_utf8(text).or(Err(Failure::Field("states")))?);
    }
    Ok(strings)
}

/// A character vector of these very strings.
pub fn text_vector(texts: impl ExactSizeIterator<Item = Text>) -> Outcome<Robj> {
    let (kind, length) = (rtype_to_sxp(Rtype::Strings) as c_uint, texts.len());
    // SAFETY: `try_allocating` stops R's jump, and `from_sexp` protects the vector at once.
    unsafe {
        let allocate = || Rf_allocVector(kind, length as isize);
        let vector = Robj::from_sexp(try_allocating(8 * length, allocate)?);
        for (index, text) in (0..).zip(texts) {
            SET_STRING_ELT(vector.get(), index, text.0);
        }
        Ok(vector)
    }
}
