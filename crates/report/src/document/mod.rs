//! The report, as HTML for the page, for print and for a file. `style/report.css` has its classes.

mod appendix;
mod blocks;
mod board;
mod claim;
mod discharge;
mod first_page;
mod packs;
mod paperwork;
mod sheet;
mod verdict;

use cellwire_analysis::{Analysis, Inspection};
use cellwire_model::{DeviceId, Millis};
use cellwire_words::findings::WITH_LABEL;
use cellwire_words::outlook::*;
use cellwire_words::report::*;
use cellwire_words::{Lang, Phrase, Text, frames, say};

use self::sheet::{Sheet, listed};
use crate::html::{Html, phrases};

/// A shorter chart is a flat line.
const SHORTEST_CHART_MS: Millis = 50_000;

/// Where a report's bytes came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Source {
    #[default]
    Live,
    /// Simulated devices, live or recorded.
    Demo,
    Capture,
    Recording,
}

impl Source {
    pub const fn text(self) -> Text {
        match self {
            Self::Live => SOURCE_LIVE,
            Self::Demo => SOURCE_DEMO,
            Self::Capture => SOURCE_CAPTURE,
            Self::Recording => SOURCE_RECORDING,
        }
    }
}

/// One write that was made to a device.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WriteRow {
    time: Millis,
    action: Phrase,
    bytes: Vec<u8>,
    outcome: Phrase,
}

impl WriteRow {
    /// `action` names the device too.
    pub fn new(time: Millis, action: Phrase, bytes: Vec<u8>, outcome: Phrase) -> Self {
        Self { time, action, bytes, outcome }
    }
}

/// An analysis with its paperwork. What is left empty is left out.
#[derive(Clone, Debug)]
pub struct Report<'a> {
    analysis: &'a Analysis,
    pub source: Source,
    pub site: String,
    pub technician: String,
    pub notes: String,
    pub company: String,
    pub job: String,
    /// The visual checks that were made, each with whether it passed.
    pub checks: Vec<(Inspection, bool)>,
    pub has_annex: bool,
    pub writes: Vec<WriteRow>,
    /// The sensors that were given their addresses in this visit.
    pub commissioned: Vec<DeviceId>,
    /// The app's.
    pub version: &'a str,
    /// Since 1970, in UTC.
    pub made_at: Option<Millis>,
}

impl<'a> Report<'a> {
    pub fn new(analysis: &'a Analysis) -> Self {
        let (source, site, technician, notes, company, job, checks, writes, commissioned) = Default::default();
        Self {
            analysis,
            source,
            site,
            technician,
            notes,
            company,
            job,
            checks,
            has_annex: true,
            writes,
            commissioned,
            version: env!("CARGO_PKG_VERSION"),
            made_at: None,
        }
    }

    /// One `<article class="report">`, with all text escaped. Its headings begin at `h2`.
    pub fn body(&self, lang: Lang) -> String {
        let mut sheet = Sheet::new(self.analysis.assessment(), lang);
        // A table's head is the one thing that every browser repeats on each printed page.
        sheet.raw(r#"<article class="report"><table class="pages" role="presentation"><thead><tr><td>"#);
        if self.source == Source::Demo {
            sheet.element(r#"p class="demo""#, &DEMO_BANNER.into());
        }
        sheet.element(r#"p class="running""#, &self.title()).raw("</td></tr></thead><tbody><tr><td>");
        self.first_page(&mut sheet);
        sheet.raw("<div>");
        if self.has_annex {
            self.details(&mut sheet);
        }
        sheet.raw("</div></td></tr></tbody></table></article>");
        sheet.finish()
    }

    /// What the owner reads.
    fn first_page(&self, sheet: &mut Sheet<'_>) {
        self.head(sheet, TITLE.into());
        // In a box of its own, so that a live report keeps what follows when a finding comes or goes.
        sheet.raw("<div>");
        sheet.outcome();
        let said = |&(check, has_passed): &(Inspection, bool)| {
            say!(frames::LABELLED, check.name(), if has_passed { PASSED } else { FAILED })
        };
        let checks = if self.checks.is_empty() { NOT_LOOKED_AT.into() } else { listed(self.checks.iter().map(said)) };
        sheet.paragraph(VISUAL_CHECKS.into(), checks);
        sheet.raw("</div>");
        for line in self.analysis.site().lines.keys() {
            sheet.map(*line);
            sheet.string_bars(*line, false);
        }
        sheet.signatures(self.technician.trim());
    }

    fn details(&self, sheet: &mut Sheet<'_>) {
        let trends = self.analysis.trends();
        sheet.element(r#"h2 class="page-break""#, &ANNEX.into());
        sheet.findings();
        sheet.backup_arithmetic();
        sheet.nameplates();
        sheet.packs();
        self.analysis.site().packs.keys().for_each(|id| sheet.pack(*id));
        self.analysis.site().lines.keys().for_each(|line| sheet.string_bars(*line, true));
        sheet.blocks();
        sheet.commissioned(&self.commissioned);
        sheet.monitors();
        sheet.boards();
        sheet.formers();
        sheet.comparison();
        sheet.discharges(self.analysis.discharges());
        if trends.span().is_some_and(|span| span.end.saturating_sub(span.start) >= SHORTEST_CHART_MS) {
            for (place, pick) in trends.default_picks(sheet.state).into_iter().enumerate() {
                sheet.chart(trends, pick, place == 0, &self.writes);
            }
        }
        sheet.writes(&self.writes);
        sheet.lines();
        sheet.limits();
    }

    /// One HTML file that runs no script and loads nothing. `css` holds the tokens and the rules for `.report`
    /// and `.chart`.
    pub fn document(&self, lang: Lang, css: &str) -> String {
        self.file(&self.body(lang), lang, css)
    }

    fn file(&self, body: &str, lang: Lang, css: &str) -> String {
        let mut html = Html::new(lang);
        html.raw(r#"<!doctype html><html lang=""#).raw(lang.tag()).raw(concat!(
            r#"" data-theme="light"><head><meta charset="utf-8">"#,
            r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#,
            r#"<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">"#,
        ));
        html.element("title", &self.title()).raw("<style>");
        html.out + &css.replace("</", "<\\/") + "</style></head><body><main>" + body + "</main></body></html>\n"
    }

    fn title(&self) -> Phrase {
        let state = self.analysis.assessment();
        let site: String = self.site.trim().chars().take(80).collect();
        let parts =
            [Some(site).filter(|site| !site.is_empty()), state.site().time.and_then(|it| state.rules().zone.date(it))];
        Phrase::join([TITLE.into()].into_iter().chain(parts.into_iter().flatten().map(Phrase::from)), " · ")
    }

    fn head(&self, sheet: &mut Sheet<'_>, title: Phrase) {
        let (zone, span) = (sheet.zone(), self.analysis.trends().span());
        let period = match span {
            Some(span) if zone.date(span.start) == zone.date(span.end - 1) => {
                say!(FROM_TO, zone.date_time(span.start), zone.time_within(Some(&span), span.end - 1))
            }
            Some(span) => say!(FROM_TO, zone.date_time(span.start), zone.date_time(span.end - 1)),
            None if self.source == Source::Capture && sheet.state.site().time.is_none() => NO_TIMES.into(),
            None => Phrase::default(),
        };
        // A capture's zone need not be the reader's, so this time names it.
        let made = self.made_at.map(|time| say!(WITH_LABEL, zone.date_time(time), zone.name()));
        let customer = sheet.state.rules().description.customer.clone();
        sheet.element("h2", &title);
        #[rustfmt::skip]
        sheet.facts(&phrases![
            SITE, self.site.trim(),
            CUSTOMER, customer.trim(),
            TECHNICIAN, self.technician.trim(),
            COMPANY, self.company.trim(),
            JOB_NUMBER, self.job.trim(),
            PERIOD, period,
            SOURCE, self.source.text(),
            MADE, made.unwrap_or_default(),
            MADE_WITH, format!("Cellwire {}", self.version),
        ]);
        if !self.notes.trim().is_empty() {
            sheet.element("h4", &NOTES.into()).element(r#"p class="notes""#, &self.notes.trim().into());
        }
    }
}
