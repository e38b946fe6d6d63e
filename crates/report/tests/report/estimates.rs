//! The files that a released `deep` wrote.

use std::path::Path;

use ldpc_splice_base::Silent;
use ldpc_splice_report::{Format, parse_causes, parse_estimates, parse_rows};

#[test]
fn a_column_of_the_users_own_is_passed_over_only_where_nothing_is_written_again() {
    let files =
        [include_str!("../fixtures/v1-deep.csv"), include_str!("../fixtures/v1-causes.csv")];
    let [rows, causes] = files.map(|text| text.replace('\n', ",mine\n"));
    let path = Path::new("a.csv");
    let parse = |rows: &str, causes: &str| {
        parse_estimates((path, rows.as_bytes()), (path, causes.as_bytes()), &Silent).unwrap()
    };
    let mut whole = parse(files[0], files[1]);
    assert!(!whole[0].estimate.as_ref().unwrap().causes.is_empty());
    assert_eq!(parse(&rows, &causes), whole);
    assert!(parse_rows(Format::Deep, path, rows.as_bytes(), &Silent).is_err());
    assert!(parse_causes(path, causes.as_bytes(), &mut whole).is_err());
}
