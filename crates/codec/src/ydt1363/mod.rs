mod framing;
pub(crate) use framing::{LONGEST_FRAME, probe};
