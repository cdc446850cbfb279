//! What can be wrong with an envelope.

/// Why a frame did not verify.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "`expected` is what the other bytes call for, `found` what was there")]
pub enum Problem {
    /// A pack frame's CHKSUM is wrong.
    #[error("CHKSUM is {found:04X}, expected {expected:04X}")]
    Checksum { expected: u16, found: u16 },
    /// A pack frame's LCHKSUM is wrong.
    #[error("LCHKSUM is {found:X}, expected {expected:X}")]
    LengthChecksum { expected: u8, found: u8 },
    /// A pack frame's INFO has another number of characters than LENID says.
    #[error("INFO has {found} characters, expected {expected} by LENID")]
    Length { expected: u16, found: u16 },
    /// A pack frame holds a byte that is no hex digit, or one of the wrong case.
    #[error("byte {at} is {found:02X}, expected a hex digit")]
    NotHex { at: u16, found: u8 },
    /// The 8-bit sum of a binary frame is wrong.
    #[error("sum is {found:02X}, expected {expected:02X}")]
    Sum { expected: u8, found: u8 },
    /// The closing byte is wrong.
    #[error("closing byte is {found:02X}, expected {expected:02X}")]
    Tail { expected: u8, found: u8 },
    /// The frame ends early. `expected` is unknown where the header itself is cut.
    #[error("cut short after {found} bytes")]
    Cut { expected: Option<u16>, found: u16 },
    /// A Modbus reply's CRC is wrong.
    #[error("CRC is {found:04X}, expected {expected:04X}")]
    Crc { expected: u16, found: u16 },
}
