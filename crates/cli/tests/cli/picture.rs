//! Drawing a result file, and reading values off the picture.

#[path = "../../../report/tests/report/svg.rs"]
mod svg;

pub(crate) use svg::{FIRST_COLOUR, Picture, is_at};

use crate::support::Folder;

pub(crate) fn draw(csv: &str, picture: &str, flags: &[&str]) -> Vec<u8> {
    let folder = Folder::new();
    folder.write("a.csv", csv);
    folder.succeed(&[&["plot", "a.csv", "-o", picture], flags].concat());
    std::fs::read(folder.path().join(picture)).unwrap()
}

impl Picture {
    pub(crate) fn of(csv: &str, flags: &[&str]) -> Self {
        Self(String::from_utf8(draw(csv, "a.svg", flags)).unwrap())
    }
}
