//! What a visit concluded, in words. It goes with the record, so that a laptop without the recording can show it.

use cellwire_analysis::{Assessment, Backup, Finding, Level};
use cellwire_model::FormatVersion;
use cellwire_words::{Lang, Phrase, frames, say};
use serde::{Deserialize, Serialize};

/// In English and in Chinese.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bilingual([String; 2]);

impl Bilingual {
    pub(super) fn of(phrase: &Phrase) -> Self {
        Self([Lang::English, Lang::Chinese].map(|lang| phrase.render(lang)))
    }

    pub fn get(&self, lang: Lang) -> &str {
        &self.0[usize::from(lang == Lang::Chinese)]
    }
}

/// Its JSON is a stored format.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Summary {
    version: FormatVersion<1>,
    /// The worst first.
    pub findings: Vec<NotedFinding>,
    /// One for each battery that has a load.
    pub backups: Vec<Gauged>,
    /// That of the worst unit.
    pub health: Option<Gauged>,
    pub order: Vec<Ordered>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct NotedFinding {
    pub level: Level,
    pub is_active: bool,
    pub headline: Bilingual,
    pub evidence: Bilingual,
    pub advice: Bilingual,
}

/// A statement, and a figure to sort it by.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Gauged {
    /// Of the backup time that is needed, or of the rated capacity.
    pub permille: Option<i32>,
    pub level: Option<Level>,
    pub text: Bilingual,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ordered {
    pub model: Bilingual,
    pub pieces: usize,
    pub text: Bilingual,
}

impl Summary {
    pub(super) fn of(state: &Assessment) -> Self {
        let finding = |found: &Finding| {
            let [headline, evidence, advice] = [&found.headline, &found.evidence, &found.advice].map(Bilingual::of);
            NotedFinding { level: found.level, is_active: found.is_active, headline, evidence, advice }
        };
        let backup = |backup: &Backup| {
            let named = || say!(frames::LABELLED, state.battery_name(backup.line), backup.headline());
            let text = if state.backups().len() > 1 { named() } else { backup.headline() };
            Gauged { permille: backup.permille_of_need(), level: backup.level(), text: Bilingual::of(&text) }
        };
        let health = state.worst_health();
        let order = state.order().into_iter();
        Self {
            version: FormatVersion,
            findings: state.findings().iter().map(finding).collect(),
            backups: state.backups().iter().map(backup).collect(),
            health: health.map(|it| Gauged { permille: Some(it.permille), level: None, text: Bilingual::of(&it.text) }),
            order: order
                .map(|it| Ordered { model: Bilingual::of(&it.model), pieces: it.pieces, text: Bilingual::of(&it.text) })
                .collect(),
        }
    }
}
