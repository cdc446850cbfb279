//! State belongs to a unit, not to its address.

use cellwire_analysis::{Judgement, Kind};
use cellwire_codec::eb90::{Answer, Message, Query, Resistance};
use cellwire_codec::ydt1363::{Reply, code};
use cellwire_decode::Direction;
use cellwire_model::Device;
use cellwire_report::Report;
use cellwire_words::Lang;

use crate::support::{ACT, Bench};

const MV: u32 = 13_600;

impl Bench {
    /// Four surveyed blocks with the IDs 7001 to 7004. The last has this resistance.
    fn string(last_uohm: u32) -> Self {
        let mut bench = Self::default();
        bench.rounds(3, |bench| bench.blocks(&[MV; 4]));
        (1..=4).for_each(|address| _ = bench.sensor(address, Answer::Id(7000 + u32::from(address))));
        bench.resistances(&[4000, 4100, 4050, last_uohm]).rounds(2, |bench| bench.blocks(&[MV; 4]));
        bench
    }

    fn poll_at(&mut self, addresses: &[u8]) -> &mut Self {
        addresses.iter().fold(self, |bench, &address| bench.sensor(address, Answer::Voltage { mv: MV }))
    }

    /// The block at address 4 is asked and gives no answer, for longer than the search for sensors lasts.
    fn lose_block_4(&mut self) -> &mut Self {
        self.rounds(40, |bench| bench.blocks(&[MV; 3]).read(4, Query::Voltage))
    }

    fn write(&mut self, request: Message, reply: Message) -> &mut Self {
        self.push(Direction::Sent, &request.emit().unwrap()).hear(&reply.emit().unwrap())
    }

    fn serial(&mut self, address: u8, serial: &str) -> &mut Self {
        self.reply(address, code::PRODUCT, Reply::Product { bms: serial.into(), pack: None })
    }

    fn resistance(&self, address: u8) -> Option<i32> {
        self.analysis.site().sensors[&Device::Sensor(address).on(0)].resistance_uohm()
    }
}

#[test]
fn a_new_sensor_has_no_resistance_until_it_is_tested() {
    let mut bench = Bench::string(4080);
    assert_eq!(bench.verdict(), Judgement::Clear);
    bench.lose_block_4().blocks(&[MV; 4]).sensor(4, Answer::Id(9999)).rounds(3, |bench| bench.blocks(&[MV; 4]));
    assert_eq!((bench.resistance(4), bench.verdict()), (None, Judgement::Unknown));
    assert!(bench.not_checked().contains("Block 4"), "{}", bench.not_checked());
}

#[test]
fn a_replaced_block_keeps_its_finding_and_no_longer_decides_the_verdict() {
    let mut bench = Bench::string(9000);
    assert_eq!(bench.verdict(), Judgement::Act);
    // Its successor is tested before its ID is read.
    bench.lose_block_4().blocks(&[MV; 4]).sensor(4, Answer::Resistance(Resistance::Measured { uohm: 3900 })).next();
    bench.sensor(4, Answer::Id(9999)).rounds(3, |bench| bench.blocks(&[MV; 4]));
    assert_eq!((bench.resistance(4), bench.verdict()), (Some(3900), Judgement::Clear));
    let [headline] = &bench.headlines()[..] else { panic!("{:?}", bench.headlines()) };
    assert!(headline.starts_with("Block 4 (7004, replaced): resistance"), "{headline}");

    let report = Report::new(&bench.analysis).body(Lang::English);
    assert!(report.contains("Replaced units") && report.contains("9.000 mΩ"));
}

#[test]
fn a_sensor_that_is_given_another_address_keeps_its_act() {
    let mut bench = Bench::string(9000);
    bench.write(Message::ChangeAddress { from: 4, to: 9 }, Message::AddressChanged { address: 9 });
    bench.rounds(3, |bench| bench.poll_at(&[1, 2, 3, 9]));
    assert_eq!((bench.level(Device::Sensor(9), Kind::Resistance), bench.headlines().len()), (ACT, 1));
    assert!(bench.analysis.site().formers().is_empty());
    let trends = bench.analysis.trends();
    let chart = trends.chart(trends.behind(&bench.findings()[0]).unwrap().topic, trends.span().unwrap(), 100);
    assert_eq!(chart.lines()[0].points[0].value, 9000);
}

#[test]
fn a_sensor_that_another_tool_has_moved_is_followed_by_its_id() {
    let mut bench = Bench::string(9000);
    bench.poll_at(&[9]).sensor(9, Answer::Id(7004)).rounds(15, |bench| bench.poll_at(&[1, 2, 3, 9]));
    assert_eq!(bench.level(Device::Sensor(9), Kind::Resistance), ACT);
    assert_eq!((bench.analysis.site().sensors.len(), bench.headlines().len()), (4, 1));
}

#[test]
fn sensors_get_their_findings_back_after_all_addresses_were_reset() {
    let mut bench = Bench::string(9000);
    bench.push(Direction::Sent, &Message::ResetAddresses.emit().unwrap()).next();
    for (address, id) in [(1, 7004), (2, 7003), (3, 7002), (4, 7001)] {
        bench.poll_at(&[address]).sensor(address, Answer::Id(id));
    }
    bench.rounds(2, |bench| bench.blocks(&[MV; 4]));
    assert_eq!([1, 4].map(|address| bench.level(Device::Sensor(address), Kind::Resistance)), [ACT, None]);
    assert_eq!((bench.resistance(4), bench.headlines().len()), (Some(4000), 1));
}

#[test]
fn two_packs_that_change_places_take_their_findings_along() {
    let mut bench = Bench::default();
    let poll = |bench: &mut Bench, weak: u8| {
        for address in [1, 2] {
            bench.pack(address, |pack| pack.cells_mv[10] -= if address == weak { 150 } else { 0 }).alarms(address, &[]);
        }
        bench.next();
    };
    (0..3).for_each(|_| poll(&mut bench, 1));
    bench.serial(1, "PA-101").serial(2, "PA-202");
    let began = bench.findings()[0].first;
    bench.now += 300_000;
    poll(&mut bench, 2);
    bench.serial(1, "PA-202").serial(2, "PA-101");
    poll(&mut bench, 2);
    let [finding] = &bench.findings()[..] else { panic!("{:?}", bench.headlines()) };
    assert_eq!(
        (finding.subject.address(), finding.is_active, finding.first),
        (Some(Device::Pack(2).on(0)), true, began)
    );
    assert!(bench.analysis.site().formers().is_empty());
}

#[test]
fn packs_that_share_one_serial_number_stay_apart() {
    let mut bench = Bench::default();
    bench.rounds(3, |bench| bench.pack(1, |_| {}).serial(1, "PA-101").pack(2, |_| {}).serial(2, "PA-101"));
    bench.rounds(20, |bench| bench.ask(1, code::ANALOG).pack(2, |_| {}));
    assert_eq!((bench.analysis.site().packs.len(), bench.level(Device::Pack(1), Kind::Silent).is_some()), (2, true));
}

#[test]
fn a_log_with_no_end_of_packs_at_one_address_keeps_the_last_ones_trends() {
    let mut bench = Bench::unlogged();
    for number in 0..700 {
        bench.serial(1, &format!("PA-{number}")).pack(1, |_| {}).next();
    }
    let (site, trends) = (bench.analysis.site(), bench.analysis.trends());
    assert_eq!(site.formers().len(), 512);
    let names: Vec<String> = trends.topics().iter().map(|topic| topic.name(site).render(Lang::English)).collect();
    assert!(names.contains(&"Pack 1: Cell voltages".into()) && names.len() < 1000, "{}", names.len());
}
