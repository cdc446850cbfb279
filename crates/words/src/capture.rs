//! Reading captures and recordings, and exporting them.

catalogue! {}
