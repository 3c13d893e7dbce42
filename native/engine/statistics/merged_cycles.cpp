#include "engine/statistics/merged_cycles.hpp"

#include <mutex>

#include "support/rows.hpp"

namespace wilfian {
namespace {

constexpr size_t kShards = 64;       // of a layer, each with a lock of its own
constexpr size_t kBatch = 48;        // the states that a thread adds to a shard at once
constexpr size_t kFewStates = 4096;  // too few to share among threads
constexpr size_t kNumberBytes = sizeof(uint32_t);

// The ways in which the values 1 to r wait for each other. A row is the set of the values that may
// come next, and then the set that each value awaits.
using Waits = Interner<uint64_t>;

// A state is the number of its row of `Waits`, and then the start of the path that ends at each
// open position. `count` prefixes lead to it.
struct State {
  uint64_t count;
  uint32_t hash;
  std::array<uint8_t, kNumberBytes + ShortPerm::kLongest> key;
};

struct Shard {
  explicit Shard(Meter& meter) : keys(meter), counts(meter) {}

  // Add some states that have r unused values, and empty their list.
  void add(std::vector<State>& states, int r) {
    const std::lock_guard guard(lock);
    for (const State& state : states) keys.prefetch_slot(state.hash);
    for (const State& state : states)
      if (const uint32_t known = keys.prefetch_start(state.hash); known != kNone)
        __builtin_prefetch(&counts[known]);
    for (const State& state : states) {
      const uint32_t number = keys.intern({state.key.data(), kNumberBytes + r}, state.hash);
      if (number == counts.size()) counts.push_back(0);
      if (__builtin_add_overflow(counts[number], state.count, &counts[number]))
        throw std::overflow_error("a count of cyclic permutations has passed 64 bits");
    }
    states.clear();
  }

  std::mutex lock;
  Interner<uint8_t> keys;
  Buffer<uint64_t> counts;
};

using Layer = std::vector<std::unique_ptr<Shard>>;

Layer new_layer(size_t shards, Meter& meter) {
  Layer layer;
  while (layer.size() < shards) layer.push_back(std::make_unique<Shard>(meter));
  return layer;
}

// Take one value out of a set, and move the greater ones down.
uint64_t without(uint64_t values, int value) {
  const uint64_t below = (uint64_t{1} << value) - 1;
  return (values & below) | (values >> 1 & ~below);
}

// Place each value that may come next in each row of `waits`. Item r * row + value - 1 of the
// result is the row of `next` that this leads to, or kNone.
Buffer<uint32_t> successors(const CycleTree& tree, const Waits& waits, int r, Waits& next,
                            Meter& meter) {
  Buffer<uint32_t> found(meter);
  found.assign(waits.size() * r, kNone);
  Tally tally(meter);
  for (size_t row = 0; row < waits.size(); ++row)
    for (uint64_t rest = waits[row][0]; rest; rest &= rest - 1) {
      // All its paths start at 0, which is no value, so no choice is lost to a short cycle.
      CycleTree::Node node{0, ~uint64_t{0} >> (64 - r) << 1, 0, {}, {}, {}};
      std::copy(waits[row].begin(), waits[row].end(), node.awaited.begin());
      const int value = __builtin_ctzll(rest);
      tree.place(node, value, r, tally);
      tally.add(40 + 2 * r);
      if (!node.choices && r > 1) continue;
      std::array<uint64_t, ShortPerm::kLongest> after{without(node.choices, value)};
      for (int v = 1; v < r; ++v) after[v] = without(node.awaited[v + (v >= value)], value);
      found[r * row + value - 1] = next.intern({after.data(), size_t(r)});
    }
  tally.flush();
  return found;
}

// Add the children of a shard's states, which have r unused values, to the next layer.
void expand(const Shard& shard, const Waits& waits, const Buffer<uint32_t>& successors, int r,
            Layer& next, Meter& meter) {
  std::vector<std::vector<State>> batches(next.size());
  Tally tally(meter);
  for (size_t i = 0; i < shard.counts.size(); ++i) {
    uint32_t row;
    std::memcpy(&row, shard.keys[i].first, kNumberBytes);
    const uint8_t* starts = shard.keys[i].first + kNumberBytes;
    const uint64_t closing = uint64_t{r > 1} << starts[0];
    for (uint64_t rest = waits[row][0] & ~closing; rest; rest &= rest - 1) {
      const uint8_t value = __builtin_ctzll(rest);
      const uint32_t next_row = successors[size_t(r) * row + value - 1];
      if (next_row == kNone) continue;
      State child{shard.counts[i], 0, {}};
      std::memcpy(child.key.data(), &next_row, kNumberBytes);
      for (int j = 1; j < r; ++j) {
        const uint8_t start = starts[j] == value ? starts[0] : starts[j];
        child.key[kNumberBytes + j - 1] = start - (start > value);
      }
      child.hash = Interner<uint8_t>::hash({child.key.data(), kNumberBytes + r - 1});
      const size_t home = child.hash & (next.size() - 1);
      batches[home].push_back(child);
      if (batches[home].size() == kBatch) next[home]->add(batches[home], r - 1);
      tally.add(20 + r);
    }
  }
  for (size_t home = 0; home < next.size(); ++home) next[home]->add(batches[home], r - 1);
  tally.flush();
}

}  // namespace

uint64_t count_by_states(const CycleTree& tree, int n, Meter& meter) {
  CycleTree::Node root = tree.root(n);
  root.awaited[0] = root.choices;
  auto waits = std::make_unique<Waits>(meter);
  waits->intern({root.awaited.data(), size_t(n) + 1});
  std::vector<State> first{{1, 0, {}}};
  for (int value = 1; value <= n; ++value) first[0].key[kNumberBytes + value - 1] = value;
  Layer layer = new_layer(1, meter);
  layer[0]->add(first, n);

  for (int r = n; r > 0; --r) {
    size_t states = 0;
    for (const auto& shard : layer) states += shard->counts.size(), shard->keys.drop_index();
    auto next_waits = std::make_unique<Waits>(meter);
    const Buffer<uint32_t> moves = successors(tree, *waits, r, *next_waits, meter);
    Layer next = new_layer(states < kFewStates ? 1 : kShards, meter);
    meter.parallel(layer.size(), 1, [&](size_t begin, size_t end) {
      for (; begin < end; ++begin) {
        expand(*layer[begin], *waits, moves, r, next, meter);
        layer[begin].reset();
      }
    });
    layer = std::move(next), waits = std::move(next_waits);
  }
  // With no unused value there is just one state.
  for (const auto& shard : layer)
    if (!shard->counts.empty()) return shard->counts[0];
  return 0;
}

}  // namespace wilfian
