//! Knows a column by its head, in English or in Chinese.

use cellwire_files::Head;

use super::column::{Content, Unit};

/// Whole names, with no spaces and no numbers.
const NAMES: [(Content, &str); 25] = [
    (
        Content::Time,
        "time datetime timestamp dateandtime datetimestamp elapsed elapsedtime clock readat testtime logtime ts t utc epoch unixtime 时间 时刻 日期时间 时间戳 测试时间 记录时间 采集时间 放电时间",
    ),
    (Content::Date, "date day testdate 日期 测试日期"),
    (Content::Millisecond, "millisecond"),
    (Content::Battery, "string stringno stringnumber stringid line site bank 组 组号 串号 站点"),
    (Content::Device, "device"),
    (Content::PackNumber, "pack packno packnumber packid module moduleno address addr 地址 电池组 电池包 模块"),
    (
        Content::BlockNumber,
        "block blockno blocknumber blockid bloc blocno jar jarno jarnumber battery batteryno batterynumber batteryid batt monobloc unitno id no nr number position 序号 编号 电池 电池号 电池编号 电池序号 节号 节",
    ),
    (Content::CellNumber, "cell cellno cellnumber cellid 电芯 电芯号 电芯编号 单体 单体号 单体编号"),
    (
        Content::TotalVoltage,
        "packvoltage packvolt pack vpack totalvoltage totalvolt total stringvoltage string bankvoltage modulevoltage vo 总电压 总压 组电压 组端电压 电池组电压",
    ),
    (
        Content::CellVoltage,
        "cellvoltage cellvoltages cellvolt cellvolts voltagecell cell cells vcell mvcell cellv cv c 单体电压 电芯电压 单体 电芯 第串电压",
    ),
    (Content::BlockVoltage, "blockvoltage blockvolt block bloc jarvoltage jar b 第节电压 节电压"),
    (
        Content::Voltage,
        "voltage volt volts vdc v u mv dcvoltage floatvoltage float batteryvoltage vbat battery 电压 端电压 浮充电压 电池电压 电池",
    ),
    (
        Content::LowestCell,
        "bvlow vlow vlowest vcellmin vmin mincell mincellvoltage cellmin lowestcell 最低单体 最低单体电压 最低电压",
    ),
    (
        Content::HighestCell,
        "bvhigh vhigh vhighest vcellmax vmax maxcell maxcellvoltage cellmax highestcell 最高单体 最高单体电压 最高电压",
    ),
    (
        Content::Current,
        "current curr cu i amps packcurrent stringcurrent batterycurrent totalcurrent 电流 总电流 组电流 电池电流",
    ),
    (
        Content::Temperature,
        "temperature temperatures temp t celltemp celltempr celltemperature blocktemperature blocktemp batterytemperature batterytemp btlow bthigh tlow thigh 温度 电芯温度 单体温度 电池温度 极柱温度",
    ),
    (
        Content::BoardTemperature,
        "tempr tmpr boardtemp pcbatemp mostemp mostempr mostemperature mosfettemp mosfettemperature bmstemp ambient ambienttemp ambienttemperature 环境温度 mos温度",
    ),
    (
        Content::Resistance,
        "resistance internalresistance impedance ir ri r res conductance g 内阻 电阻 电池内阻 单体内阻 电导 电导值",
    ),
    (Content::ResistanceState, "resistancestate"),
    (Content::Soc, "soc packsoc stateofcharge per percent coulomb 电量 荷电状态 剩余电量"),
    (Content::Soh, "soh stateofhealth health 健康度 健康状态"),
    (Content::Remaining, "remaining remainingcapacity remaincapacity capacity 剩余容量"),
    (Content::Full, "full fullcapacity fullchargecapacity fcc 满充容量"),
    (Content::Design, "design designcapacity ratedcapacity 设计容量 额定容量"),
    (Content::Cycles, "cycles cycle cyclecount 循环次数"),
];

const TEXTS: [(Content, &str); 4] = [
    (Content::Serial, "serial serialnumber serialno sn barcode 序列号"),
    (Content::Model, "model 型号"),
    (Content::State, "state states status mode basest basicstate basestate 状态 运行状态"),
    (
        Content::Alarms,
        "alarm alarms fault faults protection events batevents unitevents errcode errorcode voltst currst tempst tmprst voltagestate currentstate temperaturestate cellvoltstate celltemprstate 告警 报警 故障 保护 告警信息",
    ),
];

/// What a head says of its column.
#[derive(Clone, Debug, Default)]
pub(super) struct Named {
    /// In the order of [`NAMES`]. `Cell` may head numbers of cells or their voltages, and the figures decide.
    pub contents: Vec<Content>,
    pub name: String,
    /// The 7 of `Cell 7`.
    pub number: Option<u32>,
    pub unit: String,
}

impl Named {
    pub fn new(text: &str) -> Self {
        // A head is a few words.
        let Head { words, unit } = Head::new(if text.len() > 80 { "" } else { text });
        let number = words.iter().find_map(|word| word.parse().ok());
        let words: Vec<String> = words.into_iter().filter(|word| !word.starts_with(char::is_numeric)).collect();
        let name = if text.trim() == "#" { "no".into() } else { words.concat() };
        // `voltage_v` and `Per%` end with their units.
        let (stem, last) = match (name.strip_suffix('%'), words.split_last()) {
            (Some(stem), _) => (stem.into(), "%"),
            (None, Some((last, stem))) => (stem.concat(), last.as_str()),
            (None, None) => return Self::default(),
        };
        let with_unit: Vec<Content> = contents(&stem).filter(|it| it.unit(last).is_some()).collect();
        if unit.is_empty() && !with_unit.is_empty() {
            return Self { contents: with_unit, name: stem, number, unit: last.into() };
        }
        let is_plain = |content: &Content| number.is_none() || content.is_measured();
        let mut named = Self { contents: contents(&name).filter(is_plain).collect(), name, number, unit };
        // A head may be its unit alone.
        let by_unit = [Content::Resistance, Content::Temperature, Content::Time].into_iter();
        if let Some(content) = by_unit
            .filter(|_| named.contents.is_empty() && named.name.len() > 2)
            .find(|it| it.unit(&named.name).is_some())
        {
            (named.contents, named.unit) = (vec![content], named.name.clone());
        }
        if named.contents.iter().any(|it| it.is_measured() && it.unit(&named.unit).is_some()) && !named.unit.is_empty()
        {
            named.contents.retain(|it| it.unit(&named.unit).is_some());
        }
        named
    }

    pub fn unit_of(&self, content: Content) -> Option<&'static Unit> {
        let implied = match self.name.as_str() {
            "conductance" | "g" | "电导" | "电导值" => "S",
            "mv" | "mvcell" => "mV",
            "amps" => "A",
            _ => "",
        };
        content.unit(if self.unit.is_empty() { implied } else { &self.unit })
    }
}

fn contents(name: &str) -> impl Iterator<Item = Content> {
    NAMES
        .iter()
        .chain(&TEXTS)
        .filter(move |(_, names)| names.split(' ').any(|known| known == name))
        .map(|(content, _)| *content)
}

/// Whether only Pylontech's tools or Cellwire write this head. In their tables a charge is positive.
pub(super) fn tells_the_sign(head: &str) -> bool {
    head.starts_with("Base.St") || head == "current_a"
}

/// How many of a row's cells are known heads, if one of them is of a voltage or a resistance.
pub(super) fn score(row: &[String]) -> Option<usize> {
    let heads: Vec<Named> = row.iter().map(|text| Named::new(text)).collect();
    let is_main = |content: &Content| content.unit("V").or(content.unit("mΩ")).is_some();
    let known = heads.iter().filter(|head| !head.contents.is_empty()).count();
    let has_figures = row.iter().any(|text| text.contains(['.', ',']) && text.replace(',', ".").parse::<f64>().is_ok());
    // `C1` is also a byte in hex.
    let is_a_byte = |text: &String| text.len() == 2 && u8::from_str_radix(text, 16).is_ok();
    let is_hex =
        row.iter().all(is_a_byte) || row.iter().any(|text| is_a_byte(text) && text.starts_with(char::is_numeric));
    (known >= 2 && !has_figures && !is_hex && heads.iter().any(|head| head.contents.iter().any(is_main)))
        .then_some(known)
}
