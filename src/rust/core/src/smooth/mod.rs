//! Smoothed models.
