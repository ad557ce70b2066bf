//! Sums of counts.
