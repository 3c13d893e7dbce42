// Reads statistics, and whether a permutation is of some kinds, from its insertion encoding.
//
// Each move adds a weight to each statistic, which is never negative. What the weights need of the
// earlier moves is the reader's *memory*. Partial permutations are merged if their states and
// memories are equal. The caller adds up the weights of the first statistic, and the memory has the
// totals of the others. A kind is read as a statistic that must stay 0.
//
// Fixed points and the like *need positions*. Then a move can be made in several ways, which are
// its placings (diagonal.hpp).
#pragma once

#include <optional>
#include <string>

#include "engine/statistics/diagonal.hpp"

namespace wilfian {

class Reader {
 public:
  using Names = std::vector<std::string>;

  // Only the permutations whose statistics are all at most `most` are wanted.
  Reader(const Names& statistics, const Names& kinds, uint32_t most);

  // The statistics and the kinds that can be read.
  static Names names();
  // Those of them that need positions.
  static Names positional_names();
  uint32_t most() const { return most_; }

  Numbers first_memory() const;

  // Return the first statistic's weight for a move from `slots` slots after `placed` values, and
  // update the memory. Return nothing if the permutation is no longer wanted. No name may need
  // positions.
  std::optional<uint32_t> read(Move move, int slots, int placed, Numbers& memory) const;

  // Set `found` to the placings of a move that have this growth. Without positions there is one,
  // whose growth is the width of the move.
  void placings(Move move, int growth, int slots, Span<uint32_t> memory,
                std::vector<Placing>& found) const;
  // As the other `read`, for any names and one placing.
  std::optional<uint32_t> read(Move move, const Placing& placing, int slots, int placed,
                               Numbers& memory) const;

  // Whether a move of this width may have a placing with this growth, and the most that any has.
  bool may_grow(int width, int growth) const;
  int most_growth() const;

  // Forget what only the moves with some growth could need.
  void keep_for_filling(Numbers& memory) const;

  // The values so far of all the statistics but the first.
  Numbers totals(Span<uint32_t> memory) const;

  struct Value;
  using Weight = uint64_t (*)(const Value&);

 private:
  Weight look_up(const std::string& name);
  size_t diagonal_place() const;
  size_t slots_place() const;
  void forget_smaller(Numbers& memory, uint32_t passed) const;

  Weight first_ = nullptr;
  std::vector<Weight> others_, kinds_;
  uint32_t most_;
  unsigned needs_ = 0;
};

}  // namespace wilfian
