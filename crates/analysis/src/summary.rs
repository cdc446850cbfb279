//! A bank's totals and a string's medians, from the values that can still be believed.

use cellwire_model::{BlockSize, DeviceId, Sensor, clamped, median, permille, rounded};

use crate::Assessment;

/// With fewer blocks a median cannot say which is the odd one.
pub(crate) const FEWEST_FOR_A_MEDIAN: usize = 3;

/// The packs of one line, taken to be in parallel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BankTotals {
    /// How many packs are in these figures.
    pub packs: usize,
    /// How many are not, being stale or not yet read.
    pub left_out: usize,
    /// Whether the line is closed, and these are its last figures.
    pub is_closed: bool,
    /// The median.
    pub voltage_mv: i32,
    pub current_ma: i32,
    pub power_w: i32,
    pub remaining_mah: i32,
    pub full_mah: i32,
    pub soc_permille: Option<i32>,
}

/// The blocks of one line, or of one of its strings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StringSummary {
    /// How many blocks have a voltage in these figures.
    pub blocks: usize,
    /// How many have not, being stale or not yet read.
    pub left_out: usize,
    /// Whether the line is closed, and these are its last figures.
    pub is_closed: bool,
    /// As set, else told from the median.
    pub block_size: Option<BlockSize>,
    pub sum_mv: i32,
    pub median_mv: Option<i32>,
    pub median_deci_c: Option<i32>,
    pub median_uohm: Option<i32>,
    /// How many blocks have a temperature, and how many a resistance, in those medians.
    pub temperatures: usize,
    pub resistances: usize,
}

impl Assessment {
    /// `None` where no pack of the line has fresh values.
    pub fn bank(&self, line: u8) -> Option<BankTotals> {
        let (mut totals, mut voltages) = (BankTotals { is_closed: self.is_closed(line), ..Default::default() }, vec![]);
        let (mut sums, mut socs) = ([0i64; 5], vec![]);
        // A master's summary of the bank counts only where no pack speaks for itself.
        let has_packs =
            self.site().packs_on(line).any(|(_, pack)| pack.values.as_ref().is_some_and(|it| !it.value.is_bank));
        for (id, pack) in self.site().packs_on(line) {
            let values = self.fresh_values(id, pack);
            if has_packs && values.is_some_and(|values| values.is_bank) {
                continue;
            }
            let Some((values, mv)) = values.and_then(|it| Some((it, it.voltage_mv.or(it.cell_sum_mv())?))) else {
                totals.left_out += 1;
                continue;
            };
            let (ma, mv) = (i64::from(values.current_ma.unwrap_or(0)), i64::from(mv));
            let [held, full] = values.remaining_mah.zip(values.full_mah).map_or([0; 2], <[u32; 2]>::from);
            let parts = [ma, ma * mv, values.remaining_mah.unwrap_or(0).into(), held.into(), full.into()];
            socs.extend(values.soc_permille().map(clamped));
            sums.iter_mut().zip(parts).for_each(|(sum, part)| *sum = sum.saturating_add(part));
            voltages.push(clamped(mv));
        }
        let [ma, microwatts, remaining, held, full] = sums;
        let watts = rounded(microwatts, 1_000_000).into();
        [totals.current_ma, totals.power_w, totals.remaining_mah, totals.full_mah] =
            [ma, watts, remaining, full].map(clamped);
        // Some makers do not tell the full capacity.
        (totals.packs, totals.soc_permille) = (voltages.len(), permille(held, full).or_else(|| median(&mut socs)));
        Some(BankTotals { voltage_mv: median(&mut voltages)?, ..totals })
    }

    /// All blocks of a line, whatever strings they make.
    pub fn string(&self, line: u8) -> StringSummary {
        self.summary(line, &mut self.site().sensors_on(line))
    }

    /// Each of a line's strings in parallel. Which blocks stand out is told by [`Assessment::level_of_kind`].
    pub fn strings(&self, line: u8) -> Vec<StringSummary> {
        let whole = self.string(line);
        match self.layout(line).strings() {
            1 => vec![whole],
            count => {
                let own = |index| self.summary(line, &mut self.blocks_of(line, index));
                (0..count).map(|index| StringSummary { block_size: whole.block_size, ..own(index) }).collect()
            }
        }
    }

    /// As set, else as last told from the voltages.
    pub fn block_size(&self, line: u8) -> Option<BlockSize> {
        self.stated_block_size(line).or_else(|| self.memory.line(line)?.usual_size)
    }

    /// Where the voltages alone would make it another.
    pub(crate) fn stated_block_size(&self, line: u8) -> Option<BlockSize> {
        self.limits().block_size.or_else(|| self.memory.line(line)?.assumed_size)
    }

    fn summary(&self, line: u8, sensors: &mut dyn Iterator<Item = (DeviceId, &Sensor)>) -> StringSummary {
        let (mut voltages, mut temperatures, mut resistances, mut all) = (vec![], vec![], vec![], 0);
        for (id, sensor) in sensors {
            voltages.extend(self.fresh_block_mv(id, sensor).map(|mv| mv.value));
            temperatures.extend(self.fresh_block_temperature(id, sensor).map(|deci_c| deci_c.value));
            resistances.extend(sensor.resistance_uohm());
            all += 1;
        }
        let median_mv = median(&mut voltages);
        StringSummary {
            blocks: voltages.len(),
            left_out: all - voltages.len(),
            is_closed: self.is_closed(line),
            block_size: self.stated_block_size(line).or(median_mv.and_then(BlockSize::detect)),
            sum_mv: voltages.iter().sum(),
            median_mv,
            median_deci_c: median(&mut temperatures),
            median_uohm: median(&mut resistances),
            temperatures: temperatures.len(),
            resistances: resistances.len(),
        }
    }
}
