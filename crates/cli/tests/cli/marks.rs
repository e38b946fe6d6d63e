//! What an author can set with the flags of `plot`.

use crate::compare::CURVES;
use crate::picture::{FIRST_COLOUR, Picture, draw, is_at};
use crate::support::Folder;

const CURVE_PEN: &str = r#"stroke-width="45""#;

#[test]
fn set_ranges_cut_the_curves_at_the_frame() {
    let flags = ["--only=fer", "--x-range=1:2.25", "--fer-range=2e-3:0.5", "--no-bars"];
    let picture = Picture::of(CURVES, &flags);
    // The first curve has 10^-(x + 1/2), and both its points lie outside.
    let [line, _in_the_legend] = &picture.values(&[FIRST_COLOUR, CURVE_PEN])[..] else { panic!() };
    assert!(is_at(line[0], (1.0, 0.03162)) && is_at(line[1], (2.199, 2e-3)), "{line:?}");
    assert_eq!(picture.shapes(&["<polygon", FIRST_COLOUR]).len(), 1);
    assert!(!picture.0.contains("interval"));
}

#[test]
fn curves_are_chosen_renamed_and_styled() {
    let flags =
        ["--curve=Short", "--curve=E*", "--rename", "Early", "N = 2", "--style", "Short", "red"];
    let picture = Picture::of(CURVES, &flags);
    assert!(picture.has_text("N = 2") && picture.has_text("Short (200, 100)"));
    assert!(!picture.0.contains("Late") && picture.0.contains("#C8141E"));
}

#[test]
fn a_csv_that_is_plotted_like_an_edited_experiment_gives_the_picture_of_its_run() {
    let code = "[[code]]\nfamily = 'tanner'\nrows = 3\ncolumns = 5\nlift = 31\nebn0_db = [1, 2]\n";
    let folder = Folder::with(code);
    folder.succeed(&["run", "a.toml", "--out", "plain"]);
    let plot = "title = 'Edited'\n[plot]\nshannon = true\nuncoded = true\nfloors = true";
    folder.write("a.toml", format!("{plot}\n{code}style = 'red star'"));
    folder.succeed(&["run", "a.toml"]);
    folder.succeed(&["plot", "plain/a.csv", "--like", "a.toml", "-o", "like.png"]);
    let [plain, run, like] = ["plain/a.png", "results/a.png", "like.png"]
        .map(|name| std::fs::read(folder.path().join(name)).unwrap());
    assert!(like == run && like != plain);
}

#[test]
fn wrong_settings_are_refused_and_write_nothing() {
    let folder =
        Folder::with("[[code]]\nfamily = 'tanner'\nrows = 3\ncolumns = 5\nlift = 31\nstyle = 1.5");
    folder.write("a.csv", CURVES);
    for (flags, message) in [
        (&["--x-range", "3:1"][..], "the lower one first"),
        (&["--x-range", "nan:inf"], "from -1000 to 1000"),
        (&["--fer-range", "0:1"], "above 0"),
        (&["--ber-range", "1e-3"], "FROM:TO"),
        (&["--curve", "Lat"], "Late (200, 100)"),
        (&["--style", "Late", "rouge"], "`rouge` is no part of a style"),
    ] {
        let refusal = folder.refuse(&[&["plot", "a.csv", "-o", "a.pdf"], flags].concat());
        assert!(refusal.contains(message), "{refusal}");
    }
    assert!(!folder.path().join("a.pdf").exists());
    assert!(folder.refuse(&["inspect", "a.toml"]).contains("a.toml:6: `style` needs a number"));
}

#[test]
fn a_pdf_repeats_to_the_byte_and_embeds_its_font() {
    let file = draw(CURVES, "a.pdf", &[]);
    assert!(file == draw(CURVES, "b.pdf", &[]) && file.starts_with(b"%PDF-1.4"));
    assert!(String::from_utf8_lossy(&file).contains("/FontFile2") && file.len() < 60_000);
}

#[test]
#[ignore = "needs pdftotext"]
fn another_program_reads_the_text_of_a_pdf() {
    let folder = Folder::new();
    folder.write("a.pdf", draw(CURVES, "a.pdf", &["--title", "AVATAR (Ω ≤ Ж) \\"]));
    let mut reader = std::process::Command::new("pdftotext");
    let output = reader.arg(folder.path().join("a.pdf")).arg("-").output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    for words in ["AVATAR (Ω ≤ Ж) \\", "Frame error rate", "Early (200, 100)", "95% interval"] {
        assert!(text.contains(words), "{text}");
    }
}
