#include "engine/occurrences/tails.hpp"

namespace wilfian::occurrences {
namespace {

// The number of ways to choose `size` things of some kinds, with repeats. It stops at 2^32.
uint64_t multisets(int kinds, int size) {
  uint64_t count = 1;
  for (int i = 1; i <= size && count <= kNone; ++i) count = count * (kinds + i - 1) / i;
  return count;
}

void add_tails(const Perm& pattern, size_t quota, bool is_forbidden, std::vector<Tail>& tails) {
  const int length = pattern.size();
  if (length < 2 || size_t(length) > kLongestCounted)
    throw std::invalid_argument("a pattern's length is out of range");
  for (int missing = 0; missing < length; ++missing) {
    const auto is_missing = [&](int i) { return 0 <= i && i < length && pattern[i] <= missing; };
    Tail tail{{}, {}, -1, quota, is_forbidden};
    for (int i = 0; i < length; ++i) {
      if (pattern[i] == missing) tail.gone = tail.values.size();
      if (is_missing(i)) continue;
      if (is_missing(i - 1) || is_missing(i + 1)) tail.telling.push_back(tail.values.size());
      tail.values.push_back(pattern[i] - missing - 1);
    }
    tails.push_back(tail);
  }
}

}  // namespace

std::vector<Tail> tails_of(const std::vector<Perm>& basis, const std::vector<Quota>& quotas) {
  if (quotas.empty() || quotas.size() > kMostQuotas)
    throw std::invalid_argument("the number of quotas is out of range");
  std::vector<Tail> tails;
  for (const Perm& pattern : basis) add_tails(pattern, 0, true, tails);
  for (size_t quota = 0; quota < quotas.size(); ++quota) {
    if (quotas[quota].most < 0 || quotas[quota].most >= kHuge)
      throw std::invalid_argument("a quota is out of range");
    for (const Perm& pattern : quotas[quota].patterns) add_tails(pattern, quota, false, tails);
  }
  return tails;
}

Cells::Cells(const std::vector<Tail>& tails, int slots) : tails_(tails), slots_(slots), firsts_{0} {
  for (const Tail& tail : tails) {
    const uint64_t end = size() + multisets(slots, tail.telling.size());
    if (end >> 28) throw Stopped("memory-limit");
    firsts_.push_back(end);
  }
}

uint32_t Cells::of(size_t tail, const Gridding& gridding) const {
  uint32_t cell = firsts_[tail];
  int chosen = 0;
  for (const int entry : tails_[tail].telling) cell += multisets(gridding[entry], ++chosen);
  return cell;
}

// Every slot will get an entry, so a tail of one entry is paid for once in each slot, in advance.
// The new value uses up the advance of its slot. So the move pays anew for each slot that takes
// that one's place, and pays in every slot for what the new value adds to such a tail.
Step::Step(const std::vector<Tail>& tails, size_t quotas, int slots, Move move, Meter& meter)
    : move(move), sources(meter), prices(quotas) {
  const Cells before(tails, slots), after(tails, slots - 1 + move.width);
  const auto old_slot = [&](int slot) {
    return slot < move.slot ? slot : std::max(move.slot, slot + 1 - move.width);
  };
  sources.resize(after.size());
  Tally tally(meter);
  for (size_t t = 0; t < tails.size(); ++t) {
    const Tail& tail = tails[t];
    const int length = tail.values.size(), gone = tail.gone;
    Gridding now(length), old;
    for_each_gridding(now, tail.telling, after.slots(), [&] {
      tally.add(4 + length);
      old.resize(length);
      std::transform(now.begin(), now.end(), old.begin(), old_slot);
      Sources& from = sources[after.of(t, now)] = {before.of(t, old), before.size()};
      const bool plays = gone >= 0 && (gone == 0 || now[gone - 1] < move.cut) &&
                         (gone == length || now[gone] >= move.cut);
      if (plays) {
        old.insert(old.begin() + gone, move.slot);
        from.played = before.of(t - 1, old);
      }
      if (length == 1 && plays) prices[tail.quota].push_back(from.played);
      if (length == 1 && old_slot(now[0]) == move.slot) prices[tail.quota].push_back(from.kept);
    });
  }
  tally.flush();
}

}  // namespace wilfian::occurrences
