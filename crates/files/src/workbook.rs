//! The sheets of an xlsx file, as the text that their cells show.

use std::fmt::Write;
use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx};
use zip::ZipArchive;

use crate::archive::Input;
use crate::cells::{Cells, GridError, LARGEST_UNPACKED, LONGEST_ROW, MOST_COLUMNS, Take};

#[derive(Default)]
struct Row {
    number: u32,
    text: String,
    ends: Vec<usize>,
}

impl Row {
    fn hand_out(&mut self, sheet: usize, take: Take<'_>) {
        let cells = Cells { row: self.number, sheet, separator: None, text: &self.text, ends: &self.ends };
        if !cells.is_empty() {
            take(cells);
        }
        self.text.clear();
        self.ends.clear();
    }

    fn put(&mut self, column: usize, value: &DataRef<'_>) -> Result<(), GridError> {
        if column >= MOST_COLUMNS || self.text.len() > LONGEST_ROW {
            return Err(GridError::RowTooLong(self.number));
        }
        self.ends.resize(column.max(self.ends.len()), self.text.len());
        let text = &mut self.text;
        // A `String` refuses no text.
        let _ = match value {
            DataRef::Int(number) => write!(text, "{number}"),
            DataRef::Float(number) => write!(text, "{}", (number * 1e9).round() / 1e9),
            DataRef::Bool(flag) => write!(text, "{flag}"),
            DataRef::SharedString(string) => text.write_str(string),
            DataRef::String(string) | DataRef::DateTimeIso(string) | DataRef::DurationIso(string) => {
                text.write_str(string)
            }
            DataRef::DateTime(time) if time.is_duration() || time.as_f64() < 366.0 => {
                let seconds = (time.as_f64() * 86_400.0).round() as u32;
                write!(text, "{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
            }
            // The last day that a workbook can hold is in the year 9999.
            DataRef::DateTime(time) if time.as_f64() < 2_958_466.0 => match time.to_ymd_hms_milli() {
                (year, month, day, 0, 0, 0, 0) => write!(text, "{year}-{month:02}-{day:02}"),
                (year, month, day, hour, minute, second, ms) => {
                    write!(text, "{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{ms:03}")
                }
            },
            _ => Ok(()),
        };
        self.ends.push(self.text.len());
        Ok(())
    }
}

pub(crate) fn read(file: Vec<u8>, take: Take<'_>) -> Result<(), GridError> {
    let input: Input = Box::new(Cursor::new(file));
    let mut zip = ZipArchive::new(input).map_err(|_| GridError::NoWorkbook)?;
    let sizes = (0..zip.len()).filter_map(|index| Some(zip.by_index_raw(index).ok()?.size()));
    if sizes.fold(0, u64::saturating_add) > LARGEST_UNPACKED {
        return Err(GridError::WorkbookTooLarge);
    }
    let mut workbook = Xlsx::new(zip.into_inner()).map_err(|_| GridError::NoWorkbook)?;
    for (sheet, name) in workbook.sheet_names().iter().enumerate() {
        // A sheet may also be a chart.
        let Ok(mut cells) = workbook.worksheet_cells_reader(name) else { continue };
        let mut row = Row::default();
        while let Some(cell) = cells.next_cell().map_err(|_| GridError::NoWorkbook)? {
            let (index, column) = cell.get_position();
            if row.number != index.saturating_add(1) {
                row.hand_out(sheet, take);
                row.number = index.saturating_add(1);
            }
            if *cell.get_value() != DataRef::Empty {
                row.put(column as usize, cell.get_value())?;
            }
        }
        row.hand_out(sheet, take);
    }
    Ok(())
}
