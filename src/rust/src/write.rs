//! New R vectors and lists. Running out of memory is a failure like any other.

use crate::failure::Outcome;
use crate::guard::try_allocating;
use crate::read::Element;
use crate::sys::{
    R_NamesSymbol, Rf_ScalarLogical, Rf_ScalarString, Rf_allocVector, Rf_mkCharLen, Rf_protect,
    Rf_setAttrib, Rf_unprotect, DATAPTR_RO, SET_STRING_ELT, SET_VECTOR_ELT, SEXP,
};
use ctxtree_core::Error;
use extendr_api::prelude::*;
use extendr_api::rtype_to_sxp;
use std::ffi::{c_int, c_uint};
use std::marker::PhantomData;

/// An R vector that R has not seen yet, so any thread may fill it.
pub struct Output<T> {
    vector: Robj,
    element: PhantomData<T>,
}

impl<T: Element> Output<T> {
    /// A vector of `length` arbitrary numbers, all of which the caller must overwrite.
    pub fn new(length: usize) -> Outcome<Self> {
        let bytes = length.saturating_mul(std::mem::size_of::<T>());
        let length = isize::try_from(length).map_err(|_| Error::OutOfMemory)?;
        // SAFETY: `try_allocating` stops R's jump, and `from_sexp` protects the vector at once.
        let vector =
            unsafe { Robj::from_sexp(try_allocating(bytes, || allocate(T::TYPE, length))?) };
        Ok(Output {
            vector,
            element: PhantomData,
        })
    }

    /// The items, to fill.
    pub fn items(&mut self) -> &mut [T] {
        match self.vector.len() {
            0 => &mut [],
            // SAFETY: the vector is of type `T`, ordinary, and ours alone.
            length => unsafe {
                std::slice::from_raw_parts_mut(DATAPTR_RO(self.vector.get()) as *mut T, length)
            },
        }
    }
}

/// What can be handed to R. extendr's own conversions would let R jump over Rust.
pub trait Value {
    /// An R object other than `NULL`.
    fn into_r(self) -> Outcome<Robj>;
}

impl Value for Robj {
    fn into_r(self) -> Outcome<Robj> {
        Ok(self)
    }
}

impl<T> Value for Output<T> {
    fn into_r(self) -> Outcome<Robj> {
        Ok(self.vector)
    }
}

impl<T: Element> Value for T {
    fn into_r(self) -> Outcome<Robj> {
        copy(&[self])
    }
}

impl Value for bool {
    fn into_r(self) -> Outcome<Robj> {
        // SAFETY: R returns one of its constants.
        Ok(unsafe { Robj::from_sexp(Rf_ScalarLogical(self.into())) })
    }
}

impl Value for () {
    fn into_r(self) -> Outcome<Robj> {
        true.into_r()
    }
}

/// The text must be ASCII.
impl Value for &str {
    fn into_r(self) -> Outcome<Robj> {
        // SAFETY: as in `Output::new`.
        unsafe { Ok(Robj::from_sexp(try_allocating(0, || new_string(self))?)) }
    }
}

/// An R vector of the given items.
pub fn vector<T: Element>(source: impl ExactSizeIterator<Item = T>) -> Outcome<Robj> {
    let mut output = Output::<T>::new(source.len())?;
    for (slot, item) in output.items().iter_mut().zip(source) {
        *slot = item;
    }
    output.into_r()
}

/// An R vector with a copy of `items`.
pub fn copy<T: Element>(items: &[T]) -> Outcome<Robj> {
    vector(items.iter().copied())
}

/// A named list. Write it with [`record!`].
pub fn named_list(fields: &[(&str, Robj)]) -> Outcome<Robj> {
    // SAFETY: as in `Output::new`; `fields` protects the values.
    unsafe {
        let fill = || {
            let list = Rf_protect(allocate(Rtype::List, fields.len() as isize));
            let names = Rf_protect(allocate(Rtype::Strings, fields.len() as isize));
            for (index, (name, value)) in (0..).zip(fields) {
                SET_VECTOR_ELT(list, index, value.get());
                SET_STRING_ELT(names, index, characters(name));
            }
            Rf_setAttrib(list, R_NamesSymbol, names);
            Rf_unprotect(2);
            list
        };
        Ok(Robj::from_sexp(try_allocating(0, fill)?))
    }
}

/// A named list of [`Value`]s.
macro_rules! record {
    ($($name:ident = $value:expr),* $(,)?) => {
        $crate::write::named_list(&[$((stringify!($name), $crate::write::Value::into_r($value)?)),*])
    };
}
pub(crate) use record;

/// An unprotected string.
///
/// # Safety
/// R may jump, so call it only within a guard.
pub unsafe fn new_string(text: &str) -> SEXP {
    Rf_ScalarString(characters(text))
}

unsafe fn characters(text: &str) -> SEXP {
    Rf_mkCharLen(text.as_ptr().cast(), text.len() as c_int)
}

unsafe fn allocate(kind: Rtype, length: isize) -> SEXP {
    Rf_allocVector(rtype_to_sxp(kind) as c_uint, length)
}
