//! The posteriors of the bits whose checks were dropped.

use std::sync::Arc;

use super::nodes::Nodes;
use super::rules;
use crate::parameters::Parameters;
use crate::working::Working;
use crate::{Rule, Settings};

pub(crate) struct DroppedChecks {
    pub(crate) working: Arc<Working>,
    rule: Rule,
    nodes: Nodes,
}

impl DroppedChecks {
    pub(crate) fn new(working: Arc<Working>, settings: &Settings, parameters: Parameters) -> Self {
        Self { working, rule: settings.rule, nodes: Nodes::new(settings, parameters) }
    }

    /// Gives each such bit what its check makes of the other posteriors, in the last iteration.
    pub(crate) fn fill_posteriors(&self, posteriors: &mut [f64], iterations: u32) {
        let (nodes, step) = (&self.nodes, self.nodes.parameters.step);
        let in_steps = |llr: f64| if nodes.saturates() { (llr / step).round() } else { llr };
        for (filled, others) in self.working.dropped_checks() {
            let others = others.map(|bit| in_steps(posteriors[bit]));
            let inputs: Vec<f64> = std::iter::once(0.0).chain(others).collect();
            let mut outputs = vec![0.0; inputs.len()];
            rules::check(
                self.rule,
                nodes,
                iterations.saturating_sub(1) as usize,
                &inputs,
                &mut outputs,
            );
            posteriors[filled] = nodes.llr(outputs[0]);
        }
    }
}
