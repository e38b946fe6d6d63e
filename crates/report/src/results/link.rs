//! Reading the columns that tell a row's channel and modulation.

use ldpc_splice_base::{Named, Result};
use ldpc_splice_simulate::{Axis, Link, Modulation, Scheme};

use super::abscissa::offset_db;
use super::cells::Cells;
use super::columns::CUSTOM_CHANNEL;
use super::number;

/// How far the two decibel columns of a table may be from BPSK's, when each has two decimals.
const PRINTING_ERROR_DB: f64 = 0.02;

fn points(cell: &str) -> Option<Vec<[f64; 2]>> {
    let point = |pair: &str| {
        let (re, im) = pair.trim().strip_prefix('[')?.split_once(' ')?;
        Some([re.parse().ok()?, im.parse().ok()?])
    };
    cell.split_terminator(']').map(point).collect()
}

impl Cells<'_> {
    /// The link that the cells name. What they leave out is as in BPSK over AWGN.
    pub(super) fn link(&self) -> Result<Link> {
        if let Some(name) = self.text("channel")?.strip_prefix(CUSTOM_CHANNEL) {
            return Ok(Link::of_custom(name, !self.table.abscissa.0.is_decibels()));
        }
        let mut link = Link::default();
        link.model = self.word("channel")?.unwrap_or_default();
        link.demapper = self.word("demapper")?.unwrap_or_default();
        link.interleaver = self.word("interleaver")?;
        let name = self.table.cell(self.record, "modulation")?.unwrap_or(Scheme::default().name());
        let name = name.trim().to_lowercase().replace(['-', ' '], "");
        let modulation = if name == Modulation::CUSTOM {
            let read = |cell: &str| points(cell).ok_or("is no list such as [1 0] [-1 0]");
            Modulation::from_points(&self.required("constellation", |at| self.parsed(at, read))?)
        } else {
            let unknown = || self.fault(format_args!("modulation is none of {:?}", Scheme::NAMES));
            Modulation::new(Scheme::from_name(&name).ok_or_else(unknown)?, self.real("ring_ratio")?)
        };
        link.modulation = modulation.map_err(|error| self.fault(error))?;
        link.validate().map_err(|error| self.fault(error))?;
        match link.model.is_modulated() == self.table.abscissa.0.is_decibels() {
            true => Ok(link),
            false => Err(self.fault("the channel does not go with the column of the points")),
        }
    }

    /// The link, as far as a table tells it. One of Eb/N0 that names no modulation is taken for
    /// BPSK, unless its Es/N0 says otherwise. These columns may also be a person's own.
    pub(super) fn known_link(&self, rate: Option<f64>) -> Option<Link> {
        let link = self.link().ok()?;
        let is_named = matches!(self.table.cell(self.record, "modulation"), Ok(Some(_)));
        let is_bpsk = || {
            let offsets = self.stated_offset().zip(rate.map(|rate| offset_db(&link, rate)));
            self.table.abscissa.0 == Axis::EbN0
                && offsets.is_none_or(|(stated, due)| (stated - due).abs() < PRINTING_ERROR_DB)
        };
        (is_named || link.custom.is_some() || !link.model.is_modulated() || is_bpsk())
            .then_some(link)
    }

    /// Es/N0 less Eb/N0, where the row gives both.
    pub(super) fn stated_offset(&self) -> Option<f64> {
        let offset = self.real("esn0_db").ok()?? - self.real("ebn0_db").ok()??;
        (offset.abs() < 100.0).then_some(offset)
    }

    pub(super) fn real(&self, column: &str) -> Result<Option<f64>> {
        Ok(self.parsed(column, number::real)?.map(|number| number.value))
    }
}
