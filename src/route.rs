//! The views, by the hashes that scripts know them by.

use cellwire_codec::Family;
use cellwire_help::Topic;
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
    Help,
}

const ROUTES: [(Route, &str, Text); 12] = [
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
    (Route::Help, cellwire_help::HASH, words::HELP),
];

impl Route {
    pub fn all() -> impl Iterator<Item = Self> {
        ROUTES.into_iter().map(|(route, ..)| route)
    }

    pub fn of_hash(hash: &str) -> Self {
        // A part of the help follows its hash.
        let is_under =
            |route: &Self| hash.strip_prefix(route.hash()).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'));
        Self::all().find(is_under).unwrap_or_default()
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

    /// Its part of the help.
    pub fn topic(self) -> Topic {
        match self {
            Self::Packs => Topic::Packs,
            Self::Sensors => Topic::Sensors,
            Self::Board => Topic::Board,
            Self::Trends => Topic::Trends,
            Self::Discharge => Topic::Discharge,
            Self::Traffic => Topic::Traffic,
            Self::Decode => Topic::Decode,
            Self::Site => Topic::Site,
            Self::Report => Topic::Report,
            Self::Visits => Topic::Visits,
            Self::Settings => Topic::Settings,
            Self::Help => Topic::Visit,
        }
    }

    pub fn title(self) -> Text {
        ROUTES[self as usize].2
    }
}
