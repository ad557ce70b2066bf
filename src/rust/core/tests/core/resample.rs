//! Permutation and bootstrap tests.
