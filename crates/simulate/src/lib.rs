mod statistics;
pub use statistics::clopper_pearson;
