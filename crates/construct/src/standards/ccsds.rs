//! The codes of the CCSDS: AR4JA and C2 for telemetry (131.0-B-5), and those for telecommand.

use ldpc_splice_matrix::{Blueprint, Circulant, Matrix};

use super::{choice, table};
use crate::error::Result;

const AR4JA: &str = include_str!("tables/ar4ja.txt");
const SHIFTS: &str = include_str!("tables/ccsds.txt");

const C2_LIFT: usize = 511;
/// For each of the two parity blocks of C2, the message blocks, counted from 0, together with which
/// the standard's generator gives it an even weight.
const C2_EVEN_BLOCKS: [&[usize]; 2] = [&[5, 6, 8, 9, 10, 13], &[4, 5, 7, 9, 10, 11, 12, 13]];
/// The zeros that the (8160, 7136) code encodes before its message, and does not send.
const C2_VIRTUAL_FILL: usize = 18;

/// An AR4JA code: k is 1024, 4096 or 16384, and the rate 1/2, 2/3 or 4/5.
///
/// H has blocks of M x M, and its last M columns are punctured. Row i of permutation p has its one
/// in column (M/4) ((theta_p + j) mod 4) + ((phi_p(j, M) + i) mod (M/4)), with j = floor(4i/M). So
/// the circulants have the size M/4.
pub fn ar4ja(k: usize, rate: &str) -> Result<Blueprint> {
    choice::size("AR4JA", "k", k, &[1024, 4096, 16384])?;
    let message_blocks = 2 << choice::rate("AR4JA", rate, &["1/2", "2/3", "4/5"])?;
    let (size, columns) = (k / message_blocks, message_blocks + 3);
    let of_size = (size / 128).ilog2() as usize;
    let theta = table::numbers(AR4JA, "theta").concat();

    let (layout, mut circulants) = (table::blocks(AR4JA, "layout"), Vec::new());
    for j in 0..4 {
        let phi = table::numbers(AR4JA, &format!("phi {j}"));
        for (row, blocks) in layout.iter().enumerate() {
            for (column, block) in blocks[blocks.len() - columns..].iter().enumerate() {
                circulants.extend(block.iter().map(|&permutation| {
                    let (turn, shift) = match permutation {
                        0 => (0, 0),
                        p => (theta[p - 1], phi[p - 1][of_size] % (size / 4)),
                    };
                    Circulant { row: 4 * row + j, column: 4 * column + (turn + j) % 4, shift }
                }));
            }
        }
    }
    let matrix = Matrix::new(4 * layout.len(), 4 * columns, size / 4, circulants)?;
    let last_block = Vec::from_iter(matrix.n() - size..matrix.n());
    Ok(Blueprint::new(matrix).puncture(&last_block)?)
}

/// The (8176, 7156) code C2, unshortened. Its 1022 rows have rank 1020.
///
/// The message takes the first 7154 columns, as in the standard, and two of the others. The
/// standard's encoder is that of [`ccsds_c2_with_k`].
pub fn ccsds_c2() -> Result<Blueprint> {
    let matrix = table::circulants(SHIFTS, "c2", C2_LIFT)?;
    let message = matrix.n() - matrix.m();
    Ok(Blueprint::new(matrix).with_message_first(message))
}

/// C2 with k message bits: 7154 for the standard's encoder, 7136 for its shortened (8160, 7136)
/// form, or 7156 for [`ccsds_c2`]. All three have the same H.
///
/// Each circulant of H has weight 2, so inverting a whole parity block gives another codeword. The
/// standard's generator settles that choice for both blocks, by the parity of their weights. The
/// shortened form encodes 18 zeros before the message, does not send them, and sends two zeros
/// after the parity (CCSDS 131.1-O-2, 2.4).
pub fn ccsds_c2_with_k(k: usize) -> Result<Blueprint> {
    choice::size("CCSDS C2", "k", k, &[7136, 7154, 7156])?;
    let whole = ccsds_c2()?;
    if k == 7156 {
        return Ok(whole);
    }
    let check = |(parity, message): (usize, &[usize])| {
        let blocks = message.iter().copied().chain([parity]);
        Vec::from_iter(blocks.flat_map(|block| block * C2_LIFT..(block + 1) * C2_LIFT))
    };
    let first_parity = whole.message_first() / C2_LIFT;
    let checks = Vec::from_iter((first_parity..).zip(C2_EVEN_BLOCKS).map(check));
    let standard = whole.with_encoder_checks(&checks)?;
    if k == 7154 {
        return Ok(standard);
    }
    Ok(standard.shorten(&Vec::from_iter(0..C2_VIRTUAL_FILL))?.with_fill(&[0, 1])?)
}

/// A telecommand code of rate 1/2: n is 128, 256 or 512.
pub fn ccsds_tc(n: usize) -> Result<Blueprint> {
    choice::size("CCSDS telecommand", "n", n, &[128, 256, 512])?;
    Ok(table::circulants(SHIFTS, &format!("tc {n}"), n / 8)?.into())
}
