// The bases of the union and of the juxtaposition of two classes Av(A) and Av(B).
//
// A permutation is outside the union if it contains some a of A and some b of B. It is outside the
// juxtaposition if, moreover, the copy of a ends no later than the copy of b begins. The entries of
// those two copies form a permutation that is outside too. So each basis element is a *merge*: a,
// with those entries of b added that the two copies do not share. docs/describing.md has more.
#pragma once

#include "permutations/patterns.hpp"

namespace wilfian {

// A search ends once it has found more than `count` basis elements, or one longer than `length`.
// It returns what it found, so the caller sees which bound was passed.
struct BasisBounds {
  size_t count, length;
};

// No pattern of `first` may contain another, and likewise for `second`.
std::vector<Perm> union_basis(const std::vector<Perm>& first, const std::vector<Perm>& second,
                              BasisBounds, Meter&);
std::vector<Perm> juxtaposition_basis(const std::vector<Perm>& first,
                                      const std::vector<Perm>& second, BasisBounds, Meter&);

}  // namespace wilfian
