//! The results as a table for people.

use crate::results::{Row, Word, printable};

fn line(cells: [&str; 8]) -> String {
    let [ebn0, frames, errors, ber, fer, undetected, iterations, stopped_by] = cells;
    format!(
        "{ebn0:>9} {frames:>12} {errors:>12} {ber:>10} {fer:>10} {undetected:>10} {iterations:>10}  {stopped_by}\n"
    )
}

pub(crate) fn table(rows: &[Row]) -> String {
    let of_code = |rows: &[Row]| {
        let Row { code, sent, k, rate, decoder, .. } = &rows[0];
        let mut text = format!("{} ({sent}, {k}), rate {rate:.4}, {decoder}\n", printable(code));
        text += &line([
            "Eb/N0 dB",
            "frames",
            "frame errors",
            "BER",
            "FER",
            "undetected",
            "iterations",
            "stopped by",
        ]);
        for row in rows {
            let rate = |rate: Option<f64>| match rate {
                Some(0.0) => "0".to_owned(),
                _ => rate.map_or("-".to_owned(), |rate| format!("{rate:.2e}")),
            };
            let decimals = format!("{:.6}", row.ebn0_db + 0.0);
            let (short, rest) = decimals.split_at(decimals.len() - 4);
            text += &line([
                &format!("{short}{}", rest.trim_end_matches('0')),
                &row.frames.to_string(),
                &row.frame_errors.to_string(),
                &rate(row.ber()),
                &rate(row.fer()),
                &row.undetected.to_string(),
                &row.mean_iterations().map_or("-".to_owned(), |mean| format!("{mean:.1}")),
                row.stopped_by.word(),
            ]);
        }
        text
    };
    rows.chunk_by(|a, b| a.code == b.code).map(of_code).collect::<Vec<_>>().join("\n")
}
