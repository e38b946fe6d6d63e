use serde_json::Value;

use crate::support::Folder;

/// `Early` loses a decade for each dB from 1e-1 at 0 dB, `Late` runs half a dB behind it, and
/// `Short` ends at 1e-2. A failed frame has a tenth of its bits wrong.
pub(crate) const CURVES: &str = "code,n,k,ebn0_db,frames,bit_errors,frame_errors
Late,200,100,0.5,1000,1000,100
Late,200,100,2.5,100000,1000,100
Early,200,100,0,1000,1000,100
Early,200,100,2,100000,1000,100
Early,200,100,3,1000000,1000,100
Short,200,100,1,10000,1000,100
";

fn with_curves() -> Folder {
    let folder = Folder::new();
    folder.write("a.csv", CURVES);
    folder
}

#[test]
fn straight_curves_give_their_known_crossings_and_distance() {
    for target in [["--fer", "1e-2"], ["--ber", "1e-3"]] {
        let json = with_curves().succeed(&["compare", "a.csv", "--json", target[0], target[1]]);
        let answers: Value = serde_json::from_str(&json).unwrap();
        let (late, early) = (&answers[0], &answers[1]);
        assert_eq!((&late["ebn0_db"], &early["ebn0_db"]), (&1.5.into(), &1.0.into()));
        assert_eq!((&late["gap_db"], &early["gap_db"]), (&0.5.into(), &0.0.into()));
        assert_eq!((&late["best"], &early["best"]), (&false.into(), &true.into()));
        let ends = ["gap_db_low", "gap_db", "gap_db_high"].map(|key| late[key].as_f64().unwrap());
        assert!(ends[0] < ends[1] && ends[1] < ends[2], "{ends:?}");
        assert_eq!(late["approximate"], target[0] == "--ber");
    }
}

#[test]
fn a_curve_is_renamed_in_the_table() {
    let table =
        with_curves().succeed(&["compare", "a.csv", "--fer=1e-3", "--rename", "E*", "Ours"]);
    assert!(table.contains("\nOurs ") && !table.contains("Early"), "{table}");
}

#[test]
fn a_file_given_twice_counts_once() {
    let compare = |second| with_curves().succeed(&["compare", "a.csv", second, "--fer", "1e-2"]);
    assert_eq!(compare("./a.csv").matches("Early (200, 100)  ").count(), 1);
}

#[test]
fn exactly_one_rate_between_zero_and_one_is_needed() {
    let folder = with_curves();
    for rate in ["0", "1", "nan", "1e3", "often"] {
        assert!(
            folder.refuse(&["compare", "a.csv", "--fer", rate]).contains("above 0 and below 1")
        );
    }
    assert!(folder.refuse(&["compare", "a.csv"]).contains("--fer"));
    assert!(
        folder.refuse(&["compare", "a.csv", "--fer=.1", "--ber=.1"]).contains("cannot be used")
    );
}
