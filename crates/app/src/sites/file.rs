//! A site with its history as one file, for a colleague's laptop. It holds no recordings.

use cellwire_decode::Millis;
use cellwire_report::{SettingsError, read_json};
use cellwire_words::report::SETTINGS_NOT_UNICODE;
use cellwire_words::{Phrase, say};
use serde_json::Value;

use super::book::Sites;
use super::matching::Known;
use super::record::{SiteRecord, VERSION, VisitRecord};
use super::words;

const FORMAT: &str = "cellwire-site";

/// Why a file gave no site. Nothing was changed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SiteFileError {
    #[error("not JSON at line {line}")]
    NotJson { line: usize },
    #[error("not Unicode at line {line}")]
    NotUnicode { line: usize },
    #[error("not a site file")]
    NotASite,
    #[error("too large")]
    TooLarge,
    #[error("version {0} is newer than {VERSION}")]
    Newer(u64),
    #[error("the site has a value that it cannot take")]
    BadSite,
    /// Counted from 1.
    #[error("visit {0} has a value that it cannot take")]
    BadVisit(usize),
}

impl SiteFileError {
    pub fn phrase(&self) -> Phrase {
        match *self {
            Self::NotJson { line } => say!(words::NOT_JSON, line),
            Self::NotUnicode { line } => say!(SETTINGS_NOT_UNICODE, line),
            Self::NotASite => words::NOT_A_SITE.into(),
            Self::TooLarge => say!(words::TOO_LARGE, Sites::LARGEST_FILE >> 20),
            Self::Newer(version) => say!(words::NEWER, version, VERSION),
            Self::BadSite => words::BAD_SITE.into(),
            Self::BadVisit(number) => say!(words::BAD_VISIT, number),
        }
    }
}

/// What an import did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Imported {
    pub site: String,
    pub new_visits: usize,
    pub has_changed: bool,
}

/// Spreadsheets and scripts write 50 as 50.0.
fn make_whole(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(make_whole),
        Value::Object(entries) => entries.iter_mut().filter(|(key, _)| *key != "scale").for_each(|it| make_whole(it.1)),
        _ => {
            let whole = value.as_f64().filter(|number| value.is_f64() && number.fract() == 0.0 && number.abs() < 9e15);
            whole.into_iter().for_each(|number| *value = (number as i64).into());
        }
    }
}

fn parse(bytes: &[u8]) -> Result<(SiteRecord, Vec<VisitRecord>), SiteFileError> {
    if bytes.len() > Sites::LARGEST_FILE {
        return Err(SiteFileError::TooLarge);
    }
    let mut file = read_json(bytes).map_err(|error| match error {
        SettingsError::NotUnicode { line } => SiteFileError::NotUnicode { line },
        SettingsError::NotJson { line } => SiteFileError::NotJson { line },
        _ => SiteFileError::NotASite,
    })?;
    make_whole(&mut file);
    let listed = match (file["version"].as_u64(), file["visits"].as_array()) {
        _ if file["format"] != FORMAT => return Err(SiteFileError::NotASite),
        (Some(version), _) if version > VERSION.into() => return Err(SiteFileError::Newer(version)),
        (Some(1..), Some(visits)) => visits,
        _ => return Err(SiteFileError::BadSite),
    };
    let is_id = |id: &str| (1..=100).contains(&id.len());
    let site = serde_json::from_str(&file["site"].to_string()).ok().filter(|site: &SiteRecord| is_id(&site.id));
    let mut visits: Vec<VisitRecord> = Vec::new();
    for (index, visit) in listed.iter().enumerate() {
        let is_sound = |visit: &VisitRecord| {
            let has_equipment = visit.lines.iter().all(|line| line.bay > 0 && !line.identity.is_empty());
            is_id(&visit.id) && visit.started > 0 && has_equipment && visits.iter().all(|other| other.id != visit.id)
        };
        let visit = serde_json::from_str(&visit.to_string()).ok().filter(is_sound);
        let visit = VisitRecord { version: VERSION, ..visit.ok_or(SiteFileError::BadVisit(index + 1))? };
        visits.insert(visits.partition_point(|newer| newer.started > visit.started), visit);
    }
    Ok((site.ok_or(SiteFileError::BadSite)?, visits))
}

impl Sites {
    /// Some hundreds of visits to the largest site.
    pub const LARGEST_FILE: usize = 32 << 20;

    /// A line for the site, and one for each visit, the newest first.
    pub fn export(&self, site: &str) -> Option<String> {
        let site = self.site(site)?;
        let visits = self.visits_of(&site.id).filter_map(|visit| serde_json::to_string(visit).ok());
        let (site, visits) = (serde_json::to_string(site).ok()?, visits.collect::<Vec<_>>().join(",\n"));
        Some(format!(
            "{{\"format\":\"{FORMAT}\",\"version\":{VERSION},\n\"site\":{site},\n\"visits\":[\n{visits}\n]}}\n"
        ))
    }

    pub fn say_imported(&self, imported: &Imported) -> Phrase {
        let title = self.site(&imported.site).map(|site| self.title(site)).unwrap_or_default();
        if imported.has_changed {
            say!(words::IMPORTED, title, imported.new_visits)
        } else {
            say!(words::HAD_IT_ALL, title)
        }
    }

    /// Joins the file to the site that this laptop has for it, known by its id, its visits or its equipment. Where both
    /// have a name or a label, the one of the site that was edited last stands.
    pub fn import(&mut self, bytes: &[u8], now: Millis) -> Result<Imported, SiteFileError> {
        let (theirs, visits) = parse(bytes)?;
        let bays = Known::of(&mut visits.iter());
        let by_equipment = || {
            let equipment: Vec<_> = bays.iter().filter_map(|it| it.seen().next()).collect();
            <[String; 1]>::try_from(self.sites_with(&equipment)).ok().map(|[only]| only)
        };
        let by_visits = || visits.iter().find_map(|visit| self.visit(&visit.id)?.site.clone());
        let own = self.site(&theirs.id).map(|site| site.id.clone()).or_else(by_visits).or_else(by_equipment);
        let id = own.unwrap_or_else(|| self.add_site(&theirs.id, 0));
        let moves = self.bay_moves(&bays, &id);
        let mut imported = Imported { site: id.clone(), new_visits: 0, has_changed: false };
        for mut visit in visits {
            match self.visit(&visit.id) {
                None => imported.new_visits += 1,
                Some(own) if own.edited < visit.edited && own.site.as_ref() == Some(&id) => {}
                Some(_) => continue,
            }
            self.take_visit(&visit.id);
            (visit.site, visit.is_placed, imported.has_changed) = (Some(id.clone()), true, true);
            visit.move_bays(&moves);
            // Its own time of editing stays, so that neither copy is taken for the later one.
            let edited = visit.edited;
            self.put_changed(VisitRecord { edited: edited.saturating_sub(1), ..visit }, edited);
        }
        let Some(site) = self.site(&id).filter(|site| !site.imports.contains(&theirs.edited)) else {
            return Ok(imported);
        };
        let mut profile = theirs.profile.moved(&moves);
        profile.set_bays(&[]);
        let joined = if site.edited < theirs.edited {
            site.profile.clone().under(&profile)
        } else {
            profile.under(&site.profile)
        };
        let baseline = site.baseline.clone().or(theirs.baseline);
        if (&joined, &baseline) != (&site.profile, &site.baseline) || imported.has_changed {
            imported.has_changed = true;
            if let Some(site) = self.change_site(&id, theirs.edited) {
                (site.profile, site.baseline) = (joined, baseline);
                site.imports.push(theirs.edited);
            }
            self.refresh_under_way(now);
        }
        Ok(imported)
    }
}
