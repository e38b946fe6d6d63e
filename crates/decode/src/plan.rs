//! Chooses the kernel for a matrix and a decoder, once for all threads.

use std::sync::Arc;

use fearless_simd::Simd;
use ldpc_splice_matrix::Matrix;

use crate::arithmetic::{Additive, Fixed8, Fixed16, Float, Odds};
use crate::decoder::{Decoder, Engine, Stop};
use crate::graph::Graph;
use crate::reference::{Edges, Reference};
use crate::rule::{MinSum, SumProduct, SumProductOnLlrs};
use crate::schedule::{Flooding, FloodingTours, Kernel, Layered, LayeredTours};
use crate::settings::Numbers;
use crate::{Arithmetic, Error, Rule, Schedule, Settings, SimdPath, on_path};

/// What the lanes of a vector hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// Neighbouring nodes of one circulant. It needs a lift of at least one vector, and for the
    /// layered schedule no sum of circulants.
    Circulants,
    /// One frame each. It takes any H.
    Frames,
    /// No vectors: the scalar twin. For min-sum it equals the kernels bit for bit; for sum-product
    /// it computes in f64.
    Plain,
}

/// A decoder prepared for one matrix. Clones share their tables.
#[derive(Clone, Debug)]
pub struct Plan {
    settings: Settings,
    numbers: Numbers,
    path: SimdPath,
    tables: Tables,
}

#[derive(Clone, Debug)]
enum Tables {
    Plain(Arc<Edges>),
    Vector(Arc<Graph>, Tours),
}

#[derive(Clone, Debug)]
enum Tours {
    Flooding(Arc<FloodingTours>),
    Layered(Arc<LayeredTours>),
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
        let numbers = settings.numbers()?;
        let matrix = matrix.with_largest_lift();
        let (path, tables) = match (settings.arithmetic, layout) {
            (Arithmetic::F64, _) | (_, Some(Layout::Plain)) => {
                (path, Tables::Plain(Arc::new(Edges::new(&matrix))))
            }
            _ => {
                let (path, graph) = lay_out(&matrix, settings, path, layout)?;
                let tours = match settings.schedule {
                    Schedule::Flooding => Tours::Flooding(Arc::new(FloodingTours::new(&graph))),
                    Schedule::Layered => Tours::Layered(Arc::new(LayeredTours::new(&graph))),
                };
                (path, Tables::Vector(Arc::new(graph), tours))
            }
        };
        Ok(Self { settings: settings.clone(), numbers, path, tables })
    }

    /// The layout that was chosen.
    pub fn layout(&self) -> Layout {
        match &self.tables {
            Tables::Plain(_) => Layout::Plain,
            Tables::Vector(graph, _) if graph.frame_in_lane => Layout::Frames,
            Tables::Vector(..) => Layout::Circulants,
        }
    }

    /// Allocates one thread's decoder.
    pub fn decoder(&self) -> Decoder {
        let stop = Stop { iterations: self.settings.iterations, early: self.settings.early_stop };
        match &self.tables {
            Tables::Plain(edges) => {
                let reference =
                    Box::new(Reference::new(edges.clone(), &self.settings, self.numbers));
                Decoder::new(Engine::Plain(reference), edges.n(), stop)
            }
            Tables::Vector(graph, tours) => {
                let kernel =
                    on_path!(self.path, simd => self.kernel(simd, graph.clone(), tours.clone()));
                Decoder::new(Engine::Vector(kernel, graph.clone()), graph.n, stop)
            }
        }
    }

    fn kernel<S: Simd>(&self, simd: S, graph: Arc<Graph>, tours: Tours) -> Box<dyn Kernel> {
        let numbers = &self.numbers;
        match (self.settings.rule, self.settings.arithmetic, tours) {
            (Rule::SumProduct, _, Tours::Flooding(tours)) => {
                let (odds, rule) = (Odds::new(simd, numbers), SumProduct::new(simd, numbers));
                Box::new(Flooding::new(simd, graph, tours, odds, rule))
            }
            (Rule::SumProduct, _, Tours::Layered(tours)) => {
                let (float, rule) =
                    (Float::new(simd, numbers), SumProductOnLlrs::new(simd, numbers));
                Box::new(Layered::new(simd, graph, tours, float, rule))
            }
            (Rule::MinSum, Arithmetic::I8, tours) => {
                self.min_sum(simd, graph, tours, Fixed8::new(simd, numbers))
            }
            (Rule::MinSum, Arithmetic::I16, tours) => {
                self.min_sum(simd, graph, tours, Fixed16::new(simd, numbers))
            }
            (Rule::MinSum, _, tours) => self.min_sum(simd, graph, tours, Float::new(simd, numbers)),
        }
    }

    fn min_sum<S: Simd, A: Additive<S>>(
        &self,
        simd: S,
        graph: Arc<Graph>,
        tours: Tours,
        format: A,
    ) -> Box<dyn Kernel> {
        let rule = MinSum::new(format, &self.numbers);
        match tours {
            Tours::Flooding(tours) => Box::new(Flooding::new(simd, graph, tours, format, rule)),
            Tours::Layered(tours) => Box::new(Layered::new(simd, graph, tours, format, rule)),
        }
    }
}

fn lay_out(
    matrix: &Matrix,
    settings: &Settings,
    path: SimdPath,
    layout: Option<Layout>,
) -> Result<(SimdPath, Graph), Error> {
    let element = match settings.arithmetic {
        Arithmetic::I8 => 1,
        Arithmetic::I16 => 2,
        _ => 4,
    };
    let lanes = |path: SimdPath| path.bytes() / element;
    // The checks of a block row share variables under a sum of circulants, so they are no layer.
    let mut neighbours = matrix.circulants().windows(2);
    let entangled = settings.schedule == Schedule::Layered
        && neighbours.any(|pair| (pair[0].row, pair[0].column) == (pair[1].row, pair[1].column));
    let fitting = path.and_narrower().find(|&path| !entangled && lanes(path) <= matrix.lift());
    // A block of few vectors wastes lanes and stores, but frames in lanes must stay in the cache.
    let pays = |path: SimdPath| {
        matrix.lift() >= 2 * lanes(path)
            || matrix.lift() == lanes(path)
            || matrix.edges() * path.bytes() > CACHE_BYTES
    };
    match (layout, fitting) {
        (Some(Layout::Circulants), None) => Err(Error::Layout),
        (Some(Layout::Circulants) | None, Some(path)) if layout.is_some() || pays(path) => {
            Ok((path, Graph::along_circulants(matrix, lanes(path))))
        }
        _ => Ok((path, Graph::frame_in_each_lane(matrix, lanes(path)))),
    }
}

/// The second-level cache that a core can be expected to have.
const CACHE_BYTES: usize = 512 << 10;
