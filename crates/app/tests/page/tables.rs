//! Tables of values: the makers' exports, surveys by hand, and our own files.

use cellwire_analysis::Judgement;
use cellwire_app::{Command, FileKind, Proof, Slot};
use cellwire_capture::export::{Export, Format};
use cellwire_capture::table::{Column, Content, TableChoices};
use cellwire_capture::{Clock, Ingest, Summary};
use cellwire_decode::{Choices, ExportedReading};
use cellwire_files::ArchiveWriter;
use cellwire_model::Zone;
use cellwire_report::export::readings_csv;
use cellwire_words::Lang;

use crate::laptop::Laptop;
use crate::world::{bank, string};

fn opened(file: impl Into<Vec<u8>>) -> Laptop {
    let mut laptop = Laptop::new();
    laptop.clock_error = 1_798_000_000_000 - laptop.now;
    laptop.open_file("table", file.into());
    laptop
}

fn of_corpus(name: &str) -> Option<Laptop> {
    Some(opened(std::fs::read(format!("{}/tables/{name}", std::env::var("CELLWIRE_CORPUS").ok()?)).unwrap()))
}

impl Laptop {
    fn summary(&self) -> &Summary {
        self.core().opened().unwrap().summary().unwrap()
    }

    fn said(&self) -> String {
        let summary = self.summary();
        summary
            .questions()
            .into_iter()
            .chain(summary.remarks())
            .chain(summary.problems())
            .map(|it| it.render(Lang::English) + "\n")
            .collect()
    }

    fn rows(&self) -> Vec<Vec<ExportedReading>> {
        let log = self.core().scene(Slot::Opened).unwrap().log;
        log.frames(log.range()).map(|(_, seen)| seen.exported()).collect()
    }

    fn judgement(&self) -> Judgement {
        self.scene().assessment.verdict().judgement
    }

    fn choose(&mut self, choices: TableChoices) {
        self.send(Command::ChooseColumns(choices));
        self.wait(100);
    }
}

#[test]
fn the_makers_exports_read_with_no_step() {
    let files = [
        ("batteryview-bms-history.csv", 196, "2026-07-03 10:26:16", 147.168, Some(-3.021), Some(3250), 0),
        ("batteryview-bms-events.csv", 197, "2026-02-20 20:47:17", 204.37, Some(1.142), Some(3390), 0),
        ("batteryview-module-history.csv", 196, "2026-06-01 20:37:23", 51.369, None, Some(3404), 0),
        ("batteryview-module-xhb-events.csv", 182, "2026-03-06 20:18:31", 53.936, None, Some(3592), 0),
        ("batteryview-scanlog.csv", 55, "2026-07-13 20:17:25", 149.691, Some(-2.417), None, 45),
        ("valence-diagnostics.csv", 1, "2022-02-24 17:54:52", 13.373, Some(0.01), None, 4),
    ];
    for (name, rows, time, volts, amps, lowest, cells) in files {
        let Some(laptop) = of_corpus(name) else { return };
        let (all, at) = (laptop.rows(), laptop.scene().log.get(0).and_then(|seen| seen.entry.time));
        assert_eq!((all.len(), laptop.said().as_str()), (rows, ""), "{name}");
        let first = &all[0][0];
        let found =
            (at.map(|at| Zone::default().date_time(at)), first.voltage_v, first.current_a, first.lowest_cell_mv);
        assert_eq!(
            (found, first.cells_mv.as_ref().map_or(0, Vec::len)),
            ((Some(time.into()), Some(volts), amps, lowest), cells),
            "{name}"
        );
        assert!(
            all.iter()
                .flatten()
                .flat_map(|it| it.temps_c.iter().flatten())
                .all(|celsius| (10.0..50.0).contains(celsius)),
            "{name}"
        );
        assert_ne!(laptop.judgement(), Judgement::Act, "{name}: {:?}", laptop.scene().assessment.verdict());
    }
}

#[test]
fn a_hand_testers_file_gives_its_blocks_and_not_its_other_tables() {
    let Some(laptop) = of_corpus("fluke-bt5xx.csv") else { return };
    let (rows, site) = (laptop.rows(), laptop.scene().assessment.site());
    let eighth = &rows[7][0];
    assert_eq!(
        (rows.len(), eighth.device.as_str(), eighth.voltage_v, eighth.resistance_uohm, &eighth.temps_c),
        (190, "sensor:8", Some(2.231), Some(890), &None)
    );
    assert!(site.devices().all(|(id, contact)| !laptop.scene().assessment.is_stale(id, contact)));
}

#[test]
fn a_table_with_no_header_is_proposed_confirmed_and_remembered() {
    let Some(mut laptop) = of_corpus("venus-cell-logger.dat") else { return };
    assert!(laptop.rows().is_empty() && laptop.said().contains("no header"));
    laptop.choose(TableChoices { is_confirmed: true, is_charge_positive: Some(true), ..TableChoices::default() });
    laptop.reload();
    laptop.open_file("next", b"1664070073 52.70 -5.79 3.305 3.307 3.305 3.304 3.304 3.305 3.305 3.307 3.286 3.286 3.282 3.285 3.288 3.291 3.290 3.285\n".repeat(3));
    let first = &laptop.rows()[0][0];
    assert_eq!(
        (first.voltage_v, first.current_a, first.cells_mv.as_ref().unwrap()[10]),
        (Some(52.7), Some(-5.79), 3282)
    );
}

fn survey(header: &str, row: impl Fn(u32, f64, f64) -> String) -> String {
    let block =
        |number: u32| row(number, 13.5 + f64::from(number) / 1000.0, if number == 5 { 8.0 } else { 4.0 }) + "\n";
    format!("{header}\n{}", (1..=8).map(block).collect::<String>())
}

#[test]
fn a_survey_gives_one_verdict_however_it_is_written_and_its_proof_is_the_row() {
    let comma = |figure: f64| format!("{figure:.3}").replace('.', ",");
    let surveys = [
        survey("Block,Voltage (V),Resistance (mΩ),Temp (°C)", |n, v, r| format!("{n},{v:.3},{r},25")),
        survey("Site A, May\n\nJAR;VOLTS;IR [mOhm];TEMPERATURE", |n, v, r| {
            format!("B{n:02};{};{};25,0\n;;;", comma(v), comma(r))
        }),
        survey("序号\t电压（mV）\t内阻(μΩ)\t温度", |n, v, r| {
            format!("{n}#\t{:.0}\t{}\t25", v * 1000.0, r * 1000.0)
        }),
        survey("Cell No.,Voltage,Conductance,Temp (°F)", |n, v, r| format!("{n},{v:.3} V,{},77", 1000.0 / r)),
        survey("Block,Voltage (V),Resistance (mΩ),Temp (°C)", |n, v, r| format!("{n},{},{},25", comma(v), comma(r))),
    ];
    for text in surveys {
        let laptop = opened(text.clone() + "Average,13.504,4.5,25\n");
        let (scene, fifth) = (laptop.scene(), laptop.rows()[4][0].clone());
        assert_eq!(
            (fifth.voltage_v, fifth.resistance_uohm, fifth.temps_c),
            (Some(13.505), Some(8000), Some(vec![25.0])),
            "{text}"
        );
        let finding = &scene.assessment.findings()[0];
        assert!(
            laptop.judgement() == Judgement::Act && finding.headline.render(Lang::English).starts_with("Block 5"),
            "{text}"
        );
        assert_eq!((laptop.summary().frames, Proof::of_finding(finding).narrowed(scene.log).frame), (8, 4), "{text}");
    }
}

#[test]
fn a_missing_unit_and_an_unknown_sign_are_asked_and_their_columns_wait() {
    let mut laptop = opened(
        "Time,Pack voltage,Current,Cell 1,Cell 2,Cell 3,Cell 4\n10:00,13.2,20,3.3,3.3,3.3,3.3\n10:01,13.2,20,3.3,3.3,3.3,3.3\n",
    );
    assert!(laptop.said().contains("“Current” is not known") && laptop.rows()[0][0].current_a.is_none());
    let columns = [(2, Column { content: Content::Current, unit: Some("A".into()) })].into();
    laptop.choose(TableChoices { columns, ..TableChoices::default() });
    assert!(laptop.said().contains("sign of the current") && laptop.rows()[0][0].current_a.is_none());
    let choices = laptop.core().settings().tables.values().next().unwrap().clone();
    laptop.choose(TableChoices { is_charge_positive: Some(false), ..choices });
    assert_eq!((laptop.said().as_str(), laptop.rows()[1][0].current_a), ("", Some(-20.0)));
}

#[test]
fn a_falling_charge_shows_the_sign_and_newest_first_is_turned_round() {
    let row = |minute: i32| format!("2026-03-14;10:{minute:02};20,5;{};3300;3301;3302;3303\n", 90 - minute);
    let laptop = opened(
        "日期;时间;电流(A);SOC(%);单体1;单体2;单体3;单体4\n".to_owned() + &(0..10).rev().map(row).collect::<String>(),
    );
    let first = &laptop.rows()[0][0];
    assert_eq!((first.device.as_str(), first.current_a, first.soc_pct), ("pack:1", Some(-20.5), Some(90.0)));
}

#[test]
fn a_cut_row_moves_no_cell_and_a_second_string_overwrites_no_block() {
    let laptop =
        opened("Time,V1,V2,V3,V4\n10:00,3.3,3.3,3.3,3.3\n10:01,3.3,,3.3,3.3\n10:02,3.3,3.3,3.3\n10:03,3.3,x,3.3,3.3\n");
    assert!(laptop.rows()[1..].iter().all(Vec::is_empty) && laptop.said().contains("Line 5: “x”"), "{}", laptop.said());
    let sound = survey("Block,Voltage,Resistance", |n, v, _| format!("{n},{v:.3},4.0"));
    let laptop = opened(survey("Block,Voltage,Resistance", |n, v, r| format!("{n},{v:.3},{r:.1}")) + &sound);
    assert_eq!((laptop.scene().site().sensors.len(), laptop.judgement()), (16, Judgement::Act));
}

#[test]
fn our_own_csv_files_give_the_values_that_they_were_made_of() {
    for wire in [bank(1, 3), string(1, 6)] {
        let mut live = Laptop::new();
        live.arrive(wire);
        live.wait(20_000);
        let (scene, mut export, mut polls) = (live.scene(), Export::new(Format::Csv, Clock::Utc, 0), Vec::new());
        scene.log.frames(scene.log.range()).for_each(|(_, seen)| export.push(&seen, &mut polls));
        export.finish(&mut polls);
        let values = |laptop: &Laptop| {
            let site = laptop.scene().assessment.site();
            let packs = site
                .packs
                .iter()
                .map(|(id, it)| format!("{id:?} {:?}", it.values().map(|it| (&it.cells_mv, it.voltage_mv))));
            packs
                .chain(site.sensors.iter().map(|(id, it)| format!("{id:?} {:?}", it.voltage.map(|it| it.value.uv))))
                .collect::<Vec<_>>()
        };
        for file in [polls, readings_csv(scene.assessment, "Site", Lang::English)] {
            assert_eq!(FileKind::of(&file, file.len() as u64), FileKind::Other);
            let again = opened(file);
            assert_eq!((values(&again), again.said().as_str()), (values(&live), ""));
        }
    }
}

fn workbook(csv: &str) -> Vec<u8> {
    let cell = |text: &str| match text.parse::<f64>() {
        Ok(_) => format!("<c><v>{text}</v></c>"),
        Err(_) => format!("<c t='inlineStr'><is><t>{text}</t></is></c>"),
    };
    let rows: String =
        csv.lines().map(|row| format!("<row>{}</row>", row.split(',').map(cell).collect::<String>())).collect();
    let link = |kind: &str, to: &str| {
        let kind = format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!("<Relationships><Relationship Id='a' Type='{kind}' Target='{to}'/></Relationships>")
    };
    let mut zip = ArchiveWriter::default();
    for (name, text) in [
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml")),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet1.xml")),
        ("xl/workbook.xml", "<workbook><sheets><sheet name='May' r:id='a'/></sheets></workbook>".into()),
        ("xl/worksheets/sheet1.xml", format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")),
    ] {
        zip.begin(name).unwrap();
        zip.write(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap()
}

#[test]
fn a_workbook_reads_as_its_csv_and_a_survey_that_names_its_site_is_no_list_of_sites() {
    let csv = survey("Site,Maker,Model,Capacity,Block,Voltage (V),Resistance (mΩ)", |n, v, r| {
        format!("Hill,Acme,A12,100,{n},{v:.3},{r}")
    });
    let (as_text, as_workbook) = (opened(csv.clone()), opened(workbook(&csv)));
    assert_eq!((as_workbook.rows(), as_workbook.judgement()), (as_text.rows(), Judgement::Act));
    assert_eq!(FileKind::of(csv.as_bytes(), csv.len() as u64), FileKind::Other);
}

#[test]
fn a_row_past_the_limit_is_refused_before_the_rest_is_read() {
    let mut ingest = Ingest::new(Choices::default());
    let start = survey("Block,Voltage,Resistance", |n, v, r| format!("{n},{v:.3},{r:.1}")) + "9,\"";
    let pieces = [start].into_iter().chain(std::iter::repeat_n("13.5,4.0\n".repeat(10_000), 20));
    let refusal = pieces.map(|piece| ingest.push(piece.as_bytes())).find_map(Result::err);
    assert!(refusal.unwrap().to_string().contains("quotation mark that is not closed"));
}

#[test]
fn a_spreadsheets_habits_change_no_reading() {
    let read = |text: &str| {
        let laptop = opened(text);
        (laptop.rows(), laptop.scene().log.get(0).and_then(|seen| seen.entry.time), laptop.said())
    };
    let clean = "Time,current_a,Cell 1,Cell 2,Cell 3,Cell 4\n2026-03-14 10:00,-20.5,3.301,3.302,3.303,3.304\n";
    for habit in [
        "Cell 4,Cell 3,Cell 2,Cell 1,current_a,Time\n3.304,3.303,3.302,3.301,-20.5,2026-03-14 10:00\n".into(),
        clean.replace("2026-03-14 10:00", "46095.4166666667"),
        clean.replace("-20.5", "(20.5)").replace("3.301", "３．３０１"),
        clean.replace("-20.5", "20.5-") + "Total,-41,3.3,3.3,3.3,3.3\n",
    ] {
        assert_eq!(read(&habit), read(clean), "{habit}");
    }
}
