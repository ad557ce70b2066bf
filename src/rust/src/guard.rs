//! Calls into R that may fail. R leaves a failed call by a jump, which must not cross Rust frames.
//!
//! Every `body` here must own nothing that needs dropping, and must not panic.

use crate::sys::{
    R_NilValue, R_ProtectWithIndex, R_Reprotect, R_ToplevelExec, R_tryCatchError, Rf_unprotect,
    SEXP,
};
use ctxtree_core::{Error, Result};
use std::ffi::c_void;
use std::ptr::{addr_of_mut, null_mut};
use std::sync::OnceLock;

type Body = extern "C" fn(*mut c_void);
type JumpHolder = unsafe extern "C" fn(Body, *mut c_void) -> bool;

/// Fewer bytes than this fail too rarely to pay for a handler, which costs some 30 microseconds.
const LEAST_HANDLED: usize = 1 << 20;

static JUMP_HOLDER: OnceLock<JumpHolder> = OnceLock::new();

/// Takes the holder from `jumps.c`. Linking it by name would break the `document` program.
#[no_mangle]
extern "C" fn ctxtree_set_jump_holder(holder: JumpHolder) {
    let _ = JUMP_HOLDER.set(holder);
}

extern "C" fn enter(data: *mut c_void) {
    // SAFETY: `data` is a `&mut dyn FnMut()` that outlives this call.
    unsafe { (*data.cast::<&mut dyn FnMut()>())() }
}

/// Runs `body` under the session's handlers. If R jumps out of it, the result is
/// [`Error::Interrupted`], and `call_core()` resumes that jump once Rust has returned.
pub fn hold_jump(mut body: impl FnMut()) -> Result<()> {
    let mut body: &mut dyn FnMut() = &mut body;
    let holder = JUMP_HOLDER.get().expect("the package has been loaded");
    // SAFETY: entry points run on R's thread, and no other thread comes here.
    match unsafe { holder(enter, addr_of_mut!(body).cast()) } {
        true => Ok(()),
        false => Err(Error::Interrupted),
    }
}

/// Runs `body`, which makes R allocate about that many `bytes` and return an object other than
/// `NULL`. The object is safe from the collector until R next allocates.
pub fn try_allocating(bytes: usize, mut body: impl FnMut() -> SEXP) -> Result<SEXP> {
    // SAFETY: a constant of R's.
    let nothing = unsafe { R_NilValue };
    let mut object = nothing;
    let mut run: &mut dyn FnMut() = &mut || {
        object = match bytes {
            LEAST_HANDLED.. => silently(&mut body),
            _ => body(),
        }
    };
    // SAFETY: as in `hold_jump`.
    unsafe { R_ToplevelExec(enter, addr_of_mut!(run).cast()) };
    (object != nothing)
        .then_some(object)
        .ok_or(Error::OutOfMemory)
}

/// The value of `body`, or `NULL` in place of an error that R would print.
fn silently(body: &mut dyn FnMut() -> SEXP) -> SEXP {
    extern "C" fn enter_and_return(data: *mut c_void) -> SEXP {
        enter(data);
        // SAFETY: a constant of R's.
        unsafe { R_NilValue }
    }
    extern "C" fn on_error(condition: SEXP, _: *mut c_void) -> SEXP {
        condition
    }
    // SAFETY: `try_allocating` stops any other jump, which also unwinds R's stack of protections.
    unsafe {
        let (mut object, mut slot) = (R_NilValue, 0);
        R_ProtectWithIndex(object, &mut slot);
        // Returned through R's frames, the object would count as shared, and be copied on any change.
        let mut run: &mut dyn FnMut() = &mut || {
            object = body();
            R_Reprotect(object, slot);
        };
        R_tryCatchError(
            enter_and_return,
            addr_of_mut!(run).cast(),
            on_error,
            null_mut(),
        );
        Rf_unprotect(1);
        object
    }
}
