use crate::picture::{FIRST_COLOUR, Picture, is_at};
use crate::support::Folder;

/// The words (a, b, a, b, b, a + b), with one check twice. They have the weights 3, 4 and 5, and 1,
/// 1 and 2 ones in their messages.
const PAIR: &str = "6 5 1
0 -1 0 -1 -1 -1
-1 0 -1 0 -1 -1
0 0 -1 -1 -1 0
-1 -1 -1 0 0 -1
-1 -1 -1 0 0 -1
";
const DOTS: [&str; 2] = [FIRST_COLOUR, r#"stroke-width="40""#];

/// A folder with the matrix, and a curve of it in `a.csv`. `setup` is sent, rate and their kind.
fn with_curve(setup: &str) -> Folder {
    let folder = Folder::new();
    folder.write("pair.qc", PAIR);
    let header = "code,n,k,sent,rate,rate_basis,errors_on,ebn0_db,frames,bit_errors,frame_errors";
    let rows = ["7,1000,100,100", "9,1000000,100,100"].map(|row| format!("pair,6,2,{setup},{row}"));
    folder.write("a.csv", format!("{header}\n{}\n", rows.join("\n")));
    folder
}

fn draw(folder: &Folder, source: &str, measure: &str) -> Picture {
    folder.succeed(&["plot", "a.csv", "-o", "a.svg", "--floors", source, "--only", measure]);
    Picture(std::fs::read_to_string(folder.path().join("a.svg")).unwrap())
}

/// Holds every dot to the sum of factor Q(sqrt(2 weight rate Eb/N0)).
fn assert_union_bound(picture: &Picture, rate: f64, terms: [(f64, f64); 3]) {
    let dots = picture.values(&DOTS).concat();
    assert!(dots.len() > 100 && picture.has_text("floor of known codewords"));
    for dot in dots {
        let energy = rate * 10f64.powf(dot.0 / 10.0);
        let term =
            |(weight, factor): (f64, f64)| factor * libm::erfc((weight * energy).sqrt()) / 2.0;
        assert!(is_at(dot, (dot.0, terms.map(term).iter().sum())), "{dot:?}, {terms:?}");
    }
}

#[test]
fn a_floor_is_the_union_bound_on_the_bits_that_the_curve_counts() {
    for (setup, rate, measure, [three, four, five]) in [
        ("6,,true,information", 2.0 / 6.0, "fer", [1.0, 1.0, 1.0]),
        ("6,,true,information", 2.0 / 6.0, "ber", [0.5, 0.5, 1.0]),
        ("6,,true,codeword", 2.0 / 6.0, "ber", [3.0 / 6.0, 4.0 / 6.0, 5.0 / 6.0]),
        ("6,0.166667,design,information", 1.0 / 6.0, "fer", [1.0, 1.0, 1.0]),
    ] {
        let picture = draw(&with_curve(setup), "pair.qc", measure);
        assert_union_bound(&picture, rate, [(3.0, three), (4.0, four), (5.0, five)]);
        assert!(picture.has_text("pair (6, 2), d ≤ 3"));
    }
}

#[test]
fn a_punctured_one_adds_no_distance() {
    let folder = with_curve("5,,true,information");
    let code = "[[code]]\nname = 'pair'\nfamily = 'file'\npath = 'pair.qc'\npuncture = [0]\n";
    folder.write("a.toml", code);
    assert_union_bound(&draw(&folder, "a.toml", "fer"), 0.4, [(2.0, 1.0), (4.0, 1.0), (4.0, 1.0)]);
}

#[test]
fn a_source_that_fits_no_curve_is_refused() {
    let folder = with_curve("5,,true,information");
    let refusal = folder.refuse(&["plot", "a.csv", "-o", "a.svg", "--floors", "pair.qc"]);
    assert!(refusal.contains("pair.qc: none of its codes has the name"), "{refusal}");
    assert!(!folder.path().join("a.svg").exists());
}

#[test]
fn two_codes_that_fit_one_curve_are_refused() {
    let folder = with_curve("6,,true,information");
    folder.write("pair.txt", PAIR.replacen("0 -1 0 -1 -1 -1", "-1 0 0 -1 -1 -1", 1));
    let args = ["plot", "a.csv", "-o", "a.svg", "--floors=pair.qc", "--floors=pair.txt"];
    assert!(folder.refuse(&args).contains("different codes that fit pair (6, 2)"));
}
