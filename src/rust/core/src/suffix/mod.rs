//! Suffix trees of a word read forwards.

mod arena;
mod descent;
mod ukkonen;

pub use arena::{Arena, NodeId, Symbol};
pub use descent::Point;
pub use ukkonen::Ukkonen;
