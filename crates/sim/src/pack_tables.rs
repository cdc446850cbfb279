//! A pack's identity, settings and limits.

use cellwire_codec::ydt1363::{Dialect, Identity, Reply, code};

use crate::Pack;

/// The reply to a read that has no typed command.
pub(crate) fn reply(pack: &Pack, dialect: Dialect, code: u8) -> Option<Reply> {
    let table = |first: &[u8], words: &[u16], last: &[u8]| {
        let words = words.iter().flat_map(|word| word.to_be_bytes());
        Reply::Table(first.iter().copied().chain(words).chain(last.iter().copied()).collect())
    };
    let negative = u16::wrapping_neg;
    Some(match code {
        code::MAKER if matches!(dialect, Dialect::Daren | Dialect::Topband) => {
            let mut identity = Identity::default();
            (identity.maker, identity.model, identity.version) =
                (dialect.name().into(), "16S100A".into(), "1.4".into());
            Reply::Identity(identity)
        }
        code::MAKER => {
            let (device, maker) = match dialect {
                Dialect::Pylontech => ("US2000C", "Pylon"),
                Dialect::PacePylon => ("P16S100A", "PACE"),
                Dialect::Seplos => ("1101-SP15", "Seplos"),
                _ => ("48V100", "SIM"),
            };
            Reply::Maker { device: device.into(), version: [1, 4], maker: maker.into() }
        }
        code::SERIAL => Reply::Serial { address: pack.address, serial: pack.serial("SIM") },
        0x4F => Reply::Done,
        0x47 => {
            let limits = [3650, 3050, 2900, 3341, 2731, 1020, 54_000, 46_000, 44_500, 3341, 2631, negative(1000)];
            table(&[0], &limits, &[])
        }
        0x92 => table(&[pack.address], &[53_250, 45_000, 250, negative(250)], &[0xC0]),
        code::BANK_LIMITS => table(&[], &[53_250, 45_000, 1000, 1000], &[0xC0]),
        0x96 => table(&[pack.address], &[], &[1, 4, 0, 2, 1]),
        0xD1 => table(&[1], &[3600, pack.cell_limit_mv, 3380], &[10]),
        0xD3 => table(&[1], &[2800, 2500, 2900], &[10]),
        0xD5 => table(&[1], &[57_600, 59_200, 54_000], &[10]),
        0xD7 => table(&[1], &[44_800, 40_000, 46_400], &[10]),
        0xD9 => table(&[1], &[104, 110], &[10]),
        0xDB => table(&[1], &[negative(105), negative(110)], &[10]),
        0xE3 => table(&[], &[150], &[4, 0, 150, 4]),
        0xE5 => table(&[12], &[], &[]),
        0xDD => table(&[1], &[3240, 3280, 3230, 3290, 3330, 3280], &[]),
        0xDF => table(&[1], &[2730, 2680, 2730, 2580, 2530, 2580], &[]),
        0xE1 => table(&[1], &[3630, 3830, 3580], &[]),
        0xE7 => table(&[1], &[2530, 2480, 2530, 3380, 3430, 3380], &[]),
        0xB6 => table(&[], &[3400, 30], &[]),
        0xA0 => table(&[], &[3100, 5], &[]),
        0xAF => table(&[], &[56_000, 2000], &[5]),
        0xED => table(&[], &[100], &[]),
        0xEB => table(&[19, 20, 0], &[], &[]),
        _ => return None,
    })
}
