//! Reading values off an SVG. The tests of the command use this too.

pub(crate) const FIRST_COLOUR: &str = "#0062A8";

/// An SVG of one panel, read as a person reads it: by its labels.
pub(crate) struct Picture(pub(crate) String);

impl Picture {
    pub(crate) fn has_text(&self, text: &str) -> bool {
        self.0.contains(&format!(">\n{text}\n</text>"))
    }

    /// The points of each polyline or polygon whose tag holds all of these.
    pub(crate) fn shapes(&self, marks: &[&str]) -> Vec<Vec<(f64, f64)>> {
        let tags = self.0.lines().filter(|tag| marks.iter().all(|mark| tag.contains(mark)));
        let pair = |pair: &str| pair.split_once(',').map(|(x, y)| (number(x), number(y)));
        tags.map(|tag| attribute(tag, "points").split(' ').filter_map(pair).collect()).collect()
    }

    /// The same, as (Eb/N0, log10 of the rate).
    pub(crate) fn values(&self, marks: &[&str]) -> Vec<Vec<(f64, f64)>> {
        let grid = self.shapes(&["#C3C3C3"]);
        let (upright, level): (Vec<_>, Vec<_>) = grid.iter().partition(|l| l[0].0 == l[1].0);
        let labels = self.0.split("</text>").filter_map(|text| text.trim_end().rsplit('\n').next());
        let labels: Vec<f64> = labels.map_while(|l| l.replace('−', "-").parse().ok()).collect();
        // The labels of Eb/N0 come first, then a 10 and an exponent for each decade.
        let (ebn0, decades) = labels.split_at(upright.len());
        let value = |&(x, y): &(f64, f64)| {
            let (x0, x1, y0, y1) = (upright[0][0].0, upright[1][0].0, level[0][0].1, level[1][0].1);
            (
                ebn0[0] + (x - x0) / (x1 - x0) * (ebn0[1] - ebn0[0]),
                decades[1] + (y - y0) / (y1 - y0),
            )
        };
        self.shapes(marks).iter().map(|shape| shape.iter().map(value).collect()).collect()
    }
}

pub(crate) fn attribute<'a>(tag: &'a str, name: &str) -> &'a str {
    tag.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

pub(crate) fn number(text: &str) -> f64 {
    text.parse().unwrap()
}

pub(crate) fn is_at((ebn0_db, exponent): (f64, f64), expected: (f64, f64)) -> bool {
    (ebn0_db - expected.0).abs() < 0.005 && (exponent - expected.1.log10()).abs() < 0.005
}
