//! Unpacks LZMA for `web/unpack.js`. That is a quarter smaller than gzip, which is all that a browser unpacks by itself.
//! Each build checks that it gives back the wasm.
#![allow(unsafe_code, reason = "JavaScript passes places in the wasm's memory")]

use lzma_rust2::{LzmaReader, Read};

/// A browser optimises a function only between two calls of it.
const BYTES_A_CALL: usize = 1 << 14;

/// Room for so many bytes, for as long as the instance lives.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(len: usize) -> *mut u8 {
    vec![0; len].leak().as_mut_ptr()
}

/// Fills `out` from a `.lzma` file, and tells whether that held enough.
///
/// # Safety
/// Each pointer must come from its own call of [`reserve`], with at least that length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn unpack(packed: *const u8, packed_len: usize, out: *mut u8, out_len: usize) -> bool {
    let (packed, out) =
        unsafe { (std::slice::from_raw_parts(packed, packed_len), std::slice::from_raw_parts_mut(out, out_len)) };
    LzmaReader::new_mem_limit(packed, u32::MAX, None)
        .is_ok_and(|mut reader| out.chunks_mut(BYTES_A_CALL).all(|piece| reader.read_exact(piece).is_ok()))
}
