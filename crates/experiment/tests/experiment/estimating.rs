//! What `deep` does beyond a plain run.

use ldpc_splice_base::Level::{Note, Warning};
use ldpc_splice_base::Silent;
use ldpc_splice_experiment::Effort;
use ldpc_splice_report::{Row, Table};

use crate::folder::*;

#[test]
fn one_matrix_under_two_names_has_the_rows_of_both_from_the_first_run_on() {
    let (folder, twice) = (Folder::deep(), tiny(2) + &tiny(2).replace("'A'", "'B'"));
    let rows = folder.run(&twice, "3");
    assert_eq!(Vec::from_iter(rows.iter().map(|row| &*row.code)), ["A", "B"]);
    assert_eq!((&rows[0].estimate, rows[0].task), (&rows[1].estimate, rows[1].task));
    assert_eq!(folder.run(&twice, "3"), rows);
}

#[test]
fn keys_that_deep_ignores_draw_a_warning() {
    let folder = Folder::deep();
    for (key, value) in [("codewords", "random"), ("noise", "ziggurat")] {
        folder.run(&format!("channel.{key} = '{value}'\n{}", tiny(2)), "3");
        let warnings = folder.said(Warning);
        assert!(warnings.starts_with(&format!("for A: `deep` ignores `{key}`")), "{warnings}");
        assert_eq!(warnings.lines().count(), 1);
    }
    folder.run(&tiny(2), "3");
    assert_eq!(folder.said(Warning), "");
}

#[test]
fn add_keeps_the_causes_of_two_decoders_apart() {
    let mut folder = Folder::deep();
    folder.options.add = true;
    let causes = |rows: &[Row]| Table::of_causes(rows).to_csv();
    folder.run(&tiny(2), "3");
    let two = folder.run(&format!("decoder.iterations = 1\n{}", tiny(2)), "3");
    let three = folder.run(&tiny(2).replace("'A'", "'B'"), "3");
    assert!(two.iter().all(|row| !row.estimate.as_ref().unwrap().causes.is_empty()));
    assert_eq!((two.len(), causes(&two)), (2, causes(&three[..2])));
}

#[test]
fn an_estimate_has_the_task_of_its_plain_point() {
    let [plain, deep] =
        Folder::of_each_estimator().map(|(folder, _)| folder.run(&tiny(2), "3").remove(0));
    assert!(plain.task.is_some() && plain.task == deep.task);
    assert!(plain.estimate.is_none() && deep.frames == 0);
    assert!((deep.fer().unwrap() / plain.fer().unwrap()).ln().abs() < 1.0);
}

#[test]
#[allow(deprecated)]
fn the_released_functions_give_the_same_files() {
    use ldpc_splice_report::DeepRow;
    let (folder, effort) = (Folder::deep(), Effort::times(0.01).unwrap());
    let (experiment, options) = (folder.load(&tiny(2), "3"), &Folder::new().options);
    folder.rows_of(&experiment);
    experiment.check_deep(effort, options, &Silent).unwrap();
    let rows = experiment.deep(effort, options, &folder).unwrap().rows;
    let merged = experiment.merge_deep(&[folder.path("")], effort, options, &folder).unwrap().rows;
    let read = DeepRow::read(&folder.path("a-deep.csv"), &folder.path("a-causes.csv")).unwrap();
    for rows in [rows, merged, read] {
        assert_eq!(DeepRow::to_csv(&rows), folder.read("a-deep.csv").as_bytes());
        assert_eq!(DeepRow::causes_to_csv(&rows), folder.read("a-causes.csv").as_bytes());
    }
    assert_eq!(folder.said(Note), "");
}
