//! Sites, and the equipment that they are known by.
