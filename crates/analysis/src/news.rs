//! What a reading has brought. Its values are taken from the site, which has completed them.

use cellwire_model::{BlockReading, BoardReading, DeviceId, Event, Moment, MonitorReading, PackValues, Values};

pub(crate) struct News {
    pub at: Moment,
    pub address: DeviceId,
    pub content: Content,
}

pub(crate) enum Content {
    Pack(PackNews),
    /// A record of a pack's own history.
    Stored(Box<PackValues>),
    Block(BlockReading),
    Monitor(MonitorReading),
    Board(Box<BoardReading>),
}

#[derive(Clone, Copy, Default)]
pub(crate) struct PackNews {
    pub has_values: bool,
    pub has_status: bool,
    pub has_clock: bool,
    /// Counters or events.
    pub has_record: bool,
}

impl News {
    pub fn of(event: &Event) -> Option<Self> {
        let Event::Reading(reading) = event else { return None };
        let content = match &reading.values {
            Values::Pack(pack) if pack.record.is_some() => Content::Stored(Box::new(pack.record.clone()?.values)),
            Values::Pack(pack) => Content::Pack(PackNews {
                has_values: pack.values.is_poll(),
                has_status: pack.status.is_some(),
                has_clock: pack.clock.is_some(),
                has_record: !pack.counters.is_empty() || !pack.events.is_empty(),
            }),
            Values::Block(block) => Content::Block(Some(*block).filter(BlockReading::is_plausible)?),
            Values::Monitor(monitor) => Content::Monitor(*monitor),
            Values::Board(board) => Content::Board(board.clone()),
        };
        Some(Self { at: reading.at, address: reading.address, content })
    }
}
