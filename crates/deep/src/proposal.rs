//! The proposal density q of mean-shift importance sampling, and a frame's weight p/q.
//!
//! q is a mixture. A component shifts the mean LLR of some bits from g m to g m (1 - s). With G the
//! sum of g over these bits, its density is the channel's p times exp(G m (s / 2 - s^2 / 4) - (s /
//! 2) sum L). Each cyclic shift of a set is drawn and weighed on its own, so nothing here assumes
//! that the decoder treats them alike.

use fearless_simd::Simd;
use ldpc_splice_analyze::trapping::SetGraph;
use ldpc_splice_decode::on_path;
use rayon::prelude::*;

use crate::channel::Awgn;
use crate::random::Random;

/// The frames that are weighed at once, one in each lane.
pub(crate) const LANES: usize = 8;
type Lanes = [f32; LANES];

/// Bits that have one mean shift s.
#[derive(Clone, Debug)]
pub(crate) struct Layer {
    pub(crate) bits: Vec<u32>,
    pub(crate) mean_shift: f64,
}

/// The part of the mixture that belongs to one set and its cyclic shifts.
#[derive(Clone, Debug)]
pub(crate) struct Component {
    /// The set's place in the catalogue.
    pub(crate) index: usize,
    /// Its own bits, and perhaps the two parts of its neighbourhood. No bit is in two layers.
    pub(crate) layers: Vec<Layer>,
    /// Its cyclic shifts, rising, each with its mixture weight before normalisation.
    pub(crate) shifts: Vec<(u32, f64)>,
}

impl Component {
    pub(crate) fn share(&self) -> f64 {
        self.shifts.iter().map(|(_, share)| share).sum()
    }
}

/// A component's term of q/p.
struct Term {
    /// For each layer, s / 2 and where its bits lie in the table of LLRs.
    layers: Vec<(f32, Vec<usize>)>,
    /// For each cyclic shift, the part of the exponent that does not depend on the LLRs.
    constants: Vec<f32>,
}

pub(crate) struct Proposal<'a> {
    channel: &'a Awgn<'a>,
    graph: &'a SetGraph,
    mean: f64,
    pub(crate) components: Vec<Component>,
    /// The cumulative mixture weights of the components.
    ends: Vec<f64>,
    terms: Vec<Term>,
}

/// A frame's importance weight p/q.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weighed {
    pub(crate) weight: f64,
    /// The component that is most likely to have produced the frame.
    pub(crate) component: Option<usize>,
}

impl Weighed {
    /// Of a frame from the channel itself.
    pub(crate) const PLAIN: Self = Self { weight: 1.0, component: None };
}

impl<'a> Proposal<'a> {
    pub(crate) fn new(
        channel: &'a Awgn,
        graph: &'a SetGraph,
        mean: f64,
        components: Vec<Component>,
    ) -> Self {
        let (mut total, lift) = (0.0, graph.lift() as usize);
        let ends = components.iter().map(|component| {
            total += component.share();
            total
        });
        let ends: Vec<f64> = ends.collect();
        let terms = components.par_iter().map(|Component { layers, shifts, .. }| {
            let mut constants = vec![f32::MIN; shifts.last().map_or(0, |&(by, _)| by as usize + 1)];
            for &(by, share) in shifts {
                let own = |Layer { bits, mean_shift }: &Layer| {
                    f64::from(graph.copies(bits, by)) * mean * mean_shift * (2.0 - mean_shift) / 4.0
                };
                constants[by as usize] =
                    (libm::log(share / total) + layers.iter().map(own).sum::<f64>()) as f32;
            }
            let place = |&bit: &u32| bit as usize / lift * (2 * lift - 1) + bit as usize % lift;
            let layer = |layer: &Layer| {
                ((layer.mean_shift / 2.0) as f32, layer.bits.iter().map(place).collect())
            };
            Term { layers: layers.iter().map(layer).collect(), constants }
        });
        Self { channel, graph, mean, terms: terms.collect(), components, ends }
    }

    /// Turns a frame drawn from p into one drawn from q.
    pub(crate) fn shift_mean(&self, random: &mut Random, llrs: &mut [f32]) {
        let Some(total) = self.ends.last() else { return };
        let place = random.uniform() * total;
        let index = self.ends.partition_point(|&end| end < place).min(self.ends.len() - 1);
        let (component, mut left) = (&self.components[index], self.ends[index] - place);
        let chosen = component.shifts.iter().position(|(_, share)| {
            left -= share;
            left < 0.0
        });
        let (by, _) = component.shifts[chosen.unwrap_or(0)];
        for Layer { bits, mean_shift } in &component.layers {
            for bit in bits.iter().map(|&bit| self.graph.shift(bit, by) as usize) {
                llrs[bit] -= self.channel.copies[bit] * (mean_shift * self.mean) as f32;
            }
        }
    }

    /// The mean shifts that a frame shows on a component's likeliest cyclic shift: on the set, and
    /// on the two parts of its neighbourhood.
    pub(crate) fn mean_shifts(&self, component: usize, llrs: &[f32]) -> [f64; 3] {
        let sum = |bits: &[u32], by: u32| -> f64 {
            bits.iter().map(|&bit| f64::from(llrs[self.graph.shift(bit, by) as usize])).sum()
        };
        let Component { layers, shifts, .. } = &self.components[component];
        let term = |&(by, _): &(u32, f64)| {
            let shifted = layers.iter().map(|layer| layer.mean_shift / 2.0 * sum(&layer.bits, by));
            (f64::from(self.terms[component].constants[by as usize]) - shifted.sum::<f64>(), by)
        };
        let by =
            shifts.iter().map(term).max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |best| best.1);
        let [unsatisfied, satisfied] = self.graph.neighbourhood(&layers[0].bits);
        [&layers[0].bits, &unsatisfied, &satisfied].map(|bits| match self.graph.copies(bits, by) {
            0 => 0.0,
            copies => 1.0 - sum(bits, by) / (f64::from(copies) * self.mean),
        })
    }

    /// Weighs up to [`LANES`] frames. A weight is exact within a factor of 1e20 of `typical`, and
    /// beyond that only known to be that far away.
    pub(crate) fn weigh(&self, frames: &[&[f32]], typical: f64) -> Vec<Weighed> {
        if self.components.is_empty() {
            return vec![Weighed::PLAIN; frames.len()];
        }
        // Each block is followed by its own start, so that a bit's shifts lie in a row.
        let lift = self.graph.lift() as usize;
        let blocks = (0..self.channel.n()).step_by(lift).map(|first| first..first + lift);
        let bits = blocks.flat_map(|block| block.clone().chain(block.start..block.end - 1));
        let lanes =
            |bit| std::array::from_fn(|lane| frames.get(lane).map_or(0.0, |llrs| llrs[bit]));
        let (table, offset): (Vec<Lanes>, _) =
            (bits.map(lanes).collect(), libm::log(typical) as f32);
        let parts =
            on_path!(self.channel.simulation.simd_path(), simd => self.parts(simd, &table, offset));
        let weighed = |lane: usize| {
            let (mut sum, mut best) = (0.0, 0);
            for (component, part) in parts.iter().enumerate() {
                sum += f64::from(part[lane]);
                best = if part[lane] > parts[best][lane] { component } else { best };
            }
            Weighed { weight: libm::exp(f64::from(offset)) / sum, component: Some(best) }
        };
        (0..frames.len()).map(weighed).collect()
    }

    /// Each component's term of q/p, times e^offset. This is plain arithmetic, lane by lane, which
    /// the compiler spreads over the vectors of `simd`.
    fn parts<S: Simd>(&self, simd: S, table: &[Lanes], offset: f32) -> Vec<Lanes> {
        simd.vectorize(
            #[inline(always)]
            || {
                let mut parts = vec![[0.0; LANES]; self.terms.len()];
                let mut room = [(); 2].map(|()| vec![[0.0; LANES]; self.graph.lift() as usize]);
                for (Term { layers, constants }, part) in self.terms.iter().zip(&mut parts) {
                    let ([exponents, sums], count) = (&mut room, constants.len());
                    let (exponents, sums) =
                        (&mut exponents[..count], sums[..count].as_flattened_mut());
                    for (exponents, constant) in exponents.iter_mut().zip(constants) {
                        *exponents = [constant + offset; LANES];
                    }
                    for (slope, places) in layers {
                        sum_rows(table.as_flattened(), places, sums);
                        let pairs = exponents.as_flattened_mut().iter_mut().zip(&*sums);
                        pairs.for_each(|(exponent, sum)| *exponent -= slope * sum);
                    }
                    exponents.as_flattened_mut().iter_mut().for_each(|x| *x = bounded_exp(*x));
                    let mut own = [0.0f32; LANES];
                    for terms in exponents.iter() {
                        own.iter_mut().zip(terms).for_each(|(own, term)| *own += term);
                    }
                    *part = own;
                }
                parts
            },
        )
    }
}

/// Sums the stretches of the table that begin at these places.
#[inline(always)]
fn sum_rows(table: &[f32], places: &[usize], sums: &mut [f32]) {
    let length = sums.len();
    let row = |place: usize| &table[place * LANES..][..length];
    sums.fill(0.0);
    let (fours, rest) = places.as_chunks::<4>();
    for &[a, b, c, d] in fours {
        let llrs = row(a).iter().zip(row(b)).zip(row(c)).zip(row(d));
        for (sum, (((a, b), c), d)) in sums.iter_mut().zip(llrs) {
            *sum += (a + b) + (c + d);
        }
    }
    for &place in rest {
        sums.iter_mut().zip(row(place)).for_each(|(sum, llr)| *sum += llr);
    }
}

/// e^x to five digits, with x cut to the range from -70 to 70.
#[inline(always)]
fn bounded_exp(x: f32) -> f32 {
    // Adding this rounds a number to an integer, which then stands in the low bits.
    const ROUNDER: f32 = 12_582_912.0;
    let x = if x > -70.0 { x } else { -70.0 };
    let x = if x < 70.0 { x } else { 70.0 };
    let whole = x * std::f32::consts::LOG2_E + ROUNDER;
    let f = x - (whole - ROUNDER) * std::f32::consts::LN_2;
    let series =
        1.0 + f * (1.0 + f * (0.5 + f * (1.0 / 6.0 + f * (1.0 / 24.0 + f * (1.0 / 120.0)))));
    f32::from_bits(series.to_bits().wrapping_add(whole.to_bits() << 23))
}
