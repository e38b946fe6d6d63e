//! The results as a table for people.

use ldpc_splice_base::Named;
use ldpc_splice_base::text::printable;
use ldpc_splice_simulate::{Axis, Demapper, Link};

use super::{CauseRow, Row};

/// The rows as a table for people, with a heading for each curve.
pub fn summary(rows: &[Row]) -> String {
    let of_curve = |rows: &[Row]| {
        let Row { code, sent, k, rate, decoder, link, estimate, .. } = &rows[0];
        let is_mixed = rows.iter().any(|row| row.axis != rows[0].axis);
        let axis = if is_mixed { Axis::EbN0 } else { rows[0].axis };
        let body = if estimate.is_some() { estimates(rows) } else { counts(rows, axis) };
        printable(&format!("{code} ({sent}, {k}), rate {rate:.4}, {decoder}{}", channel(link)))
            + "\n"
            + &body
    };
    let mut text = rows.chunk_by(Row::shares_curve).map(of_curve).collect::<Vec<_>>().join("\n");
    if rows.iter().any(is_a_limit) {
        text += "\n<: no frame failed, so this is the 95% upper limit\n";
    }
    text
}

fn counts(rows: &[Row], axis: Axis) -> String {
    let line = |[x, frames, errors, ber, fer, undetected, iterations, stopped_by]: [&str; 8]| {
        format!(
            "{x:>9} {frames:>12} {errors:>12} {ber:>10} {fer:>10} {undetected:>10} {iterations:>10}  {stopped_by}\n"
        )
    };
    let x = format!("{axis}{}", if axis.is_decibels() { " dB" } else { "" });
    let mut text = line([
        &x,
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
        text += &line([
            &point(row, axis),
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
}

fn estimates(rows: &[Row]) -> String {
    let line = |[db, fer, interval, ber, settled, causes]: [&str; 6]| {
        format!("{db:>9} {fer:>10}  {interval:20} {ber:>9}  {settled:7}  {causes}\n")
    };
    let cause = |cause: &CauseRow| format!("{} {:.0}%", cause.name(), 100.0 * cause.share);
    let mut text = line(["Eb/N0 dB", "FER", "95% interval", "BER", "settled", "main causes"]);
    let mut doubts = String::new();
    for (row, estimate) in rows.iter().filter_map(|row| Some((row, row.estimate.as_ref()?))) {
        text += &line([
            &point(row, Axis::EbN0),
            &format!("{:.2e}", estimate.fer),
            &format!("{:.1e} to {:.1e}", estimate.fer_low, estimate.fer_high),
            &format!("{:.2e}", estimate.ber),
            if estimate.settled { "yes" } else { "NO" },
            &estimate.causes.iter().take(2).map(cause).collect::<Vec<_>>().join(", "),
        ]);
        if !estimate.settled {
            let (db, why) = (row.ebn0_db.unwrap_or_default(), printable(&estimate.doubts));
            doubts += &format!("{db} dB is not settled: {why}\n");
        }
    }
    text + &doubts
}

/// With two decimals for decibels and three for a probability, and more where it has them.
fn point(row: &Row, axis: Axis) -> String {
    let decimals = format!("{:.12}", row.on(axis).unwrap_or_default() + 0.0);
    let (short, rest) = decimals.split_at(decimals.len() - if axis.is_decibels() { 10 } else { 9 });
    format!("{short}{}", rest.trim_end_matches('0'))
}

/// The end of a curve's heading, which is silent on BPSK over AWGN.
fn channel(link: &Link) -> String {
    let demapper = link.demapper.name();
    match link.interleaver.map(Named::name) {
        _ if link.is_bpsk_over_awgn() => String::new(),
        None if link.demapper == Demapper::default() => format!("; {link}"),
        None => format!("; {link}, demapper {demapper}"),
        Some(interleaver) => format!("; {link}, demapper {demapper}, interleaver {interleaver}"),
    }
}

fn is_a_limit(row: &Row) -> bool {
    row.frames > 0 && row.frame_errors == 0
}
