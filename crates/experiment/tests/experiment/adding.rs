//! What becomes of the rows that a CSV already has, with either estimator.

use ldpc_splice_base::Level::{Note, Warning};
use ldpc_splice_base::{Observer, Silent};
use ldpc_splice_report::{Row, read_rows};

use crate::folder::*;

const MIN_SUM: &str = "decoder.rule = 'min-sum'\n";

/// The CSV as it was before the column of this name.
fn before(column: &str, csv: &str) -> String {
    let kept = csv.split([',', '\n']).position(|name| name == column).unwrap();
    csv.lines().map(|line| Vec::from_iter(line.split(',').take(kept)).join(",") + "\n").collect()
}

#[test]
fn a_narrower_run_says_once_how_many_rows_it_drops() {
    for (folder, csv) in Folder::of_each_estimator() {
        for _ in 0..2 {
            folder.run(&tiny(2), "1,2,3");
            assert_eq!(folder.said(Note), "");
        }
        folder.run(&tiny(2), "1");
        let notes = folder.said(Note);
        assert!(notes.starts_with("dropped 2 rows") && notes.contains("`--add`"), "{notes}");
        assert_eq!((notes.lines().count(), folder.read(csv).lines().count()), (1, 2));
    }
}

#[test]
fn runs_that_add_up_to_one_run_give_its_csv_and_picture() {
    let (mut parts, mut whole) = (Folder::new(), Folder::new());
    (parts.options.add, parts.options.no_plot, whole.options.no_plot) = (true, false, false);
    let other = tiny(2);
    for (code, points, errors) in [
        (TANNER, "2.5", 7),
        (&other, "1.5,2,2.5", 100),
        (TANNER, "1.5,2", 100),
        (TANNER, "2.5", 100),
    ] {
        let mut experiment = parts.load(code, points);
        (experiment.seed, experiment.stop.frame_errors) = (u64::MAX, errors);
        parts.rows_of(&experiment);
        assert_eq!(parts.said(Note) + &parts.said(Warning), "");
    }
    let mut experiment = whole.load(&format!("{TANNER}{other}"), "1.5,2,2.5");
    experiment.seed = u64::MAX;
    whole.rows_of(&experiment);
    for name in ["a.csv", "a.png"] {
        let [parts, one] = [&parts, &whole].map(|folder| std::fs::read(folder.path(name)).unwrap());
        assert!(parts == one, "{name}");
    }
}

#[test]
fn rows_of_version_1_are_kept_beside_new_ones_and_take_the_codes_style() {
    let mut folder = Folder::new();
    let whole = folder.run(TANNER, "1.5,2.5");
    folder.write("a.csv", &before("ber_low", &folder.read("a.csv")));
    folder.options.add = true;
    let rows = folder.run(&format!("{TANNER}style = 'Square red'"), "2.5");
    assert!(rows.iter().all(|row| row.style == Some("red square".parse().unwrap())));
    assert_eq!((rows[0].fer(), rows[0].ber_limits, rows[0].task), (whole[0].fer(), None, None));
    let (low, high) = rows[1].ber_limits.unwrap();
    assert!([low, rows[1].ber().unwrap(), high].is_sorted());
    assert_eq!((rows[1].most_iterations, rows[1].task), (Some(50), whole[1].task));
    assert_eq!(folder.said(Warning), "", "the stored counts confirm the old row");
}

#[test]
fn another_decoder_is_another_curve_and_another_seed_is_not() {
    for (mut folder, _) in Folder::of_each_estimator() {
        folder.options.add = true;
        let rows =
            ["", MIN_SUM, "seed = 2\n"].map(|keys| folder.run(&(keys.to_owned() + &tiny(2)), "2"));
        let shown = |row: &Row| (row.decoder.contains("min-sum"), row.seed);
        assert_eq!(Vec::from_iter(rows[2].iter().map(shown)), [(false, 2), (true, 1)]);
        assert_eq!(folder.said(Warning), "");
    }
}

#[test]
fn another_decoders_rows_are_not_replaced_without_a_word() {
    for (folder, _) in Folder::of_each_estimator() {
        folder.run(&tiny(2), "2");
        folder.run(&(MIN_SUM.to_owned() + &tiny(2)), "2");
        assert!(folder.said(Note).starts_with("dropped 1 row"));
    }
}

#[test]
fn two_matrices_never_share_a_curve_without_a_word() {
    for (mut folder, csv) in Folder::of_each_estimator() {
        folder.options.add = true;
        let first = folder.run(&tiny(2), "1");
        let both = folder.run(&tiny(3), "2");
        assert!(both.len() == 2 && both[0].task == first[0].task && both[0].shares_curve(&both[1]));
        assert!(folder.said(Warning).contains("keeps 1 row of another matrix"), "{csv}");

        assert_ne!(folder.run(&tiny(3), "1")[0].task, first[0].task);
        assert!(folder.said(Warning).contains("replaces 1 row of another matrix"), "{csv}");
        folder.run(&tiny(3), "3");
        assert_eq!(folder.said(Warning), "");

        folder.write(csv, &before("task", &folder.read(csv)));
        folder.run(&tiny(4), "4");
        assert!(folder.said(Warning).contains("keeps 3 rows without a `task`"), "{csv}");
    }
}

#[test]
fn add_refuses_a_file_whose_content_would_be_lost() {
    for (mut folder, csv) in
        Folder::of_each_estimator().into_iter().chain([(Folder::deep(), "a-causes.csv")])
    {
        folder.run(&tiny(2), "1");
        folder.options.add = true;
        let with_a_column = folder.read(csv).replace('\n', ",mine\n");
        for (content, cause) in [(&*with_a_column, ":1: the column `mine`"), ("x", "")] {
            folder.write(csv, content);
            let error = folder.load(&tiny(2), "2").run(&folder.options, &Silent).unwrap_err();
            assert!(
                error.is_bad_input() && error.to_string().contains(&format!("{csv}{cause}")),
                "{error}"
            );
            assert_eq!(folder.read(csv), content);
        }
    }
}

#[test]
fn a_csv_that_no_run_wrote_is_copied_before_it_is_replaced() {
    for (folder, csv) in
        Folder::of_each_estimator().into_iter().chain([(Folder::deep(), "a-causes.csv")])
    {
        folder.write(csv, "my,notes\n1,2\n");
        folder.run(&tiny(2), "1");
        assert!(folder.said(Note).contains(&format!("{csv}.old-1")));
        folder.run(&tiny(2), "1");
        assert_eq!(folder.said(Note), "");
        let with_a_column = folder.read(csv).replace('\n', ",mine\n");
        folder.write(csv, &with_a_column);
        folder.run(&tiny(2), "1");
        assert_eq!(folder.read(&format!("{csv}.old-1")), "my,notes\n1,2\n");
        assert_eq!(folder.read(&format!("{csv}.old-2")), with_a_column);
    }
}

/// Cancels once the CSV has two finished points.
struct Reader<'a>(&'a Folder);

impl Observer for Reader<'_> {
    fn is_cancelled(&self) -> bool {
        let rows = read_rows(&self.0.path("a.csv"), &Silent).unwrap_or_default();
        rows.iter().filter(|row| row.stopped_by.is_some()).count() >= 2
    }
}

#[test]
fn finished_points_reach_the_csv_while_the_next_one_goes_on() {
    let folder = Folder::new();
    let mut experiment = folder.load(TANNER, "-1,0,12");
    experiment.stop.max_frames = 200_000_000;
    let rows = experiment.run(&folder.options, &Reader(&folder)).unwrap().rows;
    assert!(rows[2].frames > 0 && rows[2].stopped_by.is_none());
}
