#include "engine/statistics/census.hpp"

#include <mutex>

#include "engine/statistics/merged_cycles.hpp"

namespace wilfian {
namespace {

constexpr size_t kSubtrees = 1024;       // for the threads to share
constexpr uint64_t kSmallValues = 2048;  // more than the inversions of the longest permutation
constexpr int kNodesPerBlock = 4096;
constexpr uint64_t kFewNodes = 4096;
constexpr uint64_t kNoBound = ~uint64_t{0};

void check_length(int n) {
  if (n < 1 || n > ShortPerm::kLongest) throw std::invalid_argument("the length is out of range");
}

// Count a node and its descendants up to length n, but stop at some number above `most`.
uint64_t count_nodes(const MaximumTree& tree, const MaximumTree::Node& node, int n, uint64_t most,
                     Tally& tally) {
  uint64_t found = 1;
  tree.for_each_child(node, n, tally, [&](const MaximumTree::Node& child) {
    if (found <= most) found += count_nodes(tree, child, n, most - found, tally);
  });
  return found;
}

}  // namespace

void Census::Counts::add(Span<uint64_t> values, uint64_t count) {
  const uint32_t number = values_.intern(values);
  if (number == counts_.size()) counts_.push_back(0);
  counts_[number] += count;
}

Census::Census(const PatternSet& basis, const std::vector<Statistic>& statistics,
               const std::vector<Kind>& kinds, uint64_t most, Meter& meter)
    : most_(most), meter_(meter) {
  if (statistics.size() > kMostStatistics) throw std::invalid_argument("too many statistics");
  std::vector<Perm> avoided = basis.classical;
  std::vector<MaximumTree::Bound> bounds;
  const auto prune = [&](const std::vector<Perm>& patterns, uint64_t allowed) {
    if (allowed == 0)
      avoided.insert(avoided.end(), patterns.begin(), patterns.end());
    else if (allowed != kNoBound && !patterns.empty())
      bounds.push_back({seekers_of(patterns), allowed});
  };
  for (const auto& [name, counted] : statistics) {
    statistics_.push_back({name.empty() ? nullptr : statistic_named(name), seekers_of(counted)});
    prune(counted.classical, most);
    seeks_ |= name.empty();
  }
  bool involutions = false;
  for (const Kind& kind : kinds) {
    if (kind.name.empty()) {
      conditions_.push_back({seekers_of(kind.patterns), kind.least, kind.most});
      prune(kind.patterns.classical, kind.most);
    } else if (kind.name == "involutions") {
      involutions = true;
    } else if (kind.name == "cyclic") {
      cyclic_ = true;
    } else {
      tests_.push_back(test_of_kind(kind.name));
    }
  }
  for (const MeshPattern& pattern : basis.mesh) {
    meter.hold(Seeker::bytes_for(pattern));
    mesh_.emplace_back(pattern);
  }
  seeks_ |= !conditions_.empty() || !mesh_.empty();
  // To be an involution, or to have few occurrences, leaves far fewer members than to be cyclic.
  if (cyclic_ && !involutions && bounds.empty()) {
    cycles_.emplace(avoided);
    const auto is_short = [](const Perm& pattern) { return pattern.size() <= 3; };
    merges_ = statistics_.empty() && tests_.empty() && !seeks_ && !avoided.empty() &&
              std::all_of(avoided.begin(), avoided.end(), is_short);
  }
  maxima_ = MaximumTree(avoided, std::move(bounds), involutions);
}

// In a class of polynomial growth, the cycle tree may have exponentially many dead ends. Such a
// class is told by its first lengths, since any other grows at least as the Fibonacci numbers do,
// by a factor of 123 in ten lengths. A wrong guess only costs time.
bool Census::goes_by_cycles(int n) const {
  if (!cycles_ || n < 20) return cycles_.has_value();
  Tally tally(meter_);
  const uint64_t early = count_nodes(maxima_, maxima_.root(10), 10, kFewNodes, tally);
  const uint64_t most = 100 * early;
  const bool is_large =
      early > kFewNodes || count_nodes(maxima_, maxima_.root(20), 20, most, tally) > most;
  tally.flush();
  return is_large;
}

std::vector<Seeker> Census::seekers_of(const PatternSet& patterns) const {
  std::vector<Seeker> seekers;
  const auto seek = [&](const MeshPattern& pattern) {
    meter_.hold(Seeker::bytes_for(pattern));
    seekers.emplace_back(pattern);
  };
  for (const Perm& pattern : patterns.classical) seek({pattern, {}});
  for (const MeshPattern& pattern : patterns.mesh) seek(pattern);
  return seekers;
}

// Tell whether a leaf is wanted, and if so give the values of its statistics.
template <class Tree>
bool Census::measure(Span<uint8_t> entries, Values& values, Tally& tally) const {
  if (std::is_same_v<Tree, MaximumTree> && cyclic_ && !is_cyclic(entries)) return false;
  for (const Measure is_of_kind : tests_)
    if (!is_of_kind(entries)) return false;
  ShortPerm perm;
  if (seeks_) {
    perm.length = entries.size();
    std::copy(entries.begin(), entries.end(), perm.entries.begin());
    perm.index();
    if (any_occurs(mesh_, perm, false, tally)) return false;
    for (const auto& [seekers, least, most] : conditions_) {
      const uint64_t found = occurrences(seekers, perm, most == kNoBound ? least - 1 : most, tally);
      if (found < least || found > most) return false;
    }
  }
  size_t k = 0;
  for (const auto& [definition, seekers] : statistics_) {
    values[k] = definition ? definition(entries) : occurrences(seekers, perm, most_, tally);
    if (values[k++] > most_) return false;
  }
  return true;
}

template <class Tree>
void Census::record(Span<uint8_t> entries, Findings& found) const {
  Values values;
  values[0] = 0;
  if (!measure<Tree>(entries, values, found.tally)) return;
  if (const size_t k = statistics_.size(); k > 1 || values[0] >= kSmallValues) {
    found.tally.add(k * entries.size());
    return found.counts.add({values.data(), k}, 1);
  }
  if (values[0] >= found.small.size()) found.small.resize(values[0] + 1);
  ++found.small[values[0]];
}

template <class Tree>
void Census::descend(const Tree& tree, const typename Tree::Node& node, int n,
                     Findings& found) const {
  if (node.length == n) return record<Tree>({node.entries.data(), size_t(n)}, found);
  tree.for_each_child(node, n, found.tally,
                      [&](const auto& child) { descend(tree, child, n, found); });
}

template <class Tree>
Census::Counts Census::take(const Tree& tree, int n) const {
  std::vector<typename Tree::Node> roots{tree.root(n)};
  Tally tally(meter_);
  for (int depth = 0; depth < n && roots.size() < kSubtrees; ++depth)
    for (const auto& root : std::exchange(roots, {}))
      if (root.length == n)
        roots.push_back(root);
      else
        tree.for_each_child(root, n, tally, [&](const auto& child) { roots.push_back(child); });
  tally.flush();

  Counts all(meter_);
  std::mutex adding;
  meter_.parallel(roots.size(), n < 9 ? roots.size() + 1 : 4, [&](size_t begin, size_t end) {
    Findings found(meter_);
    for (; begin < end; ++begin) descend(tree, roots[begin], n, found);
    found.tally.flush();
    const std::lock_guard lock(adding);
    for (uint64_t value = 0; value < found.small.size(); ++value)
      if (found.small[value]) all.add({&value, statistics_.size()}, found.small[value]);
    for (size_t i = 0; i < found.counts.size(); ++i)
      all.add(found.counts.values(i), found.counts.count(i));
  });
  return all;
}

template <class Tree>
Census::Blocks Census::list(const Tree& tree, int n) const {
  std::vector<typename Tree::Node> waiting{tree.root(n)};
  return [this, &tree, n, waiting]() mutable -> std::optional<Block> {
    if (waiting.empty()) return std::nullopt;
    Block block;
    Tally tally(meter_);
    for (int nodes = 0; nodes < kNodesPerBlock && !waiting.empty(); ++nodes) {
      const auto node = waiting.back();
      waiting.pop_back();
      const Span<uint8_t> entries{node.entries.data(), size_t(n)};
      if (node.length < n) {
        tree.for_each_child(node, n, tally, [&](const auto& child) { waiting.push_back(child); });
      } else if (Values values; measure<Tree>(entries, values, tally)) {
        block.entries.insert(block.entries.end(), entries.begin(), entries.end());
        block.values.insert(block.values.end(), values.data(), values.data() + statistics_.size());
      }
    }
    tally.flush();
    return block;
  };
}

Census::Counts Census::take(int n) const {
  check_length(n);
  if (merges_) {
    Counts counts(meter_);
    counts.add({}, count_by_states(*cycles_, n, meter_));
    return counts;
  }
  return goes_by_cycles(n) ? take(*cycles_, n) : take(maxima_, n);
}

Census::Blocks Census::list(int n) const {
  check_length(n);
  return goes_by_cycles(n) ? list(*cycles_, n) : list(maxima_, n);
}

}  // namespace wilfian
