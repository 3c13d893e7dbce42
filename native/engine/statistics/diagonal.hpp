// Where each new value lies from the diagonal, which the insertion encoding alone does not show.
//
// When p values are placed, the positions 1 to p of the finished permutation are *behind*, and the
// others are *ahead*. An empty position behind is a *hole*. Value p + 1 is an excedance if it fills
// a hole, and a fixed point if it takes the first position ahead. Where a slot ends depends on
// later moves, so each possibility is followed. Only the true one can end with no slot left.
// See docs/transfer.md.
#pragma once

#include "engine/transfer/obstruction.hpp"

namespace wilfian {

// How a partial permutation lies about the line between the positions behind and those ahead.
struct Diagonal {
  int ahead;   // the placed entries that are ahead, which are as many as the holes
  int passed;  // the slots that lie wholly behind

  // The fewest entries that are still to come.
  int least_to_come(int slots) const { return ahead + slots - passed; }
};

// The value is greater than its position, equal to it, or less.
enum class Side { kAbove, kOn, kBelow };

// One way to make a move.
struct Placing {
  Side side;
  Diagonal after;
  int new_hole;                       // the slot that the line leaves a hole in, or -1
  int holes_on_left, holes_on_right;  // those of the move's slot, beside the value
};

// The *growth* of a placing is what it adds to the length of the shortest completion.
constexpr int kMostGrowth = 3;

// Add to `found` the ways to make a move with this growth. `holes` has those of each slot, and
// `is_empty` tells whether the first position ahead is in a slot.
void find_placings(Move move, int growth, Diagonal before, Span<uint32_t> holes, bool is_empty,
                   std::vector<Placing>& found);

}  // namespace wilfian
