//! Where the items of a bucket wait to be sorted: in its own rows, which takes no more memory.
//!
//! Half of them lie in `shared` and half in `position`, each over two rows, since writing an item
//! to one place is several times faster than to two. An odd one has the last row of both columns.

use super::item::Item;
use super::ranking::Rows;
use crate::memory::TryGrow;
use crate::slices::take_front;
use crate::Result;
use std::slice::IterMut;

pub type Slot = [u32; 2];

/// Room for some items of a bucket.
pub struct Room<'a>([&'a mut [Slot]; 3]);

impl<'a> Room<'a> {
    /// Room for all the items of `rows`. An odd one goes to `spare`, until [`store_odd`] moves it.
    pub fn of(rows: Rows<'a>, spare: &'a mut Slot) -> Self {
        let even = rows.position.len() / 2 * 2;
        let pairs = |column: &'a mut [u32]| bytemuck::cast_slice_mut(&mut column[..even]);
        Room([
            pairs(rows.shared),
            pairs(rows.position),
            std::slice::from_mut(spare),
        ])
    }

    pub fn take_front(&mut self, mut count: usize) -> Self {
        Room(std::array::from_fn(|index| {
            let taken = count.min(self.0[index].len());
            count -= taken;
            take_front(&mut self.0[index], taken)
        }))
    }
}

/// Writes an item to the `current` piece of a `room`, or else to its next.
#[inline(always)]
pub fn write_item<'a>(item: Item, current: &mut IterMut<'a, Slot>, room: &mut Room<'a>) {
    if current.len() == 0 {
        *current = next_piece(room);
    }
    if let Some(slot) = current.next() {
        *slot = item.halves();
    }
}

#[cold]
fn next_piece<'a>(room: &mut Room<'a>) -> IterMut<'a, Slot> {
    let piece = room.0.iter_mut().find(|piece| !piece.is_empty());
    piece.map(std::mem::take).unwrap_or_default().iter_mut()
}

pub fn store_odd(rows: Rows, spare: Slot) {
    let count = rows.position.len();
    if count % 2 == 1 {
        [rows.shared[count - 1], rows.position[count - 1]] = spare;
    }
}

pub fn read_items(rows: &Rows, items: &mut Vec<Item>) -> Result<()> {
    let even = rows.position.len() / 2 * 2;
    items.clear();
    for column in [&rows.shared[..even], &rows.position[..even]] {
        items.try_extend(
            bytemuck::cast_slice(column)
                .iter()
                .copied()
                .map(Item::from_halves),
        )?;
    }
    let odd = rows.shared[even..].iter().zip(&rows.position[even..]);
    items.try_extend(odd.map(|(&first, &second)| Item::from_halves([first, second])))
}
