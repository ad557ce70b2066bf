//! Calls into R that may fail. R leaves a failed call by a jump, which must not cross Rust frames.

use crate::sys::{R_CheckUserInterrupt, R_NilValue, R_ToplevelExec, R_tryCatchError, SEXP};
use ctxtree_core::{Error, Result};
use std::ffi::c_void;

/// Runs `body` and returns its value, or `None` if R jumped out of it.
///
/// `body` must own nothing that needs dropping, and must not panic.
fn stop_jumps<T>(mut body: impl FnMut() -> T) -> Option<T> {
    extern "C" fn enter(data: *mut c_void) {
        // SAFETY: `data` is the `run` below, which outlives this call.
        unsafe { (*data.cast::<&mut dyn FnMut()>())() }
    }
    let mut value = None;
    let mut run: &mut dyn FnMut() = &mut || value = Some(body());
    // SAFETY: entry points run on R's thread, and no other thread comes here.
    unsafe { R_ToplevelExec(enter, std::ptr::addr_of_mut!(run).cast()) };
    value
}

/// Runs `body`, which makes R allocate, and keeps R from printing its own error if it cannot.
///
/// `body` must own nothing that needs dropping, and must not panic. The R object that it returns
/// is safe from the collector until R next allocates.
pub fn try_allocating(mut body: impl FnMut() -> SEXP) -> Result<SEXP> {
    extern "C" fn enter(data: *mut c_void) -> SEXP {
        // SAFETY: `data` is the `run` below, which outlives this call.
        unsafe { (*data.cast::<&mut dyn FnMut() -> SEXP>())() }
    }
    extern "C" fn on_error(_: SEXP, _: *mut c_void) -> SEXP {
        // SAFETY: a constant of R's.
        unsafe { R_NilValue }
    }
    let mut run: &mut dyn FnMut() -> SEXP = &mut body;
    let data = std::ptr::addr_of_mut!(run).cast();
    // SAFETY: as in `stop_jumps`.
    match stop_jumps(|| unsafe { R_tryCatchError(enter, data, on_error, std::ptr::null_mut()) }) {
        // SAFETY: a constant of R's.
        Some(object) if object == unsafe { R_NilValue } => Err(Error::OutOfMemory),
        Some(object) => Ok(object),
        None => Err(Error::Interrupted),
    }
}

/// Whether the user has asked to stop. R forgets the request, so the caller must pass it on.
pub fn interrupt_is_pending() -> bool {
    // SAFETY: the jump that an interrupt causes ends in `stop_jumps`.
    stop_jumps(|| unsafe { R_CheckUserInterrupt() }).is_none()
}
