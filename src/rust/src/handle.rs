//! Rust values that R holds between calls. They are never part of a saved object.

use crate::failure::{Failure, Outcome};
use crate::guard::try_allocating;
use crate::sys::{
    R_ExternalPtrAddr, R_ExternalPtrTag, R_MakeExternalPtr, R_NilValue, R_RegisterCFinalizerEx,
    R_SetExternalPtrAddr, Rf_install, Rf_protect, Rf_unprotect, SEXP,
};
use extendr_api::prelude::*;
use std::any::Any;
use std::cell::RefCell;
use std::ptr::null_mut;

/// A handler can run R code in the middle of a call, and so reach a value that is in use.
type Slot = RefCell<Option<Box<dyn Any>>>;

/// What tells our pointers from those of other packages.
unsafe fn tag() -> SEXP {
    Rf_install(b"ctxtree_handle\0".as_ptr().cast())
}

extern "C" fn finalize(pointer: SEXP) {
    // SAFETY: the address is null or comes from `new`, and R finalizes a pointer once.
    unsafe {
        let slot = R_ExternalPtrAddr(pointer).cast::<Slot>();
        if !slot.is_null() {
            drop(Box::from_raw(slot));
        }
    }
}

/// Hands `value` to R.
pub fn new<T: Any>(value: T) -> Outcome<Robj> {
    // SAFETY: `try_allocating` stops R's jump, and the pointer owns the value only once it exists.
    unsafe {
        let pointer = try_allocating(0, || {
            let pointer = Rf_protect(R_MakeExternalPtr(null_mut(), tag(), R_NilValue));
            R_RegisterCFinalizerEx(pointer, finalize, 0);
            Rf_unprotect(1);
            pointer
        })?;
        let slot = Box::new(Slot::new(Some(Box::new(value))));
        R_SetExternalPtrAddr(pointer, Box::into_raw(slot).cast());
        Ok(Robj::from_sexp(pointer))
    }
}

fn slot(handle: &Robj) -> Option<&Slot> {
    // SAFETY: with our tag, the address is null or comes from `new`, and `handle` keeps it alive.
    unsafe {
        let is_ours = handle.is_external_pointer() && R_ExternalPtrTag(handle.get()) == tag();
        is_ours.then(|| R_ExternalPtrAddr(handle.get()).cast::<Slot>().as_ref())?
    }
}

/// Calls `body` with the value behind `handle`.
pub fn with<T: Any, R>(handle: &Robj, body: impl FnOnce(&mut T) -> Outcome<R>) -> Outcome<R> {
    let mut slot = slot(handle).and_then(|slot| slot.try_borrow_mut().ok());
    let value = slot.as_mut().and_then(|slot| slot.as_mut()?.downcast_mut());
    body(value.ok_or(Failure::Field("handle"))?)
}

/// Frees the value now. R's collector cannot see its size, and so would be in no hurry.
#[extendr]
fn ffi_release(handle: Robj) {
    if let Some(Ok(mut value)) = slot(&handle).map(Slot::try_borrow_mut) {
        *value = None;
    }
}

extendr_module! {
    mod handle;
    fn ffi_release;
}
