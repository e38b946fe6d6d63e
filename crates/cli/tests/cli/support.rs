//! An empty folder in which to run the command.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use assert_cmd::assert::Assert;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_ldpc-splice");
pub(crate) const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

/// Two short codes, one decoded along its circulants and one with a frame in each lane.
pub(crate) const TWO_CODES: &str = r#"
[channel]
ebn0_db = [1.5, 2.5]

[[code]]
name = "Tanner"
family = "tanner"
rows = 3
columns = 5
lift = 31

[[code]]
name = "Short"
family = "gcd"
rows = 3
columns = 4
lift = 13
"#;

pub(crate) fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

/// One row of a CSV, by the names of its columns.
pub(crate) type Row = BTreeMap<String, String>;

pub(crate) fn rows(csv: &str) -> Vec<Row> {
    csv::Reader::from_reader(csv.as_bytes()).deserialize().map(Result::unwrap).collect()
}

pub(crate) fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder that holds the experiment `a.toml`.
    pub(crate) fn with(experiment: &str) -> Self {
        let folder = Self::new();
        folder.write("a.toml", experiment);
        folder
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path().join(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    /// A command to start, whose arguments have no spaces.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.current_dir(self.path()).args(words(line));
        command
    }

    /// The CSV that a command writes to `a.csv` when it starts from nothing.
    pub(crate) fn fresh_csv(&self, line: &str) -> String {
        let out = tempfile::tempdir().unwrap();
        assert!(self.command(line).arg("--out").arg(out.path()).output().unwrap().status.success());
        std::fs::read_to_string(out.path().join("a.csv")).unwrap()
    }

    /// The standard output of a command that must succeed.
    pub(crate) fn succeed(&self, args: &[&str]) -> String {
        String::from_utf8(self.run(args).success().get_output().stdout.clone()).unwrap()
    }

    /// The standard error of a command that must succeed.
    pub(crate) fn notes(&self, args: &[&str]) -> String {
        String::from_utf8(self.run(args).success().get_output().stderr.clone()).unwrap()
    }

    /// The standard error of a command that must be refused as bad input.
    pub(crate) fn refuse(&self, args: &[&str]) -> String {
        String::from_utf8(self.run(args).code(2).stdout("").get_output().stderr.clone()).unwrap()
    }

    fn run(&self, args: &[&str]) -> Assert {
        assert_cmd::cargo_bin_cmd!("ldpc-splice").current_dir(self.path()).args(args).assert()
    }
}
