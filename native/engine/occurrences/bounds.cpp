#include "engine/occurrences/bounds.hpp"

#include <map>
#include <numeric>
#include <tuple>

namespace wilfian::occurrences {
namespace {

// A copy of a tail in a longer pattern.
struct Copy {
  size_t tail;
  std::vector<int> places;
};
using Copies = std::vector<Copy>;

// Finds the copies of the tails of one quota, and remembers them.
class Finder {
 public:
  Finder(const std::vector<Tail>& tails, Tally& tally) : tails_(tails), tally_(tally) {}

  // Those of two or more entries, and only those that use the place `must`, unless that is -1.
  const Copies& in(const std::vector<int>& values, size_t quota, int must) {
    const auto [known, is_new] = known_.try_emplace({values, quota, must});
    for (size_t t = 0; is_new && t < tails_.size(); ++t) {
      Copy copy{t, {}};
      if (tails_[t].quota == quota && tails_[t].values.size() > 1)
        extend(copy, values, must, known->second);
    }
    return known->second;
  }

 private:
  void extend(Copy& copy, const std::vector<int>& values, int must, Copies& found) {
    const std::vector<int>& tail = tails_[copy.tail].values;
    std::vector<int>& places = copy.places;
    const size_t done = places.size();
    if (done == tail.size()) {
      if (must < 0 || std::count(places.begin(), places.end(), must)) found.push_back(copy);
      return;
    }
    for (size_t at = done ? places.back() + 1 : 0; at + tail.size() - done <= values.size(); ++at) {
      tally_.add(1 + done);
      bool fits = true;
      for (size_t i = 0; i < done; ++i)
        fits &= (values[places[i]] < values[at]) == (tail[i] < tail[done]);
      places.push_back(at);
      if (fits) extend(copy, values, must, found);
      places.pop_back();
    }
  }

  const std::vector<Tail>& tails_;
  Tally& tally_;
  std::map<std::tuple<std::vector<int>, size_t, int>, Copies> known_;
};

class Builder {
 public:
  Builder(const std::vector<Tail>& tails, size_t quotas, int slots, Bounds& bounds, Tally& tally)
      : tails_(tails),
        quotas_(quotas),
        cells_(tails, slots),
        finder_(tails, tally),
        bounds_(bounds),
        tally_(tally) {
    for (const Tail& tail : tails)
      if (tail.values.size() > longest_missing_ + 2 && !tail.is_forbidden)
        longest_missing_ = tail.values.size() - 2;
  }

  void add_cells_of(size_t t) {
    const Tail& tail = tails_[t];
    Gridding gridding(tail.values.size());
    for_each_gridding(gridding, tail.telling, cells_.slots(), [&] {
      const uint32_t first = bounds_.atoms.size();
      add_atoms(tail, gridding, 0);
      std::stable_sort(bounds_.atoms.begin() + first, bounds_.atoms.end(),
                       [](const auto& a, const auto& b) { return a.extra < b.extra; });
      bounds_.cells.push_back(
          {cells_.of(t, gridding), uint32_t(tail.quota), since(first, bounds_.atoms)});
    });
  }

 private:
  template <class Table>
  static Bounds::Range since(size_t first, const Table& table) {
    if (table.size() > kNone) throw Stopped("memory-limit");
    return {uint32_t(first), uint32_t(table.size())};
  }

  // The telling entries have their slots. Give slots to the others, from `entry` on.
  void add_atoms(const Tail& tail, Gridding& gridding, int entry) {
    if (size_t(entry) == gridding.size()) return add_atom(tail.values, gridding);
    const auto next = std::lower_bound(tail.telling.begin(), tail.telling.end(), entry);
    const int last = next == tail.telling.end() ? cells_.slots() - 1 : gridding[*next];
    const bool is_telling = next != tail.telling.end() && *next == entry;
    for (int slot = is_telling ? last : entry ? gridding[entry - 1] : 0; slot <= last; ++slot) {
      gridding[entry] = slot;
      add_atoms(tail, gridding, entry + 1);
    }
  }

  void add_atom(const std::vector<int>& values, const Gridding& gridding) {
    // A slot's first entry is paid in advance, so an atom of one entry stands for a second.
    std::vector<int> extra_slots;
    for (size_t i = 0; i < gridding.size(); ++i)
      if (gridding.size() == 1 || (i && gridding[i] == gridding[i - 1]))
        extra_slots.push_back(gridding[i]);
    const size_t first_cost = bounds_.costs.size();
    for (uint32_t quota = 0; quota < quotas_; ++quota) {
      const size_t first_term = bounds_.terms.size(), first_missed = bounds_.missed.size();
      add_terms(finder_.in(values, quota, -1), gridding);
      for (size_t t = 0; t < tails_.size(); ++t)
        if (tails_[t].values.size() == 1 && tails_[t].quota == quota)
          for (const int slot : extra_slots) bounds_.terms.push_back(cells_.first_of(t) + slot);
      const Bounds::Range sure = since(first_term, bounds_.terms);
      if (values.size() > 1 && values.size() <= longest_missing_)
        add_missed(values, gridding, quota);
      bounds_.costs.push_back({quota, sure, since(first_missed, bounds_.missed)});
    }
    bounds_.atoms.push_back({int(extra_slots.size()), since(first_cost, bounds_.costs)});
    tally_.add(20 + quotas_ * tails_.size());
  }

  // A slot adds nothing if its entry has some height at which it adds no term.
  void add_missed(const std::vector<int>& values, const Gridding& gridding, size_t quota) {
    for (size_t place = 0; place <= values.size(); ++place) {
      std::vector<const Copies*> by_height;
      for (size_t height = 0; height <= values.size(); ++height) {
        std::vector<int> longer = values;
        for (int& value : longer) value += size_t(value) >= height;
        longer.insert(longer.begin() + place, height);
        const Copies& copies = finder_.in(longer, quota, place);
        tally_.add(20);
        if (copies.empty()) break;
        by_height.push_back(&copies);
      }
      if (by_height.size() <= values.size()) continue;
      Gridding longer = gridding;
      longer.insert(longer.begin() + place, 0);
      const int end = place < gridding.size() ? gridding[place] : cells_.slots();
      for (longer[place] = place ? gridding[place - 1] + 1 : 0; longer[place] < end;
           ++longer[place]) {
        const size_t first_height = bounds_.heights.size();
        for (const Copies* copies : by_height) {
          const size_t first_term = bounds_.terms.size();
          add_terms(*copies, longer);
          bounds_.heights.push_back(since(first_term, bounds_.terms));
        }
        bounds_.missed.push_back(since(first_height, bounds_.heights));
      }
    }
  }

  void add_terms(const Copies& copies, const Gridding& gridding) {
    for (const auto& [tail, places] : copies) {
      inner_.clear();
      for (const int place : places) inner_.push_back(gridding[place]);
      bounds_.terms.push_back(cells_.of(tail, inner_));
      tally_.add(2 + places.size());
    }
  }

  const std::vector<Tail>& tails_;
  const size_t quotas_;
  const Cells cells_;
  Finder finder_;
  Bounds& bounds_;
  Tally& tally_;
  size_t longest_missing_ = 2;  // a longer atom gets no third part, which would seldom pay
  Gridding inner_;
};

}  // namespace

Bounds::Bounds(const std::vector<Tail>& tails, size_t quotas, int slots, Meter& meter)
    : cells(meter), atoms(meter), costs(meter), missed(meter), heights(meter), terms(meter) {
  Tally tally(meter);
  Builder builder(tails, quotas, slots, *this, tally);
  for (size_t length = 1; length < kLongestCounted; ++length)
    for (size_t t = 0; t < tails.size(); ++t)
      if (tails[t].values.size() == length && tails[t].gone >= 0) builder.add_cells_of(t);
  tally.flush();
}

}  // namespace wilfian::occurrences
