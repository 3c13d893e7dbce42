// Count permutations by their occurrences of classical patterns, one value at a time.
//
// A *level* has the states after some number of values, in parts. A count is aimed at a length n,
// and merges the states that differ only in what n leaves no room for. It gives the counts of all
// shorter lengths on its way.
#pragma once

#include <map>

#include "engine/occurrences/batch.hpp"
#include "engine/occurrences/part.hpp"
#include "engine/statistics/reader.hpp"

namespace wilfian::occurrences {

class Count {
 public:
  // The `reader` follows any other statistics and kinds.
  Count(const std::vector<Perm>& basis, const std::vector<Quota>& quotas, const Reader& reader,
        const Arithmetic& arithmetic, Meter& meter);
  Count(const Count&) = delete;

  // Begin again, with no value placed.
  void aim_at(int n);

  // So many permutations have these occurrences of each quota, and these values of the reader's
  // statistics. Its first value is 0 if it has none.
  struct Result {
    Numbers occurrences, values;
    Natural count;
  };

  // Place one more value, and return the counts of that length.
  std::vector<Result> advance();

  size_t states() const;

  // The most memory that the meter has held between two layers of parts, since the count was aimed.
  size_t peak() const { return peak_; }

  // Save the level, or load it.
  void pass_through(Archive& archive);

 private:
  // What the states of a part have in common.
  struct Label {
    int slots;
    uint32_t value;  // of the reader's first statistic
    Numbers memory;  // of the reader
    Budgets budgets;

    bool operator<(const Label& other) const {
      return std::tie(slots, value, memory, budgets) <
             std::tie(other.slots, other.value, other.memory, other.budgets);
    }
  };
  using Level = std::map<Label, Part>;

  // The tables for one number of slots. They serve every aim.
  struct Tables {
    std::optional<Bounds> bounds;
    std::vector<Step> steps[3];  // by width
  };

  class Worker;

  bool has_room(int slots) const { return placed_ + 1 + slots <= n_; }
  void prepare(int slots);
  void expand(Level::iterator begin, Level::iterator end);
  Part& part_of(Level& level, const Label& label, size_t shards);

  const std::vector<Quota> quotas_;
  const std::vector<Tail> tails_;
  const Reader reader_;
  const Arithmetic& arithmetic_;
  Meter& meter_;
  std::deque<Tables> tables_;  // by slots
  Level level_, next_;
  std::mutex next_lock_;
  size_t limbs_ = 1;  // of a count in the newest level
  size_t peak_ = 0;
  int n_ = 0, placed_ = 0;
};

}  // namespace wilfian::occurrences
