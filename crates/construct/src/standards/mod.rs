//! The codes of the standards, each with the standard's own order of rows and columns.
//!
//! Each comes as a [`Blueprint`](ldpc_splice_matrix::Blueprint), which also says how it is sent.
//! A rate is given by its name in the standard, such as `"3/4"`.
//!
//! ```
//! use ldpc_splice_base::Silent;
//! use ldpc_splice_construct::standards::{Nr, wifi};
//! use ldpc_splice_matrix::Code;
//!
//! let code = Code::from_blueprint(Nr::new(1024, 2048, None, 0)?.blueprint()?, &Silent)?;
//! assert_eq!((code.k(), code.sent(), code.matrix().lift()), (1024, 2048, 104));
//! assert_eq!(wifi(1944, "5/6")?.matrix().m(), 324);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod ccsds;
mod choice;
mod dvb_s2;
mod ieee;
mod nr;
mod table;

pub use ccsds::{ar4ja, ccsds_c2, ccsds_c2_with_k, ccsds_tc};
pub use dvb_s2::dvb_s2;
pub use ieee::{ten_gbase_t, wifi, wimax};
pub use nr::{Nr, nr_whole};
