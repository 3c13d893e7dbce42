#include "engine/statistics/diagonal.hpp"

namespace wilfian {

// The line first moves past one position. Then the value is placed.
void find_placings(Move move, int growth, Diagonal before, Span<uint32_t> holes, bool is_empty,
                   std::vector<Placing>& found) {
  const int slots = holes.size(), added = move.width - 1;
  const bool slot_on_left = move.cut > move.slot, slot_on_right = move.cut < move.slot + move.width;
  const auto has_growth = [&](Diagonal after) {
    return 1 + after.least_to_come(slots + added) - before.least_to_come(slots) == growth;
  };
  const int ahead = before.ahead - !is_empty, new_hole = is_empty ? before.passed : -1;
  const int own_holes = holes[move.slot] + (move.slot == new_hole);

  // A slot that gets the new hole either goes on past it, or ends there.
  for (int passed = before.passed; passed <= before.passed + is_empty; ++passed) {
    const bool reaches_ahead = move.slot >= passed;

    // The value fills a hole, and leaves `left` holes of its slot on its left.
    if (const Diagonal after{ahead, passed + added}; own_holes && has_growth(after))
      for (int left = slot_on_right ? 0 : own_holes - 1; left < (slot_on_left ? own_holes : 1);
           ++left) {
        const int right = own_holes - 1 - left;
        if (slot_on_left != (left > 0) || slot_on_right != (right > 0 || reaches_ahead)) continue;
        const Side side = move.slot == new_hole && !right ? Side::kOn : Side::kAbove;
        found.push_back({side, after, new_hole, left, right});
      }

    // The value goes ahead. If it comes just after the holes, the slot on its left is passed.
    if (!reaches_ahead) continue;
    if (const Diagonal after{ahead + 1, passed}; (slot_on_left || !own_holes) && has_growth(after))
      found.push_back({Side::kBelow, after, new_hole, own_holes, 0});
    if (const Diagonal after{ahead + 1, passed + 1}; slot_on_left && own_holes && has_growth(after))
      found.push_back({Side::kBelow, after, new_hole, own_holes, 0});
  }
}

}  // namespace wilfian
