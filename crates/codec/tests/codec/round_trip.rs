//! What is emitted parses to the same message.

use cellwire_codec::ydt1363::{Reply, Request};
use cellwire_codec::{Frame, board, eb90};
use proptest::prelude::*;

use crate::strategies::{board_message, pack_reply, pack_request, sensor_reply, sensor_request};
use crate::support::{envelope, seeded};

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn sensors(request in sensor_request(), reply in sensor_reply()) {
        prop_assert_eq!(eb90::Message::parse_request(Frame::whole(&request.emit()?)?)?, request);
        prop_assert_eq!(eb90::Message::parse_reply(Frame::whole(&reply.emit()?)?)?, reply);
    }

    #[test]
    fn the_board(message in board_message()) {
        prop_assert_eq!(board::Message::parse(Frame::whole(&message.emit()?)?)?, message);
    }

    #[test]
    fn pack_requests(request in pack_request()) {
        prop_assert_eq!(Request::parse(&envelope(&request.emit()?)?, request.dialect), request);
    }

    #[test]
    fn pack_replies((dialect, code, reply) in pack_reply()) {
        prop_assert_eq!(Reply::parse(&envelope(&reply.emit(dialect, 2, code)?)?, dialect, code)?, reply);
    }
}
