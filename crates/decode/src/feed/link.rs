//! A pack's link in the codec's own terms, for those who talk to the pack.

use cellwire_codec::ydt1363::{Control, Dialect};
use cellwire_codec::{Protocol, Term};
use cellwire_model::Pack;

pub trait Speaks {
    /// `None` for YD/T 1363. With any other protocol the pack is read only.
    fn protocol(&self) -> Option<Protocol>;

    /// It means nothing for a pack that has a [`protocol`](Self::protocol).
    fn dialect(&self) -> Dialect;

    /// Whether it has sent a record of cells by YD/T 1363, which proves its dialect.
    fn has_sent_a_record(&self) -> bool;

    /// Whether the bit that `control` acts on is set; `None` where the pack has not told.
    fn control_bit(&self, control: Control) -> Option<bool>;
}

impl Speaks for Pack {
    fn protocol(&self) -> Option<Protocol> {
        Protocol::from_id(self.link.protocol)
    }

    fn dialect(&self) -> Dialect {
        Dialect::from_id(self.link.protocol).unwrap_or(Dialect::Pace)
    }

    fn has_sent_a_record(&self) -> bool {
        self.protocol().is_none() && self.values().is_some_and(|values| !values.cells_mv.is_empty())
    }

    fn control_bit(&self, control: Control) -> Option<bool> {
        let dialect = self.dialect();
        // The MOSFETs are told whenever the status bytes are.
        let place = (dialect.status_index(Term::ControlState)?, control.effect().0);
        self.status()?.charge_mosfet?;
        Some(self.conditions().any(|condition| dialect.status_bit(|it| it == condition) == Some(place)))
    }
}
