//! A thread that reads ahead, so that the caller can take all that is ready without waiting for more.

use std::io::{self, ErrorKind, Read};
use std::sync::mpsc::{Receiver, sync_channel};

use ldpc_splice_matrix::MAX_FILE_BYTES;

/// What a pipe holds, so that a piece of a file and a piece of a pipe count alike.
const PIECE: usize = 1 << 16;

pub(super) struct ReadAhead {
    pieces: Receiver<io::Result<Vec<u8>>>,
    most_pieces: usize,
    /// What was read, of which the first `used` bytes are done with.
    bytes: Vec<u8>,
    used: usize,
}

impl ReadAhead {
    /// Keeps about `ahead` bytes ready.
    pub(super) fn new(mut input: impl Read + Send + 'static, ahead: usize) -> io::Result<Self> {
        let most_pieces = ahead.div_ceil(PIECE);
        let (sender, pieces) = sync_channel(most_pieces);
        std::thread::Builder::new().spawn(move || {
            let mut piece = vec![0; PIECE];
            loop {
                let read = match input.read(&mut piece) {
                    Ok(0) => return,
                    Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                    read => read.map(|length| piece[..length].to_vec()),
                };
                let has_failed = read.is_err();
                if sender.send(read).is_err() || has_failed {
                    return;
                }
            }
        })?;
        Ok(Self { pieces, most_pieces, bytes: Vec::new(), used: 0 })
    }

    /// The bytes that are at hand and not yet used.
    pub(super) fn ready(&self) -> &[u8] {
        &self.bytes[self.used..]
    }

    pub(super) fn consume(&mut self, length: usize) {
        self.used += length;
    }

    /// Waits for more bytes, and adds all that are ready. Returns false at the end of the input.
    pub(super) fn fill(&mut self) -> io::Result<bool> {
        let Ok(first) = self.pieces.recv() else { return Ok(false) };
        self.bytes.drain(..std::mem::take(&mut self.used));
        for piece in [first].into_iter().chain(self.pieces.try_iter().take(self.most_pieces)) {
            self.bytes.extend(piece?);
        }
        Ok(true)
    }

    /// Whether the input goes on with these bytes. It waits only while that is open.
    pub(super) fn starts_with(&mut self, start: &[u8]) -> io::Result<bool> {
        while self.ready().len() < start.len() && start.starts_with(self.ready()) && self.fill()? {}
        Ok(self.ready().starts_with(start))
    }

    pub(super) fn starts_with_any(&mut self, starts: &[&[u8]]) -> io::Result<bool> {
        starts.iter().try_fold(false, |found, start| Ok(found || self.starts_with(start)?))
    }

    /// Waits for the end of the input, and takes all that is not yet used.
    pub(super) fn take_all(&mut self) -> io::Result<Vec<u8>> {
        while self.fill()? {
            if self.ready().len() > MAX_FILE_BYTES {
                let most = MAX_FILE_BYTES >> 20;
                let cause = format!("only UTF-8, .npy and binary streams may pass {most} MiB");
                return Err(io::Error::other(cause));
            }
        }
        self.bytes.drain(..std::mem::take(&mut self.used));
        Ok(std::mem::take(&mut self.bytes))
    }

    /// Puts other bytes in place of those at hand.
    pub(super) fn replace(&mut self, bytes: Vec<u8>) {
        (self.bytes, self.used) = (bytes, 0);
    }
}

impl Read for ReadAhead {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.ready().is_empty() && !buffer.is_empty() {
            self.fill()?;
        }
        let length = self.ready().read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}
