//! A recording with any damage, and the same with its CRCs made right again, so that the records are reached.
#![no_main]

const CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
const SIGNATURE_LEN: usize = 12;
const HEAD_LEN: usize = 36;

fn mend_checksums(mut blocks: &mut [u8]) {
    while let Some((head, rest)) = blocks.split_first_chunk_mut::<HEAD_LEN>() {
        let len = (u32::from_le_bytes([head[24], head[25], head[26], head[27]]) as usize).min(rest.len());
        head[24..28].copy_from_slice(&(len as u32).to_le_bytes());
        head[28..32].copy_from_slice(&CRC.checksum(&rest[..len]).to_le_bytes());
        let own = CRC.checksum(&head[..32]);
        head[32..].copy_from_slice(&own.to_le_bytes());
        blocks = &mut rest[len..];
    }
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let mut file = file.to_vec();
    cellwire_fuzz::open_file(&file);
    mend_checksums(file.get_mut(SIGNATURE_LEN..).unwrap_or_default());
    cellwire_fuzz::open_file(&file);
});
