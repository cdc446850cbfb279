//! What the page can link to. A test finds each of these in the guide.

use cellwire_analysis::{Cause, Finding, Kind};
use cellwire_session::Maker;

/// A part's id follows this, after a slash.
pub const HASH: &str = "#/help";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Visit,
    Commissioning,
    Cables,
    NoAnswer,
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
    Cable(Maker),
    Finding(Kind),
    Cause(Cause),
}

/// Those without data, each with its id.
const FIXED: [(Topic, &str); 15] = [
    (Topic::Visit, "visit"),
    (Topic::Commissioning, "commissioning"),
    (Topic::Cables, "cables"),
    (Topic::NoAnswer, "no-answer"),
    (Topic::Packs, "packs"),
    (Topic::Sensors, "sensors"),
    (Topic::Board, "board"),
    (Topic::Trends, "trends"),
    (Topic::Discharge, "discharge"),
    (Topic::Traffic, "traffic"),
    (Topic::Decode, "decode"),
    (Topic::Site, "site"),
    (Topic::Report, "report"),
    (Topic::Visits, "visits"),
    (Topic::Settings, "settings"),
];

impl Topic {
    pub fn all() -> impl Iterator<Item = Self> {
        let fixed = FIXED.into_iter().map(|(topic, _)| topic).chain(Maker::all().map(Self::Cable));
        fixed.chain(Kind::ALL.iter().copied().map(Self::Finding)).chain(Cause::ALL.map(Self::Cause))
    }

    /// A known cause says more than the kind.
    pub fn of_finding(finding: &Finding) -> Self {
        finding.cause.filter(|cause| *cause != Cause::Undecided).map_or(Self::Finding(finding.kind), Self::Cause)
    }

    pub fn id(self) -> String {
        match self {
            Self::Cable(maker) => format!("cable-{}", cable(maker)),
            Self::Finding(kind) => format!("finding-{}", kind.id()),
            Self::Cause(cause) => format!("cause-{}", cause.id()),
            _ => FIXED.iter().filter(|(topic, _)| *topic == self).map(|(_, id)| *id).collect(),
        }
    }

    pub fn hash(self) -> String {
        format!("{HASH}/{}", self.id())
    }
}

/// One cable may serve several protocols.
fn cable(maker: Maker) -> &'static str {
    match maker.id() {
        "pace" | "pace-pylon" | "pace-modbus" | "pace-modbus-counted" => "pace",
        "pylontech" => "pylontech",
        "pylon-console" | "pylon-console-hv" => "console",
        "seplos" => "seplos",
        "seplos-v3" => "seplos-v3",
        "eg4" => "eg4",
        "jk-modbus" | "growatt-jk" => "jk",
        "jk-4e57" => "jk-old",
        "daren" => "daren",
        "tian" | "tian-7c" => "tian",
        "huawei-esm" => "huawei",
        "jbd" => "jbd",
        "daly" | "daly-80" | "daly-d2" | "daly-81" => "daly",
        "eb90" => "sensors",
        "board" => "board",
        _ => "other",
    }
}
