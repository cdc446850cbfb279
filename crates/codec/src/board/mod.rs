mod framing;
pub(crate) use framing::probe;
