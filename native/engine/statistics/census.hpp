// Look at each permutation in turn: for any patterns, statistics and kinds, and with no states.
//
// The permutations are the leaves of a `MaximumTree` or of a `CycleTree`. Either is pruned by
// classical patterns alone, since a later entry can undo an occurrence of a mesh pattern.
#pragma once

#include <optional>

#include "engine/statistics/cycle_tree.hpp"
#include "engine/statistics/definitions.hpp"
#include "engine/statistics/maximum_tree.hpp"

namespace wilfian {

class Census {
 public:
  static constexpr size_t kMostStatistics = 8;
  using Values = std::array<uint64_t, kMostStatistics>;

  // A statistic with no name counts the occurrences of the patterns.
  struct Statistic {
    std::string name;
    PatternSet patterns;
  };

  // A kind with no name has from `least` to `most` occurrences of the patterns together.
  struct Kind {
    std::string name;
    PatternSet patterns;
    uint64_t least, most;
  };

  // How many permutations have each list of values.
  class Counts {
   public:
    explicit Counts(Meter& meter) : values_(meter), counts_(meter) {}
    void add(Span<uint64_t> values, uint64_t count);
    size_t size() const { return counts_.size(); }
    Span<uint64_t> values(size_t i) const { return values_[i]; }
    uint64_t count(size_t i) const { return counts_[i]; }

   private:
    Interner<uint64_t> values_;
    Buffer<uint64_t> counts_;
  };

  // Some permutations, one after the other, and likewise the values of their statistics.
  struct Block {
    std::vector<uint8_t> entries;
    std::vector<uint64_t> values;
  };

  // Each call gives the next block, which may be empty, and at the end nothing.
  using Blocks = std::function<std::optional<Block>()>;

  // Only the permutations whose statistics are all at most `most` are counted.
  Census(const PatternSet& basis, const std::vector<Statistic>& statistics,
         const std::vector<Kind>& kinds, uint64_t most, Meter& meter);

  // Return the counts of the length n, from 1 to ShortPerm::kLongest.
  Counts take(int n) const;

  // Return the permutations that `take` counts, in a fixed order. This census must outlive them.
  Blocks list(int n) const;

 private:
  // A statistic is given by its definition, or else by the patterns whose occurrences it counts.
  struct Measurer {
    Measure definition;
    std::vector<Seeker> seekers;
  };

  struct Condition {
    std::vector<Seeker> seekers;
    uint64_t least, most;
  };

  // What one thread has found. A single small value, or none, indexes `small` and needs no hashing.
  struct Findings {
    explicit Findings(Meter& meter) : counts(meter), tally(meter) {}
    std::vector<uint64_t> small;
    Counts counts;
    Tally tally;
  };

  std::vector<Seeker> seekers_of(const PatternSet& patterns) const;
  bool goes_by_cycles(int n) const;
  template <class Tree>
  bool measure(Span<uint8_t> entries, Values& values, Tally& tally) const;
  template <class Tree>
  void record(Span<uint8_t> entries, Findings& found) const;
  template <class Tree>
  void descend(const Tree& tree, const typename Tree::Node& node, int n, Findings& found) const;
  template <class Tree>
  Counts take(const Tree& tree, int n) const;
  template <class Tree>
  Blocks list(const Tree& tree, int n) const;

  const uint64_t most_;
  Meter& meter_;
  std::vector<Measurer> statistics_;
  std::vector<Measure> tests_;
  std::vector<Condition> conditions_;
  std::vector<Seeker> mesh_;
  bool seeks_ = false;   // whether any pattern is sought in a leaf
  bool merges_ = false;  // whether `take` counts cyclic permutations by their states
  bool cyclic_ = false;
  MaximumTree maxima_{{}, {}, false};
  std::optional<CycleTree> cycles_;
};

}  // namespace wilfian
