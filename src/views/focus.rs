//! What the user is looking into. It outlives a route, so that one view can lead to a place in another.

use std::ops::Range;

use cellwire_analysis::{Finding, Pick, Subject, Topic};
use cellwire_app::{Command, Proof, Scene, Slot};
use cellwire_model::{Device, DeviceId, Millis};
use cellwire_report::Order;
use cellwire_terms::Name;
use leptos::prelude::*;

use crate::browser::page;
use crate::route::Route;
use crate::state::{App, use_app};
use crate::widgets::Shown;

/// So much of a long visit is shown around a finding's time.
const AROUND_MS: Millis = 300_000;

#[derive(Clone, Copy)]
pub struct Focus {
    app: App,
    /// Of what is shown. The list is made once for all views.
    pub findings: Memo<Vec<Finding>>,
    pub cell: RwSignal<Option<(DeviceId, u16)>>,
    pub block: RwSignal<Option<DeviceId>>,
    pub order: RwSignal<Order>,
    /// The charts that the user has added, the last first, and those that they have removed.
    pub added: RwSignal<Vec<Pick>>,
    pub removed: RwSignal<Vec<Topic>>,
    /// `None` shows all, and follows a live line.
    pub zoom: RwSignal<Option<Range<Millis>>>,
    pub cursor: RwSignal<Option<Millis>>,
    /// The frame that a link has led to.
    pub proof: RwSignal<Option<Proof>>,
    /// It is kept, as measuring it while a view is being built would lay the page out twice.
    pub page_width: RwSignal<i32>,
}

pub fn use_focus() -> Focus {
    expect_context()
}

impl Focus {
    pub fn provide() {
        let app = use_app();
        let findings = Memo::new(move |_| app.scene(|scene| scene.assessment.findings()));
        let (cell, block, order, added, removed, zoom, cursor, proof, page_width) = Default::default();
        provide_context(Self { app, findings, cell, block, order, added, removed, zoom, cursor, proof, page_width });
        let measure = move || page_width.set(page::element("main").map_or(0, |main| main.client_width()));
        request_animation_frame(measure);
        window_event_listener(leptos::ev::resize, move |_| measure());
        let source = Memo::new(move |_| (app.shown(), app.edition(app.shown())));
        Effect::new(move || {
            let _cleared_by = source.get();
            cell.set(None);
            block.set(None);
            zoom.set(None);
            cursor.set(None);
            proof.set(None);
        });
    }

    pub fn open_cell(self, id: DeviceId, cell: Option<u16>) {
        self.app.chosen.set(Some(id));
        self.cell.set(cell.map(|cell| (id, cell)));
    }

    pub fn show_device(self, subject: Subject, cell: Option<u16>) {
        let (route, place) = match subject {
            Subject::Device(id) if Route::of_device(id.device) == Route::Packs => {
                self.open_cell(id, cell);
                (Route::Packs, "#pack-cells".into())
            }
            Subject::Device(id @ DeviceId { device: Device::Sensor(_), .. }) => {
                self.block.set(Some(id));
                (Route::Sensors, format!("#string-{}", id.line))
            }
            Subject::Device(id) => (
                Route::of_device(id.device),
                format!("[data-device='{}'][data-line='{}']", id.device, u16::from(id.line) + 1),
            ),
            _ => {
                let kind = self.app.scene(|scene| scene.site().kind_on(subject.line()));
                (kind.map_or(Route::Traffic, Route::of_kind), format!("#string-{}", subject.line()))
            }
        };
        self.app.go(route);
        page::reveal_soon(place);
    }

    pub fn add_chart(self, pick: Pick) {
        self.removed.update(|removed| removed.retain(|topic| *topic != pick.topic));
        self.added.update(|added| {
            added.retain(|other| other.topic != pick.topic);
            added.insert(0, pick);
        });
    }

    pub fn remove_chart(self, topic: Topic) {
        self.added.update(|added| added.retain(|other| other.topic != topic));
        self.removed.update(|removed| removed.push(topic));
    }

    /// Goes to a chart, with the cursor at `time`.
    pub fn show_chart(self, pick: Pick, time: Option<Millis>) {
        let span = self.app.scene(|scene| scene.analysis.trends().span());
        let around = time.zip(span).filter(|(_, span)| span.end.saturating_sub(span.start) > 4 * AROUND_MS);
        self.zoom.set(around.map(|(time, span)| {
            let start = time.saturating_sub(AROUND_MS).min(span.end - 2 * AROUND_MS).max(span.start);
            start..start + 2 * AROUND_MS
        }));
        self.cursor.set(time);
        self.add_chart(pick);
        self.app.go(Route::Trends);
        page::reveal_soon(".charts > :first-child".into());
    }

    pub fn show_frame(self, proof: Proof) {
        let Some(proof) = self.app.scene(|scene| Some(proof.narrowed(scene.log))) else { return };
        if self.app.shown() == Slot::Opened {
            self.app.send(Command::StandAt(Some(proof.frame)));
        }
        self.proof.set(Some(proof));
        self.app.go(Route::Traffic);
        page::reveal_soon(".inspector".into());
    }

    /// Makes a device's value a button that adds its chart, where it has one.
    pub fn charted(self, scene: &Scene<'_>, id: DeviceId, name: impl Into<Name>, shown: Shown) -> Shown {
        match Pick::of_value(scene.site(), id, name.into()).filter(|pick| scene.analysis.trends().has(pick.topic)) {
            Some(pick) => shown.leading_to_chart(move || self.show_chart(pick, None)),
            None => shown,
        }
    }
}
