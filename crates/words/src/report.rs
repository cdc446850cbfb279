//! Trends, settings files and the report.

catalogue! {}
