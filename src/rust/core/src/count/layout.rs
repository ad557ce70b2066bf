//! Where the limbs and forests lie in a column that is in preorder.

use super::Grown;
use crate::memory::{self, TryGrow};
use crate::Result;
use std::ops::Range;

pub struct Layout {
    pub limbs: Vec<Range<usize>>,
    pub forests: Vec<Range<usize>>,
    /// The length of the column.
    pub length: usize,
}

impl Grown {
    /// The layout in which each limb and each forest, given by its index, takes so many rows.
    pub(super) fn layout(
        &self,
        of_limb: impl Fn(usize) -> usize,
        of_forest: impl Fn(usize) -> usize,
    ) -> Result<Layout> {
        let mut limbs = memory::with_capacity(self.trunk.len())?;
        let mut forests = memory::with_capacity(self.forests.len())?;
        let mut length = 0;
        let mut take = |rows: usize| {
            length += rows;
            length - rows..length
        };
        for forest in 0..self.forests.len() {
            while self
                .trunk
                .get(limbs.len())
                .is_some_and(|limb| limb.forests.start == forest)
            {
                limbs.try_push(take(of_limb(limbs.len())))?;
            }
            forests.try_push(take(of_forest(forest)))?;
        }
        Ok(Layout {
            limbs,
            forests,
            length,
        })
    }

    /// The layout with a row for each node.
    pub(super) fn node_layout(&self) -> Result<Layout> {
        self.layout(|_| 1, |forest| self.forests[forest].node_count())
    }
}
