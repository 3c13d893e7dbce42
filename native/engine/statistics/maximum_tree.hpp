// The tree of the permutations, or of the involutions, that avoid some classical patterns and have
// few occurrences of others.
//
// A permutation's children have a new maximum. An involution's children have a new fixed point at
// the end, or a new cycle through the maximum. A child keeps each classical occurrence of its
// parent, so a branch is cut off as soon as it has too many.
#pragma once

#include <set>

#include "engine/listing.hpp"
#include "permutations/mesh.hpp"

namespace wilfian {

// Count the occurrences of some patterns together, but stop at some number above `most`.
inline uint64_t occurrences(const std::vector<Seeker>& seekers, const ShortPerm& perm,
                            uint64_t most, Tally& tally) {
  uint64_t found = 0;
  for (const Seeker& seeker : seekers)
    if (found <= most) found += seeker.count_in(perm, most - found, tally);
  return found;
}

inline bool any_occurs(const std::vector<Seeker>& seekers, const ShortPerm& perm,
                       bool through_maximum, Tally& tally) {
  tally.add(perm.length + seekers.size());
  return std::any_of(seekers.begin(), seekers.end(), [&](const Seeker& seeker) {
    return seeker.occurs_in(perm, through_maximum, tally);
  });
}

class MaximumTree {
 public:
  // The bits of `sites` are the places at which a new maximum may still give a member.
  struct Node {
    int length;
    std::array<uint8_t, ShortPerm::kLongest> entries;
    uint64_t sites;
  };

  // At most so many occurrences of these classical patterns together. It only saves work: the
  // nodes of the last length are not tested.
  struct Bound {
    std::vector<Seeker> seekers;
    uint64_t most;
  };

  // In an involution, an occurrence through the last entry is mirrored by one of the inverse
  // pattern through the maximum. So only the maximum need be tried, if the inverses are sought too.
  MaximumTree(const std::vector<Perm>& avoided, std::vector<Bound> bounds, bool involutions)
      : involutions_(involutions), bounds_(std::move(bounds)) {
    std::set<Perm> patterns(avoided.begin(), avoided.end());
    for (const Perm& pattern : avoided) {
      Perm inverse(pattern.size());
      for (size_t i = 0; i < pattern.size(); ++i) inverse[pattern[i] - 1] = i + 1;
      if (involutions_) patterns.insert(inverse);
    }
    for (const Perm& pattern : patterns) avoided_.emplace_back(MeshPattern{pattern, {}});
  }

  Node root(int) const { return {0, {}, 1}; }

  // Visit the children of length at most n. A site that gives no member gives none in any
  // descendant either.
  template <class Visit>
  void for_each_child(const Node& node, int n, Tally& tally, const Visit& visit) const {
    ShortPerm child;
    const auto is_member = [&](int site, bool paired) {
      place_maximum(node, site, paired, child);
      if (avoided_.empty() && bounds_.empty()) return true;
      child.index();
      if (any_occurs(avoided_, child, true, tally)) return false;
      return child.length == n || std::all_of(bounds_.begin(), bounds_.end(), [&](const Bound& b) {
               return occurrences(b.seekers, child, b.most, tally) <= b.most;
             });
    };
    const auto visit_child = [&](uint64_t sites) {
      tally.add(8 + child.length / 2);
      visit(Node{child.length, child.entries, sites});
    };
    uint64_t active = 0;
    const int length = node.length + 1 + involutions_;
    for (uint64_t rest = length <= n ? node.sites : 0; rest; rest &= rest - 1) {
      if (!is_member(__builtin_ctzll(rest), involutions_)) continue;
      // A child of the last length needs no sites, so it need not wait for its siblings.
      if (length == n)
        visit_child(0);
      else
        active |= rest & -rest;
    }
    for (uint64_t rest = active; rest; rest &= rest - 1) {
      const int site = __builtin_ctzll(rest);
      place_maximum(node, site, involutions_, child);
      const uint64_t sites = doubled(active, site);
      visit_child(involutions_ ? doubled(sites, node.length + 1) : sites);
    }
    if (involutions_ && is_member(node.length, false)) visit_child(doubled(active, node.length));
  }

 private:
  // If `paired`, a new last entry makes a cycle with the maximum.
  static void place_maximum(const Node& node, int site, bool paired, ShortPerm& child) {
    child.length = node.length + 1 + paired;
    for (int i = 0; i < node.length; ++i)
      child.entries[i + (i >= site)] = node.entries[i] + (paired && node.entries[i] > site);
    child.entries[site] = child.length;
    if (paired) child.entries[child.length - 1] = site + 1;
  }

  bool involutions_;
  std::vector<Seeker> avoided_;
  std::vector<Bound> bounds_;
};

}  // namespace wilfian
