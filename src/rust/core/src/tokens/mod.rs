//! From values as people hold them to codes in order of time.

mod labels;
mod numbering;
mod pieces;
mod rows;
mod split;

pub use labels::{are_plain, first_twins};
pub use numbering::{number_key, sort_codes, sort_text_codes, Numbering};
pub use pieces::{has_gaps, Pieces};
pub use rows::{SortedRows, Table};
pub use split::{count, Tokenizer};

/// The values that a thread takes at a time, and between two looks at the monitor.
pub const BLOCK: usize = 1 << 16;
