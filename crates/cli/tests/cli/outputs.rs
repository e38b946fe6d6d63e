//! The flags that say what `run` and `deep` write and print.

use crate::support::*;

const COMMANDS: [(&str, &str); 2] = [
    ("run a.toml --code Short", "results/a"),
    ("deep a.toml --code Short --effort 0.01", "results/a-deep"),
];

#[test]
fn json_has_the_rows_of_the_csv() {
    for (command, stem) in COMMANDS {
        let folder = Folder::with(TWO_CODES);
        let printed = folder.succeed(&words(&format!("{command} --json")));
        let printed: Vec<serde_json::Map<_, _>> = serde_json::from_str(&printed).unwrap();
        let written = rows(&folder.read(&format!("{stem}.csv")));
        assert_eq!((printed.len(), written.len()), (2, 2));
        for (object, row) in printed.iter().zip(&written) {
            assert_eq!(object.len(), row.len());
            assert_eq!((&object["fer"], &object["n"]), (&number(row, "fer").into(), &52.into()));
            assert!(object["task"] == *row["task"] && object["style"].is_null());
        }
    }
}

#[test]
fn quiet_leaves_the_notes_and_no_plot_the_csv() {
    for (command, stem) in COMMANDS {
        let folder = Folder::with(TWO_CODES);
        assert!(folder.notes(&words(&format!("{command} --no-plot"))).contains("wrote"));
        let exists = |extension| folder.path().join(stem).with_extension(extension).exists();
        assert!(exists("csv") && !exists("png"));
        let notes = folder.notes(&words(&format!("{command} --quiet --ebn0 1")));
        assert!(notes.lines().all(|line| line.starts_with("note: ")), "{notes}");
        assert!(notes.contains("dropped 2 rows") && exists("png"));
    }
}

#[test]
fn add_refuses_a_file_that_it_cannot_keep() {
    let folder = Folder::with(TWO_CODES);
    folder.write("a.csv", "x");
    assert!(folder.refuse(&words("run a.toml --out . --add")).contains("a.csv"));
}

#[test]
fn a_redundancy_version_and_a_base_graph_of_one_number_are_two_curves() {
    let folder = Folder::new();
    for key in ["base_graph", "rv"] {
        folder.succeed(&words(&format!("run nr:k=40,sent=100,{key}=2 --ebn0 1 --add")));
    }
    assert_eq!(rows(&folder.read("results/nr-40-100-2.csv")).len(), 2);
}
