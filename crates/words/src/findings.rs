//! Findings and their limits.

catalogue! {}
