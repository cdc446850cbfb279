//! What is stored must stay readable.

use cellwire_model::Device;
use cellwire_session::{Memory, Outcome, WriteRecord};

use crate::rig::english;

#[test]
fn memories_of_version_1_read_back_and_others_are_refused() {
    for text in ["1 9600 pace 1", "1 115200 pace-pylon 2", "1 9600 eb90 241", "1 115200 board 0"] {
        assert_eq!(text.parse::<Memory>().unwrap().to_string(), text);
    }
    for text in ["", "2 9600 pace 1", "1 0 pace 1", "1 9600 other 1", "1 9600 eb90 255", "1 9600 pace 1 x"] {
        assert!(text.parse::<Memory>().is_err(), "{text}");
    }
}

#[test]
fn write_records_of_version_1_read_back_and_others_are_refused() {
    let outcomes = "sent confirmed accepted broadcast refused:9 contradicted unknown unknown-as-asked \
                    unknown-unchanged not-sent";
    for (outcome, device) in outcomes.split(' ').zip(["board", "all", "pack:2", "sensor:4"].into_iter().cycle()) {
        let text = format!("1 7 0 1797843600000 {device} AA55020100FF {outcome}");
        assert_eq!(text.parse::<WriteRecord>().unwrap().to_string(), text);
    }
    let record: WriteRecord = "1 7 2 5 sensor:4 EB9004A003000000A716 confirmed".parse().unwrap();
    assert_eq!((record.id, record.line, record.time), (7, 2, 5));
    assert_eq!((record.device, record.outcome), (Some(Device::Sensor(4)), Outcome::Confirmed));
    assert_eq!(english(record.action(Default::default())), "Block 4: change the address to 3");
    for text in ["", "2 7 0 5 all AA sent", "1 7 0 5 all AAA sent", "1 7 0 5 all A电 sent", "1 7 0 5 all AA fine"] {
        assert!(text.parse::<WriteRecord>().is_err(), "{text}");
    }
}
