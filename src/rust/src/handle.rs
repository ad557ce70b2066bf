//! Rust values that R holds between calls. They are never part of a saved object.

use crate::reply::{Failure, Outcome};
use extendr_api::prelude::*;
use std::any::Any;

type Handle = ExternalPtr<Option<Box<dyn Any>>>;

/// Hands `value` to R.
pub fn new<T: Any>(value: T) -> Robj {
    Handle::new(Some(Box::new(value))).into()
}

/// Calls `body` with the value behind `handle`.
pub fn with<T: Any, R>(handle: &Robj, body: impl FnOnce(&mut T) -> Outcome<R>) -> Outcome<R> {
    let mut handle = Handle::try_from(handle).map_err(|_| Failure::Field("handle"))?;
    let value = handle
        .try_addr_mut()
        .ok()
        .and_then(|slot| slot.as_mut()?.downcast_mut());
    body(value.ok_or(Failure::Field("handle"))?)
}

/// Frees the value now. R's collector cannot see its size, and so would be in no hurry.
#[extendr]
fn ffi_release(handle: Robj) {
    if let Ok(Ok(slot)) = Handle::try_from(handle).as_mut().map(Handle::try_addr_mut) {
        *slot = None;
    }
}

extendr_module! {
    mod handle;
    fn ffi_release;
}
