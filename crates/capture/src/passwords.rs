//! Takes the devices' passwords out of timed bytes. All that is decoded, stored or exported passes through here.

use std::borrow::Cow;
use std::collections::VecDeque;

use cellwire_codec::PasswordFilter;
use cellwire_decode::{Chunk, Direction};

/// For one line. The chunks keep their lengths and times, but some come out later.
#[derive(Clone, Debug, Default)]
pub(crate) struct ChunkFilter {
    sent: Stream,
    received: Stream,
}

#[derive(Clone, Debug, Default)]
struct Stream {
    filter: PasswordFilter,
    /// For the bytes that the filter holds: how many each chunk has, and the chunk without them.
    waiting: VecDeque<(usize, Chunk<'static>)>,
}

impl ChunkFilter {
    #[inline]
    pub fn push(&mut self, chunk: Chunk<'_>, mut sink: impl FnMut(Chunk<'_>)) {
        let is_sent = chunk.direction == Some(Direction::Sent);
        if !is_sent {
            self.received.filter.follow(&self.sent.filter);
        }
        let stream = if is_sent { &mut self.sent } else { &mut self.received };
        match stream.filter.push(chunk.bytes) {
            Cow::Borrowed(_) => sink(chunk),
            Cow::Owned(ready) => {
                stream.waiting.push_back((chunk.bytes.len(), Chunk { bytes: &[], ..chunk }));
                stream.release(&ready, &mut sink);
            }
        }
    }

    pub fn flush(&mut self, mut sink: impl FnMut(Chunk<'_>)) {
        for stream in [&mut self.sent, &mut self.received] {
            let ready = stream.filter.flush();
            stream.release(&ready, &mut sink);
        }
    }
}

impl Stream {
    fn release(&mut self, mut ready: &[u8], sink: &mut dyn FnMut(Chunk<'_>)) {
        while let Some((len, chunk)) = self.waiting.front_mut().filter(|_| !ready.is_empty()) {
            let bytes;
            (bytes, ready) = ready.split_at(ready.len().min(*len));
            sink(Chunk { bytes, ..*chunk });
            *len -= bytes.len();
            self.waiting.pop_front_if(|(len, _)| *len == 0);
        }
    }
}
