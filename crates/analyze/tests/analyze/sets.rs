//! Sets that a caller makes up.

use ldpc_splice_analyze::trapping::SetGraph;
use ldpc_splice_construct::tanner;
use ldpc_splice_matrix::Code;

#[test]
fn a_column_beyond_h_is_a_shortened_bit_in_no_check() {
    let graph = SetGraph::new(&Code::new(tanner(3, 5, 31).unwrap(), &[], &[]).unwrap());
    assert_eq!(graph.shifts(&[3]).len(), 31);
    for beyond in [155, u32::MAX] {
        let set = [3, beyond];
        assert_eq!(graph.set_of([3, beyond as usize].into_iter()), (vec![3], 3));
        assert_eq!((graph.shifts(&set), graph.copies(&set, 5)), (vec![], 1));
        assert_eq!(graph.neighbourhood(&set), graph.neighbourhood(&[3]));
        assert_eq!(graph.core(&set), [beyond]);
        assert_eq!(graph.weakest_shift(&set), [3, beyond as usize]);
        assert_eq!(graph.least_shift(&set)[0], 0);
    }
}
