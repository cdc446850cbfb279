//! A test: a string's discharge, or those of a bank's packs at one time.

use cellwire_model::{Device, DeviceId, FormatVersion, Millis, clamped};

use super::record::{Capacity, identity};
use super::span::Span;
use super::watch::{Clock, LineWatch};
use super::{Discharge, Doubt, Outcome, Plan, Record, Stop, lead, lithium};
use crate::{Assessment, Level, Limit, Subject};

/// A load that would take longer to empty the battery is its monitor's offset, or its own electronics.
const SLOWEST_HOURS: i64 = 200;
const UNDER_TEST_MS: Millis = 300_000;

#[derive(Clone, Debug)]
pub struct Test<'a> {
    pub line: u8,
    /// Never empty. A bank's stand in the order in which they began.
    pub discharges: Vec<Discharge<'a>>,
    pub(super) state: &'a Assessment,
    pub(super) clock: &'a Clock,
    pub(super) plan: &'a Plan,
}

impl<'a> Test<'a> {
    /// Those of one line, in order.
    pub(super) fn all_on(line: u8, watch: &'a LineWatch, state: &'a Assessment, plan: &'a Plan) -> Vec<Self> {
        let (clock, mut discharges) = (&watch.clock, Vec::new());
        for string in watch.string.iter().filter(|string| string.meter.cells > 0) {
            let spans = Span::all(&string.meter, clock, plan).into_iter();
            discharges.extend(spans.map(|span| lead::evaluate(line, span, plan, state)));
        }
        // A bank's own summary would count its packs twice.
        let packs = watch.packs.iter().filter_map(|pack| {
            let subject = Subject::of_unit(state.site(), pack.unit)?;
            Some((subject.address()?, subject, &pack.meter))
        });
        let mut packs: Vec<_> = packs.collect();
        packs.sort_by_key(|(id, ..)| *id);
        let is_pack = |id: DeviceId| matches!(id.device, Device::Pack(_));
        let has_packs = packs.iter().any(|(id, ..)| is_pack(*id));
        for (id, subject, meter) in packs.into_iter().filter(|(id, ..)| is_pack(*id) || !has_packs) {
            let spans = Span::all(meter, clock, plan).into_iter();
            discharges.extend(spans.map(|span| lithium::evaluate(state, id, subject, span, plan)));
        }
        discharges.retain(|it| {
            let is_slow = |(ma, mah): (i32, i32)| i64::from(ma) * SLOWEST_HOURS < mah.into();
            it.has_reached_its_end() || !it.span.is_measured() || !it.mean_ma.zip(it.rated_mah).is_some_and(is_slow)
        });
        let mut tests: Vec<Self> = Vec::new();
        while let Some(first) = (0..discharges.len()).min_by_key(|index| discharges[*index].span.start) {
            let mut discharge = discharges.remove(first);
            judge(&mut discharge, state, plan.previous.as_ref(), clock);
            let is_pack = discharge.span.meter.finder.is_pack;
            match tests.last_mut().filter(|test| is_pack && test.is_bank() && discharge.span.start <= test.ends().1) {
                Some(test) => test.discharges.push(discharge),
                None => tests.push(Self { line, discharges: vec![discharge], state, clock, plan }),
            }
        }
        tests
    }

    pub fn is_bank(&self) -> bool {
        self.discharges.iter().any(|it| it.span.meter.finder.is_pack)
    }

    /// Whether somebody means it as a test. A pack that is not full and has only just gone on load is in daily use.
    pub fn is_meant(&self) -> bool {
        let is_from_full = self.discharges.iter().any(|it| !it.doubts.contains(&Doubt::NotFull));
        !self.is_bank()
            || is_from_full
            || self.length_ms() >= UNDER_TEST_MS
            || self.state.rated_mah(self.line).is_some()
    }

    /// In the line's own time.
    pub(super) fn ends(&self) -> (Millis, Millis) {
        let ends = self.discharges.iter().map(|it| (it.span.start, it.span.end));
        ends.reduce(|all, one| (all.0.min(one.0), all.1.max(one.1))).unwrap_or_default()
    }

    /// As the log has it.
    pub fn start(&self) -> Millis {
        self.clock.stamp(self.ends().0)
    }

    pub fn start_of(&self, discharge: &Discharge<'_>) -> Millis {
        self.clock.stamp(discharge.span.start)
    }

    pub fn length_ms(&self) -> Millis {
        self.ends().1 - self.ends().0
    }

    /// Whether it was still on load when last read.
    pub fn is_open(&self) -> bool {
        self.discharges.iter().any(|it| it.stop == Stop::OnLoad)
    }

    /// The mean current of the whole bank, or of all strings.
    pub fn mean_ma(&self) -> Option<i32> {
        self.of_all(self.discharges.iter().map(|it| (it, it.mean_ma)))
    }

    /// That mean to 0.1 A, to offer as the site's load. A trickle is none.
    pub fn load_ma(&self) -> Option<i32> {
        Some(self.mean_ma().filter(|ma| *ma >= 100)?.checked_add(50)? / 100 * 100)
    }

    /// The current now, while it goes on.
    pub fn present_ma(&self) -> Option<i32> {
        self.of_all(self.discharges.iter().filter(|it| it.stop == Stop::OnLoad).map(|it| (it, it.last_ma())))
    }

    fn of_all<'b>(&'b self, currents: impl Iterator<Item = (&'b Discharge<'a>, Option<i32>)>) -> Option<i32> {
        let strings = i64::from(self.state.layout(self.line).strings());
        let all = currents.map(|(it, ma)| Some(i64::from(ma?) * strings / i64::from(it.sharers))).sum::<Option<i64>>();
        all.filter(|ma| *ma > 0).map(clamped)
    }

    /// Until the first block or cell reaches its end voltage, while it goes on.
    pub fn left_ms(&self) -> Option<Millis> {
        self.discharges.iter().filter_map(|it| it.left_ms).min()
    }

    /// Each result with its discharge, the worst first.
    pub fn outcomes(&self) -> Vec<(&Discharge<'a>, &Outcome)> {
        let mut all: Vec<_> =
            self.discharges.iter().flat_map(|it| it.outcomes.iter().map(move |one| (it, one))).collect();
        if self.is_bank() {
            all.sort_by_key(|(_, it)| (it.capacity().unwrap_or(i32::MAX), it.last_mv));
        }
        all
    }
}

fn judge(discharge: &mut Discharge<'_>, state: &Assessment, previous: Option<&Record>, clock: &Clock) {
    let (site, start) = (state.site(), clock.stamp(discharge.span.start));
    let previous = previous.filter(|record| record.time < start);
    let has = |doubt| discharge.doubts.contains(&doubt);
    let (may_act, is_unsure) =
        (!has(Doubt::StartUnseen) && !has(Doubt::SharedCurrent(false)), has(Doubt::UnsureCurrent));
    for outcome in &mut discharge.outcomes {
        // A string's meter stays with the addresses, so a block's result is that of the sensor that had one then.
        if matches!(outcome.device.device, Device::Sensor(_)) {
            let sensor = site.unit_at(outcome.device, start).and_then(|unit| Subject::of_unit(site, unit));
            outcome.subject = sensor.unwrap_or(outcome.subject);
        }
        let before = previous.and_then(|it| it.of(state, outcome.subject));
        (outcome.previous_permille, outcome.was_at_least) =
            (before.map(|it| it.permille), before.is_some_and(|it| it.at_least));
        outcome.is_laggard &= outcome.capacity().is_none();
        outcome.judge(state, may_act && !is_unsure);
    }
}

/// Whether a later discharge's result takes the place of an earlier one's. A shallow one proves nothing.
pub(super) fn supersedes(later: &Outcome, earlier: &Outcome) -> bool {
    let went_further = later
        .permille
        .zip(earlier.permille)
        .map_or(later.mah >= earlier.mah, |(now, then)| now >= then + if earlier.at_least { 0 } else { 100 });
    later.capacity().is_some() || went_further
}

/// For each device its result that stands.
pub(super) fn record(tests: &[Test<'_>]) -> Option<Record> {
    let (mut standing, mut last): (Vec<Outcome>, _) = (Vec::new(), None);
    for test in tests {
        for (discharge, outcome) in test.outcomes() {
            let says_something = !discharge.is_part() && (discharge.has_reached_its_end() || !test.is_open());
            if says_something && outcome.permille.is_some() && !discharge.doubts.contains(&Doubt::UnsureCurrent) {
                last = Some(test);
                match standing.iter_mut().find(|earlier| earlier.subject == outcome.subject) {
                    Some(earlier) if supersedes(outcome, earlier) => *earlier = *outcome,
                    Some(_) => {}
                    None => standing.push(*outcome),
                }
            }
        }
    }
    // Where a unit and its successor were both tested, the successor is found first at their address.
    standing.sort_by_key(|outcome| outcome.subject.is_former());
    let last = last?;
    let capacity = |&Outcome { subject, permille, at_least, level, device, .. }: &Outcome| {
        let act = last.state.limits().get(Limit::of_capacity(device.device)[1]);
        let is_unsure = !at_least && level != Some(Level::Act) && permille < Some(act);
        let identity = identity(last.state.site(), subject);
        Some(Capacity { device: subject.address()?.device, identity, permille: permille?, at_least, is_unsure })
    };
    Some(Record {
        version: FormatVersion,
        time: last.start(),
        capacities: standing.iter().filter_map(capacity).collect(),
    })
}
