//! Discovery, polling and guarded writes on one serial line.
