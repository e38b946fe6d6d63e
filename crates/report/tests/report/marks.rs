//! What a figure shows of doubtful points.

use ldpc_splice_report::Figure;
use ldpc_splice_report::Measure::{Ber, Fer};

use crate::svg::{FIRST_COLOUR, Picture, is_at};

const HEADER: &str = "code,n,k,ebn0_db,frames,bit_errors,frame_errors\n";
const SECOND_COLOUR: &str = "#D55400";
const CURVE_PEN: &str = r#"stroke-width="45""#;

fn fer(rows: &str, set: impl FnOnce(&mut Figure)) -> Picture {
    Picture::with(&format!("{HEADER}{rows}"), Some(Fer), set)
}

/// The middle of a colour's first marker, and its width.
fn marker(picture: &Picture, colour: &str) -> ((f64, f64), f64) {
    let shapes = picture.values(&["<polygon", colour]);
    let corners = shapes.iter().find(|corners| corners.len() > 3).unwrap();
    let mean =
        |part: fn(&(f64, f64)) -> f64| corners.iter().map(part).sum::<f64>() / corners.len() as f64;
    let middle = (mean(|corner| corner.0), mean(|corner| corner.1));
    (middle, 2.0 * corners.iter().map(|corner| corner.0 - middle.0).fold(0.0, f64::max))
}

#[test]
fn equal_upper_limits_stay_at_their_ebn0_and_their_markers_stand_apart_below_the_axis() {
    let picture =
        fer("A,8,4,1,1000,0,0\nB,8,4,1,1000,0,0\n", |figure| figure.fer_range = Some((1e-4, 1.0)));
    let [(a, _), (b, _)] = [FIRST_COLOUR, SECOND_COLOUR].map(|colour| marker(&picture, colour));
    assert!((a.0 - 1.0).abs() < 1e-3 && (b.0 - 1.0).abs() < 1e-3);
    assert!(b.1 + 0.1 < a.1 && a.1 < -4.0, "{a:?}, {b:?}");
    assert!(is_at(picture.values(&[SECOND_COLOUR])[0][0], (1.0, 3.682e-3)));
    let [under, over] = [FIRST_COLOUR, SECOND_COLOUR]
        .map(|colour| picture.values(&[colour, r#"stroke-width="35""#]).remove(0));
    assert!(under[0].0 < over[0].0 && over[1].0 < under[1].0, "{under:?}, {over:?}");
}

#[test]
fn a_point_of_few_errors_is_not_joined() {
    for (errors, joined) in [(4, 2), (5, 3)] {
        let rows = format!("A,8,4,1,100,50,50\nA,8,4,2,1e4,50,50\nA,8,4,3,1e4,{errors},{errors}\n");
        let picture = fer(&rows.replace("1e4", "10000"), |_| ());
        assert_eq!(picture.shapes(&[FIRST_COLOUR, CURVE_PEN])[0].len(), joined);
        assert_eq!(picture.has_text("under 5 errors: not joined"), joined == 2);
    }
}

#[test]
fn a_marker_under_another_shows_round_it() {
    let picture = fer("A,8,4,1,100,50,50\nB,8,4,1,100,50,50\n", |_| ());
    let [under, over] = [FIRST_COLOUR, SECOND_COLOUR].map(|colour| marker(&picture, colour));
    assert!(is_at(under.0, (1.0, 0.5)) && is_at(over.0, (1.0, 0.5)) && under.1 > 1.5 * over.1);
}

#[test]
fn a_shannon_limit_is_named_by_its_rate_and_carries_no_marker() {
    let rows = "A,8,4,4,100,50,50\nB,8,6,4,100,20,20\n";
    let (with, without) = (fer(rows, |figure| figure.shannon = true), fer(rows, |_| ()));
    assert!(with.has_text("R = 0.500") && with.has_text("R = 0.750"));
    assert_eq!(with.shapes(&["<polygon"]).len(), without.shapes(&["<polygon"]).len());
}

#[test]
fn only_limits_from_the_sum_of_squares_are_called_95_percent() {
    let header = HEADER.replace('\n', ",ber_low,ber_high\n");
    for (limits, is_measured) in [("0.090,0.160", true), (",", false)] {
        let picture = Picture::of(&format!("{header}A,8,4,1,100,50,50,{limits}\n"), Some(Ber));
        assert_eq!(picture.has_text("95% interval"), is_measured);
        assert_eq!(picture.has_text("approximate interval"), !is_measured);
        assert_eq!(is_at(picture.values(&[FIRST_COLOUR])[0][0], (1.0, 0.16)), is_measured);
    }
}
