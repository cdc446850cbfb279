//! A form that is being filled in.

use cellwire_codec::Term;
use cellwire_codec::ydt1363::DateTime;
use cellwire_model::Millis;

use super::{ComposeError, Form, Input, Kind};

/// It keeps the address from one command to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Draft {
    form: Form,
    texts: Vec<String>,
    /// As last typed.
    address: Option<String>,
}

impl Draft {
    /// `local_time` is what the laptop's clock shows, counted from 1970.
    pub fn new(form: Form, local_time: Millis) -> Self {
        let start = |input: &Input| match input.kind {
            Kind::DateTime => DateTime::from_seconds(local_time / 1000).to_string(),
            _ => input.default_text(),
        };
        Self { texts: form.inputs.iter().map(start).collect(), form, address: None }
    }

    /// Changes to another command.
    pub fn choose(&mut self, form: Form, local_time: Millis) {
        let address = self.address.take();
        *self = Self::new(form, local_time);
        address.into_iter().for_each(|address| self.set(Term::Address, &address));
    }

    pub fn form(&self) -> &Form {
        &self.form
    }

    fn place(&self, label: Term) -> Option<usize> {
        self.form.inputs.iter().position(|input| input.label == label)
    }

    /// What stands in the field with this label.
    pub fn text(&self, label: Term) -> &str {
        self.place(label).and_then(|place| self.texts.get(place)).map_or("", String::as_str)
    }

    /// The pack's number follows the address, unless the user has made them differ.
    pub fn set(&mut self, label: Term, text: &str) {
        if label == Term::Address {
            if self.text(Term::Pack) == self.text(Term::Address) {
                self.set(Term::Pack, text);
            }
            self.address = Some(text.into());
        }
        if let Some(own) = self.place(label).and_then(|place| self.texts.get_mut(place)) {
            text.clone_into(own);
        }
    }

    pub fn compose(&self) -> Result<Vec<u8>, ComposeError> {
        self.form.compose(&self.texts)
    }
}
