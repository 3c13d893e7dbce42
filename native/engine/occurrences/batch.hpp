// Arithmetic on a batch of 64 states at once, with the widest vectors that the processor has.
//
// A batch has two forms. *Unpacked*, it is a `Row` for each cell. *Packed*, each state is a key of
// a few words, and the batch is a `Column` for each word. The states are the batch's *lanes*.
#pragma once

#include "engine/occurrences/bounds.hpp"

namespace wilfian::occurrences {

constexpr size_t kLanes = 64;

// The occurrences that each quota still allows.
using Budgets = std::array<uint8_t, kMostQuotas>;

struct alignas(64) Row {
  uint8_t lanes[kLanes];
};

// The lanes lie in the order that makes eight rows a column by a few shifts.
struct alignas(64) Column {
  uint64_t& operator[](size_t lane) { return words[lane % 8][lane / 8]; }
  uint64_t words[8][8];
};

// How the states with some slots and budgets are packed. A multiplicity above the budget is as good
// as any other such, so a cell needs only 1, 2, 4 or 8 bits.
struct Format {
  Format(const std::vector<Tail>& tails, int slots, const Budgets& budgets);

  // Consecutive cells that are packed alike. Each run begins a new byte.
  struct Run {
    uint32_t begin, end;
    uint8_t bits, cap;
    bool is_forbidden;  // the one bit then stands for kHuge
  };

  std::vector<Run> runs;
  size_t cells, words;
};

class Arithmetic {
 public:
  // The widths of vector, in bytes, that this processor has, from the narrowest.
  static std::vector<int> widths();
  static const Arithmetic& of_width(int width);

  // Unpacking spoils the columns.
  virtual void unpack(const Format& format, Column* keys, Row* cells) const = 0;
  virtual void pack(const Format& format, const Row* cells, Column* keys) const = 0;

  // Write the sum of some cells, and return as bits the lanes in which it is within the budget.
  virtual uint64_t price(const Numbers& terms, const Row* cells, int budget, Row& sum) const = 0;
  virtual void apply(const Step& step, const Row* before, Row* after) const = 0;

  // Set each cell whose atoms are all dead to kHuge. There are `spare` entries still to come,
  // beyond one for each slot.
  virtual void raise_dead(const Bounds& bounds, const Budgets& budgets, int spare,
                          Row* cells) const = 0;

 protected:
  ~Arithmetic() = default;
};

}  // namespace wilfian::occurrences
