//! Equipment that tells which it is by its every value, and what a technician does with it.

use cellwire_app::{Command, Detail};
use cellwire_codec::ydt1363::Dialect;
use cellwire_model::{Device, Millis};
use cellwire_session::Task;
use cellwire_sim::{Bank, SensorString, Wire};

use crate::laptop::Laptop;

/// Long enough for a silence to be noticed, and for whatever answers next to be found and identified.
pub const SETTLE_MS: Millis = 25_000;

/// Its packs' cycles tell the batch.
pub fn bank(batch: u8, packs: u8) -> Wire {
    let mut bank = Bank::rs485(Dialect::Pace, 1..=packs);
    bank.packs.iter_mut().for_each(|pack| pack.batch = batch);
    bank.into()
}

/// Its sensors' IDs, voltages and resistances tell the batch.
pub fn string(batch: u8, sensors: u8) -> Wire {
    let mut string = SensorString::new(1..=sensors);
    string.test_ms = 100;
    for sensor in &mut string.sensors {
        let batch = u32::from(batch);
        (sensor.id, sensor.mv, sensor.uohm) =
            (sensor.id + batch * 1000, 13_000 + batch * 100, Some(4000 + batch * 100));
    }
    string.into()
}

impl Laptop {
    pub fn arrive(&mut self, wire: Wire) {
        self.attach(0, wire);
        self.connect(0);
        self.wait(SETTLE_MS);
    }

    pub fn leave(&mut self) {
        self.send(Command::EndVisit);
        self.send(Command::EndTest(true));
        self.wait(3_600_000);
    }

    /// The cable is in the air for some seconds.
    pub fn move_cable(&mut self, wire: Wire) -> Wire {
        let left = self.attach(0, Wire::default());
        self.wait(8000);
        self.attach(0, wire);
        self.wait(SETTLE_MS);
        left
    }

    pub fn survey(&mut self, line: u8) {
        self.send(Command::Start { line, task: Task::Survey });
        self.wait(10_000);
    }

    pub fn name_site(&mut self, name: &str) {
        self.send(Command::SetDetail(Detail::Site, name.into()));
    }

    pub fn set_label(&mut self, device: Device, line: u8, label: &str) {
        let mut description = self.scene().description().clone();
        description.set_label(self.scene().site(), device.on(line), label);
        self.send(Command::Describe(Box::new(description)));
    }

    pub fn label(&self, device: Device, line: u8) -> Option<&str> {
        self.scene().description().label(self.scene().site(), device.on(line))
    }

    pub fn site_name(&self) -> &str {
        self.scene().paperwork.detail(Detail::Site)
    }

    /// Each device as `line/device`, with lines from 1.
    pub fn devices(&self) -> Vec<String> {
        self.scene().site().devices().map(|(id, _)| format!("{}/{}", id.line + 1, id.device)).collect()
    }

    pub fn cycles(&self, pack: u8, line: u8) -> Option<u16> {
        self.scene().site().packs.get(&Device::Pack(pack).on(line))?.values.as_ref()?.value.cycles
    }

    pub fn is_fresh(&self, device: Device, line: u8) -> bool {
        let scene = self.scene();
        scene.site().devices().any(|(id, contact)| id == device.on(line) && !contact.is_stale(scene.now()))
    }

    /// The stored visits' ids, the oldest first.
    pub fn visit_ids(&self) -> Vec<String> {
        self.store.visits.keys().cloned().collect()
    }

    pub fn open_visit(&mut self, place: usize) {
        self.send(Command::ListVisits);
        self.wait(100);
        self.send(Command::OpenVisit(self.visit_ids()[place].clone()));
        self.wait(100);
    }
}

/// A file of the corpus. Under CI it must be there.
pub fn corpus(name: &str) -> Option<String> {
    let folder = std::env::var_os("CELLWIRE_CORPUS").filter(|folder| !folder.is_empty());
    assert!(
        folder.is_some() || std::env::var_os("CI").is_none(),
        "under CI, CELLWIRE_CORPUS must name the corpus's folder"
    );
    Some(std::fs::read_to_string(std::path::Path::new(&folder?).join(name)).unwrap())
}
