//! The flags that override an experiment's points.

use ldpc_splice_experiment::Points;
use ldpc_splice_simulate::Axis;

use crate::Result;

#[derive(clap::Args)]
#[group(multiple = false)]
pub(crate) struct PointArgs {
    /// The Eb/N0 points in dB, as FROM:TO:STEP or A,B,C
    #[arg(long, value_name = "POINTS", allow_hyphen_values = true, value_parser = on(Axis::EbN0))]
    ebn0: Option<Points>,
    /// The points as Es/N0 in dB instead
    #[arg(long, value_name = "POINTS", allow_hyphen_values = true, value_parser = on(Axis::EsN0))]
    esn0: Option<Points>,
    /// The points of the BSC or the BEC: the probabilities of a flip or an erasure
    #[arg(long, value_name = "POINTS", allow_hyphen_values = true, value_parser = on(Axis::P))]
    p: Option<Points>,
}

fn on(axis: Axis) -> impl Fn(&str) -> Result<Points> + Clone + Send + Sync {
    move |text| Points::parse(axis, text)
}

impl PointArgs {
    pub(crate) fn given(&self) -> Option<Points> {
        self.ebn0.as_ref().or(self.esn0.as_ref()).or(self.p.as_ref()).cloned()
    }
}
