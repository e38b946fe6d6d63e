//! Decodes frames of WiMAX (576, 288) on one thread, and prints the seconds that a batch takes.
//!
//! Standard input has their LLRs as little-endian f32. The Python package's benchmark calls this.

use std::io::Read;
use std::num::NonZeroUsize;
use std::time::Instant;

use ldpc_splice_base::Silent;
use ldpc_splice_construct::standards::wimax;
use ldpc_splice_matrix::Code;
use ldpc_splice_simulate::BatchDecoder;

const CALLS: u32 = 20;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes)?;
    let llrs: Vec<f32> = bytes.as_chunks().0.iter().map(|&word| f32::from_le_bytes(word)).collect();
    let code = Code::from_blueprint(wimax(576, "1/2")?, &Silent)?;
    let decoder = BatchDecoder::new(&code, &Default::default())?;
    let began = Instant::now();
    for _ in 0..CALLS {
        decoder.decode(&llrs, Some(NonZeroUsize::MIN), &Silent)?;
    }
    println!("{}", (began.elapsed() / CALLS).as_secs_f64());
    Ok(())
}
