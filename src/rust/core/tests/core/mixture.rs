//! Mixtures of context trees.
