// The states that have the same slots, budgets and memory, each with its count.
#pragma once

#include <deque>
#include <mutex>

#include "support/limbs.hpp"
#include "support/rows.hpp"

namespace wilfian::occurrences {

// Call task(count) with the count as a constant if it is small, so that loops over it are unrolled.
template <size_t kMost = 8, class Task>
void with_constant(size_t count, const Task& task) {
  if constexpr (kMost == 0)
    task(count);
  else if (count == kMost)
    task(std::integral_constant<size_t, kMost>());
  else
    with_constant<kMost - 1>(count, task);
}

// A state on its way into a part, with the count of the state that it comes from.
struct Arrival {
  uint64_t hash;
  const uint64_t* key;
  const Limb* count;
};

class Part {
 public:
  // A record is a key of `words` words, and then a count of `limbs` limbs. A state's hash chooses
  // its shard, so that threads seldom wait for each other.
  Part(size_t words, size_t limbs, size_t shards, Meter& meter);

  static uint64_t hash(const uint64_t* key, size_t words) {
    uint64_t hash = 0;
    for (size_t i = 0; i < words; ++i) {
      hash = (hash ^ key[i]) * 0x9e3779b97f4a7c15;
      hash ^= hash >> 32;
    }
    return hash * 0xd6e8feb86659fd93;
  }

  // Add each count, of `limbs` limbs, to that of its state. Any thread may call this.
  void add(Span<Arrival> arrivals, size_t limbs);

  // Give up the indices. The records can still be read, but not added to.
  void close();

  size_t size() const;
  size_t shards() const { return shards_.size(); }
  Buffer<uint64_t>& records(size_t shard) { return shards_[shard].records; }

  // Add all the counts to a sum, which has room for them.
  void add_to(Natural& sum) const;

  // Load into a part with one shard what any part has saved.
  void pass_through(Archive& archive);

  const size_t words, limbs, stride;

 private:
  // A place of the index holds 0, or a record's number from 1 under some bits of its hash.
  struct alignas(128) Shard {
    explicit Shard(Meter& meter) : records(meter), index(meter) {}
    std::mutex lock;
    Buffer<uint64_t> records;
    Buffer<uint32_t> index;
    uint32_t size = 0;
  };

  void add(Shard& shard, Span<Arrival> arrivals, size_t arriving_limbs) const;
  template <class Words>
  void insert(Shard& shard, Span<Arrival> arrivals, size_t arriving_limbs, Words words) const;
  void enlarge(Shard& shard, size_t least) const;

  Meter& meter_;
  std::deque<Shard> shards_;
};

}  // namespace wilfian::occurrences
