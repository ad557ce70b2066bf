//! The parts of R's C interface that extendr does not wrap, or wraps too dearly.

// `SEXP` points to an opaque struct, which is all that C promises too.
#![allow(improper_ctypes)]

pub use extendr_api::SEXP;
use std::ffi::{c_char, c_int, c_uint, c_void};

extern "C" {
    pub static R_BaseEnv: SEXP;
    pub static R_ClassSymbol: SEXP;
    pub static R_DimSymbol: SEXP;
    pub static R_LevelsSymbol: SEXP;
    pub static R_NaString: SEXP;
    pub static R_NamesSymbol: SEXP;
    pub static R_NilValue: SEXP;

    pub fn ALTREP(vector: SEXP) -> c_int;
    pub fn DATAPTR_RO(vector: SEXP) -> *const c_void;
    pub fn TYPEOF(object: SEXP) -> c_int;
    pub fn VECTOR_ELT(list: SEXP, index: isize) -> SEXP;
    pub fn R_CHAR(string: SEXP) -> *const c_char;
    pub fn R_compute_identical(left: SEXP, right: SEXP, flags: c_int) -> c_int;
    pub fn Rf_getAttrib(object: SEXP, name: SEXP) -> SEXP;
    pub fn Rf_xlength(object: SEXP) -> isize;

    pub fn SET_STRING_ELT(strings: SEXP, index: isize, string: SEXP);
    pub fn SET_VECTOR_ELT(list: SEXP, index: isize, object: SEXP) -> SEXP;
    pub fn Rf_ScalarLogical(value: c_int) -> SEXP;
    pub fn Rf_ScalarReal(value: f64) -> SEXP;
    pub fn Rf_ScalarString(string: SEXP) -> SEXP;
    pub fn Rf_allocVector(kind: c_uint, length: isize) -> SEXP;
    pub fn Rf_install(name: *const c_char) -> SEXP;
    pub fn Rf_lang3(function: SEXP, first: SEXP, second: SEXP) -> SEXP;
    pub fn Rf_mkCharLen(text: *const c_char, length: c_int) -> SEXP;
    pub fn Rf_protect(object: SEXP) -> SEXP;
    pub fn Rf_setAttrib(object: SEXP, name: SEXP, value: SEXP) -> SEXP;
    pub fn R_ProtectWithIndex(object: SEXP, index: *mut c_int);
    pub fn R_Reprotect(object: SEXP, index: c_int);
    pub fn Rf_unprotect(count: c_int);

    pub fn R_ExternalPtrAddr(pointer: SEXP) -> *mut c_void;
    pub fn R_ExternalPtrTag(pointer: SEXP) -> SEXP;
    pub fn R_MakeExternalPtr(address: *mut c_void, tag: SEXP, protected: SEXP) -> SEXP;
    pub fn R_RegisterCFinalizerEx(pointer: SEXP, finalizer: extern "C" fn(SEXP), on_exit: c_int);
    pub fn R_SetExternalPtrAddr(pointer: SEXP, address: *mut c_void);

    pub fn R_CheckUserInterrupt();
    pub fn Rf_eval(call: SEXP, environment: SEXP) -> SEXP;
    pub fn R_ToplevelExec(body: extern "C" fn(*mut c_void), data: *mut c_void) -> c_int;
    pub fn R_tryCatchError(
        body: extern "C" fn(*mut c_void) -> SEXP,
        body_data: *mut c_void,
        handler: extern "C" fn(SEXP, *mut c_void) -> SEXP,
        handler_data: *mut c_void,
    ) -> SEXP;

    pub fn GetRNGstate();
    pub fn PutRNGstate();
    pub fn Rf_revsort(values: *mut f64, indices: *mut c_int, length: c_int);
    pub fn unif_rand() -> f64;
}
