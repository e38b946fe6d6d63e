//! The keys of `family = "protograph"`.

use ldpc_splice_construct::Protograph;
use ldpc_splice_matrix::Blueprint;

use super::columns::columns;
use super::description::{Description, Made};
use crate::Result;

pub(super) const KEYS: &[&str] =
    &["edges", "lift", "seed", "min_girth", "prelift", "punctured_columns"];

pub(super) fn build(code: &Description) -> Result<Made> {
    let (table, lift) = (code.table, code.size("lift")?);
    let edges: Vec<Vec<usize>> = table.require("edges")?;
    let mut protograph = Protograph::new(&edges, lift);
    if let Some(girth) = table.get("min_girth")? {
        protograph = protograph.min_girth(girth);
    }
    if let Some(prelift) = table.get("prelift")? {
        protograph = protograph.prelift(prelift);
    }
    // An empty table is left for the construction to refuse.
    let width = edges.first().map_or(0, Vec::len).max(1);
    let unsent = table.value("punctured_columns").map(|list| columns(list, width)).transpose()?;
    let matrix = code.locate(protograph.grow(code.seed()?, table.observer()))?;

    let chosen = vec![("prelift".into(), lift / matrix.lift())];
    let copies = |column: &usize| column * lift..(column + 1) * lift;
    let punctured: Vec<usize> = unsent.iter().flatten().flat_map(copies).collect();
    let blueprint = code.locate(Blueprint::new(matrix).puncture(&punctured).map_err(Into::into))?;
    Ok(Made { blueprint, chosen })
}
