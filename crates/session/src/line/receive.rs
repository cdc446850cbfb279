//! Passes what the port delivers to all that follow the line.

use cellwire_codec::Family;
use cellwire_codec::eb90::NEW_SENSOR;
use cellwire_site::{Chunk, Direction, Output, Role, Seen};

use super::Line;
use super::stage::{Silence, Stage};
use crate::find::BOARD_BAUD;
use crate::memory::Target;

/// A port reports one error for a whole run of bytes that it could not read.
const BYTES_AN_ERROR: usize = 3;

impl Line {
    /// Takes bytes, or with `None` gives up the frame that was coming in.
    pub(super) fn receive(&mut self, bytes: Option<&[u8]>) {
        let mut decoder = std::mem::take(&mut self.decoder);
        let (time, direction) = (Some(self.now), Some(Direction::Received));
        let take = |output: Output<'_>| self.take_output(&output);
        match bytes {
            Some(bytes) => decoder.push(Chunk { bytes, time, direction, row: 0 }, take),
            None => decoder.flush(take),
        }
        self.channel.hear_bytes(decoder.unfinished(), self.now);
        self.decoder = decoder;
    }

    pub(super) fn receive_line_error(&mut self) {
        self.hearing.line_error();
        self.take_unread(BYTES_AN_ERROR);
    }

    fn take_output(&mut self, output: &Output<'_>) {
        self.site.record(output);
        match output {
            Output::Frame(seen)
                if seen.entry.family == Family::Modbus && seen.entry.direction != Some(Direction::Sent) =>
            {
                self.hearing.junk(seen.bytes, true);
                self.take_unread(seen.bytes.len());
                if !self.stage_sends() || self.rivals.suspect(self.now) {
                    self.yield_to(Silence::Modbus);
                }
            }
            Output::Frame(seen) if seen.entry.direction != Some(Direction::Sent) => self.take_frame(seen),
            Output::Skipped { chunk, .. } => {
                let is_modbus = self.modbus.push(chunk.bytes) > 0;
                self.hearing.junk(chunk.bytes, is_modbus);
                self.take_unread(chunk.bytes.len());
                if is_modbus && (!self.stage_sends() || self.rivals.suspect(self.now)) {
                    self.yield_to(Silence::Modbus);
                }
            }
            // Without its second controller the board sends no reports, and perhaps only its debug text.
            Output::Text { .. } if self.baud == BOARD_BAUD => {
                if let (Stage::Listening(listen), false) = (&mut self.stage, self.options.listen_only) {
                    listen.hear_device();
                }
            }
            _ => {}
        }
    }

    fn take_unread(&mut self, len: usize) {
        self.channel.hear_junk(len, self.now);
        if let Stage::Listening(listen) = &mut self.stage {
            listen.hear_unread(len, self.now);
        }
    }

    fn take_frame(&mut self, seen: &Seen<'_>) {
        let (now, role, is_whole) = (self.now, seen.entry.context.role, seen.entry.problem.is_none());
        self.channel.hear_frame(seen, &self.options, now);
        if !matches!(self.stage, Stage::Polling(_)) {
            self.hearing.frame(seen);
        }
        match &mut self.stage {
            Stage::Listening(listen) if is_whole && role == Role::Report => listen.hear_device(),
            Stage::Listening(listen) if role != Role::Request && listen.is_left_over(now) => return,
            Stage::Listening(listen) => listen.hear_unread(seen.bytes.len(), now),
            _ => {}
        }
        if !is_whole {
            return;
        }
        if role.is_from_device() || matches!(self.stage, Stage::Silent(_)) {
            self.alive_at = now;
        }
        if seen.entry.family == Family::Eb90 && role == Role::Report {
            self.writes.hear_power_on(now);
            if matches!(self.stage, Stage::Searching(_)) {
                self.adopt(Target::Sensor(NEW_SENSOR), None);
            }
        }
        if self.rivals.is_shown_by(seen, self.stage_sends(), now) {
            self.yield_to(Silence::Master);
        }
    }

    fn yield_to(&mut self, silence: Silence) {
        match self.stage {
            Stage::Silent(_) => self.alive_at = self.now,
            _ if self.is_overruled => {}
            _ => self.enter(Stage::Silent(silence)),
        }
    }
}
