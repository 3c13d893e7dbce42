// Linear relations modulo a prime below 2^62. Every guess of an equation comes down to one.
//
// Both functions take the same elimination, which cancels one coefficient of the series at a time.
// They differ in whether the series may be multiplied by x.
#pragma once

#include <utility>

#include "algebra/residues.hpp"
#include "support/meter.hpp"

namespace wilfian {

// Polynomials p_i of the least degree for which the sum of p_i f_i is zero as far as the f_i are
// known, or nothing if that would hold for fewer than `spare` coefficients more than it must.
//
// This is Hermite-Pade approximation, by raising the order of a basis one coefficient at a time.
std::vector<Residues> relation(const std::vector<Residues>& series, size_t spare, uint64_t prime,
                               Meter& meter);

// The case of degree 0, which is Gaussian elimination. The first of the pair has the numbers c_i
// for which the sum of c_i f_i is zero, up to the first f_i that depends on earlier ones, whose c_i
// is 1. It is empty if there is none. The second has each row that is independent of earlier rows.
std::pair<Residues, std::vector<size_t>> constant_relation(const std::vector<Residues>& columns,
                                                           uint64_t prime, Meter& meter);

}  // namespace wilfian
