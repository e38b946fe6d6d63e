use crate::compare::CURVES;
use crate::picture::{Picture, draw};
use crate::support::Folder;

#[test]
fn each_flag_reaches_the_picture() {
    let texts = ["Ours", "R = 0.500", "uncoded BPSK"];
    let picture = Picture::of(CURVES, &["--title", "Ours", "--shannon", "--uncoded", "--only=ber"]);
    assert!(
        texts.iter().all(|text| picture.has_text(text)) && !picture.has_text("Frame error rate")
    );
    let plain = Picture::of(CURVES, &[]);
    assert!(!texts.iter().any(|text| plain.has_text(text)) && plain.has_text("Frame error rate"));
}

#[test]
fn a_png_repeats_to_the_byte_under_either_spelling_of_its_extension() {
    let file = draw(CURVES, "a.png", &[]);
    assert!(file.starts_with(b"\x89PNG") && file == draw(CURVES, "b.PNG", &[]));
}

#[test]
fn bad_input_is_named_and_overwrites_nothing() {
    let folder = Folder::new();
    folder.write("a.csv", CURVES);
    folder.write("bad.csv", CURVES.replace("2.5", "x"));
    folder.write("a.png", "old");
    for (input, output, message) in [
        ("bad.csv", "a.png", "bad.csv:3: ebn0_db is `x`"),
        ("none.csv", "a.png", "none.csv: cannot read"),
        ("a.png", "a.png", "a.png: not a result CSV"),
        ("a.csv", "a.csv", "must end in .png or .svg"),
        ("a.csv", "none/a.png", "cannot write"),
    ] {
        assert!(folder.refuse(&["plot", input, "-o", output]).contains(message), "{message}");
    }
    assert_eq!(std::fs::read(folder.path().join("a.png")).unwrap(), b"old");
}
