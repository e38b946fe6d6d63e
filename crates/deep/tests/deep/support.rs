//! Small codes, and one call that estimates.

use ldpc_splice_base::Silent;
use ldpc_splice_construct::tanner;
use ldpc_splice_decode::Settings;
use ldpc_splice_deep::{Curve, Deep, Effort, Store};
use ldpc_splice_matrix::Code;
use ldpc_splice_simulate::{EbN0, ErrorsOn, Measurement, Shard, Simulation};

pub(crate) fn tanner_code() -> Code {
    Code::new(tanner(3, 5, 31).unwrap(), &[], &[]).unwrap()
}

pub(crate) fn on_all_bits(code: &Code) -> Simulation {
    let mut channel = Measurement::default();
    channel.errors_on = ErrorsOn::Codeword;
    Simulation::new(code, &channel, &Settings::default()).unwrap()
}

pub(crate) fn deep<'a>(simulation: &'a Simulation, points: &[f64], effort: f64) -> Deep<'a> {
    let points: Vec<EbN0> = points.iter().map(|&db| EbN0::from_db(db).unwrap()).collect();
    Deep::new(simulation, 1, &points, Effort::times(effort).unwrap()).unwrap()
}

pub(crate) fn whole(deep: &Deep) -> Curve {
    deep.estimate(&mut Store::in_memory(Shard::WHOLE), &Silent).unwrap()
}
