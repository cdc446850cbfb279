//! Findings, trends and the printed report.
