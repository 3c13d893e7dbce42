// What the placed entries mean for the occurrences still to come. See docs/occurrences.md.
//
// A permutation is built from its least value up, and a *slot* is a place that must still get an
// entry. A *tail* is a pattern without some of its least entries: 1324 has the tails 1324, 324, 34
// and 4. An *atom* is a tail with a slot for each entry. Its *multiplicity* is the number of ways
// in which placed entries play the entries that the tail lacks. That depends only on the slots of
// the *telling* entries, those that stand next to a missing one. Atoms of one tail that agree in
// those slots share a *cell*, and a state has one multiplicity for each cell.
#pragma once

#include "engine/transfer/obstruction.hpp"

namespace wilfian::occurrences {

// Patterns that may occur `most` times in all.
struct Quota {
  std::vector<Perm> patterns;
  int most;
};

// The multiplicity that no budget can pay. Sums stop there.
constexpr int kHuge = 255;
constexpr size_t kMostQuotas = 8, kLongestCounted = 12;

struct Tail {
  std::vector<int> values;   // from 0
  std::vector<int> telling;  // places in `values`
  int gone;                  // where the greatest missing entry stood, or -1 in a whole pattern
  size_t quota;              // whose budget pays for it
  bool is_forbidden;         // a pattern of the basis: one occurrence costs kHuge
};

// The tails of each pattern are consecutive, from the whole pattern down to one entry. The basis
// comes first, and shares the budget of the first quota.
std::vector<Tail> tails_of(const std::vector<Perm>& basis, const std::vector<Quota>& quotas);

// A slot for each entry of a tail.
using Gridding = std::vector<int>;

// Call visit() with each way of giving slots, from left to right, to the `chosen` entries.
template <class Visit>
void for_each_gridding(Gridding& gridding, const std::vector<int>& chosen, int slots,
                       const Visit& visit, size_t done = 0) {
  if (done == chosen.size()) return visit();
  for (int slot = done ? gridding[chosen[done - 1]] : 0; slot < slots; ++slot) {
    gridding[chosen[done]] = slot;
    for_each_gridding(gridding, chosen, slots, visit, done + 1);
  }
}

// The numbers of the cells of the states that have some number of slots.
class Cells {
 public:
  Cells(const std::vector<Tail>& tails, int slots);

  int slots() const { return slots_; }
  uint32_t size() const { return firsts_.back(); }
  uint32_t first_of(size_t tail) const { return firsts_[tail]; }
  uint32_t of(size_t tail, const Gridding& gridding) const;

 private:
  const std::vector<Tail>& tails_;
  int slots_;
  Numbers firsts_;
};

// What a move does to the multiplicities.
struct Step {
  Step(const std::vector<Tail>& tails, size_t quotas, int slots, Move move, Meter& meter);

  // A new cell is the sum of two old ones: that of the same tail, and that of the tail with one
  // more entry, which the new value plays. The cell past the last holds 0.
  struct Sources {
    uint32_t kept, played;
  };

  Move move;
  Buffer<Sources> sources;
  std::vector<Numbers> prices;  // by quota: the old cells whose sum it pays for the move
};

}  // namespace wilfian::occurrences
