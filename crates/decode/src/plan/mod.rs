//! Chooses the kernel for a matrix and a decoder, once for all threads.

mod choice;
mod headroom;

use std::sync::Arc;

use ldpc_splice_matrix::{Code, Matrix};

use crate::footprint::{Footprint, fits};
use crate::frames::Frames;
use crate::graph::Graph;
use crate::kinds::Messages;
use crate::lanes::Lanes;
use crate::levels::COARSEST_F64_SPACING;
use crate::parameters::Parameters;
use crate::pass::Stop;
use crate::propagation::{BeliefPropagation, Engine};
use crate::reference::{DroppedChecks, EdgeLists, Reference};
use crate::schedule::Scheduled;
use crate::traits::Decoder;
use crate::working::Working;
use crate::{Arithmetic, Error, Schedule, Settings, SimdPath, on_path, rule};
use choice::{NUMERICS_EXACT_SUMS_AND_HEADROOM, arithmetic, choose, numerics, schedule};
use headroom::Headroom;

/// What the lanes of a vector hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// Neighbouring nodes of one circulant. It needs a lift of at least one vector, and for the
    /// schedule `layered` no sum of circulants.
    Circulants,
    /// One frame each. It takes any H, except a sum of circulants under `layered-circulant`.
    Frames,
    /// No vectors: the scalar twin. For min-sum it equals the kernels bit for bit; for sum-product
    /// it computes in f64.
    Plain,
}

/// A decoder prepared for one matrix. Clones share their tables.
#[derive(Clone, Debug)]
pub struct Plan {
    name: String,
    /// With the arithmetic and the schedule that the kernel takes.
    settings: Settings,
    parameters: Parameters,
    path: SimdPath,
    numerics: u32,
    warnings: Vec<String>,
    working: Arc<Working>,
    /// The shortened bits that are held at certainty.
    certain: Arc<[usize]>,
    footprint: Footprint,
    tables: Tables,
}

#[derive(Clone, Debug)]
enum Tables {
    Plain(Arc<EdgeLists>),
    Vector(Scheduled),
}

impl Plan {
    /// Plans the fastest kernel on [`SimdPath::selected`], finding H's circulants if it has any.
    pub fn new(matrix: &Matrix, settings: &Settings) -> Result<Self, Error> {
        Self::on(matrix, settings, SimdPath::selected()?, None)
    }

    /// Plans a kernel on vectors no wider than those of `path`, in the given layout or the fastest.
    /// The arithmetic `f64` is always plain.
    pub fn on(
        matrix: &Matrix,
        settings: &Settings,
        path: SimdPath,
        layout: Option<Layout>,
    ) -> Result<Self, Error> {
        Self::build(matrix, &[], &[], settings, path, layout)
    }

    /// Like [`Self::new`], for a code that may be punctured or shortened.
    ///
    /// Give each shortened bit a huge positive LLR, such as 1e30. No number of fixed point is large
    /// enough to stand for that, so there the decoder holds these bits at a certain 0, and decodes
    /// as if H lacked their columns. So does Gallager B.
    ///
    /// Give each punctured bit the LLR 0. A check that holds a punctured bit with no other check
    /// tells its other bits nothing. The decoder drops such checks, a whole block row at a time, and
    /// fills those bits in afterwards.
    pub fn for_code(code: &Code, settings: &Settings) -> Result<Self, Error> {
        Self::for_code_on(code, settings, SimdPath::selected()?, None)
    }

    /// Like [`Self::for_code`], with the choices of [`Self::on`].
    pub fn for_code_on(
        code: &Code,
        settings: &Settings,
        path: SimdPath,
        layout: Option<Layout>,
    ) -> Result<Self, Error> {
        let certain = match settings.rule.capabilities().messages {
            Messages::Soft { .. } if !settings.arithmetic.is_fixed_point() => &[],
            Messages::Soft { .. } | Messages::Votes => code.shortened(),
        };
        Self::build(code.matrix(), code.punctured(), certain, settings, path, layout)
    }

    fn build(
        matrix: &Matrix,
        punctured: &[usize],
        certain: &[usize],
        settings: &Settings,
        path: SimdPath,
        layout: Option<Layout>,
    ) -> Result<Self, Error> {
        let (name, mut parameters) = (settings.to_string(), settings.parameters()?);
        let keeps_row_order = match settings.schedule {
            // The reference gains nothing from circulants.
            Schedule::Flooding => settings.arithmetic == Arithmetic::F64,
            Schedule::Layered => true,
            Schedule::LayeredCirculant => false,
        };
        let working = Arc::new(Working::new(matrix, punctured, keeps_row_order));
        let matrix = &working.matrix;
        let (arithmetic, schedule) =
            (arithmetic(matrix, settings, &parameters), schedule(matrix, settings));
        let mut numerics = numerics(&working, settings);
        let mut warnings = settings.unused_values();
        if let Some(headroom) = Headroom::of(&working, settings) {
            if let Some(clip) = headroom.lower_default(settings, &parameters) {
                (parameters.clip, numerics) = (clip, NUMERICS_EXACT_SUMS_AND_HEADROOM);
            }
            warnings.extend(headroom.warning(&parameters));
        }
        let settings = &Settings { arithmetic, schedule, ..settings.clone() };
        let (path, layout) = choose(&working, settings, path, layout)?;
        let lanes = path.bytes() / settings.arithmetic.bytes();
        let footprint = match layout {
            Layout::Circulants => Footprint::along_circulants(matrix, path.bytes(), lanes),
            Layout::Frames => Footprint::frame_in_each_lane(matrix, path.bytes()),
            Layout::Plain => Footprint::plain(matrix),
        };
        let footprint =
            if settings.self_corrected { footprint.self_corrected() } else { footprint };
        let footprint = footprint.with_columns_of(&working);
        let bytes = footprint.tables + footprint.decoder;
        if !fits(bytes) {
            return Err(Error::Memory { bytes });
        }
        let mut flags = vec![false; working.n()];
        certain.iter().for_each(|&bit| flags[bit] = true);
        let held: Vec<bool> = (0..matrix.n()).map(|bit| flags[working.column(bit)]).collect();
        let vector = |graph| {
            Tables::Vector(Scheduled::new(graph, settings.schedule, settings.self_corrected))
        };
        let tables = match layout {
            Layout::Circulants => vector(Graph::along_circulants(&working, &held, lanes)),
            Layout::Frames => vector(Graph::frame_in_each_lane(&working, &held, lanes)),
            Layout::Plain => Tables::Plain(Arc::new(EdgeLists::new(&working, flags))),
        };
        let (settings, certain) = (settings.clone(), certain.into());
        Ok(Self {
            name,
            settings,
            parameters,
            path,
            numerics,
            warnings,
            working,
            certain,
            footprint,
            tables,
        })
    }

    /// The layout that was chosen.
    pub fn layout(&self) -> Layout {
        match &self.tables {
            Tables::Plain(_) => Layout::Plain,
            Tables::Vector(scheduled) if scheduled.graph.frame_in_lane => Layout::Frames,
            Tables::Vector(_) => Layout::Circulants,
        }
    }

    /// The largest magnitude of a message, as an LLR.
    pub fn clip(&self) -> f64 {
        self.parameters.clip * self.parameters.step
    }

    /// The version of this plan's results. It is 1, or more where a release has changed what such a
    /// decoder makes of some frames.
    pub fn numerics(&self) -> u32 {
        self.numerics
    }

    /// Like [`Self::numerics`], on a channel whose LLRs are whole multiples of one value, up to this
    /// many times it.
    pub fn numerics_on_few_levels(&self, most_copies: u32) -> u32 {
        let Parameters { clip, corrections, grid, .. } = &self.parameters;
        let is_on_grid = |value: f64| value % COARSEST_F64_SPACING == 0.0;
        // Sums of such values were exact in f64 before there was a grid. Twice an f32 is an f32.
        let was_exact = self.settings.arithmetic == Arithmetic::F64
            && most_copies <= 2
            && is_on_grid(*clip)
            && corrections.iter().all(|c| c.scale == 1.0 && is_on_grid(c.offset));
        if grid.is_none() || was_exact { self.numerics } else { NUMERICS_EXACT_SUMS_AND_HEADROOM }
    }

    /// Whether the plan has lowered the default clip, to leave its sums room on this code.
    pub fn has_lower_clip(&self) -> bool {
        self.settings.parameters().is_ok_and(|given| given.clip != self.parameters.clip)
    }

    /// What the person should know of these settings on this code, a sentence each.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// An upper estimate of the memory that one [`BeliefPropagation`] takes.
    pub fn decoder_bytes(&self) -> u64 {
        self.footprint.decoder
    }

    /// How many of the `wanted` decoders the process has memory for now. It fails if there is room
    /// for none, where [`Self::decoder`] would abort.
    pub fn decoders_that_fit(&self, wanted: usize) -> Result<usize, Error> {
        let Footprint { tables, decoder } = self.footprint;
        let mut counts = (1..=wanted.max(1)).rev();
        let count = counts.find(|&count| fits(decoder.saturating_mul(count as u64)));
        count.ok_or(Error::Memory { bytes: tables + decoder })
    }

    /// Allocates one thread's decoder.
    pub fn decoder(&self) -> BeliefPropagation {
        let Self { settings, parameters, .. } = self;
        let engine = match &self.tables {
            Tables::Plain(edges) => {
                let reference = Reference::new(edges.clone(), settings, parameters.clone());
                Engine::Plain(Box::new(reference))
            }
            Tables::Vector(scheduled) => {
                let kernel = on_path!(self.path, simd => {
                    rule::kernel(simd, settings.rule, scheduled.clone(), settings.arithmetic, parameters)
                });
                let lanes = Lanes::new(kernel, scheduled.graph.clone(), parameters.clone());
                Engine::Vector(Box::new(lanes))
            }
        };
        let stop = Stop { iterations: settings.iterations, early: settings.early_stop };
        let dropped = DroppedChecks::new(self.working.clone(), settings, parameters.clone());
        BeliefPropagation::new(engine, dropped, self.certain.clone(), stop)
    }
}

impl Decoder for Plan {
    fn name(&self) -> String {
        self.name.clone()
    }

    fn decode(&self, frames: &mut dyn Frames) -> Result<(), Error> {
        self.decoder().decode_all(frames);
        Ok(())
    }

    fn is_symmetric(&self) -> bool {
        true
    }

    fn threads_that_fit(&self, wanted: usize) -> Result<usize, Error> {
        self.decoders_that_fit(wanted)
    }
}
