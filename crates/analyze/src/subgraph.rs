//! A code's graph, whole or without the parity bits that are never sent and their checks.
//!
//! A check that holds a punctured column of weight 1 constrains nothing that is sent. Most of a
//! rate-matched 5G code is such checks, and its words that are light on the channel are heavy in all
//! of H. They show only to a search that leaves those checks out.

use ldpc_splice_matrix::{Code, Matrix};

use crate::columns::Role;

pub(crate) struct Subgraph {
    /// H at its largest lift. The block rows that are left out are empty.
    pub(crate) matrix: Matrix,
    /// The columns that are left out count as shortened.
    pub(crate) roles: Vec<Role>,
}

impl Subgraph {
    pub(crate) fn whole(code: &Code) -> Self {
        Self { matrix: code.matrix().with_largest_lift(), roles: Role::of_code(code) }
    }

    /// The [core](Self::core) if there is one, and else the whole.
    pub(crate) fn sent(code: &Code) -> Self {
        let whole = Self::whole(code);
        whole.core(code).unwrap_or(whole)
    }

    /// What is left without the block columns of parity bits that are punctured and have weight 1,
    /// if there are any.
    pub(crate) fn core(&self, code: &Code) -> Option<Self> {
        let Self { matrix, roles } = self;
        let lift = matrix.lift();
        let mut weights = vec![0; matrix.block_columns()];
        matrix.circulants().iter().for_each(|circulant| weights[circulant.column] += 1);
        let is_unsent_parity = |column: usize| {
            roles[column] == Role::Punctured
                && code.encoder().information_set().binary_search(&column).is_err()
        };
        let (mut roles, mut is_free) = (roles.to_vec(), vec![false; matrix.block_rows()]);
        for circulant in matrix.circulants().iter().filter(|c| weights[c.column] == 1) {
            let block = circulant.column * lift..(circulant.column + 1) * lift;
            if block.clone().all(is_unsent_parity) {
                roles[block].fill(Role::Shortened);
                is_free[circulant.row] = true;
            }
        }
        if !is_free.contains(&true) {
            return None;
        }
        let kept = matrix.circulants().iter().filter(|c| !is_free[c.row]).copied();
        let matrix = Matrix::new(matrix.block_rows(), matrix.block_columns(), lift, kept).ok()?;
        Some(Self { matrix, roles })
    }
}
