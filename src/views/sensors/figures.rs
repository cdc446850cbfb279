//! A block's values in words, for its row and for the readout under the bars.

use cellwire_model::{BlockVoltage, Measure, Resistance, Sensor};
use cellwire_report::BlockRow;
use cellwire_terms::Term;
use cellwire_words::figure::{celsius, fixed, milliohms};
use cellwire_words::findings::TEST_UNANSWERED;
use cellwire_words::{frames, say};

use crate::views::device::aged;
use crate::widgets::{Shown, Tone};
use crate::words;

pub fn block_volts(voltage: BlockVoltage) -> String {
    fixed(voltage.uv, 6, voltage.decimals(), "V")
}

pub fn voltage(row: &BlockRow) -> Shown {
    Shown::or_unread(row.voltage.map(block_volts)).at_level(row.voltage_level)
}

pub fn temperature(row: &BlockRow, sensor: &Sensor) -> Shown {
    let assumed = row.deci_c.filter(|deci_c| *deci_c < 0).map(|_| frames::ASSUMED_SIGN);
    let shown = Shown::or_unread(row.deci_c.map(celsius)).noted(assumed).at_level(row.temperature_level);
    // On a long string a temperature has its turn only every few minutes.
    if row.has_fresh_temperature {
        shown
    } else {
        aged(shown, &sensor.contact, sensor.temp_deci_c.and_then(|last| last.at))
    }
}

pub fn resistance(row: &BlockRow, sensor: &Sensor) -> Shown {
    let shown = match row.resistance {
        Some(Resistance::Measured { uohm }) => Shown::new(milliohms(uohm)),
        Some(Resistance::Cached { uohm }) => Shown::new(milliohms(uohm)).noted(Some(words::CACHED)),
        Some(Resistance::OverRange) => Shown::new(Term::OverRange).toned(Tone::Act),
        Some(Resistance::UnknownFlag(flag)) => Shown::new(say!(frames::UNKNOWN_FLAG, flag)).toned(Tone::Watch),
        None if row.has_missed_test => Shown::new(TEST_UNANSWERED).toned(Tone::Watch),
        None => Shown::new(words::NOT_MEASURED).toned(Tone::Muted),
    };
    shown
        .noted(sensor.resistance_may_be_error_mark().then_some(frames::MAYBE_ERROR_MARK))
        .noted((row.has_missed_test && row.resistance.is_some()).then_some(TEST_UNANSWERED))
        .at_level(row.resistance_level)
}

/// A dash where there is nothing to compare.
pub fn difference(value: Option<i32>, unit: Measure) -> Shown {
    value.map_or(Shown::new("–").toned(Tone::Muted), |value| Shown::new(unit.signed(value)))
}
