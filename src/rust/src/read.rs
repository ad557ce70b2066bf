//! R's vectors and lists as Rust slices, without copies.

use crate::failure::{Failure, Outcome};
use crate::guard::try_allocating;
use crate::sys::{ALTREP, DATAPTR_RO};
use ctxtree_core::{Code, NodeId};
use extendr_api::prelude::*;

/// A type that R stores in vectors. This is where R's integers become nodes and states.
///
/// # Safety
/// It must have the layout of an item of such a vector, and every item must be a valid value.
pub unsafe trait Element: Copy {
    /// The type of such a vector.
    const TYPE: Rtype;
}

// SAFETY: these are R's own types, or transparent wrappers of any `i32`.
unsafe impl Element for f64 {
    const TYPE: Rtype = Rtype::Doubles;
}
unsafe impl Element for i32 {
    const TYPE: Rtype = Rtype::Integers;
}
unsafe impl Element for Code {
    const TYPE: Rtype = Rtype::Integers;
}
unsafe impl Element for NodeId {
    const TYPE: Rtype = Rtype::Integers;
}

/// The items of `vector`; `name` is for the message if they are of another type.
pub fn slice<'a, T: Element>(vector: &'a Robj, name: &'static str) -> Outcome<&'a [T]> {
    if vector.rtype() != T::TYPE {
        return Err(Failure::Field(name));
    }
    if vector.is_empty() {
        return Ok(&[]);
    }
    // SAFETY: the type is checked, and `vector` protects the data for `'a`. extendr's own slices
    // ask for write access, which makes R copy a shared ALTREP vector.
    unsafe {
        let object = vector.get();
        if ALTREP(object) != 0 {
            let expand = || {
                DATAPTR_RO(object);
                object
            };
            try_allocating(vector.len() * std::mem::size_of::<T>(), expand)?;
        }
        Ok(std::slice::from_raw_parts(
            DATAPTR_RO(object).cast(),
            vector.len(),
        ))
    }
}

/// One number, integer or double.
pub fn number(value: &Robj, name: &'static str) -> Outcome<f64> {
    let number = value.as_real().or(value.as_integer().map(f64::from));
    number.ok_or(Failure::Field(name))
}

/// One number that is not negative. Infinity becomes the largest `usize`.
pub fn count(value: &Robj, name: &'static str) -> Outcome<usize> {
    match number(value, name)? {
        number if number >= 0.0 => Ok(number as usize),
        _ => Err(Failure::Field(name)),
    }
}

/// `TRUE` or `FALSE`.
pub fn flag(value: &Robj, name: &'static str) -> Outcome<bool> {
    value.as_bool().ok_or(Failure::Field(name))
}

/// The elements of a named list.
pub struct Fields(Vec<(&'static str, Robj)>);

impl Fields {
    /// Opens `list`; `name` is for the message if it is none.
    pub fn of(list: &Robj, name: &'static str) -> Outcome<Self> {
        let list = list.as_list().ok_or(Failure::Field(name))?;
        Ok(Fields(list.iter().collect()))
    }

    /// The element called `name`.
    pub fn get(&self, name: &'static str) -> Outcome<&Robj> {
        let found = self.0.iter().find(|(key, _)| *key == name);
        found.map(|(_, value)| value).ok_or(Failure::Field(name))
    }

    /// The list called `name`.
    pub fn list(&self, name: &'static str) -> Outcome<Fields> {
        Fields::of(self.get(name)?, name)
    }

    /// The vector called `name`.
    pub fn slice<T: Element>(&self, name: &'static str) -> Outcome<&[T]> {
        slice(self.get(name)?, name)
    }

    /// The number called `name`.
    pub fn number(&self, name: &'static str) -> Outcome<f64> {
        number(self.get(name)?, name)
    }

    /// The count called `name`.
    pub fn count(&self, name: &'static str) -> Outcome<usize> {
        count(self.get(name)?, name)
    }

    /// The flag called `name`.
    pub fn flag(&self, name: &'static str) -> Outcome<bool> {
        flag(self.get(name)?, name)
    }
}
