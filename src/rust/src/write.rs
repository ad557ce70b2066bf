//! New R vectors. Running out of memory is a failure like any other.

use crate::guard::try_allocating;
use crate::pages;
use crate::read::Element;
use crate::reply::Outcome;
use crate::sys::Rf_allocVector;
use ctxtree_core::Error;
use extendr_api::prelude::*;
use extendr_api::rtype_to_sxp;
use std::ffi::c_uint;
use std::marker::PhantomData;

/// An R vector that R has not seen yet, so any thread may fill it.
pub struct Output<T> {
    vector: Robj,
    element: PhantomData<T>,
}

impl<T: Element> Output<T> {
    /// A vector of `length` arbitrary numbers, all of which the caller must overwrite.
    pub fn new(length: usize) -> Outcome<Self> {
        let kind = rtype_to_sxp(T::TYPE) as c_uint;
        let length = isize::try_from(length).map_err(|_| Error::OutOfMemory)?;
        // SAFETY: `try_allocating` stops R's jump, and `from_sexp` protects the vector at once.
        let vector = unsafe { Robj::from_sexp(try_allocating(|| Rf_allocVector(kind, length))?) };
        let mut output = Output {
            vector,
            element: PhantomData,
        };
        let items: &mut [T] = output.items();
        pages::advise(items.as_mut_ptr().cast(), std::mem::size_of_val(items));
        Ok(output)
    }

    /// The items, to fill.
    pub fn items(&mut self) -> &mut [T] {
        T::items_mut(&mut self.vector).unwrap_or_default()
    }
}

impl<T> From<Output<T>> for Robj {
    fn from(output: Output<T>) -> Robj {
        output.vector
    }
}

/// An R vector of the given items.
pub fn vector<T: Element>(source: impl ExactSizeIterator<Item = T>) -> Outcome<Robj> {
    let mut output = Output::<T>::new(source.len())?;
    for (slot, item) in output.items().iter_mut().zip(source) {
        *slot = item;
    }
    Ok(output.into())
}

/// An R vector with a copy of `items`.
pub fn copy<T: Element>(items: &[T]) -> Outcome<Robj> {
    vector(items.iter().copied())
}
