//! Sites and their visits, with no page around them.

#![cfg(test)]

mod correcting;
mod files;
mod knowing;
mod month_end;
mod planned;
mod settings;
mod storing;
mod support;
mod version_1;
