//! Released items that have been replaced. Nothing else in the project uses them.

use ldpc_splice_base::Observer;
use ldpc_splice_base::log::StoreWarning;

use crate::{Curve, Deep, Error, Store};

impl Deep<'_> {
    /// Like [`Self::estimate`], with a closure that sees the curve after each new point.
    #[deprecated(note = "use `estimate`, or `next_point` to see each point")]
    pub fn run(
        &self,
        store: &mut Store,
        observer: &dyn Observer,
        mut reached: impl FnMut(&Curve),
    ) -> Result<Curve, Error> {
        while let Some(curve) = self.next_point(store, observer)? {
            reached(&curve);
        }
        Ok(self.curve(&[store]))
    }
}

impl Store {
    /// What the file system could not do, since this was last asked.
    #[deprecated(note = "use `tell`, which reports to an observer")]
    pub fn take_warnings(&mut self) -> Vec<StoreWarning> {
        self.log.take_warnings()
    }
}
