//! A high-voltage stack of four modules with 30 cells each.

use cellwire_analysis::Judgement::{self, Act, Clear, Watch};
use cellwire_decode::Direction;

use crate::support::Bench;

fn ask(bench: &mut Bench, command: &str, heading: &str, rows: impl Iterator<Item = String>) {
    let rows: String = rows.map(|row| row + "\r\n").collect();
    let reply = format!("{command}\n\r@\r\n{heading}\r\n{rows}Command completed successfully\r\n$$\r\npylon>");
    bench.push(Direction::Sent, format!("{command}\n").as_bytes()).hear(reply.as_bytes());
}

/// On a light charge. `off_mv` gives each cell's distance from `mv`.
fn judged(mv: i32, off_mv: impl Fn(usize) -> i32) -> (Judgement, Vec<String>) {
    let cells: Vec<i32> = (0..120).map(|cell| mv + cell as i32 % 4 + off_mv(cell)).collect();
    let (sum, low, high) = (cells.iter().sum::<i32>(), cells.iter().min().unwrap(), cells.iter().max().unwrap());
    let mut bench = Bench::default();
    bench.rounds(5, |bench| {
        let totals = format!("{sum} 2000 22000 24000 {low} {high} Charge Normal 64% 23583 mAH 0x0");
        let heading = "Volt Curr BTlow BThigh BVlow BVhigh Base.St Volt.St CoulombAH Err Code";
        ask(bench, "pwr", heading, [totals].into_iter());
        let module = |(cells, number): (&[i32], u8)| format!("{number} {} 2000", cells.iter().sum::<i32>());
        ask(bench, "unit", "Index Volt Curr", cells.chunks(30).zip(1..).map(module));
        let cell = |(index, mv)| format!("{index} {mv} 2000 22000 Normal Normal");
        ask(bench, "bat", "Bat Volt Curr Tempr V.State T.State", cells.iter().enumerate().map(cell));
        bench
    });
    (bench.verdict(), bench.headlines())
}

fn third_module(mv: i32) -> impl Fn(usize) -> i32 {
    move |cell| if (60..90).contains(&cell) { mv } else { 0 }
}

#[test]
fn a_module_that_is_ahead_is_one_imbalance_and_no_faulty_cells() {
    let ahead = vec![String::from("Pack 1: out of balance, with module 3 ahead of the others")];
    for (mv, lead_mv) in [(3290, 60), (3290, 130), (3335, 120), (3420, 160)] {
        assert_eq!(judged(mv, third_module(lead_mv)), (Watch, ahead.clone()), "{mv} + {lead_mv}");
    }
}

#[test]
fn a_module_that_is_only_the_first_to_be_full_is_clear() {
    for (mv, lead_mv) in [(3335, 0), (3335, 15), (3370, 70), (3450, 80)] {
        assert_eq!(judged(mv, third_module(lead_mv)), (Clear, Vec::new()), "{mv} + {lead_mv}");
    }
}

#[test]
fn a_module_that_is_ahead_hides_no_weak_cell() {
    for weak in [10, 70] {
        let (verdict, headlines) = judged(3290, |cell| third_module(70)(cell) - if cell == weak { 150 } else { 0 });
        assert!(verdict == Act && headlines[0].contains(&format!("cell {}", weak + 1)), "{headlines:?}");
    }
}
