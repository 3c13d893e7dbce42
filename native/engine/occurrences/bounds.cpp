#include "engine/occurrences/bounds.hpp"

#include <map>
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

// A sum of cells, as their numbers in order, with repeats.
using Sum = Numbers;

bool is_within(const Sum& part, const Sum& whole) {
  return std::includes(whole.begin(), whole.end(), part.begin(), part.end());
}

// An atom's bound for one quota: the sum `sure`, and for each missed slot the least of some sums.
struct QuotaBound {
  Sum sure;
  std::vector<std::vector<Sum>> missed;
};

struct Atom {
  int extra;
  std::vector<QuotaBound> costs;  // by quota

  // Whether it is alive wherever another atom is, so that the other need not be tested.
  bool outlives(const Atom& other) const {
    for (size_t q = 0; q < costs.size(); ++q)
      if (!costs[q].missed.empty() || !is_within(costs[q].sure, other.costs[q].sure)) return false;
    return extra <= other.extra;
  }
};

// Finds the atoms of the cells, with their bounds.
class Atoms {
 public:
  Atoms(const std::vector<Tail>& tails, size_t quotas, const Cells& cells, Tally& tally)
      : tails_(tails), quotas_(quotas), cells_(cells), finder_(tails, tally), tally_(tally) {
    for (const Tail& tail : tails)
      if (tail.values.size() > longest_missing_ + 2 && !tail.is_forbidden)
        longest_missing_ = tail.values.size() - 2;
  }

  // The telling entries have their slots in the gridding. The atoms come by rising `extra`.
  std::vector<Atom> of_cell(const Tail& tail, Gridding gridding) {
    std::vector<Atom> atoms;
    add_atoms(tail, gridding, 0, atoms);
    std::stable_sort(atoms.begin(), atoms.end(),
                     [](const Atom& a, const Atom& b) { return a.extra < b.extra; });
    return atoms;
  }

 private:
  // Give slots to the entries that do not tell, from `entry` on.
  void add_atoms(const Tail& tail, Gridding& gridding, int entry, std::vector<Atom>& atoms) {
    if (size_t(entry) == gridding.size()) return keep(atom_of(tail.values, gridding), atoms);
    const auto next = std::lower_bound(tail.telling.begin(), tail.telling.end(), entry);
    const int last = next == tail.telling.end() ? cells_.slots() - 1 : gridding[*next];
    const bool is_telling = next != tail.telling.end() && *next == entry;
    for (int slot = is_telling ? last : entry ? gridding[entry - 1] : 0; slot <= last; ++slot) {
      gridding[entry] = slot;
      add_atoms(tail, gridding, entry + 1, atoms);
    }
  }

  // To compare an atom with the latest few is nearly as good as with all.
  void keep(Atom atom, std::vector<Atom>& atoms) {
    const auto latest = atoms.end() - std::min<size_t>(atoms.size(), 16);
    tally_.add(4 * (atoms.end() - latest));
    if (std::any_of(latest, atoms.end(), [&](const Atom& a) { return a.outlives(atom); })) return;
    atoms.erase(
        std::remove_if(latest, atoms.end(), [&](const Atom& a) { return atom.outlives(a); }),
        atoms.end());
    atoms.push_back(std::move(atom));
  }

  Atom atom_of(const std::vector<int>& values, const Gridding& gridding) {
    // A slot's first entry is paid in advance, so an atom of one entry stands for a second.
    std::vector<int> extra_slots;
    for (size_t i = 0; i < gridding.size(); ++i)
      if (gridding.size() == 1 || (i && gridding[i] == gridding[i - 1]))
        extra_slots.push_back(gridding[i]);
    Atom atom{int(extra_slots.size()), {}};
    for (size_t quota = 0; quota < quotas_; ++quota) {
      QuotaBound cost{sum_of(finder_.in(values, quota, -1), gridding), {}};
      for (size_t t = 0; t < tails_.size(); ++t)
        if (tails_[t].values.size() == 1 && tails_[t].quota == quota)
          for (const int slot : extra_slots) cost.sure.push_back(cells_.first_of(t) + slot);
      if (values.size() > 1 && values.size() <= longest_missing_)
        for (size_t place = 0; place <= values.size(); ++place)
          add_missed(values, gridding, quota, place, cost);
      std::sort(cost.sure.begin(), cost.sure.end());
      atom.costs.push_back(std::move(cost));
    }
    tally_.add(60 + quotas_ * tails_.size());
    return atom;
  }

  // Add the slots whose entry would stand at `place` among the atom's. They add nothing if that
  // entry has some height at which it makes no copy of a tail.
  void add_missed(const std::vector<int>& values, Gridding gridding, size_t quota, size_t place,
                  QuotaBound& cost) {
    std::vector<const Copies*> by_height;
    for (size_t height = 0; height <= values.size(); ++height) {
      std::vector<int> longer = values;
      for (int& value : longer) value += size_t(value) >= height;
      longer.insert(longer.begin() + place, height);
      by_height.push_back(&finder_.in(longer, quota, place));
      tally_.add(20);
      if (by_height.back()->empty()) return;
    }
    const int end = place < gridding.size() ? gridding[place] : cells_.slots();
    gridding.insert(gridding.begin() + place, place ? gridding[place - 1] + 1 : 0);
    for (; gridding[place] < end; ++gridding[place]) {
      std::vector<Sum> sums;
      for (const Copies* copies : by_height) {
        const Sum sum = sum_of(*copies, gridding);
        if (std::any_of(sums.begin(), sums.end(), [&](const Sum& s) { return is_within(s, sum); }))
          continue;
        sums.erase(std::remove_if(sums.begin(), sums.end(),
                                  [&](const Sum& s) { return is_within(sum, s); }),
                   sums.end());
        sums.push_back(sum);
      }
      if (sums.size() == 1)
        cost.sure.insert(cost.sure.end(), sums[0].begin(), sums[0].end());
      else
        cost.missed.push_back(std::move(sums));
    }
  }

  Sum sum_of(const Copies& copies, const Gridding& gridding) {
    Sum sum;
    for (const auto& [tail, places] : copies) {
      inner_.clear();
      for (const int place : places) inner_.push_back(gridding[place]);
      sum.push_back(cells_.of(tail, inner_));
      tally_.add(10 + places.size());
    }
    std::sort(sum.begin(), sum.end());
    return sum;
  }

  const std::vector<Tail>& tails_;
  const size_t quotas_;
  const Cells& cells_;
  Finder finder_;
  Tally& tally_;
  size_t longest_missing_ = 2;  // a longer atom gets no third part, which would seldom pay
  Gridding inner_;
};

// Append make(item) to a table for each item, and return where they lie.
template <class T, class Items, class Make>
Bounds::Range append(Buffer<T>& table, const Items& items, const Make& make) {
  const uint32_t first = table.size();
  for (const auto& item : items) table.push_back(make(item));
  if (table.size() > kNone) throw Stopped("memory-limit");
  return {first, uint32_t(table.size())};
}

}  // namespace

Bounds::Bounds(const std::vector<Tail>& tails, size_t quotas, int slots, Meter& meter)
    : cells(meter), atoms(meter), costs(meter), missed(meter), heights(meter), terms(meter) {
  Tally tally(meter);
  const auto pack_sum = [&](const Sum& sum) {
    return append(terms, sum, [](uint32_t c) { return c; });
  };
  const auto pack_slot = [&](const std::vector<Sum>& sums) {
    return append(heights, sums, pack_sum);
  };
  const auto pack_cost = [&](const QuotaBound& cost) {
    return Cost{pack_sum(cost.sure), append(missed, cost.missed, pack_slot)};
  };
  const auto pack_atom = [&](const occurrences::Atom& atom) {
    return Atom{atom.extra, append(costs, atom.costs, pack_cost)};
  };
  const Cells numbers(tails, slots);
  Atoms finder(tails, quotas, numbers, tally);
  for (size_t length = 1; length < kLongestCounted; ++length)
    for (size_t t = 0; t < tails.size(); ++t) {
      if (tails[t].values.size() != length || tails[t].gone < 0) continue;
      Gridding gridding(length);
      for_each_gridding(gridding, tails[t].telling, slots, [&] {
        const Range own = append(atoms, finder.of_cell(tails[t], gridding), pack_atom);
        cells.push_back({numbers.of(t, gridding), uint32_t(tails[t].quota), own});
      });
    }
  tally.flush();
}

}  // namespace wilfian::occurrences
