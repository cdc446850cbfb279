//! Finds the whole blocks in a recording that comes in pieces, and may be cut or damaged anywhere.

use miniz_oxide::inflate::decompress_to_vec_with_limit;

use super::Header;
use super::block::{self, HEAD_LEN, Head, Kind, LONGEST_BODY, MARKER};
use crate::IngestError;

/// Heads that verify can be laid so that their bodies overlap. Past this much checking in vain for each byte of
/// input, a body that fails is passed over whole, which keeps the work linear.
const MOST_RECHECKS: u64 = 4;

#[derive(Clone, Copy, Debug)]
pub(super) enum Found<'a> {
    Records {
        header: Header,
        position: u64,
        records: &'a [u8],
    },
    End,
    /// So many bytes that are no whole block.
    Stray(usize),
}

type Take<'a> = &'a mut dyn FnMut(Found<'_>) -> Result<(), IngestError>;

#[derive(Debug, Default)]
pub(super) struct Scanner {
    held: Vec<u8>,
    len: u64,
    checked_in_vain: u64,
}

/// The next head that verifies, and its place.
pub(super) fn next_head(bytes: &[u8]) -> Option<(usize, Head)> {
    memchr::memchr_iter(MARKER[0], bytes).find_map(|at| Some((at, Head::parse(&bytes[at..])?)))
}

impl Scanner {
    pub(super) fn push(&mut self, bytes: &[u8], take: Take<'_>) -> Result<(), IngestError> {
        self.held.extend_from_slice(bytes);
        self.len += bytes.len() as u64;
        self.scan(false, take)
    }

    /// Whether anything follows the last whole block.
    pub(super) fn has_rest(&self) -> bool {
        !self.held.is_empty()
    }

    pub(super) fn finish(&mut self, take: Take<'_>) -> Result<(), IngestError> {
        self.scan(true, take)
    }

    fn scan(&mut self, ended: bool, take: Take<'_>) -> Result<(), IngestError> {
        let mut rest = &self.held[..];
        if self.len == rest.len() as u64 {
            if rest.len() < HEAD_LEN && !ended {
                return Ok(());
            }
            rest = rest.strip_prefix(&block::signature()[..]).unwrap_or(rest);
        }
        loop {
            let found = next_head(rest);
            let stray = found.map_or(rest.len().saturating_sub(if ended { 0 } else { HEAD_LEN }), |(at, _)| at);
            take(Found::Stray(stray))?;
            rest = &rest[stray..];
            let Some((_, head)) = found else { break };
            let after = &rest[HEAD_LEN..];
            let used = match after.get(..head.body_len) {
                Some(body) if head.verifies(body) => {
                    hand_out(head, body, take)?;
                    HEAD_LEN + body.len()
                }
                None if !ended => break,
                // The file ends inside this block, so what is there of it is its true start.
                None if next_head(after).is_none() => {
                    hand_out(head, after, take)?;
                    rest.len()
                }
                body => {
                    let len = body.map_or(0, <[u8]>::len);
                    self.checked_in_vain += len as u64;
                    let affordable =
                        self.checked_in_vain <= (self.len - rest.len() as u64 + LONGEST_BODY as u64) * MOST_RECHECKS;
                    let stray = HEAD_LEN + if affordable { 0 } else { len };
                    take(Found::Stray(stray))?;
                    stray
                }
            };
            rest = &rest[used..];
        }
        self.held.drain(..self.held.len() - rest.len());
        Ok(())
    }
}

fn hand_out(
    Head { kind, header, position, body_len, .. }: Head,
    body: &[u8],
    take: Take<'_>,
) -> Result<(), IngestError> {
    use miniz_oxide::inflate::TINFLStatus::HasMoreOutput;
    match kind {
        Kind::End => take(Found::End),
        Kind::Plain => take(Found::Records { header, position, records: body }),
        Kind::Deflated if body.len() < body_len => {
            take(Found::Records { header, position, records: &inflate_start(body) })
        }
        Kind::Deflated => match decompress_to_vec_with_limit(body, LONGEST_BODY) {
            Ok(records) => take(Found::Records { header, position, records: &records }),
            Err(error) if error.status == HasMoreOutput => Err(IngestError::UnpacksTooLarge),
            Err(_) => take(Found::Stray(HEAD_LEN + body.len())),
        },
    }
}

/// Exactly the bytes that the start of a deflated stream stands for.
fn inflate_start(start: &[u8]) -> Vec<u8> {
    use miniz_oxide::inflate::core::{decompress, inflate_flags};
    let flags = inflate_flags::TINFL_FLAG_HAS_MORE_INPUT | inflate_flags::TINFL_FLAG_USING_NON_WRAPPING_OUTPUT_BUF;
    let mut records = vec![0; LONGEST_BODY];
    let (_, _, len) = decompress(&mut Box::default(), start, &mut records, 0, flags);
    records.truncate(len);
    records
}
