//! The exports of a live visit have every frame, and a stray key closes no file.

use cellwire_app::{Command, Demo, Detail, PortEvent, Slot};
use cellwire_capture::Clock;
use cellwire_capture::export::{Export, Format};
use cellwire_capture::recording::end_mark;

use crate::equipment::nameless;
use crate::laptop::Laptop;
use crate::world::string;

const FRAME: &str = "EB 90 04 60 45 30 00 00 D9 16";

/// Exports the visit under way, and checks that against its recording, opened as a file. Gives the number of lines.
fn export_and_compare(laptop: &mut Laptop, format: Format) -> usize {
    let (recorded, mut export) = laptop.core().visit().unwrap().export(format);
    let stored = &laptop.store.recording(&recorded.row.id)[..recorded.row.size as usize];
    let recording = [stored, &recorded.unsaved.concat()].concat();
    let mut pieces: Vec<_> = recording.chunks(4096).map(|segment| export.push(segment).unwrap()).collect();
    pieces.push(export.finish().unwrap());
    assert!(pieces.iter().all(|piece| piece.len() < 1 << 19), "no piece grows with the visit");
    let live = pieces.concat();

    laptop.open_file("visit", [recording, end_mark()].concat());
    let (log, mut opened, mut expected) = (laptop.scene().log, Export::new(format, Clock::Utc, 0), Vec::new());
    log.frames(log.range()).for_each(|(_, seen)| opened.push(&seen, &mut expected));
    opened.finish(&mut expected);
    assert!(live == expected);
    live.iter().filter(|byte| **byte == b'\n').count()
}

fn live_frames(laptop: &Laptop) -> std::ops::Range<usize> {
    laptop.core().scene(Slot::Visit).unwrap().log.range()
}

#[test]
fn an_export_of_a_live_visit_of_300_000_frames_equals_that_of_its_recording() {
    let mut laptop = Laptop::new();
    laptop.arrive(string(1, 1));
    // Another master's requests.
    let burst = b"\xEB\x90\x09\x60\0\0\0\0\x69\x16".repeat(10_000);
    while live_frames(&laptop).end < 300_000 {
        laptop.report(0, PortEvent::Bytes(burst.clone()));
        laptop.wait(1100);
    }
    laptop.send(Command::Disconnect { line: 0 });
    let frames = live_frames(&laptop);
    assert!(frames.start > 0);
    assert_eq!(export_and_compare(&mut laptop, Format::Json), frames.end + 2);
}

#[test]
fn the_export_has_what_storage_refused_and_the_lines_as_they_were_corrected() {
    let mut laptop = Laptop::new();
    laptop.arrive(nameless(string(1, 4)));
    laptop.store.is_full = true;
    laptop.move_cable(nameless(string(2, 4)));
    laptop.send(Command::Answer { line: 0, is_same: false });
    laptop.wait(3000);
    laptop.send(Command::Disconnect { line: 1 });
    let frames = live_frames(&laptop).len();
    assert_eq!(export_and_compare(&mut laptop, Format::Json), frames + 2);
    assert_eq!(laptop.scene().site().lines.len(), 2);
    assert!(export_and_compare(&mut laptop, Format::Csv) > 4);
}

#[test]
fn a_demo_that_is_not_stored_exports_whole() {
    let mut laptop = Laptop::new();
    laptop.store.is_full = true;
    laptop.send(Command::StartDemo(Demo::Faulty));
    laptop.wait(4300);
    let frames = live_frames(&laptop).len();
    assert!(frames > 20 && export_and_compare(&mut laptop, Format::Json) >= frames + 2);
}

#[test]
fn text_takes_the_place_of_a_file_only_once_it_has_a_frame() {
    let mut laptop = Laptop::new();
    laptop.open_file("site.log", FRAME.into());
    laptop.send(Command::SetDetail(Detail::Notes, "loose strap".into()));
    for text in ["x", "", " ", "7E"] {
        laptop.send(Command::Paste(text.into()));
        assert_eq!(laptop.core().opened().unwrap().name.as_deref(), Some("site.log"));
        assert_eq!(laptop.scene().paperwork.note("notes"), Some("loose strap"));
    }
    laptop.send(Command::Paste(FRAME.repeat(2)));
    assert_eq!(laptop.scene().log.range().len(), 2);
    laptop.send(Command::Paste(String::new()));
    assert!(laptop.core().opened().is_none());
}
