//! Writes a zip that may be larger than the memory.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use zip::ZipWriter;
use zip::write::{SimpleFileOptions, StreamWriter};

#[derive(Clone, Default)]
struct Output(Rc<RefCell<Vec<u8>>>);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Its bytes are taken away as they are made. After an error it must be dropped.
pub struct ArchiveWriter {
    zip: ZipWriter<StreamWriter<Output>>,
    output: Output,
}

impl Default for ArchiveWriter {
    fn default() -> Self {
        let output = Output::default();
        Self { zip: ZipWriter::new_stream(output.clone()), output }
    }
}

impl ArchiveWriter {
    /// Ends the entry before it.
    pub fn begin(&mut self, name: &str) -> io::Result<()> {
        Ok(self.zip.start_file(name, SimpleFileOptions::default().compression_level(Some(2)))?)
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.zip.write_all(bytes)
    }

    /// The bytes since the last call.
    pub fn take(&mut self) -> Vec<u8> {
        self.output.0.take()
    }

    /// The last bytes.
    pub fn finish(self) -> io::Result<Vec<u8>> {
        self.zip.finish()?;
        Ok(self.output.0.take())
    }
}
