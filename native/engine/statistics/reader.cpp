#include "engine/statistics/reader.hpp"

namespace wilfian {
namespace {

// The places in a memory. From kTotals on it has the total of each statistic but the first. After
// those it has the two numbers of a Diagonal, if kDiagonal is needed. Then comes, for each slot,
// the number of entries to its right, or as much of it as kSmaller, kParity and kDiagonal need.
// Last, for kDiagonal, come the holes of each slot.
enum Place { kAtLeftEnd, kAtRightEnd, kLastCut, kLastTurn, kParity, kTotals, kSmaller, kDiagonal };
enum Turn : uint32_t { kNoTurn, kLeft, kRight };
// A place that is not needed holds 0.
constexpr unsigned need(Place place) { return 1u << place; }
constexpr unsigned kEnds = need(kAtLeftEnd) | need(kAtRightEnd);
constexpr unsigned kTurns = need(kLastCut) | need(kLastTurn);
constexpr unsigned kForEachSlot = need(kSmaller) | need(kParity) | need(kDiagonal);

}  // namespace

// The new value, as a statistic sees it.
struct Reader::Value {
  bool greater_on_left, greater_on_right;  // its neighbours
  bool is_first, is_last;                  // among the values so far
  uint64_t slots_on_left, slots_on_right, smaller, smaller_on_right;
  Turn turn, last_turn;  // the side on which it lies of the value before, and so for that one
  bool is_greatest;
  bool ends_summand, ends_skew_summand;  // the one slot that is left lies at an end
  bool is_odd;                           // the weights of the inversions, with this value's
  Side side;
};

namespace {

using Value = Reader::Value;

// A slot is charged when it is made with the inversions that its first entry is sure to have.
uint64_t inversions(const Value& v) {
  return v.slots_on_left + (v.greater_on_left + v.greater_on_right) * v.smaller_on_right;
}

// Whether the value lies between a smaller left and a greater right neighbour, and the opposite.
bool rises(const Value& v) { return !v.greater_on_left && v.greater_on_right && !v.is_first; }
bool falls(const Value& v) { return v.greater_on_left && !v.greater_on_right && !v.is_last; }

// Whether the value shows that the permutation does not alternate, beginning with this step.
bool is_out_of_turn(const Value& v, bool first_ascends) {
  const bool begins = v.is_first && !v.greater_on_left && !(v.is_greatest && !v.smaller);
  return rises(v) || falls(v) || (begins && v.greater_on_right != first_ascends);
}

struct Readable {
  std::string name;
  unsigned needs;
  Reader::Weight weight;
};

#define WEIGHT(expression) []([[maybe_unused]] const Value& v) -> uint64_t { return expression; }

// "inverse-X" is the statistic X of the inverse permutation.
const Readable kReadable[] = {
    {"descents", 0, WEIGHT(v.greater_on_left)},
    {"ascents", 0, WEIGHT(v.greater_on_right)},
    {"valleys", 0, WEIGHT(v.greater_on_left && v.greater_on_right)},
    {"peaks", kEnds, WEIGHT(!(v.greater_on_left || v.greater_on_right || v.is_first || v.is_last))},
    {"double-ascents", need(kAtLeftEnd), WEIGHT(rises(v))},
    {"double-descents", need(kAtRightEnd), WEIGHT(falls(v))},
    {"components", need(kAtRightEnd), WEIGHT(v.ends_summand || v.is_greatest)},
    {"skew-components", need(kAtLeftEnd), WEIGHT(v.ends_skew_summand || v.is_greatest)},
    {"left-to-right-maxima", 0, WEIGHT(v.slots_on_left == 0)},
    {"right-to-left-maxima", 0, WEIGHT(v.slots_on_right == 0)},
    {"left-to-right-minima", need(kAtLeftEnd), WEIGHT(v.is_first)},
    {"right-to-left-minima", need(kAtRightEnd), WEIGHT(v.is_last)},
    {"inversions", need(kSmaller), inversions},
    {"inverse-descents", need(kLastCut), WEIGHT(v.turn == kLeft)},
    {"inverse-ascents", need(kLastCut), WEIGHT(v.turn == kRight)},
    {"inverse-major-index", need(kLastCut), WEIGHT(v.turn == kLeft ? v.smaller : 0)},
    {"inverse-peaks", kTurns, WEIGHT(v.last_turn == kRight && v.turn == kLeft)},
    {"inverse-valleys", kTurns, WEIGHT(v.last_turn == kLeft && v.turn == kRight)},
    {"inverse-double-ascents", kTurns, WEIGHT(v.last_turn == kRight && v.turn == kRight)},
    {"inverse-double-descents", kTurns, WEIGHT(v.last_turn == kLeft && v.turn == kLeft)},
    {"fixed-points", need(kDiagonal), WEIGHT(v.side == Side::kOn)},
    {"excedances", need(kDiagonal), WEIGHT(v.side == Side::kAbove)},
    {"inverse-excedances", need(kDiagonal), WEIGHT(v.side == Side::kBelow)},
    // The weight of a kind is not 0 if the value rules the kind out.
    {"sum-indecomposables", need(kAtRightEnd), WEIGHT(v.ends_summand)},
    {"skew-indecomposables", need(kAtLeftEnd), WEIGHT(v.ends_skew_summand)},
    {"alternating", kEnds, WEIGHT(is_out_of_turn(v, true))},
    {"reverse-alternating", kEnds, WEIGHT(is_out_of_turn(v, false))},
    {"inverse-alternating", need(kLastCut), WEIGHT(v.turn == (v.smaller % 2 ? kLeft : kRight))},
    {"inverse-reverse-alternating", need(kLastCut),
     WEIGHT(v.turn == (v.smaller % 2 ? kRight : kLeft))},
    {"derangements", need(kDiagonal), WEIGHT(v.side == Side::kOn)},
    {"even", need(kParity), WEIGHT(v.is_greatest && v.is_odd)},
    {"odd", need(kParity), WEIGHT(v.is_greatest && !v.is_odd)},
};

}  // namespace

Reader::Reader(const Names& statistics, const Names& kinds, uint32_t most)
    : most_(std::min(most, kNone - 1)) {
  for (const std::string& name : statistics)
    if (first_)
      others_.push_back(look_up(name));
    else
      first_ = look_up(name);
  for (const std::string& name : kinds) kinds_.push_back(look_up(name));
}

Reader::Weight Reader::look_up(const std::string& name) {
  for (const Readable& readable : kReadable)
    if (readable.name == name) {
      needs_ |= readable.needs;
      return readable.weight;
    }
  throw std::invalid_argument("this cannot be read from the insertion encoding");
}

Reader::Names Reader::names() {
  Names names;
  for (const Readable& readable : kReadable) names.push_back(readable.name);
  return names;
}

Reader::Names Reader::positional_names() {
  Names names;
  for (const Readable& readable : kReadable)
    if (readable.needs & need(kDiagonal)) names.push_back(readable.name);
  return names;
}

size_t Reader::diagonal_place() const { return kTotals + others_.size(); }
size_t Reader::slots_place() const { return diagonal_place() + (needs_ & need(kDiagonal) ? 2 : 0); }

int Reader::most_growth() const { return needs_ & need(kDiagonal) ? kMostGrowth : 2; }

bool Reader::may_grow(int width, int growth) const {
  return needs_ & need(kDiagonal) ? 0 <= growth && growth <= width + 1 : growth == width;
}

Numbers Reader::first_memory() const {
  Numbers memory(slots_place() + bool(needs_ & kForEachSlot) + bool(needs_ & need(kDiagonal)));
  for (const Place end : {kAtLeftEnd, kAtRightEnd}) memory[end] = bool(needs_ & need(end));
  return memory;
}

// The first position ahead is empty if all the entries ahead lie right of the first slot ahead.
void Reader::placings(Move move, int growth, int slots, Span<uint32_t> memory,
                      std::vector<Placing>& found) const {
  found.clear();
  if (!(needs_ & need(kDiagonal))) {
    if (growth == move.width) found.emplace_back();
    return;
  }
  const Diagonal before{int(memory[diagonal_place()]), int(memory[diagonal_place() + 1])};
  const uint32_t* smaller = &memory[slots_place()];
  const bool is_empty = before.passed < slots && int(smaller[before.passed]) == before.ahead;
  find_placings(move, growth, before, {smaller + slots, size_t(slots)}, is_empty, found);
}

std::optional<uint32_t> Reader::read(Move move, int slots, int placed, Numbers& memory) const {
  if (needs_ & need(kDiagonal)) throw std::invalid_argument("this needs positions");
  return read(move, Placing{}, slots, placed, memory);
}

std::optional<uint32_t> Reader::read(Move move, const Placing& placing, int slots, int placed,
                                     Numbers& memory) const {
  const int slots_after = slots + move.width - 1;
  const size_t smaller = slots_place();
  const bool counts_smaller = memory.size() > smaller;
  Value v;
  v.greater_on_left = move.cut > move.slot;
  v.greater_on_right = move.cut < move.slot + move.width;
  v.is_first = memory[kAtLeftEnd] && move.slot == 0;
  v.is_last = memory[kAtRightEnd] && move.slot == slots - 1;
  v.slots_on_left = move.cut;
  v.slots_on_right = slots_after - move.cut;
  v.smaller = placed;
  v.smaller_on_right = counts_smaller ? memory[smaller + move.slot] : 0;
  v.turn = !placed ? kNoTurn : uint32_t(move.slot) < memory[kLastCut] ? kLeft : kRight;
  v.last_turn = Turn(memory[kLastTurn]);
  v.is_odd = (memory[kParity] + inversions(v)) % 2;
  v.side = placing.side;

  if (v.is_first) memory[kAtLeftEnd] = v.greater_on_left;
  if (v.is_last) memory[kAtRightEnd] = v.greater_on_right;
  if (needs_ & need(kLastCut)) memory[kLastCut] = move.cut;
  if (needs_ & need(kLastTurn)) memory[kLastTurn] = v.turn;
  if (needs_ & need(kParity)) memory[kParity] = v.is_odd;
  if (needs_ & need(kDiagonal)) {
    memory[diagonal_place()] = placing.after.ahead;
    memory[diagonal_place() + 1] = placing.after.passed;
    auto holes = memory.end() - slots;
    if (placing.new_hole >= 0) ++holes[placing.new_hole];
    holes = memory.insert(memory.erase(holes + move.slot), move.width, placing.holes_on_right);
    if (v.greater_on_left) *holes = placing.holes_on_left;
  }
  if (counts_smaller) {
    const auto place = memory.erase(memory.begin() + smaller + move.slot);
    memory.insert(place, move.width, v.smaller_on_right);
    for (int slot = 0; slot < move.cut; ++slot) ++memory[smaller + slot];
    forget_smaller(memory, needs_ & need(kDiagonal) ? placing.after.passed : slots_after);
  }
  v.is_greatest = slots_after == 0;
  v.ends_summand = slots_after == 1 && memory[kAtRightEnd];
  v.ends_skew_summand = slots_after == 1 && memory[kAtLeftEnd];
  if (v.is_greatest) std::fill_n(memory.begin(), kTotals, 0);

  for (const Weight rules_out : kinds_)
    if (rules_out(v)) return std::nullopt;
  for (size_t i = 0; i < others_.size(); ++i) {
    const uint64_t total = memory[kTotals + i] + others_[i](v);
    if (total > most_) return std::nullopt;
    memory[kTotals + i] = total;
  }
  const uint64_t weight = first_ ? first_(v) : 0;
  if (weight > most_) return std::nullopt;
  return weight;
}

// Positions need nothing of the first `passed` slots, and parity needs one bit of each.
void Reader::forget_smaller(Numbers& memory, uint32_t passed) const {
  if (needs_ & need(kSmaller)) return;
  const uint32_t mask = bool(needs_ & need(kParity));
  for (uint32_t slot = 0; slot < passed; ++slot) memory[slots_place() + slot] &= mask;
}

// Without positions, only f moves have no growth.
void Reader::keep_for_filling(Numbers& memory) const {
  if (!(needs_ & need(kDiagonal))) memory.resize(slots_place());
}

Numbers Reader::totals(Span<uint32_t> memory) const {
  return {memory.begin() + kTotals, memory.begin() + kTotals + others_.size()};
}

}  // namespace wilfian
