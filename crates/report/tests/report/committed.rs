//! Comparisons on the committed results.

use std::path::PathBuf;

use ldpc_splice_base::Silent;
use ldpc_splice_report::{Comparison, Curve, Measure, read_curves, read_rows};

fn results(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "../../results", &format!("{name}.csv")].iter().collect()
}

/// Each second point of a real curve is left out, and its rate is then looked for among the rest.
#[test]
fn intervals_hold_the_points_that_were_left_out() {
    let (mut held, mut asked) = (0, 0);
    for name in ["paper/fig1", "paper/fig2", "beyond/beyond-fig1", "constructions/large-girth"] {
        let rows = read_rows(&results(name), &Silent).unwrap();
        for curve in rows.chunk_by(|a, b| a.code == b.code) {
            for (at, left_out) in curve.iter().enumerate().skip(1) {
                let Some(next) = curve.get(at + 1).filter(|next| next.frame_errors > 0) else {
                    continue;
                };
                let fer = left_out.fer().unwrap();
                let coarse = curve.iter().skip((at + 1) % 2).step_by(2).cloned().collect();
                let pair = vec![curve[at - 1].clone(), next.clone()];
                for rows in [coarse, pair].iter().filter(|_| fer < 0.5) {
                    let curves = Curve::of_rows(rows);
                    let answer = &Comparison::new(&curves, Measure::Fer, fer, &Silent).to_json()[0];
                    let end = |key: &str| answer[key].as_f64().unwrap_or(left_out.ebn0_db.unwrap());
                    let interval = end("ebn0_db_low")..=end("ebn0_db_high");
                    held += u32::from(interval.contains(&left_out.ebn0_db.unwrap()));
                    asked += 1;
                }
            }
        }
    }
    println!("{held} of {asked}");
    assert!(asked > 100 && f64::from(held) >= 0.95 * f64::from(asked));
}

#[test]
fn the_papers_best_codes_are_told_apart() {
    for name in ["paper/fig1", "paper/fig2"] {
        let curves = read_curves(&[results(name)], &Silent).unwrap();
        let answers = Comparison::new(&curves, Measure::Fer, 1e-3, &Silent).to_json();
        let of =
            |code: &str| answers.as_array().unwrap().iter().find(|a| a["code"] == code).unwrap();
        let end = |key: &str| of("PS-H")[key].as_f64().unwrap();
        assert!(end("ebn0_db_high") - end("ebn0_db_low") < 0.04);
        assert!(of("Quad. cong.")["gap_db_low"].as_f64().unwrap() > 0.0);
    }
}
