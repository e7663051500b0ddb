//! Compresses the chunks of an answer independently, and joins them into one gzip stream.
//!
//! Each chunk is deflated by the thread that wrote it and flushed to a byte boundary, as pigz
//! does. Compressing middleware would do the same work on one thread, and on a runtime thread.

use std::io::{self, Write};

use bytes::Bytes;
use flate2::write::DeflateEncoder;
use flate2::{Compression, Crc};

/// Magic number, deflate, no flags, no time, unknown system.
const HEADER: &[u8] = &[0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF];
const EMPTY_LAST_BLOCK: [u8; 2] = [3, 0];

/// The chunk as deflate blocks that others may follow, and its checksum.
pub fn deflate(chunk: &[u8]) -> io::Result<(Vec<u8>, Crc)> {
    let mut encoder = DeflateEncoder::new(Vec::with_capacity(chunk.len() / 3), Compression::fast());
    encoder.write_all(chunk)?;
    encoder.flush()?;
    let mut crc = Crc::new();
    crc.update(chunk);
    // Taken rather than finished, which would end the stream.
    Ok((std::mem::take(encoder.get_mut()), crc))
}

/// Puts a header and a trailer around chunks from [`deflate`].
pub fn join(chunks: Vec<(Bytes, Crc)>) -> Vec<Bytes> {
    let mut total = Crc::new();
    let mut stream = vec![Bytes::from_static(HEADER)];
    for (chunk, crc) in chunks {
        total.combine(&crc);
        stream.push(chunk);
    }
    let (sum, length) = (total.sum().to_le_bytes(), total.amount().to_le_bytes());
    stream.push([&EMPTY_LAST_BLOCK[..], &sum, &length].concat().into());
    stream
}
