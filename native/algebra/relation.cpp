#include "algebra/relation.hpp"

#include <algorithm>

namespace wilfian {
namespace {

// Add `times` one series to another from a place on. The quotient is estimated as Shoup does.
void add_multiple(Residues& to, const Residues& from, size_t start, uint64_t times,
                  uint64_t prime) {
  const uint64_t scaled = (Wide(times) << 64) / prime;
  to.resize(std::max(to.size(), from.size()));
  for (size_t i = start; i < from.size(); ++i) {
    uint64_t sum = to[i] + from[i] * times - uint64_t(Wide(from[i]) * scaled >> 64) * prime;
    sum = std::min(sum, sum - prime);
    to[i] = std::min(sum, sum - prime);
  }
}

// Polynomials p_i for some number m of series f_i. The `error` is the sum of p_i f_i.
struct Approximant {
  bool is_exact(size_t from) const {
    return std::all_of(error.begin() + from, error.end(), [](uint64_t c) { return !c; });
  }

  void multiply_by_x(size_t m) {
    coefficients.insert(coefficients.begin(), m, 0);
    std::rotate(error.begin(), error.end() - 1, error.end());
    error[0] = 0;
    ++degree;
  }

  std::vector<Residues> polynomials(size_t m) const {
    std::vector<Residues> found(m);
    for (size_t k = 0; k < coefficients.size(); ++k) found[k % m].push_back(coefficients[k]);
    return found;
  }

  Residues coefficients;  // that of x^j in p_i is at j m + i
  Residues error;
  size_t degree = 0;
};

using Basis = std::vector<Approximant>;

// Each series by itself, cut to the length of the shortest.
Basis first_basis(const std::vector<Residues>& series) {
  size_t known = series.at(0).size();
  for (const Residues& one : series) known = std::min(known, one.size());
  Basis basis(series.size());
  for (size_t i = 0; i < series.size(); ++i) {
    basis[i].coefficients.resize(i + 1);
    basis[i].coefficients[i] = 1;
    basis[i].error.assign(series[i].begin(), series[i].begin() + known);
  }
  return basis;
}

// Cancel x^order in every error but one, and return that one, the pivot. It is the first of the
// least degree among those that have x^order. If none has, return the end.
Basis::iterator eliminate(Basis& basis, size_t order, uint64_t prime) {
  auto pivot = basis.end();
  for (auto one = basis.begin(); one != basis.end(); ++one)
    if (one->error[order] && (pivot == basis.end() || one->degree < pivot->degree)) pivot = one;
  if (pivot == basis.end()) return pivot;
  const uint64_t unit = prime - inverse_modulo(pivot->error[order], prime);
  for (Approximant& one : basis) {
    if (&one == &*pivot || !one.error[order]) continue;
    const uint64_t times = Wide(unit) * one.error[order] % prime;
    add_multiple(one.error, pivot->error, order, times, prime);
    add_multiple(one.coefficients, pivot->coefficients, 0, times, prime);
  }
  return pivot;
}

// Eliminate with no multiplying by x, which leaves only relations. Return the rows with a pivot.
std::vector<size_t> remove_pivots(Basis& basis, uint64_t prime, Meter& meter) {
  const size_t known = basis[0].error.size();
  std::vector<size_t> rows;
  for (size_t row = 0; row < known && !basis.empty(); ++row) {
    if (const auto pivot = eliminate(basis, row, prime); pivot != basis.end()) {
      basis.erase(pivot);
      rows.push_back(row);
      meter.spend(basis.size() * known / 3);
    }
  }
  return rows;
}

}  // namespace

std::vector<Residues> relation(const std::vector<Residues>& series, size_t spare, uint64_t prime,
                               Meter& meter) {
  Basis basis = first_basis(series);
  const size_t m = series.size(), known = basis[0].error.size();
  for (size_t order = 0; order + spare <= known; ++order) {
    meter.spend(200 + m * known / 2);
    for (const Approximant& one : basis)
      if (one.is_exact(order)) return one.polynomials(m);
    if (const auto pivot = eliminate(basis, order, prime); pivot != basis.end())
      pivot->multiply_by_x(m);
  }
  return {};
}

std::pair<Residues, std::vector<size_t>> constant_relation(const std::vector<Residues>& columns,
                                                           uint64_t prime, Meter& meter) {
  // Most columns that are tried have no relation, so the first pass does without coefficients.
  Basis basis = first_basis(columns);
  for (Approximant& one : basis) one.coefficients.clear();
  const std::vector<size_t> rows = remove_pivots(basis, prime, meter);
  if (basis.empty()) return {{}, rows};
  // The rank is the number of those rows, so one column more must have a relation.
  basis = first_basis({columns.begin(), columns.begin() + rows.size() + 1});
  remove_pivots(basis, prime, meter);
  return {basis[0].coefficients, rows};
}

}  // namespace wilfian
