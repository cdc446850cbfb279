//! What a response calls for.

use crate::request::Request;

#[derive(Clone, Debug)]
pub(super) enum FollowUp {
    Nothing,
    /// These, ahead of the rest of the round.
    Ask(Vec<Request>),
    /// What is left of the round no longer fits: these, and then a new one.
    NewRound(Vec<Request>),
    /// The cable is in another pack now: nothing that is known holds.
    StartOver,
}
