//! Counting data that come in parts, into plain arrays that add.
//!
//! A tree is counted a [`Tier`] at a time. A tier has a complete subtree below each leaf that the
//! tier above left open. Every part is counted into a [`Table`] of the last tier, and the sum of
//! those tables decides which of its leaves stay open.

mod earliest;
mod fingerprint;
mod read;
mod table;
mod tier;
mod window;

pub use earliest::earliest_positions;
pub use fingerprint::fingerprint;
pub use read::{Bounds, OpenLeaves, Reading, Rows, Words};
pub use table::{Packed, Table};
pub use tier::Tier;
