#include "permutations/merges.hpp"

#include <set>

namespace wilfian {
namespace {

// A set of positions, from 0, or of values, from 1.
using Bits = uint64_t;

Bits bit(int i) { return Bits{1} << i; }
Bits below(int i) { return bit(i) - 1; }
// Move the members from i on up by one, to make room for a new i.
Bits opened(Bits set, int i) { return (set & below(i)) | (set & ~below(i)) << 1; }

Perm with_entry(const Perm& perm, int position, int value) {
  // `Patterns` cannot search a longer one, and a search that gets so far would never end.
  if (perm.size() >= 62) throw Stopped("work-limit");
  Perm longer;
  longer.reserve(perm.size() + 1);
  for (const int entry : perm) longer.push_back(entry + (entry >= value));
  longer.insert(longer.begin() + position, value);
  return longer;
}

// The other entries keep their values, which is enough for a search for patterns.
Perm without(Perm perm, int position) {
  perm.erase(perm.begin() + position);
  return perm;
}

// What both searches share. They match the entries of b from left to right, for all b at once.
class Search {
 public:
  Search(const std::vector<Perm>& first, const std::vector<Perm>& second, BasisBounds bounds,
         Meter& meter)
      : first_(first), second_(second), tally_(meter), bounds_(bounds), trie_(1) {
    for (const Perm& b : second) {
      int node = 0;
      Bits values = 0;
      for (size_t i = 0; i < b.size(); values |= bit(b[i++])) {
        const int rank = __builtin_popcountll(values & below(b[i]));
        trie_[node].resize(i + 1);
        if (!trie_[node][rank]) {
          trie_[node][rank] = trie_.size();
          trie_.emplace_back();
        }
        node = trie_[node][rank];
      }
    }
  }

  std::vector<Perm> basis() const { return {found_.begin(), found_.end()}; }

 protected:
  // The entries that are matched so far: a node of the trie of B, and their values in the merge.
  struct Match {
    int node = 0;
    Bits values = 0;
  };

  // The match after one more entry, which the merge has. Its node is 0 if no b goes on so.
  Match sharing(Match match, int value) const {
    const std::vector<int>& children = trie_[match.node];
    const int rank = __builtin_popcountll(match.values & below(value));
    return {children.empty() || is_over_ ? 0 : children[rank], match.values | bit(value)};
  }
  // The same for an entry that is new to the merge.
  Match adding(Match match, int value) const {
    return sharing({match.node, opened(match.values, value)}, value);
  }

  void keep(const Perm& element) {
    found_.insert(element);
    is_over_ |= found_.size() > bounds_.count || element.size() > bounds_.length;
  }

  const Patterns first_, second_;
  Tally tally_;

 private:
  const BasisBounds bounds_;
  // A node's children, by the number of earlier entries below the next one.
  std::vector<std::vector<int>> trie_;
  std::set<Perm> found_;
  bool is_over_ = false;
};

// An entry is *essential* if it lies in every copy of every pattern of A. In a basis element, each
// entry outside the copy of b is essential, or it could be deleted. An entry that is not essential
// never becomes so as the merge grows, which cuts off most branches.
class Union : public Search {
 public:
  using Search::Search;

  void start(const Perm& a) {
    if (second_.occur_in(a, tally_))
      keep(a);
    else
      grow(a, {}, 0, below(a.size()), 0);
  }

 private:
  // The merge avoids B. The next entry of b comes at `from` or later, and `passed` has the entries
  // before `from` that are not in b.
  void grow(const Perm& merge, Match match, int from, Bits essential, Bits passed) {
    const int n = merge.size();
    for (int position = from;; passed |= bit(position++)) {
      tally_.add(n);
      if (position < n)
        if (const Match next = sharing(match, merge[position]); next.node)
          grow(merge, next, position + 1, essential, passed);
      for (int value = 1; value <= n + 1; ++value)
        if (const Match next = adding(match, value); next.node)
          visit(with_entry(merge, position, value), next, position, opened(essential, position),
                passed);
      if (!(essential & bit(position))) return;
    }
  }

  // The entry at `added` is new, so any new copy of a pattern uses it.
  void visit(const Perm& merge, Match match, int added, Bits essential, Bits passed) {
    const int n = merge.size();
    tally_.add(16 + n);
    if (first_.occur_in(merge, tally_, added)) {
      for (int i = 0; i < n; ++i) {
        if (!(essential & bit(i)) || !occurs_without(first_, merge, i, added)) continue;
        if (passed & bit(i)) return;
        essential ^= bit(i);
      }
    }
    if (!second_.occur_in(merge, tally_, added))
      return grow(merge, match, added + 1, essential, passed);
    for (int i = 0; i < n; ++i)
      if (i != added && !(essential & bit(i)) && occurs_without(second_, merge, i, added)) return;
    keep(merge);
  }

  bool occurs_without(const Patterns& patterns, const Perm& merge, int deleted, int needed) {
    tally_.add(16);
    return patterns.occur_in(without(merge, deleted), tally_, needed - (deleted < needed));
  }
};

// The copy of b begins at the last entry of a, or just after it.
class Juxtaposition : public Search {
 public:
  using Search::Search;

  void start(const Perm& a) {
    visit(a, sharing({}, a.back()));
    if (!is_outside(a)) grow(a, {});
  }

 private:
  void grow(const Perm& merge, Match match) {
    const int n = merge.size();
    for (int value = 1; value <= n + 1; ++value)
      if (const Match next = adding(match, value); next.node)
        visit(with_entry(merge, n, value), next);
  }

  void visit(const Perm& merge, Match match) {
    if (!is_outside(merge)) return grow(merge, match);
    for (size_t i = 0; i < merge.size(); ++i)
      if (is_outside(without(merge, i))) return;
    keep(merge);
  }

  // The left part does best to take all the entries before the first that ends a pattern of A.
  bool is_outside(const Perm& perm) {
    tally_.add(32 + perm.size());
    Perm left;
    left.reserve(perm.size());
    for (auto entry = perm.begin(); entry != perm.end(); ++entry) {
      left.push_back(*entry);
      if (first_.occur_in(left, tally_, left.size() - 1))
        return second_.occur_in(Perm(entry, perm.end()), tally_);
    }
    return false;
  }
};

template <class Kind>
std::vector<Perm> basis_of(const std::vector<Perm>& first, const std::vector<Perm>& second,
                           BasisBounds bounds, Meter& meter) {
  if (first.empty() || second.empty()) return {};
  Kind search(first, second, bounds, meter);
  for (const Perm& a : first) search.start(a);
  return search.basis();
}

}  // namespace

std::vector<Perm> union_basis(const std::vector<Perm>& first, const std::vector<Perm>& second,
                              BasisBounds bounds, Meter& meter) {
  return basis_of<Union>(first, second, bounds, meter);
}

std::vector<Perm> juxtaposition_basis(const std::vector<Perm>& first,
                                      const std::vector<Perm>& second, BasisBounds bounds,
                                      Meter& meter) {
  return basis_of<Juxtaposition>(first, second, bounds, meter);
}

}  // namespace wilfian
