//! A laptop that makes visits to equipment whose every figure a test sets.

use std::collections::BTreeMap;

use cellwire_analysis::Analysis;
use cellwire_app::sites::{Sites, Stop, Viewpoint};
use cellwire_app::{DocumentChange, Settings};
use cellwire_capture::recording::Header;
use cellwire_codec::eb90::{self, Answer, Resistance};
use cellwire_codec::ydt1363::{Analog, Bank, Dialect, Reply, Request, code};
use cellwire_decode::{Chunk, Decoder, Direction, Feed};
use cellwire_model::{Device, Millis, Zone};
use cellwire_words::Lang;

pub const DAY: Millis = 86_400_000;

#[derive(Clone)]
pub enum Gear {
    /// Each pack's serial number, or none, and its full capacity in Ah.
    Bank(Vec<(String, u32)>),
    /// Each block's sensor ID and its resistance in µΩ.
    String(Vec<(u32, u32)>),
}

/// Packs numbered `{maker}-1` and so on. With no maker they have no serial numbers.
pub fn bank(maker: &str, full_ah: &[u32]) -> Gear {
    let serial = |number| if maker.is_empty() { String::new() } else { format!("{maker}-{number}") };
    Gear::Bank((1..).zip(full_ah).map(|(number, ah): (u8, _)| (serial(number), *ah)).collect())
}

pub fn string(first_id: u32, uohm: &[u32]) -> Gear {
    Gear::String((first_id..).zip(uohm.iter().copied()).collect())
}

impl Gear {
    /// Each request with its reply.
    fn exchanges(&self) -> Vec<[Vec<u8>; 2]> {
        let mut all = Vec::new();
        match self {
            Self::Bank(packs) => {
                for (address, (serial, full_ah)) in (1..).zip(packs) {
                    let mut pack = Analog::default();
                    (pack.cells_mv, pack.temps_deci_c, pack.user_count) = (vec![3330; 16], vec![250; 6], 3);
                    (pack.full_mah, pack.design_mah, pack.voltage_mv) = (full_ah * 1000, Some(100_000), 53_280);
                    (pack.remaining_mah, pack.cycles) = (full_ah * 700, 140);
                    let values = Reply::Analog(Bank { flag: 0, pack_byte: address, packs: vec![pack] });
                    let product =
                        (!serial.is_empty()).then(|| (0xC2, Reply::Product { bms: serial.clone(), pack: None }));
                    for (code, reply) in [(code::ANALOG, values)].into_iter().chain(product) {
                        let request = Request::read(Dialect::Pace, address, code).unwrap();
                        all.push([request.emit().unwrap(), reply.emit(Dialect::Pace, address, code).unwrap()]);
                    }
                }
            }
            Self::String(blocks) => {
                for (address, &(id, uohm)) in (1..).zip(blocks) {
                    let resistance = (uohm > 0).then_some(Answer::Resistance(Resistance::Measured { uohm }));
                    for answer in [Answer::Voltage { mv: 13_600 }, Answer::Id(id)].into_iter().chain(resistance) {
                        let read = eb90::Message::Read { address, query: answer.query() };
                        all.push(
                            [read, eb90::Message::Answer { address, answer, odd_spare: false }]
                                .map(|it| it.emit().unwrap()),
                        );
                    }
                }
            }
        }
        all
    }
}

pub struct Laptop {
    pub sites: Sites,
    pub settings: Settings,
    pub stored: BTreeMap<String, String>,
    pub now: Millis,
    /// The visit under way, or the last.
    pub id: String,
    pub analysis: Feed<Analysis>,
}

impl Default for Laptop {
    fn default() -> Self {
        let (sites, settings, stored, id, analysis) = Default::default();
        // 2026-03-01 08:00:00 UTC.
        Self { sites, settings, stored, now: 1_772_352_000_000, id, analysis }
    }
}

impl Laptop {
    /// A day after the last.
    pub fn begin(&mut self) -> &mut Self {
        self.now += DAY;
        (self.id, self.analysis) = (format!("{}-a", self.now), Feed::default());
        self.sites.begin(&self.id, &Header::new(self.now, 0, false));
        self
    }

    /// One round of polls, observed after each reply.
    pub fn hear(&mut self, line: u8, gear: &Gear) -> &mut Self {
        let mut decoder = Decoder::new(line);
        for exchange in gear.exchanges() {
            for (bytes, direction) in exchange.iter().zip([Direction::Sent, Direction::Received]) {
                self.now += 20;
                let chunk = Chunk { bytes, time: Some(self.now), direction: Some(direction), row: 0 };
                decoder.push(chunk, |output| self.analysis.record(&output));
            }
            self.wait(0);
        }
        self
    }

    /// Takes the rules anew only when told to, as the page does.
    pub fn wait(&mut self, ms: Millis) -> &mut Self {
        self.now += ms;
        if self.sites.observe(&self.id, &self.analysis, self.now) {
            self.follow();
        }
        self
    }

    pub fn follow(&mut self) -> &mut Self {
        self.analysis.set_rules(self.sites.rules(&self.id, &self.settings.limits, Zone::default()));
        self
    }

    pub fn name(&mut self, name: &str) -> &mut Self {
        self.sites.edit(&self.id, self.now, |it| it.name = name.into());
        self.follow()
    }

    pub fn label(&mut self, line: u8, device: Device, label: &str) -> &mut Self {
        let site = self.analysis.site();
        self.sites.edit(&self.id, self.now, |it| it.set_label(site, device.on(line), label));
        self.follow()
    }

    /// Gives the visit's id. All that follows is read back from storage.
    pub fn end(&mut self) -> String {
        self.sites.end(&self.id, &self.analysis, self.now);
        self.reload();
        self.id.clone()
    }

    pub fn visit(&mut self, gear: &Gear, name: &str) -> String {
        self.begin().hear(0, gear);
        if !name.is_empty() {
            self.name(name);
        }
        self.end()
    }

    pub fn save(&mut self) {
        for DocumentChange { key, text, .. } in self.sites.take_changes() {
            match text {
                Some(text) => self.stored.insert(key, text),
                None => self.stored.remove(&key),
            };
        }
    }

    pub fn reload(&mut self) {
        self.save();
        self.sites = Sites::default();
        self.sites.load(self.stored.clone());
    }

    pub fn shown_name(&self) -> &str {
        &self.analysis.assessment().rules().description.name
    }

    pub fn shown_label(&self, line: u8, device: Device) -> Option<&str> {
        self.analysis.assessment().rules().description.label(self.analysis.site(), device.on(line))
    }

    /// What the baseline has for each device that answers.
    pub fn before(&self) -> Vec<Option<i32>> {
        self.analysis.assessment().comparison().iter().filter(|row| row.now.is_some()).map(|row| row.before).collect()
    }

    pub fn site_of(&self, visit: &str) -> String {
        self.sites.visit(visit).unwrap().site.clone().unwrap()
    }

    pub fn asked(&self) -> Vec<&str> {
        self.sites.question(&self.id).iter().map(|site| site.description.name.as_str()).collect()
    }

    /// Each site's title and its number of visits, as the round lists them.
    pub fn round(&self) -> Vec<String> {
        let listed = |stop: &Stop| format!("{} {}", stop.title, stop.visits.len());
        self.stops().iter().map(listed).collect()
    }

    pub fn stops(&self) -> Vec<Stop> {
        let (limits, now, zone, lang) = (&self.settings.limits, self.now, Zone::default(), Lang::English);
        self.sites.round(Viewpoint { recordings: &[], limits, now, zone, lang })
    }
}
