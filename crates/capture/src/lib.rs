//! Pasted logs, files and recordings in; JSON and CSV out.
