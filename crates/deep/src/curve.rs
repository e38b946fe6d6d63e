//! The estimate of a curve: computing it, and reading it from the stored states.

use std::collections::BTreeMap;

use ldpc_splice_analyze::TrappingClass;
use ldpc_splice_analyze::trapping::SetSearch;
use ldpc_splice_base::{Observer, Stage};
use ldpc_splice_simulate::{EbN0, Simulation};

use crate::causes::causes;
use crate::channel::Awgn;
use crate::estimate::{Doubt, Estimate, History, LevelResults};
use crate::replica::Replica;
use crate::schedule::Setup;
use crate::state::State;
use crate::store::Slot;
use crate::{Effort, Error, LOWEST_FER, METHOD, Store};

/// A code, a channel and a decoder, and the points at which their error rates are wanted.
pub struct Deep<'a> {
    setup: Setup<'a>,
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
    /// The trapping sets and low-weight codewords that are known at the last level, worst first.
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
        let (channel, sizes) = (Awgn::new(simulation, plan), effort.sizes());
        // Each chain's frame is in the state, in its saved copy, and once more while it moves.
        let bytes =
            (3 * 2 * sizes.chains * (effort.replicas() + 1)) as u64 * 4 * channel.n() as u64;
        if !usize::try_from(bytes)
            .is_ok_and(|bytes| Vec::<u8>::new().try_reserve_exact(bytes).is_ok())
        {
            return Err(Error::Memory { bytes });
        }
        let set_search =
            SetSearch::new(simulation.code(), plan, simulation.counted_mask(), sizes.search);
        let numbers = [METHOD.into(), seed, effort.factor().to_bits()].map(u64::to_le_bytes);
        let name = simulation
            .hash_with(&[&simulation.numerics().to_le_bytes(), numbers.as_flattened()].concat());
        let mut points: Vec<f64> = points.iter().map(|point| point.db()).collect();
        points.sort_by(f64::total_cmp);
        points.dedup();
        let setup = Setup { channel, set_search, sizes, seed };
        Ok(Self { setup, effort, points, least: [0.0; 2], name })
    }

    /// Leaves out the points after the first whose frame or bit error rate is below these.
    #[must_use]
    pub fn down_to(self, min_fer: f64, min_ber: f64) -> Self {
        Self { least: [min_fer, min_ber], ..self }
    }

    /// Does all the work of the store's shard that the store lacks, on all of rayon's threads. The
    /// store keeps what was done, also if the observer cancels.
    pub fn estimate(&self, store: &mut Store, observer: &dyn Observer) -> Result<Curve, Error> {
        while self.next_point(store, observer)?.is_some() {}
        Ok(self.curve(&[store]))
    }

    /// Like [`Self::estimate`], but returns the curve as soon as it has one more point. It gives
    /// nothing when no work is left.
    pub fn next_point(
        &self,
        store: &mut Store,
        observer: &dyn Observer,
    ) -> Result<Option<Curve>, Error> {
        let (shard, all) = (store.shard(), self.effort.replicas());
        let own = (shard.index() as usize - 1..all).step_by(shard.count() as usize);
        let replicas = own.map(|number| Replica { number, ..Replica::default() }).collect();
        let slot = store.slot(self.name, &self.points, State { replicas, ..State::default() });
        // A shard sees few replicas, so it goes further to be sure that the mean of all is low enough.
        let least = self.least.map(|rate| if shard.count() > 1 { rate / 20.0 } else { rate });
        while !store.state(slot).replicas.is_empty() {
            let Curve { estimates, is_finished, .. } = self.read(&[store.state(slot)], least);
            let Some(&to_db) = self.points.get(estimates.len()).filter(|_| !is_finished) else {
                break;
            };
            let from_db = estimates.last().map(|estimate| estimate.ebn0_db);
            let advanced = self.advance(store, slot, from_db, to_db, observer);
            store.save().and(advanced)?;
            let curve = self.curve(&[store]);
            if curve.estimates.len() > estimates.len() {
                return Ok(Some(curve));
            }
        }
        Ok(None)
    }

    /// Adds levels until all replicas are at `to_db`, or the error rate is below [`LOWEST_FER`].
    fn advance(
        &self,
        store: &mut Store,
        slot: Slot,
        from_db: Option<f64>,
        to_db: f64,
        observer: &dyn Observer,
    ) -> Result<(), Error> {
        let (setup, stage) = (&self.setup, Stage::begin(observer, &format!("{to_db} dB")));
        loop {
            if store.state(slot).is_caught_up() {
                // The first stage takes minutes on a long code, so its parts are stored at once.
                while !store.state_mut(slot).extend(setup, to_db, observer)? {
                    store.save()?;
                }
            }
            let state = store.state(slot);
            let (db, fer) = (state.pilot.ebn0_db, state.pilot.population.fer);
            let (proposal, from) =
                (state.proposal(setup), from_db.or(state.start_db).unwrap_or(db));
            let share = (from < to_db).then(|| (db - from) / (to_db - from));
            while !store.state(slot).is_caught_up() {
                stage.report(share, &format_args!("FER near {fer:.0e} at {db:.2} dB"))?;
                store.state_mut(slot).advance_replicas(setup, proposal.as_ref(), observer)?;
                store.save_if_due()?;
            }
            if db == to_db || fer < LOWEST_FER {
                return Ok(());
            }
        }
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
            if known.results.len() < replica.results.len() {
                *known = replica;
            }
        }
        let mut curve = Curve { replicas: replicas.len(), ..Curve::default() };
        curve.missing =
            (1..=self.effort.replicas()).filter(|n| !replicas.contains_key(&(n - 1))).collect();
        curve.is_finished = self.points.is_empty();
        let Some(state) = states.iter().max_by_key(|state| state.levels.len()) else {
            return curve;
        };
        let graph = &self.setup.set_search.graph;
        curve.sets = state.pilot.catalogue.classes(graph);

        let reached = replicas.values().map(|replica| replica.results.len()).min().unwrap_or(0);
        let (mut decodes, mut history) = (0, History::default());
        for (index, level) in state.levels.iter().take(reached).enumerate() {
            if curve.is_finished {
                break;
            }
            let results =
                LevelResults(replicas.values().map(|replica| &replica.results[index]).collect());
            decodes += level.decodes + results.0.iter().map(|result| result.decodes).sum::<u64>();
            history = results.history(history);
            if level.is_point {
                let mut estimate =
                    results.estimate(level, history, self.setup.channel.simulation.counted_bits());
                estimate.doubts.extend((!curve.missing.is_empty()).then_some(Doubt::MissingShards));
                curve.is_finished = estimate.fer < min_fer
                    || estimate.ber < min_ber
                    || Some(&level.ebn0_db) == self.points.last();
                let (decodes, causes) =
                    (std::mem::take(&mut decodes), causes(graph, level, &results.0));
                for earlier in &mut curve.estimates {
                    let is_news = estimate.fer_low > earlier.fer_high
                        && !earlier.doubts.contains(&Doubt::Rises);
                    earlier.doubts.extend(is_news.then_some(Doubt::Rises));
                }
                curve.estimates.push(Estimate { decodes, causes, ..estimate });
            }
        }
        curve.is_finished |=
            reached == state.levels.len() && reached > 0 && state.pilot.population.fer < LOWEST_FER;
        curve
    }
}
