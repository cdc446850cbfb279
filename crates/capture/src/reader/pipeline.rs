//! One way of reading, from the input through its rows to chunks.

use super::assembler::Sink;
use super::charset::Charset;
use super::rows::Rows;
use super::text::{Arrows, Decimals, Mode, Text};
use super::wrap::Unwrapper;
use crate::Clock;
use crate::format::{Feature, Format};

/// What holds for all rows of a capture.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Plan {
    pub mode: Mode,
    /// The width at which long rows were broken.
    pub wrap: Option<usize>,
    /// `None` while all the text was ASCII.
    pub charset: Option<Charset>,
    pub arrows: Arrows,
    pub decimals: Decimals,
}

#[derive(Debug, Default)]
pub(super) struct Pipeline {
    rows: Rows,
    unwrapper: Unwrapper,
    pub text: Text,
}

impl Pipeline {
    pub(super) fn follow(&mut self, plan: Plan) {
        self.unwrapper.width = plan.wrap;
        self.text.charset = plan.charset;
        self.text.expect(plan.mode, plan.arrows, plan.decimals);
    }

    pub(super) fn push(&mut self, bytes: &[u8], sink: Sink<'_>) {
        let Self { rows, unwrapper, text } = self;
        rows.feed(bytes, &mut |row| unwrapper.push(row, &mut |row| text.row(row, sink)));
    }

    pub(super) fn finish(&mut self, sink: Sink<'_>) -> (Format, Clock) {
        let Self { rows, unwrapper, text } = self;
        rows.finish(|row| unwrapper.push(row, &mut |row| text.row(row, sink)));
        unwrapper.finish(&mut |row| text.row(row, sink));
        let (mut format, clock) = text.finish(sink);
        if unwrapper.width.is_some() {
            format.note(Feature::Wrapped);
        }
        (format, clock)
    }
}
