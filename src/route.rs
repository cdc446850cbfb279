//! The views, by the hashes that scripts know them by.

use cellwire_codec::Family;
use cellwire_model::{Device, LineKind};
use cellwire_words::Text;

use crate::words;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Route {
    #[default]
    Packs,
    Sensors,
    Board,
    Trends,
    Discharge,
    Traffic,
    Decode,
    Site,
    Report,
    Visits,
    Settings,
}

const ROUTES: [(Route, &str, Text); 11] = [
    (Route::Packs, "#/packs", words::PACKS),
    (Route::Sensors, "#/sensors", words::SENSORS),
    (Route::Board, "#/board", words::BOARD),
    (Route::Trends, "#/trends", words::TRENDS),
    (Route::Discharge, "#/discharge", words::DISCHARGE),
    (Route::Traffic, "#/traffic", words::TRAFFIC),
    (Route::Decode, "#/decode", words::DECODE),
    (Route::Site, "#/site", words::SITE),
    (Route::Report, "#/report", words::REPORT),
    (Route::Visits, "#/visits", words::VISITS),
    (Route::Settings, "#/settings", words::SETTINGS),
];

impl Route {
    pub fn all() -> impl Iterator<Item = Self> {
        ROUTES.into_iter().map(|(route, ..)| route)
    }

    pub fn of_hash(hash: &str) -> Self {
        Self::all().find(|route| route.hash() == hash.trim_end_matches('/')).unwrap_or_default()
    }

    pub fn of_family(family: Family) -> Self {
        match family {
            Family::Eb90 => Self::Sensors,
            Family::Board => Self::Board,
            _ => Self::Packs,
        }
    }

    pub fn of_kind(kind: LineKind) -> Self {
        match kind {
            LineKind::Bank => Self::Packs,
            LineKind::String => Self::Sensors,
            LineKind::Board => Self::Board,
        }
    }

    pub fn of_device(device: Device) -> Self {
        Self::of_kind(LineKind::of(device))
    }

    pub fn hash(self) -> &'static str {
        ROUTES[self as usize].1
    }

    pub fn title(self) -> Text {
        ROUTES[self as usize].2
    }
}
