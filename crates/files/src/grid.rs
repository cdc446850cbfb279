//! Rows and columns, from text or from a workbook.

use crate::cells::{GridError, LARGEST_WORKBOOK, Take};
use crate::separated::Separated;
use crate::{is_zip, workbook};

/// Takes a file in pieces, and hands out each row that is not empty.
#[derive(Debug)]
pub struct Grid(Form);

#[derive(Debug)]
enum Form {
    Text(Box<Separated>),
    Workbook(Vec<u8>),
}

impl Grid {
    /// `start` shows the encoding and the separator. It must be pushed like the rest.
    pub fn new(start: &[u8]) -> Self {
        Self(if is_zip(start) { Form::Workbook(Vec::new()) } else { Form::Text(Box::new(Separated::new(start))) })
    }

    pub fn push(&mut self, bytes: &[u8], take: Take<'_>) -> Result<(), GridError> {
        match &mut self.0 {
            Form::Text(text) => text.push(bytes, false, take),
            Form::Workbook(held) if held.len() + bytes.len() > LARGEST_WORKBOOK => Err(GridError::WorkbookTooLarge),
            Form::Workbook(held) => {
                held.extend_from_slice(bytes);
                Ok(())
            }
        }
    }

    pub fn finish(self, take: Take<'_>) -> Result<(), GridError> {
        match self.0 {
            Form::Text(mut text) => text.push(&[], true, take),
            Form::Workbook(held) => workbook::read(held, take),
        }
    }

    /// A small file at once: each row's number and its cells.
    pub fn read(file: &[u8]) -> Result<Vec<(u32, Vec<String>)>, GridError> {
        let (mut grid, mut rows) = (Self::new(file), Vec::new());
        let take: Take<'_> = &mut |cells| rows.push((cells.row, cells.iter().map(String::from).collect()));
        grid.push(file, take)?;
        grid.finish(take)?;
        Ok(rows)
    }
}
