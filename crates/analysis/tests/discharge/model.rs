//! Modelled strings and packs, heard through the decoder.

use cellwire_analysis::discharge::{Plan, Test, Urgency};
use cellwire_analysis::{Analysis, Rules};
use cellwire_codec::eb90::{self, Answer, MONITOR};
use cellwire_codec::ydt1363::{Analog, Bank, Dialect, Reply, Request, code};
use cellwire_decode::{Chunk, Decoder, Direction, Feed, Log};
use cellwire_model::Millis;
use cellwire_report::export::findings_json;
use cellwire_words::Lang;
use serde_json::Value;

/// 2026-03-01 08:00:00 UTC.
pub const START: Millis = 1_772_352_000_000;
pub const MINUTE: Millis = 60_000;

pub struct Dice(pub u64);

impl Dice {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        low + (high - low) * ((self.0 ^ self.0 >> 29) >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn pick<T: Copy>(&mut self, among: &[T]) -> T {
        among[self.between(0.0, among.len() as f64) as usize]
    }
}

pub struct Ear {
    pub analysis: Feed<Analysis>,
    pub log: Log,
    pub now: Millis,
    decoder: Decoder,
}

impl Ear {
    pub fn new() -> Self {
        Self {
            analysis: Feed::new(Analysis::new(Rules::default())),
            log: Log::default(),
            now: START,
            decoder: Decoder::new(0),
        }
    }

    pub fn hear(&mut self, is_sent: bool, bytes: &[u8]) {
        let direction = Some(if is_sent { Direction::Sent } else { Direction::Received });
        self.decoder.push(Chunk { bytes, time: Some(self.now), direction, row: 0 }, |output| {
            self.log.record(&output);
            self.analysis.record(&output);
        });
    }

    pub fn sensor(&mut self, address: u8, answer: Answer) {
        self.hear(true, &eb90::Message::Read { address, query: answer.query() }.emit().unwrap());
        self.now += 12;
        self.hear(false, &eb90::Message::Answer { address, answer, odd_spare: false }.emit().unwrap());
        self.now += 12;
    }

    pub fn plan(&mut self, change: impl FnOnce(&mut Plan)) -> &mut Self {
        let mut plan = self.analysis.discharges().plan(0).clone();
        change(&mut plan);
        self.analysis.set_plans([(0, plan)].into());
        self
    }

    pub fn rated(&mut self, ah: f64) -> &mut Self {
        self.rate(&["bank", "string"], Some((ah * 1000.0) as i32))
    }

    pub fn rate(&mut self, keys: &[&str], mah: Option<i32>) -> &mut Self {
        let mut description = self.analysis.assessment().rules().description.clone();
        keys.iter().for_each(|key| description.nameplate_mut(key).rated_mah = mah);
        self.analysis.set_description(&description);
        self
    }

    pub fn tests(&self) -> Vec<Test<'_>> {
        self.analysis.discharges().tests()
    }

    pub fn warnings(&mut self) -> Vec<(Urgency, String)> {
        self.analysis.tick(self.now);
        self.analysis
            .discharges()
            .warnings(&[0])
            .iter()
            .map(|it| (it.urgency, it.title.render(Lang::English)))
            .collect()
    }

    pub fn exported(&self) -> Vec<Value> {
        exported(&self.analysis)
    }

    /// The one discharge that there must be.
    pub fn only(&self) -> Value {
        let all = self.exported();
        assert_eq!(all.len(), 1, "{all:#?}");
        all[0].clone()
    }
}

/// A device's capacity in %, and whether that is only "at least".
pub fn result(discharge: &Value, device: &str) -> (f64, bool) {
    let found = discharge["results"].as_array().unwrap().iter().find(|it| it["device"] == device).unwrap();
    (found["capacity_pct"].as_f64().unwrap(), found["at_least"].as_bool().unwrap())
}

#[track_caller]
pub fn assert_near(found: f64, wanted: f64, within: f64) {
    assert!((found - wanted).abs() <= within, "{found} is not within {within} of {wanted}");
}

/// A rate's hours, its share of the 10-hour capacity, its gain for each °C, and its end voltage.
pub const RATES: [(f64, f64, f64, f64); 3] =
    [(10.0, 1.0, 0.006, 1.8), (3.0, 0.75, 0.008, 1.8), (1.0, 0.55, 0.01, 1.75)];

pub struct LeadString {
    pub ear: Ear,
    pub dice: Dice,
    pub rated_ah: f64,
    /// Each block's true capacity in %, from address 1 up.
    pub percent: Vec<f64>,
    pub cells: f64,
    pub rate: (f64, f64, f64, f64),
    pub celsius: f64,
    pub poll_ms: Millis,
    /// What the monitor sends for a current that leaves the string. `None` is no monitor.
    pub monitor: Option<fn(f64) -> f64>,
    pub is_current_last: bool,
    /// In V a cell.
    pub dip: f64,
    pub noise: f64,
    /// The share of the capacity in which the voltage falls away.
    pub knee: f64,
    pub silent: Vec<u8>,
    pub is_heard: bool,
    pub drawn_ah: f64,
    on_load_ms: Millis,
    polls: usize,
}

impl LeadString {
    pub fn new(percent: &[f64]) -> Self {
        Self {
            ear: Ear::new(),
            dice: Dice(1),
            rated_ah: 200.0,
            percent: percent.into(),
            cells: 1.0,
            rate: RATES[0],
            celsius: 25.0,
            poll_ms: MINUTE,
            monitor: Some(|amps| -amps),
            is_current_last: false,
            dip: 0.04,
            noise: 0.001,
            knee: 0.06,
            silent: Vec::new(),
            is_heard: true,
            drawn_ah: 0.0,
            on_load_ms: 0,
            polls: 0,
        }
    }

    /// Blocks of several cells give more at speed than large 2 V cells.
    fn share(&self) -> f64 {
        match self.rate.0 as u8 {
            1 if self.cells > 1.0 => 0.613,
            3 if self.cells > 1.0 => 0.76,
            _ => self.rate.1,
        }
    }

    pub fn amps(&self) -> f64 {
        self.rated_ah * self.share() / self.rate.0
    }

    /// Makers give 103 % at 40 °C.
    pub fn warmth(&self) -> f64 {
        let over = self.celsius - 25.0;
        1.0 + if over > 0.0 { (over * 0.003).min(0.03) } else { over * self.rate.2 }
    }

    fn cell_volts(&self, percent: f64) -> f64 {
        let (end, warmth) = (self.rate.3, self.warmth());
        let left = 1.0 - self.drawn_ah / (self.rated_ah * percent / 100.0 * self.share() * warmth);
        let dip = self.dip * (1.0 - self.on_load_ms as f64 / 280_000.0).max(0.0);
        (end + 0.17 * left + 0.1 * (1.0 - (-left / self.knee).exp()) - dip).max(1.3)
    }

    /// One round of polls with so much leaving the string. `volts` gives a cell's from what it would be on load.
    pub fn poll(&mut self, amps: f64, volts: impl Fn(f64) -> f64) {
        let (next, current) = (self.ear.now + self.poll_ms, self.monitor.filter(|_| self.is_heard));
        let current = current.map(|sent| Answer::StringCurrent { ma: (sent(amps) * 100.0).round() as i32 * 10 });
        current.into_iter().filter(|_| !self.is_current_last).for_each(|answer| self.ear.sensor(MONITOR, answer));
        for (address, percent) in (1..).zip(self.percent.clone()) {
            let mv =
                (volts(self.cell_volts(percent)) + self.dice.between(-self.noise, self.noise)) * self.cells * 1000.0;
            if self.is_heard && !self.silent.contains(&address) {
                self.ear.sensor(address, Answer::Voltage { mv: mv.round() as u32 });
                if self.polls.is_multiple_of(50) {
                    self.ear.sensor(address, Answer::Temperature { deci_c: (self.celsius * 10.0) as i32 });
                }
            }
        }
        current.into_iter().filter(|_| self.is_current_last).for_each(|answer| self.ear.sensor(MONITOR, answer));
        self.drawn_ah = (self.drawn_ah + amps * self.poll_ms as f64 / 3.6e6).max(0.0);
        (self.ear.now, self.polls) = (next, self.polls + 1);
    }

    fn lasting(&mut self, minutes: f64, mut poll: impl FnMut(&mut Self)) -> &mut Self {
        let end = self.ear.now + (minutes * MINUTE as f64) as Millis;
        while self.ear.now < end {
            poll(self);
        }
        self
    }

    pub fn float(&mut self, minutes: f64) -> &mut Self {
        (self.drawn_ah, self.on_load_ms) = (0.0, 0);
        self.lasting(minutes, |it| it.poll(-0.4, |_| 2.25))
    }

    pub fn rest(&mut self, minutes: f64) -> &mut Self {
        self.lasting(minutes, |it| it.poll(0.0, |loaded| (loaded + 0.08).max(1.94)))
    }

    /// At the test's own current, from a voltage as low as on discharge.
    pub fn recharge(&mut self) -> &mut Self {
        let drawn = self.drawn_ah;
        while self.drawn_ah > 0.0 {
            let volts = 2.02 + 0.33 * (1.0 - self.drawn_ah / drawn).powi(2);
            self.poll(-self.amps(), |_| volts);
        }
        self
    }

    pub fn load_with(&mut self, minutes: f64, share: impl Fn(Millis) -> f64) -> &mut Self {
        self.lasting(minutes, |it| {
            it.poll(it.amps() * share(it.on_load_ms), |volts| volts);
            it.on_load_ms += it.poll_ms;
        })
    }

    /// For so many hundredths of the rate's time.
    pub fn load(&mut self, percent: f64) -> &mut Self {
        self.load_with(self.rate.0 * 0.6 * percent, |_| 1.0)
    }

    pub fn judged(&mut self) -> &mut Ear {
        self.ear.rated(self.rated_ah)
    }
}

/// A LiFePO4 pack of 100 Ah by design, which says that it still holds 98.
pub struct LithiumPack {
    pub cells_ah: Vec<f64>,
    pub drawn_ah: f64,
    pub cut_off: f64,
    pub is_cut_off: bool,
}

impl LithiumPack {
    /// Its cell `weakest`, from 1, holds `ah`, and the others more.
    pub fn new(cells: usize, weakest: usize, ah: f64, dice: &mut Dice) -> Self {
        let cells_ah = (1..=cells).map(|cell| if cell == weakest { ah } else { ah + dice.between(1.0, 6.0) }).collect();
        Self { cells_ah, drawn_ah: 0.0, cut_off: 2.5, is_cut_off: false }
    }

    fn volts(&self, ah: f64, amps: f64) -> f64 {
        let left = 1.0 - self.drawn_ah / ah;
        let top = 0.13 * (-self.drawn_ah / 0.7).exp();
        3.2 + 0.13 * left - 0.7 * (-left / 0.018).exp() + top - amps * 0.0008
    }
}

/// Polls the packs once a minute, with `amps` leaving each that has not cut off.
pub fn run_bank(ear: &mut Ear, packs: &mut [LithiumPack], minutes: usize, amps: impl Fn(usize) -> f64) {
    for minute in 0..minutes {
        let next = ear.now + MINUTE;
        for (address, pack) in (1..).zip(packs.iter_mut()) {
            let asked = amps(minute);
            pack.is_cut_off = asked >= 0.0
                && (pack.is_cut_off || pack.cells_ah.iter().any(|ah| pack.volts(*ah, asked) < pack.cut_off));
            let amps = if pack.is_cut_off || asked < 0.0 && pack.drawn_ah == 0.0 { 0.0 } else { asked };
            let cell_mv = |ah: &f64| (pack.volts(*ah, amps).max(if amps > 0.0 { 0.0 } else { 2.95 }) * 1000.0) as u16;
            let mut analog = Analog::default();
            (analog.cells_mv, analog.temps_deci_c) = (pack.cells_ah.iter().map(cell_mv).collect(), vec![150; 6]);
            (analog.current_ma, analog.voltage_mv) = ((-amps * 100.0) as i32 * 10, analog.cell_sum_mv());
            (analog.full_mah, analog.design_mah, analog.user_count) = (98_000, Some(100_000), 3);
            analog.remaining_mah = ((98.0 - pack.drawn_ah).max(0.0) * 100.0) as u32 * 10;
            let reply = Reply::Analog(Bank { flag: 0, pack_byte: address, packs: vec![analog] });
            ear.hear(true, &Request::read(Dialect::Pace, address, code::ANALOG).unwrap().emit().unwrap());
            ear.now += 200;
            ear.hear(false, &reply.emit(Dialect::Pace, address, code::ANALOG).unwrap());
            pack.drawn_ah = (pack.drawn_ah + amps / 60.0).max(0.0);
        }
        ear.now = next;
    }
}

/// The `discharges` of Export findings.
pub fn exported(analysis: &Analysis) -> Vec<Value> {
    let file: Value = serde_json::from_str(&findings_json(analysis, Lang::English)).unwrap();
    file["discharges"].as_array().unwrap().clone()
}
