//! The container: a signature, then blocks that each verify and can be read on their own.

use cellwire_model::Millis;
use serde::{Deserialize, Serialize};

use super::VERSION;

pub(super) const MAGIC: &[u8; 10] = b"\x89CELLWIRE\n";
pub(super) const SIGNATURE_LEN: usize = MAGIC.len() + 2;
pub(super) const MARKER: [u8; 4] = *b"\xC3\x1ACW";
pub(super) const HEAD_LEN: usize = 36;
/// Of a block's records, packed or not.
pub(super) const LONGEST_BODY: usize = 1 << 20;
/// A block is closed once it has so many bytes of records. Damage costs the blocks that it touches.
pub(super) const FULL_BODY: usize = 16 << 10;

static CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);

/// What holds for a whole visit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Header {
    pub started: Millis,
    /// How far the site's clocks were ahead of UTC.
    pub utc_offset_minutes: i32,
    pub is_demo: bool,
}

impl Header {
    pub const fn new(started: Millis, utc_offset_minutes: i32, is_demo: bool) -> Self {
        Self { started, utc_offset_minutes, is_demo }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Plain,
    Deflated,
    End,
}

/// What stands before a block's body. Each has the header, so that no damage can turn a demo into a real visit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Head {
    pub kind: Kind,
    pub header: Header,
    /// How many bytes of records the visit has before this block.
    pub position: u64,
    pub body_len: usize,
    body_crc: u32,
}

impl Head {
    pub(super) fn parse(bytes: &[u8]) -> Option<Self> {
        let bytes = bytes.first_chunk::<HEAD_LEN>().filter(|bytes| bytes.starts_with(&MARKER))?;
        let field =
            |at: usize, len: usize| bytes[at..at + len].iter().rfold(0, |value, byte| value << 8 | u64::from(*byte));
        let head = Self {
            kind: *[Kind::Plain, Kind::Deflated, Kind::End].get(usize::from(bytes[4]))?,
            header: Header::new(field(8, 8) as Millis, (field(6, 2) as i16).into(), bytes[5] & 1 == 1),
            position: field(16, 8),
            body_len: field(24, 4) as usize,
            body_crc: field(28, 4) as u32,
        };
        (head.body_len <= LONGEST_BODY && CRC.checksum(&bytes[..32]) == field(32, 4) as u32).then_some(head)
    }

    pub(super) fn verifies(&self, body: &[u8]) -> bool {
        CRC.checksum(body) == self.body_crc
    }
}

pub(super) fn signature() -> Vec<u8> {
    [&MAGIC[..], &VERSION.to_le_bytes()].concat()
}

pub(super) fn emit(kind: Kind, header: Header, position: u64, body: &[u8], out: &mut Vec<u8>) {
    let start = out.len();
    out.extend_from_slice(&MARKER);
    out.extend_from_slice(&[kind as u8, header.is_demo.into()]);
    out.extend_from_slice(&(header.utc_offset_minutes as i16).to_le_bytes());
    out.extend_from_slice(&header.started.to_le_bytes());
    out.extend_from_slice(&position.to_le_bytes());
    out.extend_from_slice(&(body.len() as u32).to_le_bytes());
    out.extend_from_slice(&CRC.checksum(body).to_le_bytes());
    out.extend_from_slice(&CRC.checksum(&out[start..]).to_le_bytes());
    out.extend_from_slice(body);
}

/// Goes after a visit's last segment. A recording without it counts as cut.
pub fn end_mark() -> Vec<u8> {
    let mut mark = Vec::new();
    emit(Kind::End, Header::default(), 0, &[], &mut mark);
    mark
}
