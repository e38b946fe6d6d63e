//! Released names that better ones have replaced. Nothing else in the project uses them.

/// The released name of [`BeliefPropagation`](crate::BeliefPropagation).
#[deprecated(note = "it is now `BeliefPropagation`; `traits::Decoder` is what any decoder does")]
pub type Decoder = crate::BeliefPropagation;
