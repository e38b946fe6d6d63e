//! Settings out of range, and demands that no code of the start's shape can meet.

use ldpc_splice_analyze::shannon_limit;
use ldpc_splice_deep::LOWEST_FER;

use crate::design::check_k;
use crate::error::{Result, refuse};
use crate::minors::MAX_ROWS;
use crate::protograph::Shape;
use crate::{Design, Search, Vary};

const MAX_GIRTH: u64 = 24;
const MAX_CANDIDATES: u64 = 100_000;
const MAX_STEPS: u64 = 100_000_000;
const MAX_ENTRANTS: u64 = 1024;
const MAX_FRAMES: u64 = 1_000_000_000_000_000;
const FRAMES_PER_ENTRANT: u64 = 100;

impl Search {
    /// Refuses at once a setting out of range, and demands that a bound rules out.
    pub fn check(&self) -> Result<()> {
        check_ranges(self)?;
        let (n, k) = (self.start.length(), self.min_k);
        check_k(k, n)?;
        let Vary { labels, latin, shifts, zeros, edges } = self.vary;
        let zeros = zeros && !edges;
        if edges {
            Shape::all(k, self.start.sent(), self.order)?;
        }
        if edges && !shifts {
            return refuse("vary", "new edges need new shifts; add \"shifts\" to `vary`");
        } else if zeros && !self.start.rate_matching.is_plain() {
            let cause =
                "\"zeros\" takes a start that sends each bit once; let \"edges\" vary instead";
            return refuse("vary", cause);
        }
        let (order, lift) = (self.start.order(), self.start.lift);
        if !(zeros || edges || (labels || latin) && order > 1 || shifts && lift > 1) {
            let cause = "nothing can vary: labels and the Latin square need an order of 2 or more, \
                         and shifts a lift of 2 or more";
            return refuse("vary", cause);
        }
        if zeros && self.start.rows() > MAX_ROWS {
            let rows = self.start.rows();
            let cause = format!(
                "zeros can vary in a base of up to {MAX_ROWS} rows, but the start's has {rows}; \
                 leave \"zeros\" out of `vary`, or give `k` and `sent` and let \"edges\" vary"
            );
            return refuse("vary", cause);
        }
        let rate = self.least_rate();
        if let Some(limit) = shannon_limit(rate).filter(|&limit| self.ebn0.db() < limit) {
            let cause = format!(
                "no code of rate {rate:.3} works at {} dB: the Shannon limit is {limit:.2} dB",
                self.ebn0
            );
            return refuse("ebn0_db", cause);
        }
        check_floor(self)?;
        if self.min_distance > n - k + 1 {
            let most = n - k + 1;
            let cause = format!("no ({n}, {k}) code has a distance above {most} (Singleton bound)");
            return refuse("min_distance", cause);
        }
        if !edges {
            check_girth(self)?;
        }
        self.decoder.validate().map_err(|error| ldpc_splice_simulate::Error::from(error).into())
    }
}

fn check_floor(search: &Search) -> Result<()> {
    match search.floor {
        Some(floor) if floor.ebn0 <= search.ebn0 => {
            let cause =
                format!("the floor's Eb/N0 must lie above the {} dB under [channel]", search.ebn0);
            refuse("floor", cause)
        }
        Some(floor) if !(LOWEST_FER..1.0).contains(&floor.fer) => refuse(
            "fer",
            format!("`fer` is {}, but must be from {LOWEST_FER:e} to below 1", floor.fer),
        ),
        _ => Ok(()),
    }
}

fn check_ranges(search: &Search) -> Result<()> {
    let least_frames = FRAMES_PER_ENTRANT.saturating_mul(search.entrants as u64);
    for (key, value, low, high) in [
        ("min_girth", search.min_girth as u64, 4, MAX_GIRTH),
        ("max_column_weight", search.max_column_weight as u64, 3, 4096),
        ("candidates", search.candidates as u64, 1, MAX_CANDIDATES),
        ("entrants", search.entrants as u64, 1, MAX_ENTRANTS),
        ("steps", search.steps as u64, 1, MAX_STEPS),
        ("moves", search.moves as u64, 0, MAX_STEPS),
        ("frames", search.frames, least_frames, MAX_FRAMES),
    ] {
        if !(low..=high).contains(&value) {
            return refuse(key, format!("`{key}` is {value}, but must be from {low} to {high}"));
        }
    }
    Ok(())
}

fn check_girth(search: &Search) -> Result<()> {
    let (start, girth) = (&search.start, search.min_girth);
    let most = largest_girth(start, search.vary.zeros);
    if girth > most {
        let (n, m) = (start.length(), start.checks());
        let weights = if search.vary.zeros { "any weights" } else { "the start's weights" };
        let cause = format!(
            "no H of {m} rows and {n} columns with {weights} has a girth above {most} (Moore bound)"
        );
        return refuse("min_girth", cause);
    }
    // Every Latin square of order 4 or less gives the codes of some abelian group.
    let commutes = start.order() <= 4 || !search.vary.latin && start.is_cyclic();
    if girth > 12 && commutes && !search.vary.zeros && has_two_by_three(start) {
        let cause = "two rows of the base share three columns, which closes a cycle of length 12 \
                     under any shifts and labels; let the zeros vary, or ask for less";
        return refuse("min_girth", cause);
    }
    Ok(())
}

/// Up to half the girth, the paths from an edge end on distinct nodes. Hoory showed that mean
/// weights may stand in for regular ones in that count, if no weight is below 2.
fn largest_girth(start: &Design, zeros_vary: bool) -> usize {
    let (n, m) = (start.length() as f64, start.checks() as f64);
    let columns: Vec<usize> = (0..start.columns()).map(|j| start.column_weight(j)).collect();
    let rows = start.shifts.iter().map(|row| row.iter().map(Vec::len).sum());
    if rows.chain(columns.iter().copied()).any(|weight| weight < 2) {
        return usize::MAX;
    }
    let mean = columns.iter().sum::<usize>() as f64 / columns.len() as f64;
    let column_weight = if zeros_vary { 2.0 } else { mean };
    let (down, across) = (column_weight - 1.0, (column_weight * n / m - 1.0).max(1.0));
    let needed = |terms: usize, factors: [f64; 2]| {
        let counts = (0..terms)
            .scan(1.0, |count, step| Some(std::mem::replace(count, *count * factors[step % 2])));
        // Rounding must not rule out a code that meets the bound exactly.
        counts.sum::<f64>() - 1e-6
    };
    let fits = |half: usize| needed(half, [across, down]) <= n && needed(half, [down, across]) <= m;
    (3..=MAX_GIRTH as usize).find(|&half| !fits(half)).map_or(usize::MAX, |half| 2 * half - 2)
}

fn has_two_by_three(start: &Design) -> bool {
    let shared = |one: &[Vec<usize>], other: &[Vec<usize>]| {
        one.iter().zip(other).filter(|(a, b)| !a.is_empty() && !b.is_empty()).count()
    };
    let rows = &start.shifts;
    (0..rows.len()).any(|row| rows[..row].iter().any(|above| shared(above, &rows[row]) >= 3))
}
