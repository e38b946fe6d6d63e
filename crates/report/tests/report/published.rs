//! Published curves, which the signs of a second curve must leave whole.

use ldpc_splice_report::Measure;

use crate::support::read_with_notes;

#[test]
#[ignore = "reads ../shared"]
fn each_published_curve_is_one_curve_with_all_its_rows() {
    let mut files = 0;
    for folder in ["reference-curves", "channel-curves"] {
        let folder = format!("{}/../../../shared/{folder}", env!("CARGO_MANIFEST_DIR"));
        let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        for path in paths.filter(|path| path.extension().is_some_and(|end| end == "csv")) {
            let text = std::fs::read_to_string(&path).unwrap();
            let (curves, notes) = read_with_notes(&text).unwrap();
            let points: Vec<_> = curves.iter().map(|c| c.points(Measure::Fer).len()).collect();
            assert_eq!((points, &*notes), (vec![text.lines().count() - 1], ""), "{path:?}");
            files += 1;
        }
    }
    assert!(files >= 49);
}
