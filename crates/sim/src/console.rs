//! What a Pylontech console prints.

use cellwire_codec::console::{Command, Verb};
use cellwire_codec::ydt1363::Severity;
use cellwire_codec::{Protocol, Telemetry, Term};

const PACKS: [(&str, usize); 11] = [
    ("Power", 6),
    ("Volt", 7),
    ("Curr", 7),
    ("Tempr", 7),
    ("Vlow", 7),
    ("Vhigh", 7),
    ("Base.St", 9),
    ("Volt.St", 9),
    ("Curr.St", 9),
    ("Temp.St", 9),
    ("Coulomb", 9),
];
const CELLS: [(&str, usize); 7] =
    [("Battery", 9), ("Volt", 9), ("Curr", 9), ("Tempr", 9), ("Base State", 13), ("Volt. State", 13), ("BAL", 4)];

pub(crate) fn is_action(line: &[u8]) -> bool {
    Command::of_line(line).is_some_and(|command| command.verb == Verb::Action)
}

pub(crate) fn answer(line: &[u8], protocol: Protocol, pack_at: &dyn Fn(u8) -> Option<Telemetry>) -> Vec<u8> {
    let body = Command::of_line(line).and_then(|Command { verb, pack: number }| {
        if let (Protocol::StackConsole, Verb::Power | Verb::Cells | Verb::Modules) = (protocol, verb) {
            return Some(stack_table(verb, &pack_at(1)?)).filter(|_| number.is_none());
        }
        if (verb, number) == (Verb::Power, None) {
            return Some(table(&PACKS, (1..=16).map(|number| pack_row(number, pack_at(number))).collect()));
        }
        let number = number.unwrap_or(1);
        let pack = pack_at(number)?;
        let text = |term| pack.text(term).unwrap_or_default();
        Some(match verb {
            Verb::Cells => table(&CELLS, (0..pack.cells_mv.len()).map(|index| cell_row(index, &pack)).collect()),
            Verb::Info => format!(
                "Device address      : {number}\r\nManufacturer        : {}\r\nDevice name         : {}\r\n\
                 Barcode             : {}\r\nSpecification       : 48V/100AH\r\n",
                text(Term::Maker),
                text(Term::DeviceName),
                text(Term::SerialNumber)
            ),
            Verb::Statistics => format!("Device address {number:11}\r\nCYCLE Times     : {:8}\r\n", pack.cycles?),
            _ => return None,
        })
    });
    let body = body.map_or("Unknown command\r\n".into(), |body| body + "\rCommand completed successfully\r\n");
    [line, b"\n\r@\r\r\n", body.as_bytes(), b"\r$$\r\n\rpylon>"].concat()
}

/// A high-voltage stack of so many modules, each like the one pack.
const MODULES: usize = 4;

fn stack_table(verb: Verb, module: &Telemetry) -> String {
    let (mv, ma, cells) = (module.voltage_mv.unwrap_or(0), module.current_ma.unwrap_or(0), &module.cells_mv);
    let (low, high, state) = (cells.iter().min().unwrap_or(&0), cells.iter().max().unwrap_or(&0), base_state(module));
    let charge = format!("{}% {} mAH", module.soc_centi_pct.unwrap_or(0) / 100, module.remaining_mah.unwrap_or(0));
    let (above, heading, rows): (_, _, Vec<String>) = match verb {
        Verb::Power => (
            "AverageTempr   : 25000",
            "Volt Curr Tempr BTlow BThigh BVlow BVhigh Base.St Volt.St CoulombAH Err Code",
            vec![format!("{} {ma} 33000 24000 25000 {low} {high} {state} Normal {charge} 0x0", mv * MODULES as u32)],
        ),
        Verb::Modules => {
            let row = |number| format!("{number} {mv} {ma} {state} {charge}");
            ("AverageTempr: 25000", "Index Volt Curr Base.St CoulombAH", (1..=MODULES).map(row).collect())
        }
        _ => {
            let row =
                |index: usize| format!("{index} {} {ma} 25000 Normal Normal 50% 25000 N", cells[index % cells.len()]);
            (
                "Time: 2026-03-01 10:00:00",
                "Bat Volt Curr Tempr V.State T.State AH(mAH) Bal",
                (0..MODULES * cells.len()).map(row).collect(),
            )
        }
    };
    [above, heading].into_iter().chain(rows.iter().map(String::as_str)).flat_map(|line| [line, "\r\r\n"]).collect()
}

fn table(columns: &[(&str, usize)], mut rows: Vec<Vec<String>>) -> String {
    rows.insert(0, columns.iter().map(|(name, _)| (*name).into()).collect());
    let mut text = String::new();
    for row in rows {
        text.extend(row.iter().zip(columns).map(|(entry, (_, width))| format!("{entry:<0$} ", width - 1)));
        text += "\r\r\n";
    }
    text
}

fn base_state(pack: &Telemetry) -> String {
    ["Dischg", "Idle", "Charge"][(pack.current_ma.unwrap_or(0).signum() + 1) as usize].into()
}

fn pack_row(number: u8, pack: Option<Telemetry>) -> Vec<String> {
    let mut row = vec![String::from("-"); PACKS.len()];
    (row[0], row[6]) = (number.to_string(), "Absent".into());
    if let Some(pack) = pack {
        let (cells, temperature) = (pack.cells_mv.iter().map(|mv| i32::from(*mv)), pack.temperatures.last());
        let voltage = pack.voltage_mv.map(u32::cast_signed);
        let figures = [voltage, pack.current_ma, temperature.map(|it| it.1 * 100), cells.clone().min(), cells.max()];
        row.splice(1..6, figures.map(|figure| figure.unwrap_or(0).to_string()));
        let is_raised = pack.status.iter().flat_map(|it| &it.conditions).any(|it| it.severity > Severity::State);
        row.splice(7..10, [if is_raised { "OV" } else { "Normal" }, "Normal", "Normal"].map(String::from));
        (row[6], row[10]) = (base_state(&pack), format!("{}%", pack.soc_centi_pct.unwrap_or(0) / 100));
    }
    row
}

fn cell_row(index: usize, pack: &Telemetry) -> Vec<String> {
    let deci_c = pack.temperatures.get(index / 4).map_or(250, |(_, deci_c)| *deci_c);
    let figures = [index as i32, pack.cells_mv[index].into(), pack.current_ma.unwrap_or(0), deci_c * 100];
    figures.iter().map(i32::to_string).chain([base_state(pack), "Normal".into(), "N".into()]).collect()
}
