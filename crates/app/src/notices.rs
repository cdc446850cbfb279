//! Messages that stay at the top of the page until they are dismissed or outdated.

use cellwire_words::Phrase;

/// A new notice replaces the last one on its topic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Topic {
    Port,
    Storage,
    Settings,
    File,
    Control,
    Task,
    Site,
}

#[derive(Debug, Default)]
pub(crate) struct Notices(Vec<(Topic, Phrase)>);

impl Notices {
    pub fn show(&mut self, topic: Topic, text: impl Into<Phrase>) {
        self.dismiss(topic);
        self.0.push((topic, text.into()));
    }

    pub fn dismiss(&mut self, topic: Topic) {
        self.0.retain(|(other, _)| *other != topic);
    }

    pub fn dismiss_all(&mut self, topics: &[Topic]) {
        self.0.retain(|(topic, _)| !topics.contains(topic));
    }

    pub fn all(&self) -> &[(Topic, Phrase)] {
        &self.0
    }
}
