//! The columns of a row, and those that each CSV has. A new column goes after the others.

use ldpc_splice_base::Named;
use ldpc_splice_simulate::{Demapper, Link};

use super::row::{CauseRow, Estimate, Row};
use super::table::{Cell, Table};

pub(super) const CAUSES_HEADER: &str = "code,ebn0_db,bits,checks,sets,share,task";
/// What stands before the name of a channel of the caller's own, which could be that of a built-in one.
pub(super) const CUSTOM_CHANNEL: &str = "custom: ";

/// A CSV of rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `STEM.csv`, for counts.
    Plain,
    /// `STEM-deep.csv`, for estimates.
    Deep,
}

impl Format {
    pub(super) fn header(self) -> &'static str {
        match self {
            Self::Plain => {
                "code,n,sent,k,rate,decoder,ebn0_db,frames,bit_errors,frame_errors,undetected,ber,\
                 fer,fer_low,fer_high,mean_iterations,lightest_codeword,stopped_by,seed,errors_on,\
                 rate_basis,numerics,ber_low,ber_high,style,most_iterations,channel,modulation,\
                 esn0_db,p,codewords,demapper,interleaver,ring_ratio,constellation,axis,task"
            }
            Self::Deep => {
                "code,n,sent,k,rate,decoder,ebn0_db,fer,fer_low,fer_high,ber,decodes,settled,seed,\
                 doubts,effort,replicas,errors_on,rate_basis,numerics,method,style,task"
            }
        }
    }
}

/// A column's name, and its cell in a row.
type Column = (&'static str, fn(&Row) -> Cell);

const COLUMNS: &[Column] = &[
    ("code", |row| row.code.as_str().into()),
    ("n", |row| row.n.into()),
    ("sent", |row| row.sent.into()),
    ("k", |row| row.k.into()),
    ("rate", |row| Cell::with_decimals(row.rate, 6)),
    ("decoder", |row| row.decoder.as_str().into()),
    ("seed", |row| row.seed.into()),
    ("errors_on", |row| row.errors_on.name().into()),
    ("rate_basis", |row| row.rate_basis.name().into()),
    ("codewords", |row| row.codewords.map(Named::name).into()),
    ("numerics", |row| row.numerics.into()),
    ("style", |row| row.style.map(|style| style.to_string()).into()),
    ("task", task),
    // The channel and the point.
    ("channel", |row| channel(&row.link)),
    ("modulation", |row| modulation(&row.link)),
    ("demapper", |row| demapper(&row.link)),
    ("interleaver", |row| row.link.interleaver.map(Named::name).into()),
    ("ring_ratio", |row| row.link.modulation.ring_ratio().into()),
    ("constellation", |row| constellation(&row.link)),
    ("ebn0_db", |row| row.ebn0_db.into()),
    ("esn0_db", |row| row.esn0_db.into()),
    ("p", |row| row.p.into()),
    ("axis", |row| row.axis.name().into()),
    // The error rates.
    ("fer", |row| row.fer().map(Cell::rate).into()),
    ("fer_low", |row| Cell::rate(row.fer_limits().0)),
    ("fer_high", |row| Cell::rate(row.fer_limits().1)),
    ("ber", |row| row.ber().map(Cell::rate).into()),
    ("ber_low", |row| row.ber_limits.map(|(low, _)| Cell::rate(low)).into()),
    ("ber_high", |row| row.ber_limits.map(|(_, high)| Cell::rate(high)).into()),
    // The counts.
    ("frames", |row| row.frames.into()),
    ("bit_errors", |row| row.bit_errors.into()),
    ("frame_errors", |row| row.frame_errors.into()),
    ("undetected", |row| row.undetected.into()),
    ("mean_iterations", |row| row.mean_iterations.map(|x| Cell::with_decimals(x, 3)).into()),
    ("most_iterations", |row| row.most_iterations.into()),
    ("lightest_codeword", |row| row.lightest_codeword.into()),
    ("stopped_by", |row| row.stopped_by_word().into()),
    // The estimate.
    ("decodes", |row| of_estimate(row, |estimate| estimate.decodes)),
    ("settled", |row| of_estimate(row, |estimate| estimate.settled)),
    ("doubts", |row| of_estimate(row, |estimate| estimate.doubts.clone())),
    ("effort", |row| of_estimate(row, |estimate| estimate.effort)),
    ("replicas", |row| of_estimate(row, |estimate| estimate.replicas)),
    ("method", |row| of_estimate(row, |estimate| estimate.method)),
];

/// Whether any CSV of rows has a column of this name.
pub(super) fn is_column(name: &str) -> bool {
    COLUMNS.iter().any(|&(column, _)| column == name)
}

fn task(row: &Row) -> Cell {
    row.task.map(|hash| format!("{hash:032x}")).into()
}

fn channel(link: &Link) -> Cell {
    let custom = link.custom.as_ref().map(|name| format!("{CUSTOM_CHANNEL}{name}"));
    custom.as_deref().unwrap_or(link.model.name()).into()
}

fn modulation(link: &Link) -> Cell {
    (link.model.is_modulated() && link.custom.is_none()).then(|| link.modulation.name()).into()
}

fn demapper(Link { modulation, demapper, .. }: &Link) -> Cell {
    (modulation.bits() > 1 || *demapper != Demapper::default()).then(|| demapper.name()).into()
}

fn constellation(link: &Link) -> Cell {
    let points = link.modulation.custom_points().unwrap_or_default().iter();
    Vec::from_iter(points.map(|[re, im]| format!("[{re:?} {im:?}]"))).join(" ").into()
}

fn of_estimate<T: Into<Cell>>(row: &Row, field: fn(&Estimate) -> T) -> Cell {
    row.estimate.as_ref().map(field).into()
}

impl Table {
    /// These rows, under the columns of a format.
    pub fn of_rows(format: Format, rows: &[Row]) -> Self {
        let header = format.header();
        let column = |name| COLUMNS.iter().find(|&&(column, _)| column == name);
        let columns: Vec<_> = header.split(',').filter_map(column).collect();
        let cells = |row| columns.iter().map(|(_, cell)| cell(row)).collect();
        Self { header, rows: rows.iter().map(cells).collect() }
    }

    /// The causes of these rows' estimates, as in `STEM-causes.csv`.
    pub fn of_causes(rows: &[Row]) -> Self {
        let cells = |row: &Row, &CauseRow { class, sets, share }| {
            vec![
                row.code.as_str().into(),
                row.ebn0_db.into(),
                class.map(|(bits, _)| bits).into(),
                class.map(|(_, checks)| checks).into(),
                class.map(|_| sets).into(),
                Cell::with_decimals(share, 6),
                task(row),
            ]
        };
        let rows = rows.iter().flat_map(|row| row.causes().iter().map(|cause| cells(row, cause)));
        Self { header: CAUSES_HEADER, rows: rows.collect() }
    }
}
