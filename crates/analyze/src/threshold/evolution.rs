//! The evolution of the messages over the iterations, at one sigma.

use ldpc_splice_base::{Cancelled, Observer};

use super::structure::{Kind, Socket, Structure};
use crate::columns::Role;

/// Decoding has succeeded when every column's error probability is below this.
pub(super) const TARGET: f64 = 1e-8;

/// A way to describe the distribution of a message.
pub(super) trait Model {
    type Message: Copy;

    /// What the channel tells a variable.
    fn channel(&self, role: Role, sigma: f64) -> Self::Message;

    /// Pushes a variable's message for each socket, and returns its posterior's error probability.
    fn variable(
        &self,
        channel: &Self::Message,
        sockets: &[Socket],
        incoming: &[Self::Message],
        outgoing: &mut Vec<Self::Message>,
    ) -> f64;

    /// Pushes a check's message for each socket.
    fn check(
        &self,
        sockets: &[Socket],
        incoming: &[Self::Message],
        outgoing: &mut Vec<Self::Message>,
    );

    /// The message of an edge whose sender is drawn at random: `shares` holds (index, probability).
    fn mix(&self, shares: &[(usize, f64)], messages: &[Self::Message]) -> Self::Message;
}

/// A model whose evolution can be accelerated.
pub(super) trait Extrapolate: Model {
    /// One number from 0 to 1/2 by which a message's changes are measured: its error probability, or
    /// something like it.
    fn level(&self, message: &Self::Message) -> f64;

    /// A check's message after so many more changes like the one from `before` to `now`.
    fn extrapolate(&self, before: &Self::Message, now: &Self::Message, steps: f64)
    -> Self::Message;
}

/// A number that cannot be negative, after so many more changes like its last. It keeps a quarter
/// of its value at least, since a probability of 0 would claim a certainty that no iteration undoes.
pub(super) fn extrapolated(before: f64, now: f64, steps: f64) -> f64 {
    (now + steps * (now - before)).max(0.25 * now)
}

/// How long the decoding at one sigma is followed.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// The relative width at which the bisection ends, and the relative progress that is a stall.
    pub(super) precision: f64,
    /// The plain iterations with which each trial begins.
    pub(super) plain: usize,
    /// What becomes of a trial that those leave open.
    pub(super) then: Afterwards,
}

#[derive(Clone, Copy)]
pub(super) enum Afterwards {
    /// It has failed, as it would in a decoder with that limit on iterations.
    Fail,
    /// It goes on with acceleration. Following trials to their end may take so many messages in all.
    Accelerate { messages: u64 },
}

/// What the iterations so far show of the decoding.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Succeeds,
    /// It has stalled.
    Fails,
    /// It is still moving.
    Open,
}

/// For each type of edge, the sockets that send on it (numbered through all kinds) and their shares.
pub(super) type Senders = Vec<Vec<(usize, f64)>>;

fn senders(kinds: &[Kind], edge_types: usize) -> Senders {
    let mut senders = vec![Vec::new(); edge_types];
    let sockets = kinds.iter().flat_map(|kind| kind.sockets.iter().map(|s| (s, kind.nodes)));
    for (index, (socket, nodes)) in sockets.enumerate() {
        senders[socket.edge_type].push((index, (socket.count * nodes) as f64));
    }
    for shares in &mut senders {
        let total: f64 = shares.iter().map(|share| share.1).sum();
        shares.iter_mut().for_each(|share| share.1 /= total);
    }
    senders
}

pub(super) struct Evolution<'a> {
    pub(super) structure: &'a Structure,
    /// The relative progress in an iteration that is a stall.
    pub(super) precision: f64,
    pub(super) observer: &'a dyn Observer,
    pub(super) from_variables: Senders,
    pub(super) from_checks: Senders,
}

impl<'a> Evolution<'a> {
    pub(super) fn new(
        structure: &'a Structure,
        precision: f64,
        observer: &'a dyn Observer,
    ) -> Self {
        let from_variables = senders(&structure.variables, structure.edge_types);
        let from_checks = senders(&structure.checks, structure.edge_types);
        Self { structure, precision, observer, from_variables, from_checks }
    }

    /// Decodes for at most so many iterations.
    pub(super) fn decode<M: Model>(
        &self,
        model: &M,
        sigma: f64,
        to_variables: &mut [M::Message],
        iterations: usize,
    ) -> Result<Verdict, Cancelled> {
        let mut before = vec![f64::INFINITY; self.structure.variables.len()];
        let verdict = self.run(model, sigma, to_variables, iterations, |errors, _| {
            let progress = |(now, then): (&f64, &f64)| *now < then * (1.0 - self.precision);
            let moving = errors.iter().zip(&before).any(progress);
            before.copy_from_slice(errors);
            let done = errors.iter().all(|&error| error < TARGET);
            if done { Some(Verdict::Succeeds) } else { (!moving).then_some(Verdict::Fails) }
        })?;
        Ok(verdict.unwrap_or(Verdict::Open))
    }

    /// What the channel tells each kind of variable.
    pub(super) fn channels<M: Model>(&self, model: &M, sigma: f64) -> Vec<M::Message> {
        // Kinds are sorted by role, so each channel is worked out once.
        let roles = self.structure.variables.chunk_by(|a, b| a.role == b.role);
        let of_role = |kinds: &[Kind]| {
            let channel = model.channel(kinds[0].role.unwrap_or(Role::Punctured), sigma);
            std::iter::repeat_n(channel, kinds.len())
        };
        roles.flat_map(of_role).collect()
    }

    /// Iterates until `verdict`, given the error probabilities and the checks' messages, has one.
    pub(super) fn run<M: Model, T>(
        &self,
        model: &M,
        sigma: f64,
        to_variables: &mut [M::Message],
        iterations: usize,
        mut verdict: impl FnMut(&[f64], &[M::Message]) -> Option<T>,
    ) -> Result<Option<T>, Cancelled> {
        let Structure { variables, checks, .. } = self.structure;
        let channels = self.channels(model, sigma);
        let mut to_checks = to_variables.to_vec();
        let mut outgoing = Vec::new();
        let mut errors = vec![0.0; variables.len()];
        let deliver = |senders: &Senders, sent: &mut Vec<_>, edges: &mut [M::Message]| {
            for (edge, shares) in edges.iter_mut().zip(senders) {
                *edge = arriving(model, shares, sent);
            }
            sent.clear();
        };
        for _ in 0..iterations {
            if self.observer.is_cancelled() {
                return Err(Cancelled);
            }
            for ((kind, channel), error) in variables.iter().zip(&channels).zip(&mut errors) {
                *error = model.variable(channel, &kind.sockets, to_variables, &mut outgoing);
            }
            deliver(&self.from_variables, &mut outgoing, &mut to_checks);
            for kind in checks {
                model.check(&kind.sockets, &to_checks, &mut outgoing);
            }
            deliver(&self.from_checks, &mut outgoing, to_variables);
            if let Some(verdict) = verdict(&errors, to_variables) {
                return Ok(Some(verdict));
            }
        }
        Ok(None)
    }
}

/// The message on a type of edge, given its senders' shares and the messages of all sockets.
#[inline]
pub(super) fn arriving<M: Model>(
    model: &M,
    shares: &[(usize, f64)],
    sent: &[M::Message],
) -> M::Message {
    match shares {
        [(only, _)] => sent[*only],
        _ => model.mix(shares, sent),
    }
}
