//! The estimate of a curve: running it, and reading it off what is stored.

use std::collections::BTreeMap;

use ldpc_splice_analyze::TrappingClass;
use ldpc_splice_analyze::search::Surveyor;
use ldpc_splice_base::{Observer, Stage};
use ldpc_splice_simulate::{EbN0, Simulation};

use crate::causes::causes;
use crate::channel::Channel;
use crate::estimate::{Doubt, Estimate, Heritage, Tallies};
use crate::ladder::Setting;
use crate::random::Random;
use crate::replica::Replica;
use crate::state::State;
use crate::store::Slot;
use crate::{Effort, Error, LOWEST_FER, METHOD, Store};

/// A code, a channel and a decoder, and the points at which their error rates are wanted.
pub struct Deep<'a> {
    setting: Setting<'a>,
    counted_bits: usize,
    seed: u64,
    effort: Effort,
    points: Vec<f64>,
    /// The frame and the bit error rate below which the curve ends.
    least: [f64; 2],
    /// A hash of all that affects the work, but the points.
    name: u128,
}

/// What is known of a curve.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Curve {
    /// The points that are done, by rising Eb/N0.
    pub estimates: Vec<Estimate>,
    /// Whether no point is left to do. Those beyond the lowest error rate wanted are left out.
    pub is_finished: bool,
    /// The replicas behind each estimate: [`Effort::replicas`], unless shards are missing.
    pub replicas: usize,
    /// The numbers of the others, from 1. Shard I of N has the replicas I, I + N, I + 2N and so on.
    pub missing: Vec<usize>,
    /// The trapping sets and light codewords that the search knows on its last rung, worst first.
    pub sets: Vec<TrappingClass>,
}

impl<'a> Deep<'a> {
    /// The points may come in any order. The simulation must be of BPSK over AWGN.
    pub fn new(
        simulation: &'a Simulation,
        seed: u64,
        points: &[EbN0],
        effort: Effort,
    ) -> Result<Self, Error> {
        if !simulation.link().is_bpsk_over_awgn() {
            return Err(Error::Link(simulation.link().clone()));
        }
        let plan =
            simulation.plan().ok_or_else(|| Error::CustomDecoder(simulation.decoder().name()))?;
        let (channel, sizes) = (Channel::new(simulation, plan), effort.sizes());
        // Each chain's frame is in the state, in its saved copy, and once more while it moves.
        let bytes =
            (3 * 2 * sizes.chains * (effort.replicas() + 1)) as u64 * 4 * channel.n() as u64;
        if !usize::try_from(bytes)
            .is_ok_and(|bytes| Vec::<u8>::new().try_reserve_exact(bytes).is_ok())
        {
            return Err(Error::Memory { bytes });
        }
        let surveyor =
            Surveyor::new(simulation.code(), plan, simulation.counted_mask(), sizes.search);
        let numbers = [METHOD.into(), seed, effort.factor().to_bits()].map(u64::to_le_bytes);
        let name = simulation
            .hash_with(&[&simulation.numerics().to_le_bytes(), numbers.as_flattened()].concat());
        let mut points: Vec<f64> = points.iter().map(|point| point.db()).collect();
        points.sort_by(f64::total_cmp);
        points.dedup();
        let setting = Setting { channel, surveyor, sizes, random: Random::new(seed) };
        let counted_bits = simulation.counted_bits();
        Ok(Self { setting, counted_bits, seed, effort, points, least: [0.0; 2], name })
    }

    /// Leaves out the points after the first whose frame or bit error rate is below these.
    #[must_use]
    pub fn down_to(self, min_fer: f64, min_ber: f64) -> Self {
        Self { least: [min_fer, min_ber], ..self }
    }

    /// Does the work of the store's shard that it lacks, on all of rayon's threads.
    ///
    /// `reached` sees the curve after each new point. The store keeps what was done, also if the
    /// observer cancels.
    pub fn run(
        &self,
        store: &mut Store,
        observer: &dyn Observer,
        mut reached: impl FnMut(&Curve),
    ) -> Result<Curve, Error> {
        let shard = store.shard();
        let own =
            (shard.index() as usize - 1..self.effort.replicas()).step_by(shard.count() as usize);
        let replicas = own.map(|number| Replica { number, ..Replica::default() }).collect();
        let slot = store.slot(self.name, &self.points, State { replicas, ..State::default() });
        let worked = self.work(store, slot, observer, &mut reached);
        store.save()?;
        worked.map(|()| self.curve(&[store]))
    }

    fn work(
        &self,
        store: &mut Store,
        slot: Slot,
        observer: &dyn Observer,
        reached: &mut dyn FnMut(&Curve),
    ) -> Result<(), Error> {
        // A shard sees few replicas, so it goes further to be sure that the mean of all is low enough.
        let least =
            self.least.map(|rate| if store.shard().count() > 1 { rate / 20.0 } else { rate });
        while !store.state(slot).replicas.is_empty() {
            let curve = self.read(&[store.state(slot)], least);
            let Some(&point) =
                self.points.get(curve.estimates.len()).filter(|_| !curve.is_finished)
            else {
                break;
            };
            let stage = Stage::begin(observer, &format!("{point} dB"));
            let from = curve.estimates.last().map(|estimate| estimate.ebn0_db);
            loop {
                let state = store.state_mut(slot);
                if state.reached() == state.rungs.len() {
                    state.add_rung(&self.setting, (point, self.seed), observer)?;
                }
                let (mixture, db) = (state.mixture(&self.setting), state.scout.ebn0_db);
                let (from, fer) =
                    (from.or(state.start_db).unwrap_or(db), state.scout.population.fer);
                let share = (from < point).then(|| (db - from) / (point - from));
                while store.state(slot).reached() < store.state(slot).rungs.len() {
                    stage.report(share, &format_args!("FER near {fer:.0e} at {db:.2} dB"))?;
                    store.state_mut(slot).follow(&self.setting, mixture.as_ref(), observer)?;
                    store.save_if_due()?;
                }
                if db == point || fer < LOWEST_FER {
                    break;
                }
            }
            drop(stage);
            let now = self.curve(&[store]);
            if now.estimates.len() > curve.estimates.len() {
                reached(&now);
            }
        }
        Ok(())
    }

    /// The curve as far as these stores have it, which may be those of several shards.
    pub fn curve(&self, stores: &[&Store]) -> Curve {
        let states = stores.iter().filter_map(|store| store.find(self.name, &self.points));
        self.read(&states.collect::<Vec<_>>(), self.least)
    }

    fn read(&self, states: &[&State], [min_fer, min_ber]: [f64; 2]) -> Curve {
        let mut replicas = BTreeMap::<usize, &Replica>::new();
        for replica in states.iter().flat_map(|state| &state.replicas) {
            let known = replicas.entry(replica.number).or_insert(replica);
            if known.tallies.len() < replica.tallies.len() {
                *known = replica;
            }
        }
        let mut curve = Curve { replicas: replicas.len(), ..Curve::default() };
        curve.missing =
            (1..=self.effort.replicas()).filter(|n| !replicas.contains_key(&(n - 1))).collect();
        curve.is_finished = self.points.is_empty();
        let Some(state) = states.iter().max_by_key(|state| state.rungs.len()) else { return curve };
        let shapes = &self.setting.surveyor.shapes;
        curve.sets = state.scout.survey.classes(shapes);

        let reached = replicas.values().map(|replica| replica.tallies.len()).min().unwrap_or(0);
        let (mut decodes, mut heritage) = (0, Heritage::default());
        for (index, rung) in state.rungs.iter().take(reached).enumerate() {
            if curve.is_finished {
                break;
            }
            let tallies =
                Tallies(replicas.values().map(|replica| &replica.tallies[index]).collect());
            decodes += rung.decodes + tallies.0.iter().map(|tally| tally.decodes).sum::<u64>();
            heritage = tallies.inherit(heritage);
            if rung.is_point {
                let mut estimate = tallies.estimate(rung, heritage, self.counted_bits);
                estimate.doubts.extend((!curve.missing.is_empty()).then_some(Doubt::MissingShards));
                curve.is_finished = estimate.fer < min_fer
                    || estimate.ber < min_ber
                    || Some(&rung.ebn0_db) == self.points.last();
                let (decodes, causes) =
                    (std::mem::take(&mut decodes), causes(shapes, rung, &tallies));
                for earlier in &mut curve.estimates {
                    let is_news = estimate.fer_low > earlier.fer_high
                        && !earlier.doubts.contains(&Doubt::Rises);
                    earlier.doubts.extend(is_news.then_some(Doubt::Rises));
                }
                curve.estimates.push(Estimate { decodes, causes, ..estimate });
            }
        }
        curve.is_finished |=
            reached == state.rungs.len() && reached > 0 && state.scout.population.fer < LOWEST_FER;
        curve
    }
}
