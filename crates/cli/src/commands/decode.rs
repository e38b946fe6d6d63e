//! `decode`: the message in each of the user's frames of LLRs.

use ldpc_splice_experiment::StreamFormat;

use crate::Result;
use crate::args::{StreamArgs, flags, word};
use crate::terminal::Terminal;

#[derive(clap::Args)]
#[command(after_help = "Each line in has an LLR for each bit sent, in the order sent. An LLR is \
    ln(P(0) / P(1)), so a positive one means 0. Each line out has the k bits of the message.\n\n\
    Examples:\n  ldpc-splice decode nr:k=1024,sent=2048 llrs.npy > decoded.txt\n  \
    ldpc-splice decode ccsds-c2:k=7136 soft.bin --stream u8 --llr-zero 128 --llr-scale -0.1")]
#[command(args = flags(&["decoder"]))]
pub(crate) struct Args {
    #[command(flatten)]
    frames: StreamArgs,
    /// The values follow one another with no frame boundaries, in this format, little-endian; text
    /// also takes an array with one axis
    #[arg(long, value_name = "FORMAT", value_parser = word::<StreamFormat>())]
    stream: Option<StreamFormat>,
    /// The value that means no knowledge, such as 128; unsigned input needs it [default: 0]
    #[arg(long, value_name = "Z", allow_hyphen_values = true)]
    llr_zero: Option<f64>,
    /// The LLR is S x (value - Z), so S is negative where a larger value means 1 [default: 1]
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    llr_scale: Option<f64>,
    /// Print a JSON object on each line, with the message, the iterations and whether the frame
    /// ended on a codeword
    #[arg(long)]
    json: bool,
}

pub(crate) fn execute(args: Args, terminal: &Terminal) -> Result<()> {
    let experiment = args.frames.source().load(terminal)?;
    let (input, mut options) = args.frames.open()?;
    (options.json, options.stream) = (args.json, args.stream);
    (options.llr_zero, options.llr_scale) = (args.llr_zero, args.llr_scale);
    experiment.decode(input, &mut std::io::stdout().lock(), &options, terminal)
}
