//! Allocation that fails with an error. Rust's default is to abort, which would end the host too,
//! so every vector whose size follows the data is made here.

use crate::{Error, Result};
use bytemuck::Zeroable;

/// An empty vector with room for `capacity` items.
pub fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity)?;
    Ok(items)
}

/// `len` zeros. Their pages are mapped at first use, by the thread that uses them.
pub fn zeros<T: Zeroable>(len: usize) -> Result<Vec<T>> {
    bytemuck::allocation::try_zeroed_vec(len).map_err(|()| Error::OutOfMemory)
}

/// `len` copies of `value`.
pub fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    let mut items = with_capacity(len)?;
    items.resize(len, value);
    Ok(items)
}

/// The items of an iterator.
pub fn collect<T>(source: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_extend(source)?;
    Ok(items)
}

/// The first `len` items of some working space, which grows if need be. They hold anything.
#[inline]
pub fn room<T: Clone + Default>(space: &mut Vec<T>, len: usize) -> Result<&mut [T]> {
    room_of(space, len, T::default())
}

/// The same, where new items are copies of `blank`.
#[inline]
pub fn room_of<T: Clone>(space: &mut Vec<T>, len: usize, blank: T) -> Result<&mut [T]> {
    if space.len() < len {
        space.try_reserve(len - space.len())?;
        space.resize(len, blank);
    }
    Ok(&mut space[..len])
}

/// Growth of a vector that can fail.
pub trait TryGrow<T> {
    /// Appends one item.
    fn try_push(&mut self, item: T) -> Result<()>;
    /// Appends every item of `source`.
    fn try_extend(&mut self, source: impl IntoIterator<Item = T>) -> Result<()>;
    /// Replaces the items with those of `source`.
    fn try_refill(&mut self, source: impl IntoIterator<Item = T>) -> Result<()>;
}

impl<T> TryGrow<T> for Vec<T> {
    #[inline]
    fn try_push(&mut self, item: T) -> Result<()> {
        if self.len() == self.capacity() {
            self.try_reserve(1)?;
        }
        self.push(item);
        Ok(())
    }

    #[inline]
    fn try_extend(&mut self, source: impl IntoIterator<Item = T>) -> Result<()> {
        let mut source = source.into_iter();
        let (least, most) = source.size_hint();
        self.try_reserve(least)?;
        if most == Some(least) {
            self.extend(source);
            Ok(())
        } else {
            source.try_for_each(|item| self.try_push(item))
        }
    }

    #[inline]
    fn try_refill(&mut self, source: impl IntoIterator<Item = T>) -> Result<()> {
        self.clear();
        self.try_extend(source)
    }
}
