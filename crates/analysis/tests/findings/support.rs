//! Devices whose every figure a test sets, heard through the decoder.

use cellwire_analysis::{Analysis, Finding, Judgement, Kind, Level, Rules, Subject};
use cellwire_codec::Term;
use cellwire_codec::eb90::{self, Answer, Resistance};
use cellwire_codec::ydt1363::{Alarms, Analog, Bank, Dialect, Reply, Request, Severity, code};
use cellwire_decode::{Chunk, Decoder, Direction, Feed, Log};
use cellwire_model::{Device, Millis, Nameplate};
use cellwire_words::Lang;

/// 2026-03-01 08:00:00 UTC.
pub const START: Millis = 1_772_352_000_000;
pub const WATCH: Option<Level> = Some(Level::Watch);
pub const ACT: Option<Level> = Some(Level::Act);

/// With a nameplate for the string.
pub fn described(plate: impl FnOnce(&mut Nameplate)) -> Rules {
    let mut rules = Rules::default();
    plate(rules.description.nameplate_mut("string"));
    rules
}

pub struct Bench {
    pub analysis: Feed<Analysis>,
    pub log: Log,
    pub now: Millis,
    decoder: Decoder,
    keeps_a_log: bool,
    judges: bool,
}

/// A string here is young, so that its wear is known.
impl Default for Bench {
    fn default() -> Self {
        Self::new(described(|plate| plate.installed = "2026-01".into()))
    }
}

impl Bench {
    pub fn new(rules: Rules) -> Self {
        Self {
            analysis: Feed::new(Analysis::new(rules)),
            log: Log::default(),
            now: START,
            decoder: Decoder::new(0),
            keeps_a_log: true,
            judges: true,
        }
    }

    /// For long runs.
    pub fn unlogged() -> Self {
        Self { keeps_a_log: false, ..Self::default() }
    }

    /// For benchmarks, which judge the log afterwards.
    #[allow(dead_code)]
    pub fn only_logged() -> Self {
        Self { judges: false, ..Self::default() }
    }

    pub fn push(&mut self, direction: Direction, bytes: &[u8]) -> &mut Self {
        self.decoder.push(Chunk { bytes, time: Some(self.now), direction: Some(direction), row: 0 }, |output| {
            if self.keeps_a_log {
                self.log.record(&output);
            }
            if self.judges {
                self.analysis.record(&output);
            }
        });
        self
    }

    pub fn hear(&mut self, bytes: &[u8]) -> &mut Self {
        self.push(Direction::Received, bytes)
    }

    /// Ends a round of polls as a live line does, a second after it began.
    pub fn next(&mut self) -> &mut Self {
        self.now += 1000;
        self.analysis.tick(self.now);
        self
    }

    pub fn rounds(&mut self, count: usize, mut round: impl FnMut(&mut Self) -> &mut Self) -> &mut Self {
        for _ in 0..count {
            round(self).next();
        }
        self
    }

    pub fn ask(&mut self, address: u8, code: u8) -> &mut Self {
        self.push(Direction::Sent, &Request::read(Dialect::Pace, address, code).unwrap().emit().unwrap())
    }

    pub fn reply(&mut self, address: u8, code: u8, reply: Reply) -> &mut Self {
        self.ask(address, code).hear(&reply.emit(Dialect::Pace, address, code).unwrap())
    }

    /// A healthy pack with `change` made to it. Its voltage is its cells' sum, unless `change` sets one.
    pub fn pack(&mut self, address: u8, change: impl FnOnce(&mut Analog)) -> &mut Self {
        let mut pack = Analog::default();
        (pack.cells_mv, pack.temps_deci_c, pack.user_count) = (vec![3300; 16], vec![250; 6], 3);
        (pack.remaining_mah, pack.full_mah, pack.design_mah) = (50_000, 100_000, Some(100_000));
        change(&mut pack);
        pack.voltage_mv = if pack.voltage_mv == 0 { pack.cell_sum_mv() } else { pack.voltage_mv };
        self.reply(address, code::ANALOG, Reply::Analog(Bank { flag: 0, pack_byte: address, packs: vec![pack] }))
    }

    /// Both MOSFETs are on, and naming one as a state switches it off.
    pub fn alarms(&mut self, address: u8, raised: &[(Severity, Term)]) -> &mut Self {
        let mut alarms = Alarms::quiet(Dialect::Pace, 16, 6);
        let mosfets = [Term::ChargeMosfet, Term::DischargeMosfet].map(|term| (Severity::State, term));
        for wanted in mosfets.iter().chain(raised) {
            let (byte, bit) = Dialect::Pace.status_bit(|it| (it.severity, it.name.term) == *wanted).unwrap();
            alarms.status[byte] ^= 1 << bit;
        }
        self.reply(address, code::ALARMS, Reply::Alarms(Bank { flag: 0, pack_byte: address, packs: vec![alarms] }))
    }

    pub fn read(&mut self, address: u8, query: eb90::Query) -> &mut Self {
        self.push(Direction::Sent, &eb90::Message::Read { address, query }.emit().unwrap())
    }

    pub fn sensor(&mut self, address: u8, answer: Answer) -> &mut Self {
        self.read(address, answer.query()).hear(&sensor_frame(address, answer))
    }

    /// The blocks' voltages, from address 1 up.
    pub fn blocks(&mut self, mv: &[u32]) -> &mut Self {
        (1..).zip(mv).fold(self, |bench, (address, &mv)| bench.sensor(address, Answer::Voltage { mv }))
    }

    pub fn resistances(&mut self, uohm: &[u32]) -> &mut Self {
        let answer = |uohm| Answer::Resistance(Resistance::Measured { uohm });
        (1..).zip(uohm).fold(self, |bench, (address, &uohm)| bench.sensor(address, answer(uohm)))
    }

    pub fn findings(&self) -> Vec<Finding> {
        self.analysis.assessment().findings()
    }

    pub fn verdict(&self) -> Judgement {
        self.analysis.assessment().verdict().judgement
    }

    pub fn headlines(&self) -> Vec<String> {
        self.findings().iter().map(|finding| finding.headline.render(Lang::English)).collect()
    }

    pub fn level(&self, device: Device, kind: Kind) -> Option<Level> {
        self.analysis.assessment().level_of_kind(device.on(0), &[kind])
    }

    pub fn line_level(&self, kind: Kind) -> Option<Level> {
        let is_it = |it: &Finding| it.is_active && it.kind == kind && it.subject == Subject::Line(0);
        self.findings().into_iter().find(is_it).map(|finding| finding.level)
    }

    pub fn not_checked(&self) -> String {
        self.analysis.assessment().coverage().not_checked.iter().map(|it| it.render(Lang::English) + "\n").collect()
    }
}

pub fn sensor_frame(address: u8, answer: Answer) -> Vec<u8> {
    eb90::Message::Answer { address, answer, odd_spare: false }.emit().unwrap()
}

pub fn corpus(name: &str) -> Option<String> {
    let beside = || std::path::PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus");
    let path = std::env::var_os("CELLWIRE_CORPUS").map_or_else(beside, std::path::PathBuf::from).join(name);
    let text = std::fs::read_to_string(&path).ok();
    assert!(
        text.is_some() || std::env::var_os("CI").is_none(),
        "under CI the corpus must be there: {}",
        path.display()
    );
    text.or_else(|| {
        eprintln!("skipped: there is no {}", path.display());
        None
    })
}
