//! Finding devices, the state of a line, and writes.

catalogue! {}
