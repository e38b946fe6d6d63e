//! The `[start]` of a search file: any code, as the tables that a search can change.

use ldpc_splice_matrix::Code;
use ldpc_splice_search::{self as search, Design};

use super::blame::locate;
use crate::Result;
use crate::document::{Field, Table};
use crate::experiment::code::{SENDING_KEYS, entry_of};
use crate::experiment::family::describe;
use crate::experiment::splice::Pieces;

pub(super) enum Start {
    Design(Design),
    /// A code with too many blocks to be changed, and why. It can still be measured.
    Rival(Code, String),
}

impl Start {
    /// A splice keeps its pieces, and any other code is a splice of order 1.
    pub(super) fn read(root: Table, table: Table) -> Result<Self> {
        let description = describe(table, SENDING_KEYS)?;
        let is_splice = table.require::<Field>("family")?.text() == Some("splice");
        let pieces = is_splice.then(|| Pieces::read(&description)).transpose()?;
        let design = match pieces {
            Some(Pieces { base, partition, square, terminated: false }) => {
                match Design::new(&base, &partition, &square) {
                    Ok(design) if SENDING_KEYS.iter().any(|key| table.value(key).is_some()) => {
                        design.sent_as(&entry_of(table)?.code)
                    }
                    other => other,
                }
            }
            _ => {
                let code = entry_of(table)?.code;
                match Design::of_code(&code) {
                    Err(search::Error::Demand { cause, .. }) => {
                        return Ok(Self::Rival(code, cause));
                    }
                    other => other,
                }
            }
        };
        match design {
            Err(search::Error::Construction(error)) => description.locate(Err(error)),
            other => other.map(Self::Design).map_err(|error| locate(root, error)),
        }
    }

    /// Refuses a start that sends another number of bits than `key` says.
    pub(super) fn check_size(&self, key: &str, size: Field, table: Table) -> Result<()> {
        let (own, is_plain) = match self {
            Self::Design(design) => (design.sent(), design.sent() == design.length()),
            Self::Rival(code, _) => (code.sent(), code.sent() == code.n()),
        };
        let (wanted, line) = (size.read::<usize>()?, table.at_line());
        if own == wanted {
            return Ok(());
        }
        let has = if is_plain { format!("has {own} columns") } else { format!("sends {own} bits") };
        Err(size.error(format_args!("`{key}` is {wanted}, but the start{line} {has}")))
    }
}
