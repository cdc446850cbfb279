//! The way back from the adapters.

use std::rc::Rc;

use cellwire_app::Event;

/// Hands an event to the core.
pub type EventSink = Rc<dyn Fn(Event)>;
