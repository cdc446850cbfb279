//! Passes what the port delivers to all that follow the line.

use cellwire_codec::Family;
use cellwire_codec::eb90::NEW_SENSOR;
use cellwire_decode::{Chunk, Direction, Output, Seen};
use cellwire_model::{Device, Role};

use super::Line;
use super::stage::{Silence, Stage};
use crate::Doubt;
use crate::find::{Evidence, Setting, Sign};
use crate::target::{BOARD_BAUD, Target};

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
        self.take_junk(&[]);
    }

    fn take_output(&mut self, output: &Output<'_>) {
        self.site.record(output);
        match output {
            Output::Frame(seen) if seen.entry.direction != Some(Direction::Sent) => self.take_frame(seen),
            // The echo of a console's command is no frame until a reply follows it.
            Output::Skipped { chunk, .. } if self.other_masters.is_own(chunk.bytes) => {}
            Output::Skipped { chunk, .. } => {
                self.hearing.junk(chunk.bytes);
                self.take_junk(chunk.bytes);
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

    /// Bytes that form no frame, or with none a line error.
    fn take_junk(&mut self, bytes: &[u8]) {
        let (now, len) = (self.now, if bytes.is_empty() { BYTES_AN_ERROR } else { bytes.len() });
        self.channel.hear_junk(len, now);
        let setting = match &mut self.stage {
            Stage::Listening(listen) if listen.is_left_over(now) => return,
            Stage::Listening(listen) => {
                listen.hear_unread(len, now);
                Setting::Nothing
            }
            Stage::Searching(_) => self
                .channel
                .is_quick_while_sending(now)
                .map_or(Setting::Nothing, |is_quick| Setting::Probing { is_quick }),
            // The board's line joins two ends, and carries text of its own.
            Stage::Polling(poller) if poller.family() == Family::Board => return,
            Stage::Polling(_) if self.channel.expects_reply(now) => Setting::ReplyDue,
            _ => Setting::Nothing,
        };
        if let Some(sign) = self.junk.hear(bytes, setting, now) {
            self.raise_alarm(sign);
        }
    }

    fn take_frame(&mut self, seen: &Seen<'_>) {
        let (now, role, is_whole) = (self.now, seen.entry.context.role, seen.entry.problem.is_none());
        self.channel.hear_frame(seen, &self.options, now);
        if !matches!(self.stage, Stage::Polling(_)) {
            self.hearing.frame(seen);
        }
        match &mut self.stage {
            Stage::Listening(listen) if is_whole && role == Role::Report && seen.entry.family != Family::Jk => {
                listen.hear_device()
            }
            Stage::Listening(listen) if role != Role::Request && listen.is_left_over(now) => return,
            Stage::Listening(_) if self.other_masters.is_caused_by_us(seen) => return,
            Stage::Listening(listen) if is_whole => listen.hear_frame(now),
            Stage::Listening(listen) => listen.hear_unread(seen.bytes.len(), now),
            Stage::Searching(search) if is_whole && role == Role::Reply => {
                if let Some(Device::Pack(address)) = seen.entry.context.device {
                    search.hear_pack(seen.entry.family, address);
                }
            }
            Stage::Polling(poller) if is_whole && role.is_from_device() && self.watch.hear(seen, &self.site, now) => {
                poller.identify_anew(now);
            }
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
        let evidence = self.other_masters.weigh(seen, self.stage_sends(), now);
        self.heed(evidence, if seen.entry.family == Family::Modbus { Silence::Modbus } else { Silence::Master });
    }

    fn heed(&mut self, evidence: Evidence, silence: Silence) {
        match (evidence, &self.stage) {
            (Evidence::Proof, Stage::Silent(_)) => self.alive_at = self.now,
            (Evidence::Proof, _) if !self.is_overruled => {
                self.doubt(Doubt::OtherMaster);
                self.enter(Stage::Silent(silence));
            }
            (Evidence::Hint, _) if self.junk.heeds(Sign::Strong, self.now) => self.raise_alarm(Sign::Strong),
            _ => {}
        }
    }
}
