#include "engine/statistics/definitions.hpp"

#include <array>
#include <map>

namespace wilfian {
namespace {

using Entries = Span<uint8_t>;

// Add up term(i) over the positions, from 0, that have so many entries before and after them.
template <class Term>
uint32_t sum(Entries p, int before, int after, const Term& term) {
  uint32_t total = 0;
  for (int i = before; i + after < int(p.size()); ++i) total += term(i);
  return total;
}

#define SUM(before, after, term) \
  [](Entries p) { return sum(p, before, after, [&]([[maybe_unused]] int i) { return term; }); }

template <bool kFromLeft, bool kMaxima>
uint32_t records(Entries p) {
  int best = kMaxima ? 0 : p.size() + 1;
  return sum(p, 0, 0, [&](int i) {
    const int entry = p[kFromLeft ? i : p.size() - 1 - i];
    best = kMaxima ? std::max(best, entry) : std::min(best, entry);
    return best == entry;
  });
}

int smaller_after(Entries p, int i) {
  return std::count_if(p.begin() + i, p.end(), [&](int entry) { return entry < p[i]; });
}

template <bool kSkew>
uint32_t components(Entries p) {
  int greatest = 0;
  return sum(p, 0, 0, [&](int i) {
    greatest = std::max<int>(greatest, kSkew ? p.size() + 1 - p[i] : p[i]);
    return greatest == i + 1;
  });
}

uint32_t inverse_descents(Entries p) {
  std::array<bool, 257> is_seen{};
  return sum(p, 0, 0, [&](int i) {
    is_seen[p[i]] = true;
    return is_seen[p[i] + 1];
  });
}

template <bool kFirstAscends>
uint32_t alternates(Entries p) {
  return !sum(p, 1, 0, [&](int i) { return (p[i - 1] < p[i]) != (i % 2 == kFirstAscends); });
}

uint32_t is_simple(Entries p) {
  const int n = p.size();
  for (int first = 0; first < n; ++first) {
    uint8_t low = p[first], high = low;
    for (int last = first + 1; last < n - !first; ++last) {
      low = std::min(low, p[last]), high = std::max(high, p[last]);
      if (high - low == last - first) return false;
    }
  }
  return true;
}

uint32_t cycles(Entries p) {
  std::array<bool, 256> is_seen{};
  return sum(p, 0, 0, [&](int i) {
    const bool is_new = !is_seen[i];
    for (; !is_seen[i]; i = p[i] - 1) is_seen[i] = true;
    return is_new;
  });
}

// A cycle of k entries is a product of k - 1 transpositions.
template <int kParity>
uint32_t has_parity(Entries p) {
  return (p.size() - cycles(p)) % 2 == kParity;
}

}  // namespace

bool is_cyclic(Entries p) { return cycles(p) == 1; }

Measure statistic_named(const std::string& name) {
  static const std::map<std::string, Measure> statistics = {
      {"descents", SUM(1, 0, p[i - 1] > p[i])},
      {"ascents", SUM(1, 0, p[i - 1] < p[i])},
      {"peaks", SUM(1, 1, p[i - 1] < p[i] && p[i] > p[i + 1])},
      {"valleys", SUM(1, 1, p[i - 1] > p[i] && p[i] < p[i + 1])},
      {"double-ascents", SUM(1, 1, p[i - 1] < p[i] && p[i] < p[i + 1])},
      {"double-descents", SUM(1, 1, p[i - 1] > p[i] && p[i] > p[i + 1])},
      {"inverse-descents", inverse_descents},
      {"inversions", SUM(0, 1, smaller_after(p, i))},
      {"major-index", SUM(1, 0, p[i - 1] > p[i] ? i : 0)},
      {"fixed-points", SUM(0, 0, p[i] == i + 1)},
      {"excedances", SUM(0, 0, p[i] > i + 1)},
      {"left-to-right-maxima", records<true, true>},
      {"left-to-right-minima", records<true, false>},
      {"right-to-left-maxima", records<false, true>},
      {"right-to-left-minima", records<false, false>},
      {"components", components<false>},
      {"skew-components", components<true>},
  };
  return statistics.at(name);
}

Measure test_of_kind(const std::string& name) {
  static const std::map<std::string, Measure> tests = {
      {"sum-indecomposables", [](Entries p) -> uint32_t { return components<false>(p) <= 1; }},
      {"skew-indecomposables", [](Entries p) -> uint32_t { return components<true>(p) <= 1; }},
      {"simples", is_simple},
      {"alternating", alternates<true>},
      {"reverse-alternating", alternates<false>},
      {"derangements",
       [](Entries p) -> uint32_t { return !sum(p, 0, 0, [&](int i) { return p[i] == i + 1; }); }},
      {"even", has_parity<0>},
      {"odd", has_parity<1>},
  };
  return tests.at(name);
}

}  // namespace wilfian
