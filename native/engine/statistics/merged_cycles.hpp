// Count the leaves of a `CycleTree` whose patterns have at most three entries, by merging nodes.
//
// With such patterns, a new entry makes values wait whatever the entries before it were. So what
// can follow a prefix depends on two things only: which unused values wait for which, and at which
// unused value the path starts that ends at each open position. Number the unused values in their
// order, and many prefixes have the same such *state*. For n = 16, the 1,321,418 cyclic members of
// Av(321) pass through 26,440 states.
#pragma once

#include "engine/statistics/cycle_tree.hpp"

namespace wilfian {

uint64_t count_by_states(const CycleTree& tree, int n, Meter& meter);

}  // namespace wilfian
