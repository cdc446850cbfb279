//! One person commissions a string, and nothing on the page gets in the way.

use cellwire_app::Command;
use cellwire_model::Device;
use cellwire_session::Write;
use cellwire_sim::{Sensor, SensorString, Wire};

use crate::laptop::Laptop;
use crate::world::{SETTLE_MS, string};

fn empty_bus() -> Wire {
    let mut string = SensorString::new([]);
    string.has_monitor = false;
    string.into()
}

impl Laptop {
    fn sensors(&mut self) -> &mut Vec<Sensor> {
        &mut self.adapters[0].wire.sensors.as_mut().unwrap().sensors
    }

    fn power_sensor(&mut self) {
        self.adapters[0].wire.power_new_sensor(self.now);
        self.wait(15_000);
    }

    fn start_range(&mut self, first: u8, last: u8) {
        self.send(Command::AwaitSensors { line: 0 });
        self.wait(10_000);
        let line = self.core().links()[0].number;
        self.send(Command::Unlock);
        self.send(Command::Propose { line, write: Write::Commission { first, last } });
        self.send(Command::Confirm(String::new()));
    }

    fn commissioned(&self) -> Vec<String> {
        let entry = |id| {
            format!(
                "{}={}",
                self.scene().site().name(id).render(Default::default()),
                self.scene().site().serial(id).unwrap_or_default()
            )
        };
        self.scene().commissioned().into_iter().map(entry).collect()
    }
}

#[test]
fn each_sensor_keeps_the_controls_unlocked_also_on_a_bench_with_one_powered_at_a_time() {
    for is_a_bench in [false, true] {
        let mut laptop = Laptop::new();
        laptop.arrive(empty_bus());
        laptop.start_range(1, 3);
        for _ in 0..3 {
            if is_a_bench {
                laptop.sensors().clear();
            }
            laptop.wait(200_000);
            laptop.power_sensor();
        }
        assert_eq!(laptop.commissioned(), ["Block 1=25000", "Block 2=25001", "Block 3=25002"], "{is_a_bench}");
        assert_eq!((laptop.notices().as_str(), laptop.core().questions().len()), ("", 0));
    }
}

#[test]
fn a_second_string_on_the_same_adapter_gets_its_own_line_and_its_whole_range() {
    let mut laptop = Laptop::new();
    laptop.arrive(string(1, 4));
    laptop.move_cable(empty_bus());
    laptop.wait(SETTLE_MS);
    laptop.start_range(1, 3);
    (0..3).for_each(|_| laptop.power_sensor());
    assert_eq!(laptop.scene().commissioned(), [1, 2, 3].map(|address| Device::Sensor(address).on(1)));
}

#[test]
fn locking_ends_the_range() {
    let mut laptop = Laptop::new();
    laptop.arrive(string(1, 2));
    laptop.start_range(3, 9);
    laptop.power_sensor();
    laptop.send(Command::Lock);
    laptop.send(Command::Unlock);
    laptop.power_sensor();
    assert_eq!((laptop.commissioned().len(), laptop.adapters[0].wire.writes_heard()), (1, 1));
}

#[test]
fn a_replaced_sensor_and_a_new_id_are_not_taken_for_other_equipment() {
    let (mut laptop, mut wire) = (Laptop::new(), string(1, 5));
    wire.sensors.iter_mut().for_each(|string| string.sensors[4].id = string.sensors[3].id);
    laptop.arrive(wire);
    laptop.sensors().remove(1);
    laptop.start_range(2, 2);
    laptop.power_sensor();
    laptop.write(Write::SetId { address: 5, id: 666 }, "");
    laptop.wait(SETTLE_MS);
    assert_eq!((laptop.commissioned(), laptop.notices()), (vec!["Block 2=25000".into()], String::new()));
    assert_eq!(laptop.scene().site().serial(Device::Sensor(5).on(0)).as_deref(), Some("666"));
    assert!(laptop.core().is_unlocked() && laptop.scene().site().formers().len() == 1);
}
