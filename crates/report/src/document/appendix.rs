//! What follows the devices: the baseline, charts, writes, lines and limits.

use crate::chart::svg;
use cellwire_analysis::{ChartEvent, ChartEventKind, Kind, Level, LimitGroup, Matched, Pick, Trends};
use cellwire_words::figure::hex;
use cellwire_words::findings::*;
use cellwire_words::report::*;
use cellwire_words::{Phrase, frames, say};

use super::WriteRow;
use super::sheet::{Sheet, listed, or_dash, when};
use crate::FormerRow;
use crate::html::phrases;

/// In px: what the margins leave of A4, which is narrower than Letter.
const CHART_WIDTH: u32 = 680;
const CHART_COLUMNS: usize = 300;

impl Sheet<'_> {
    pub(super) fn comparison(&mut self) {
        const KINDS: &[Kind] = &[Kind::CapacityLoss, Kind::Resistance, Kind::ResistanceOverRange];
        let (state, zone) = (self.state, self.zone());
        let Some(baseline) = &state.rules().baseline else { return };

        self.heading(AGAINST_THE_BASELINE);
        let visit =
            listed(phrases![baseline.name.as_str(), baseline.time().map(|it| zone.date_time(it)).unwrap_or_default()]);
        self.element("p", &say!(frames::LABELLED, BASELINE, visit));
        self.start_table("numeric", &phrases![DEVICE, QUANTITY, BASELINE, NOW, CHANGE, MATCHED]);
        for row in state.comparison() {
            // Today's label at that address is another device's.
            let name = if row.matched == Matched::Gone { row.device.device.into() } else { state.name(row.device) };
            let [before, now, change] = row.cells();
            let level = state.level_of_kind(row.device, KINDS).filter(|_| row.matched != Matched::Gone);
            self.row(
                level.map_or("", Level::id),
                &phrases![name, row.quantity(), before, now, change, row.matched.text()],
            );
        }
        self.end_table();
    }

    pub(super) fn chart(&mut self, trends: &Trends, pick: Pick, is_first: bool, writes: &[WriteRow]) {
        let (state, Some(span)) = (self.state, trends.span()) else { return };
        let mut marks = state.alarm_events();
        marks.extend(
            writes.iter().map(|write| ChartEvent::new(write.time, ChartEventKind::Write, write.action.clone())),
        );
        let chart = trends.chart(pick.topic, span, CHART_COLUMNS).named(state).singling_out(pick.line);
        let svg = svg(&chart, CHART_WIDTH, &marks, self.zone(), self.lang);
        self.raw("<section>");
        if is_first {
            self.heading(CHARTS);
        }
        self.raw("<figure>").element("figcaption", &pick.topic.title(state)).out.push_str(&svg);
        self.raw("</figure></section>");
    }

    pub(super) fn formers(&mut self) {
        let (state, findings) = (self.state, self.state.findings());
        if !state.site().formers().is_empty() {
            self.heading(REPLACED_UNITS);
            self.start_table("plates", &FormerRow::HEADS.map(Phrase::from));
            state
                .site()
                .formers()
                .iter()
                .for_each(|former| self.row("", &FormerRow::of(state, former, &findings).cells));
            self.end_table();
        }
    }

    pub(super) fn writes(&mut self, writes: &[WriteRow]) {
        self.heading(WRITES);
        if writes.is_empty() {
            self.element("p", &NO_WRITES.into());
            return;
        }
        self.start_table("sent", &phrases![TIME, ACTION, BYTES_SENT, OUTCOME]);
        for WriteRow { time, action, bytes, outcome } in writes {
            let cells = [self.time(Some(*time)), action.clone(), hex(bytes, " ").into(), outcome.clone()];
            self.row("", &cells);
        }
        self.end_table();
    }

    pub(super) fn lines(&mut self) {
        let lines = &self.state.site().lines;
        if lines.is_empty() {
            return;
        }
        self.raw("<section>");
        self.heading(LINES);
        self.start_table("numeric counts", &phrases![THE_LINE, FRAMES, DAMAGED_COUNT, UNANSWERED_REQUESTS, MEAN_REPLY]);
        for (line, stats) in lines {
            let name = say!(LINE_NUMBER, u16::from(*line) + 1);
            let reply = or_dash(stats.mean_reply_ms().map(|ms| format!("{ms} ms")));
            self.row("", &phrases![name, stats.frames, stats.damaged, stats.unanswered, reply]);
        }
        self.end_table();
        self.raw("</section>");
    }

    pub(super) fn limits(&mut self) {
        let (state, site) = (self.state, self.state.site());
        let is_used = |group: &&LimitGroup| match **group {
            LimitGroup::Cells(chemistry) => site.packs.keys().any(|id| state.chemistry(*id) == chemistry),
            LimitGroup::Packs => !site.packs.is_empty() || !site.boards.is_empty(),
            LimitGroup::Blocks => !site.sensors.is_empty(),
            LimitGroup::Line | LimitGroup::Visits => true,
        };
        self.heading(LIMITS_USED);
        for &group in LimitGroup::ALL.iter().filter(is_used) {
            let mut facts = Vec::new();
            for limit in group.limits() {
                let [value, default] =
                    [state.limits().get(limit), limit.default_value()].map(|it| limit.unit().phrase(it));
                facts
                    .extend([limit.label(), if value == default { value } else { say!(CHANGED_FROM, value, default) }]);
            }
            if group == LimitGroup::Blocks {
                let sizes = site.lines.keys().filter(|line| state.site().sensors_on(**line).next().is_some());
                let sizes =
                    sizes.map(|line| or_dash(state.string(*line).block_size.map(|it| format!("{} V", it.volts()))));
                let sizes = listed(sizes.chain([when(state.limits().block_size.is_none(), DETECTED)]));
                facts.extend([Phrase::from(BLOCK_SIZE), sizes]);
            }
            self.raw(r#"<section class="used">"#).element("h4", &group.label()).facts(&facts);
            self.raw("</section>");
        }
        self.note(&NO_STANDARD.into());
    }
}
