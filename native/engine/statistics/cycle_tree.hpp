// The tree of the cyclic permutations of length n that avoid some classical patterns.
//
// A node is a prefix p(1), ..., p(k), with its final values. The arrows i -> p(i) make disjoint
// paths. The path that ends at k + 1 may not be joined to its own start before k + 1 = n, since
// that would close a short cycle.
//
// Patterns are seen two entries ahead. Suppose that 4231 is avoided, and the prefix is 6 3. Then
// the unused values 4 and 5 must each *wait* until 1 and 2 are placed, or 6 3 4 1 would be an
// occurrence. In general, each occurrence of a pattern without its last two entries makes some
// unused values wait for others. A permutation avoids the pattern exactly if no value is placed
// while it waits. If some values wait for each other in a circle, the prefix is bound to fail.
#pragma once

#include "permutations/mesh.hpp"

namespace wilfian {

class CycleTree {
 public:
  // A set of values has the bit v for the value v.
  struct Node {
    int length;
    uint64_t unused, choices;  // the choices are the values that may come next
    std::array<uint8_t, ShortPerm::kLongest> entries;
    std::array<uint8_t, ShortPerm::kLongest + 1> other_end;  // of a path, by either of its ends
    std::array<uint64_t, ShortPerm::kLongest + 1> awaited;   // by unused value
  };

  explicit CycleTree(std::vector<Perm> avoided) : avoided_(std::move(avoided)) {}

  Node root(int n) const {
    Node node{0, above(0) & ~above(n), 0, {}, {}, {}};
    for (int value = 1; value <= n; ++value) node.other_end[value] = value;
    for (const Perm& pattern : avoided_) {
      if (pattern.size() < 2) return node;
      if (pattern.size() == 2) make_wait(node, node.unused, node.unused, pattern[0] < pattern[1]);
    }
    node.choices = choices(node, n);
    return node;
  }

  // A child goes on for as long as it has just one choice, and is dropped if it comes to have none.
  template <class Visit>
  void for_each_child(const Node& node, int n, Tally& tally, const Visit& visit) const {
    Node child;
    for (uint64_t rest = node.choices; rest; rest &= rest - 1) {
      child.length = node.length, child.unused = node.unused, child.choices = rest & -rest;
      child.entries = node.entries, child.other_end = node.other_end;
      for (uint64_t left = node.unused; left; left &= left - 1)
        child.awaited[least(left)] = node.awaited[least(left)];
      do place(child, least(child.choices), n, tally);
      while (child.choices && !(child.choices & (child.choices - 1)));
      if (child.choices || child.length == n) visit(child);
    }
  }

  // Add one of its choices to a prefix.
  void place(Node& node, int value, int n, Tally& tally) const {
    const int position = node.length++, left = n - node.length;
    const int start = node.other_end[position + 1], end = node.other_end[value];
    node.other_end[start] = end, node.other_end[end] = start;
    node.entries[position] = value;
    node.unused ^= uint64_t{1} << value;
    if (left < 2) {
      node.choices = node.unused;
      return;
    }
    tally.add(4 + left + avoided_.size());
    for (const Perm& pattern : avoided_) {
      const int last = int(pattern.size()) - 3;
      if (last < 0 || last > position) continue;
      const uint64_t firsts = node.unused & beside(value, pattern[last + 1] > pattern[last]);
      const uint64_t seconds = node.unused & beside(value, pattern[last + 2] > pattern[last]);
      if (!firsts || !seconds) continue;
      if (last == 0) {
        make_wait(node, firsts, seconds, pattern[1] < pattern[2]);
        continue;
      }
      Values matched;
      matched[last] = value;
      extend(node, pattern, last - 1, position, matched, firsts, seconds, tally);
    }
    node.choices = left >= kLeastForCircles && has_circle(node, tally) ? 0 : choices(node, n);
  }

 private:
  // With fewer unused values, it costs less to run into a circle of waiting than to look for one.
  static constexpr int kLeastForCircles = 7;

  using Values = std::array<uint8_t, ShortPerm::kLongest>;

  static int least(uint64_t values) { return __builtin_ctzll(values); }
  static uint64_t above(int value) { return ~uint64_t{1} << value; }
  static uint64_t beside(int value, bool is_above) {
    return is_above ? above(value) : (uint64_t{1} << value) - 1;
  }

  // Match the entry i of a pattern, before a position. The entries after i are `matched`, except
  // for the last two, which may take the unused values `firsts` and `seconds`.
  static void extend(Node& node, const Perm& pattern, int i, int before, Values& matched,
                     uint64_t firsts, uint64_t seconds, Tally& tally) {
    const int first = pattern.size() - 2, second = first + 1;
    uint64_t fitting = ~uint64_t{0};
    for (int j = i + 1; j < first; ++j) fitting &= beside(matched[j], pattern[i] > pattern[j]);
    tally.add(4 + before);
    for (int position = before - 1; position >= i; --position) {
      const int value = matched[i] = node.entries[position];
      const uint64_t ones = firsts & beside(value, pattern[first] > pattern[i]);
      const uint64_t twos = seconds & beside(value, pattern[second] > pattern[i]);
      if (!(fitting >> value & 1) || !ones || !twos) continue;
      if (i == 0)
        make_wait(node, ones, twos, pattern[first] < pattern[second]);
      else
        extend(node, pattern, i - 1, position, matched, ones, twos, tally);
      // An earlier first entry could add nothing.
      if (i == 0 && ones == firsts && twos == seconds) return;
    }
  }

  // Each of the `firsts` waits for the `seconds` that are above it, or else for those below it.
  static void make_wait(Node& node, uint64_t firsts, uint64_t seconds, bool are_above) {
    for (; firsts; firsts &= firsts - 1)
      node.awaited[least(firsts)] |= seconds & beside(least(firsts), are_above);
  }

  // The values among some that wait for none of them.
  static uint64_t ready(const Node& node, uint64_t values) {
    uint64_t found = 0;
    for (uint64_t rest = values; rest; rest &= rest - 1)
      found |= uint64_t{!(node.awaited[least(rest)] & values)} << least(rest);
    return found;
  }

  static bool has_circle(const Node& node, Tally& tally) {
    uint64_t left = node.unused;
    while (const uint64_t gone = ready(node, left)) {
      tally.add(__builtin_popcountll(left));
      left ^= gone;
    }
    return left;
  }

  static uint64_t choices(const Node& node, int n) {
    const uint64_t closing = uint64_t{node.length + 1 < n} << node.other_end[node.length + 1];
    return ready(node, node.unused) & ~closing;
  }

  std::vector<Perm> avoided_;
};

}  // namespace wilfian
