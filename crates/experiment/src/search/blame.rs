//! Which key of a search file an error belongs to.

use ldpc_splice_base::Level;
use ldpc_splice_search as search;

use crate::Error;
use crate::document::Table;

/// Puts a search's error at the key that it blames, in whichever table that is.
pub(super) fn locate(root: Table, error: search::Error) -> Error {
    match error {
        search::Error::Demand { key, .. } => {
            let inner = |name| root.get::<Table>(name).ok().flatten()?.value(key);
            let value = root
                .value(key)
                .or_else(|| ["budget", "channel", "floor"].into_iter().find_map(inner));
            let value = value.or_else(|| root.value("k").filter(|_| key == "min_k"));
            value.map_or_else(|| root.error(&error), |value| value.error(&error))
        }
        search::Error::Stopped => {
            root.observer().note(Level::Status, &format!("{error}, so nothing is written"));
            Error::Cancelled
        }
        search::Error::Simulation(error @ ldpc_splice_simulate::Error::Threads(_)) => error.into(),
        search::Error::Stored { .. } => Error::usage(error),
        _ => root.error(error),
    }
}
