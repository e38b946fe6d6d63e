//! Reads version 1 of the state file, which is binary and has no records.
//!
//! After its first line come the states, each behind the 128-bit name of its estimate, and then one
//! CRC-32 of the whole file. So one damaged byte loses all of it.

use crate::codec::Stored;
use crate::state::State;

/// The states with their names, or nothing if the file is damaged.
pub(crate) fn states(file: &[u8]) -> Option<Vec<(u128, State)>> {
    let (body, checksum) = file.split_last_chunk()?;
    let rest = &mut body.strip_prefix(b"ldpc-splice deep state 1\n")?;
    (crc32fast::hash(body) == u32::from_le_bytes(*checksum)).then_some(())?;
    let mut states = Vec::new();
    while !rest.is_empty() {
        let name = u128::read(rest)?;
        let state = State {
            points: Stored::read(rest)?,
            start_db: Stored::read(rest)?,
            levels: Stored::read(rest)?,
            pilot: Stored::read(rest)?,
            replicas: Stored::read(rest)?,
            // This version stored no work before the level that it belongs to.
            uncounted_decodes: 0,
        };
        states.push((name, state));
    }
    Some(states)
}
