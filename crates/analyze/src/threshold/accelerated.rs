//! The evolution of the messages where plain iterations would take millions.
//!
//! A coupled chain is decoded by a wave that runs in from its ends. The wave is a dozen positions
//! wide, and its speed falls to zero at the threshold. Two things make up for that:
//!
//! - A node is updated only once its inputs have changed enough, so the work stays with the wave.
//! - Once each iteration changes the messages as the one before did, up to a factor r, that change is
//!   applied many times at once (projective integration). The step stands for at most 1 / |1 - r|
//!   iterations, so it does not pass a fixed point that lies ahead, and the iterations that follow
//!   damp its error.

use ldpc_splice_base::{Cancelled, Stage};

use super::evolution::{Evolution, Extrapolate, Model, Senders, TARGET, Verdict, arriving};
use super::structure::Kind;

/// A node is updated when its inputs have changed by this share of the last iteration's largest change.
const NOTICED: f64 = 5e-3;
/// The nodes that wait can keep the length of a step from becoming steady. So that share shrinks once
/// the changes have been alike for about this many iterations, in which a transient would have died.
const PATIENCE: f64 = 20.0;
/// Two changes are alike if one differs from a multiple of the other by less than this share. It
/// must lie well above [`NOTICED`], since the nodes that wait blur the changes by that much.
const ALIKE: f64 = 0.03;
/// The length that a step may have must agree with the last iteration's to this share. While a
/// transient decays, it grows faster. At 0.1, steps keep up the slow transients of a chain of memory 1.
const STEADY: f64 = 0.02;
/// The most by which a step changes an error probability. The wave then moves by a quarter of a
/// position, and so meets each phase of its passage from one position to the next.
const LONGEST_STEP: f64 = 0.04;
/// A step that stands for fewer iterations saves less than its error costs.
const SHORTEST_STEP: f64 = 8.0;

/// The iterations by which the pause after a step grows when the steps have stopped gaining. Their
/// own errors could otherwise keep the messages circling round a fixed point.
const LONGER_PAUSE: u32 = 4;
/// The iterations without a move that are a stall. After the first, all nodes are updated, and the
/// third shows what the checks that had waited have to say.
const STALL: u32 = 3;

/// The nodes of one side of the graph, and the messages that they send.
struct Side<'a, M: Model> {
    model: &'a M,
    kinds: &'a [Kind],
    senders: &'a Senders,
    /// For each type of edge, the kinds on this side that have it.
    receivers: Vec<Vec<usize>>,
    /// For each kind, by how much its inputs have changed since its last update.
    pending: Vec<f64>,
    /// The last message of each socket, numbered through all kinds.
    sent: Vec<M::Message>,
    /// For each type of edge, the message that arrives on the other side, and its level.
    edges: Vec<M::Message>,
    levels: Vec<f64>,
    /// The edges that the last update touched, each with its message and its level before.
    touched: Vec<(usize, M::Message, f64)>,
}

impl<'a, M: Extrapolate> Side<'a, M> {
    fn new(model: &'a M, kinds: &'a [Kind], senders: &'a Senders, edges: &[M::Message]) -> Self {
        let (mut receivers, mut sent) = (vec![Vec::new(); edges.len()], Vec::new());
        for (index, kind) in kinds.iter().enumerate() {
            for socket in &kind.sockets {
                receivers[socket.edge_type].push(index);
                sent.push(edges[socket.edge_type]);
            }
        }
        let levels = edges.iter().map(|message| model.level(message)).collect();
        let (pending, edges) = (vec![f64::INFINITY; kinds.len()], edges.to_vec());
        Self { model, kinds, senders, receivers, pending, sent, edges, levels, touched: Vec::new() }
    }

    /// Updates the kinds whose inputs have changed by `least` or more, and counts their messages.
    /// `node` pushes the messages of a kind, given its index.
    fn update(
        &mut self,
        least: f64,
        other: &mut Self,
        mut node: impl FnMut(usize, &[M::Message], &mut Vec<M::Message>),
    ) -> u64 {
        let (mut first, mut outgoing, mut types) = (0, Vec::new(), Vec::new());
        for (index, (kind, pending)) in self.kinds.iter().zip(&mut self.pending).enumerate() {
            if *pending >= least {
                *pending = 0.0;
                outgoing.clear();
                node(index, &other.edges, &mut outgoing);
                self.sent[first..first + outgoing.len()].copy_from_slice(&outgoing);
                types.extend(kind.sockets.iter().map(|socket| socket.edge_type));
            }
            first += kind.sockets.len();
        }
        let messages = types.len() as u64;
        types.sort_unstable();
        types.dedup();
        self.touched.clear();
        for edge in types {
            self.touched.push((edge, self.edges[edge], self.levels[edge]));
            self.send(edge, arriving(self.model, &self.senders[edge], &self.sent), other);
        }
        messages
    }

    fn send(&mut self, edge: usize, new: M::Message, other: &mut Self) {
        let level = self.model.level(&new);
        let change = (level - self.levels[edge]).abs();
        other.receivers[edge].iter().for_each(|&kind| other.pending[kind] += change);
        (self.edges[edge], self.levels[edge]) = (new, level);
    }
}

/// One trial of a sigma. It leaves the checks' last messages in `to_variables`.
pub(super) struct Accelerated<'a, M: Extrapolate> {
    evolution: &'a Evolution<'a>,
    model: &'a M,
    to_variables: &'a mut [M::Message],
    channels: Vec<M::Message>,
    variables: Side<'a, M>,
    checks: Side<'a, M>,
    /// The error probability of each kind of variable.
    errors: Vec<f64>,
    /// The last iteration's changes in the levels of the checks' messages, by rising type of edge.
    changes: Vec<(usize, f64)>,
    /// The iterations for which a step could have stood after the last iteration.
    length: f64,
    /// The iterations in a row after which it could have.
    alike: f64,
    /// The lowest sum of the error probabilities before a step.
    lowest: f64,
    /// The iterations that must pass between two steps, and those that have since the last.
    pause: u32,
    paused: u32,
    /// The change of its inputs at which a node is updated; at 0, all are.
    least: f64,
    /// The iterations in a row that have moved nothing.
    still: u32,
    /// The messages that have been worked out so far.
    pub(super) messages: u64,
}

impl<'a, M: Extrapolate> Accelerated<'a, M> {
    pub(super) fn new(
        evolution: &'a Evolution<'a>,
        model: &'a M,
        sigma: f64,
        to_variables: &'a mut [M::Message],
    ) -> Self {
        let Evolution { structure, from_variables, from_checks, .. } = evolution;
        Self {
            evolution,
            model,
            channels: evolution.channels(model, sigma),
            variables: Side::new(model, &structure.variables, from_variables, to_variables),
            checks: Side::new(model, &structure.checks, from_checks, to_variables),
            to_variables,
            errors: vec![f64::INFINITY; structure.variables.len()],
            changes: Vec::new(),
            length: 0.0,
            alike: 0.0,
            lowest: f64::INFINITY,
            pause: 0,
            paused: 0,
            least: 0.0,
            still: 0,
            messages: 0,
        }
    }

    /// Goes on until there is a verdict, or until so many messages have been worked out.
    pub(super) fn finish(&mut self, messages: u64, stage: &Stage) -> Result<Verdict, Cancelled> {
        let mut verdict = Verdict::Open;
        while verdict == Verdict::Open && self.messages < messages {
            let decoded = self.errors.iter().filter(|&&error| error < TARGET).count();
            let share = decoded as f64 / self.errors.len() as f64;
            stage.report(
                Some(share),
                &format_args!("{:.0}% decoded just below it", 100.0 * share),
            )?;
            verdict = self.iterate(100)?;
        }
        Ok(verdict)
    }

    /// Goes on until there is a verdict, for at most so many iterations.
    pub(super) fn iterate(&mut self, iterations: u64) -> Result<Verdict, Cancelled> {
        for _ in 0..iterations {
            if self.evolution.observer.is_cancelled() {
                return Err(Cancelled);
            }
            self.still = if self.update() { 0 } else { self.still + 1 };
            let is_done = self.errors.iter().all(|&error| error < TARGET);
            if is_done || self.still == STALL {
                self.to_variables.copy_from_slice(&self.checks.edges);
                return Ok(if is_done { Verdict::Succeeds } else { Verdict::Fails });
            }
            if self.still == 0 {
                self.project();
            } else {
                self.least = 0.0;
            }
        }
        Ok(Verdict::Open)
    }

    /// Does one iteration, and tells whether it has moved an error probability that matters. After
    /// a step all of them may rise for a while, which is no stall.
    fn update(&mut self) -> bool {
        let Self { evolution, model, channels, variables, checks, errors, least, .. } = self;
        let (structure, mut is_moving) = (evolution.structure, false);
        self.messages += variables.update(*least, checks, |kind, incoming, outgoing| {
            let sockets = &structure.variables[kind].sockets;
            let error = model.variable(&channels[kind], sockets, incoming, outgoing);
            let before = std::mem::replace(&mut errors[kind], error);
            is_moving |=
                error.max(before) >= TARGET && (error - before).abs() > evolution.precision * error;
        });
        self.messages += checks.update(*least, variables, |kind, incoming, outgoing| {
            model.check(&structure.checks[kind].sockets, incoming, outgoing);
        });
        is_moving
    }

    /// Applies the last iteration's change many times at once, if the changes have become steady.
    fn project(&mut self) {
        let Self { model, variables, checks, .. } = self;
        let change = |&(edge, _, before): &(usize, _, f64)| (edge, checks.levels[edge] - before);
        let now: Vec<(usize, f64)> = checks.touched.iter().map(change).collect();
        let largest = now.iter().fold(0.0, |largest: f64, change| largest.max(change.1.abs()));
        let length = ratio(&self.changes, &now)
            .map_or(0.0, |ratio| (1.0 / (1.0 - ratio).abs()).min(LONGEST_STEP / largest));
        self.alike = if length >= SHORTEST_STEP { self.alike + 1.0 } else { 0.0 };
        self.least = NOTICED * largest / (1.0 + self.alike * self.alike / (PATIENCE * PATIENCE));
        let is_steady = (length - self.length).abs() < STEADY * length;
        (self.changes, self.length) = (now, length);
        self.paused = self.paused.saturating_add(1);
        if is_steady && length >= SHORTEST_STEP && self.paused > self.pause {
            let errors: f64 = self.errors.iter().sum();
            self.pause = match errors < self.lowest {
                true => self.pause / 2,
                false => self.pause + LONGER_PAUSE,
            };
            (self.lowest, self.paused) = (self.lowest.min(errors), 0);
            for (edge, before, _) in std::mem::take(&mut checks.touched) {
                let ahead = model.extrapolate(&before, &checks.edges[edge], length);
                checks.send(edge, ahead, variables);
            }
            (self.changes, self.length) = (Vec::new(), 0.0);
        }
    }
}

/// The factor r with `now` = r `before`, by least squares, if there is one. Both are sparse vectors.
fn ratio(before: &[(usize, f64)], now: &[(usize, f64)]) -> Option<f64> {
    let square = |vector: &[(usize, f64)]| vector.iter().map(|(_, x)| x * x).sum::<f64>();
    let times_before = |&(edge, change): &(usize, f64)| {
        before.binary_search_by_key(&edge, |entry| entry.0).map_or(0.0, |at| change * before[at].1)
    };
    let product: f64 = now.iter().map(times_before).sum();
    let is_alike = product * product > (1.0 - ALIKE * ALIKE) * square(before) * square(now);
    is_alike.then(|| product / square(before))
}
