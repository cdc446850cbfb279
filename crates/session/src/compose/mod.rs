//! Builds a request from a filled-in form. It needs no port; [`Line::send_read`](crate::Line::send_read)
//! sends the result, or else [`Write::Composed`](crate::Write::Composed).
//!
//! ```
//! use cellwire_session::compose::{Form, Group, Notation};
//!
//! let forms = Form::all(Group::Sensors);
//! let voltage = forms.iter().find(|form| form.code == 0x60).ok_or("no such form")?;
//! let bytes = voltage.compose(&["4"])?;
//! assert_eq!(Notation::Hex.write(&bytes), "EB 90 04 60 00 00 00 00 64 16");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod draft;
mod form;
mod forms;
mod input;
mod notation;
mod stack;

pub use draft::Draft;
pub use form::{Form, Group};
pub use input::{ComposeError, Input, Kind, number};
pub use notation::Notation;
