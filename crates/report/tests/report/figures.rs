//! Where a figure draws its points, limits and names.

use ldpc_splice_report::Measure::{Ber, Fer};

use crate::support::{CURVES, figure};
use crate::svg::{FIRST_COLOUR, Picture, attribute, is_at, number};

const HEADER: &str = "code,n,k,ebn0_db,frames,bit_errors,frame_errors,stopped_by\n";

#[test]
fn points_and_bars_stand_where_the_axes_say() {
    for (measure, share) in [(Fer, 1.0), (Ber, 0.1)] {
        let line = &Picture::of(CURVES, Some(measure)).values(&[FIRST_COLOUR])[0];
        assert!(is_at(line[0], (0.5, 1e-1 * share)) && is_at(line[1], (2.5, 1e-3 * share)));
    }
    // The tabulated limits for 5 in 10.
    let picture = Picture::of(&format!("{HEADER}A,8,4,1,10,5,5,\n"), Some(Fer));
    let bar = &picture.values(&[FIRST_COLOUR])[0];
    assert!(is_at(bar[0], (1.0, 0.8129)) && is_at(bar[1], (1.0, 0.1871)), "{bar:?}");
}

#[test]
fn a_point_without_errors_is_an_arrow_from_its_upper_limit() {
    let picture = Picture::of(&format!("{HEADER}A,8,4,1,1000000,0,0,\n"), Some(Fer));
    assert!(is_at(picture.values(&[FIRST_COLOUR])[0][0], (1.0, 3.689e-6)));
    assert!(picture.has_text("no errors: upper limit"));
}

#[test]
fn only_an_unfinished_point_is_hollow() {
    for (stopped_by, hollow) in [("max_seconds", false), ("unfinished", true)] {
        let picture = Picture::of(&format!("{HEADER}A,8,4,1,10,5,5,{stopped_by}\n"), None);
        assert_eq!(picture.shapes(&["<polygon", "#FFFFFF"]).len() > 1, hollow);
        assert_eq!(picture.has_text("unfinished"), hollow);
    }
}

#[test]
fn the_shannon_limit_and_uncoded_bpsk_have_their_textbook_values() {
    let picture = Picture::with(CURVES, Some(Ber), |figure| figure.shannon = true);
    assert!((picture.values(&["#6E6E6E"])[0][0].0 - 0.187).abs() < 0.005);
    // The middle of the line is at the middle of the axis, 4 dB.
    let csv = format!("{HEADER}A,8,4,2,10,5,5,\nA,8,4,6,1000,5,5,\n");
    let line =
        &Picture::with(&csv, Some(Ber), |figure| figure.uncoded = true).values(&["#6E6E6E"])[0];
    assert!(is_at(line[line.len() / 2], (4.0, 1.25e-2)));
}

#[test]
fn shannon_limits_that_lie_together_are_one_band_from_the_least_to_the_greatest() {
    let rows = [500, 502, 505, 750].map(|k| format!("A,1000,{k},4,10,5,5,\n"));
    let picture = Picture::with(&(HEADER.to_owned() + &rows.concat()), Some(Fer), |figure| {
        figure.shannon = true
    });
    let [band] = &picture.values(&["#DEDEDE"])[..] else { panic!("not one band") };
    let limit = |rate| ldpc_splice_analyze::shannon_limit(rate).unwrap();
    assert!((band[0].0 - limit(0.5)).abs() < 0.002 && (band[1].0 - limit(0.505)).abs() < 0.002);
    // The textbook value for rate 3/4 keeps a line of its own.
    assert!(picture.values(&["#6E6E6E"]).iter().any(|dash| (dash[0].0 - 1.626).abs() < 0.005));
}

#[test]
fn points_without_frames_are_counted_in_the_legend() {
    let rows = "A,8,4,1,10,5,5,\nA,8,4,2,0,0,0,unfinished\nB,8,4,1,0,0,0,unfinished\n";
    let picture = Picture::of(&(HEADER.to_owned() + rows), None);
    assert!(picture.has_text("2 points not yet simulated") && picture.has_text("B (8, 4)"));
    assert!(!Picture::of(CURVES, None).0.contains("not yet"));
}

#[test]
fn names_and_titles_stay_text_in_the_svg() {
    let rows =
        ["'=1+1", "../x", "<b>&", "拼接", "a\u{1}b"].map(|name| format!("{name},8,4,1,9,1,1,\n"));
    let picture = Picture::with(&(HEADER.to_owned() + &rows.concat()), None, |figure| {
        figure.title = "</svg>".into()
    });
    for name in ["=1+1", "../x", "&lt;b&gt;&amp;", "拼接", "a\u{fffd}b"] {
        assert!(picture.has_text(&format!("{name} (8, 4)")), "{name}");
    }
    assert!(picture.has_text("&lt;/svg&gt;"));
}

#[test]
fn every_shape_stays_on_the_page_whatever_the_data() {
    let many: String = (0..70).map(|code| format!("c{code},8,4,{code},100,9,9,\n")).collect();
    let extremes = "A,8,4,-200,1,4,1,\nA,8,4,200,1e18,1,1,\nB,8,8,0,1e18,0,0,\n";
    let close = "A,8,4,1,10,1,1,\nA,8,4,1.000001,10,0,0,\n";
    for rows in ["A,8,4,1,0,0,0,unfinished\n", extremes, close, &many] {
        let mut figure = figure(&(HEADER.to_owned() + rows), None);
        (figure.shannon, figure.uncoded) = (true, true);
        let picture = Picture(String::from_utf8(figure.svg().unwrap()).unwrap());
        let page: Vec<_> = attribute(&picture.0, "viewBox").split(' ').map(number).collect();
        for (x, y) in picture.shapes(&[" points="]).concat() {
            assert!(0.0 < x && x < page[2] && 0.0 < y && y < page[3] - 1.0, "{rows}");
        }
        assert!(figure.png().unwrap().starts_with(b"\x89PNG"));
    }
}

#[test]
fn the_png_repeats_to_the_byte_and_shows_what_the_svg_does() {
    let file = figure(CURVES, None).png().unwrap();
    assert!(file == figure(CURVES, None).png().unwrap());
    let mut reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut pixels).unwrap().width as usize;
    let picture = Picture::of(CURVES, None);
    let scale = width as f64 / number(attribute(&picture.0, "viewBox").split(' ').nth(2).unwrap());
    let (x, y) = picture.shapes(&[FIRST_COLOUR])[0][1];
    let at = 3 * ((y * scale) as usize * width + (x * scale) as usize);
    assert_eq!((&pixels[at..at + 3], &pixels[..3]), (&[0x00, 0x62, 0xa8][..], &[0xff; 3][..]));
}
