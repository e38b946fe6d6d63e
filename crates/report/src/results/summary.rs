//! The results as a table for people.

use ldpc_splice_base::Named;
use ldpc_splice_base::text::printable;
use ldpc_splice_simulate::{Axis, Demapper, Link};

use super::Row;

fn line(cells: [&str; 8]) -> String {
    let [x, frames, errors, ber, fer, undetected, iterations, stopped_by] = cells;
    format!(
        "{x:>9} {frames:>12} {errors:>12} {ber:>10} {fer:>10} {undetected:>10} {iterations:>10}  {stopped_by}\n"
    )
}

/// The rows as a table for people, with a heading for each curve.
pub fn summary(rows: &[Row]) -> String {
    let of_code = |rows: &[Row]| {
        let Row { code, sent, k, rate, decoder, link, .. } = &rows[0];
        let is_mixed = rows.iter().any(|row| row.axis != rows[0].axis);
        let axis = if is_mixed { Axis::EbN0 } else { rows[0].axis };
        let mut text = format!("{} ({sent}, {k}), rate {rate:.4}, {decoder}", printable(code));
        text += &format!("{}\n", channel(link));
        text += &line([
            &format!("{axis}{}", if axis.is_decibels() { " dB" } else { "" }),
            "frames",
            "frame errors",
            "BER",
            "FER",
            "undetected",
            "iterations",
            "stopped by",
        ]);
        for row in rows {
            let (ber, fer) = match row.ber().zip(row.fer()) {
                None => ("-".to_owned(), "-".to_owned()),
                Some(_) if is_a_limit(row) => ("-".into(), format!("<{:.2e}", row.fer_limits().1)),
                Some((ber, fer)) => (format!("{ber:.2e}"), format!("{fer:.2e}")),
            };
            let decimals = format!("{:.12}", row.on(axis).unwrap_or_default() + 0.0);
            let (short, rest) =
                decimals.split_at(decimals.len() - if axis.is_decibels() { 10 } else { 9 });
            text += &line([
                &format!("{short}{}", rest.trim_end_matches('0')),
                &row.frames.to_string(),
                &row.frame_errors.to_string(),
                &ber,
                &fer,
                &row.undetected.to_string(),
                &row.mean_iterations.map_or("-".to_owned(), |mean| format!("{mean:.1}")),
                row.stopped_by_word(),
            ]);
        }
        text
    };
    let mut text = rows.chunk_by(Row::shares_curve).map(of_code).collect::<Vec<_>>().join("\n");
    if rows.iter().any(is_a_limit) {
        text += "\n<: no frame failed, so this is the 95% upper limit\n";
    }
    text
}

/// The end of a curve's heading, which is silent on BPSK over AWGN.
fn channel(link: &Link) -> String {
    match link.interleaver {
        _ if link.is_bpsk_over_awgn() => String::new(),
        None if link.demapper == Demapper::default() => format!("; {link}"),
        None => format!("; {link}, demapper {}", link.demapper.name()),
        Some(interleaver) => {
            format!(
                "; {link}, demapper {}, interleaver {}",
                link.demapper.name(),
                interleaver.name()
            )
        }
    }
}

fn is_a_limit(row: &Row) -> bool {
    row.frames > 0 && row.frame_errors == 0
}
