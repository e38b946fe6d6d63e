//! An empty folder in which to run the command.

use std::path::Path;

use assert_cmd::assert::Assert;

pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path().join(name), content).unwrap();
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
