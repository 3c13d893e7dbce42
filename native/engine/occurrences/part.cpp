#include "engine/occurrences/part.hpp"

namespace wilfian::occurrences {
namespace {

constexpr size_t kBlock = 64;

// An index is kept sparse while that costs little memory, since few of its places then collide.
size_t places_for(size_t records) {
  return std::max(std::min<size_t>(5 * records, 1 << 16), 5 * records / 3);
}

// sum += addend, where the sum has at least as many limbs, and room for the result.
void add_shorter(Limb* sum, const Limb* addend, size_t limbs) {
  TwoLimbs carry = 0;
  for (size_t i = 0; i < limbs; ++i, carry >>= 64)
    sum[i] = Limb(carry += TwoLimbs(sum[i]) + addend[i]);
  if (carry)
    for (sum += limbs; !++*sum;) ++sum;
}

// An index whose size is a power of two. The highest bits of a hash choose its home.
struct Index {
  explicit Index(Buffer<uint32_t>& buffer)
      : places(buffer.data()), mask(buffer.size() - 1), shift(64 - bit_length(mask)) {}
  uint32_t home(uint64_t hash) const { return hash >> shift; }
  uint32_t tag(uint64_t hash) const { return uint32_t(hash) & ~mask; }

  // The first place from `at` on that is free, or that has the tag.
  uint32_t seek(uint32_t at, uint32_t tag) const {
    while (places[at] && (places[at] & ~mask) != tag) at = (at + 1) & mask;
    return at;
  }

  uint32_t* places;
  uint32_t mask;
  int shift;
};

}  // namespace

Part::Part(size_t words, size_t limbs, size_t shards, Meter& meter)
    : words(words), limbs(limbs), stride(words + limbs), meter_(meter) {
  while (shards_.size() < shards) shards_.emplace_back(meter);
}

void Part::add(Span<Arrival> arrivals, size_t arriving_limbs) {
  if (shards_.size() == 1) return add(shards_[0], arrivals, arriving_limbs);
  const auto shard_of = [&](const Arrival& a) { return (a.hash >> 24 & 255) * shards() >> 8; };
  std::vector<size_t> ends(shards() + 1);
  for (const Arrival& arrival : arrivals) ++ends[shard_of(arrival) + 1];
  for (size_t shard = 0; shard < shards(); ++shard) ends[shard + 1] += ends[shard];
  std::vector<Arrival> sorted(arrivals.size());
  for (const Arrival& arrival : arrivals) sorted[ends[shard_of(arrival)]++] = arrival;
  // Threads begin at different shards.
  for (size_t turn = 0, first = shard_of(arrivals[0]); turn < shards(); ++turn) {
    const size_t shard = (first + turn) % shards(), begin = shard ? ends[shard - 1] : 0;
    if (begin < ends[shard])
      add(shards_[shard], {&sorted[begin], ends[shard] - begin}, arriving_limbs);
  }
}

void Part::add(Shard& shard, Span<Arrival> arrivals, size_t arriving_limbs) const {
  const std::lock_guard guard(shard.lock);
  const size_t most = shard.size + arrivals.size();
  if (places_for(most) > shard.index.size()) enlarge(shard, most);
  shard.records.resize(most * stride);
  with_constant(words, [&](auto count) { insert(shard, arrivals, arriving_limbs, count); });
  shard.records.resize(shard.size * stride);
}

// Three passes take each block of arrivals: the first asks for their homes in the index, the second
// for their records, and the third finds both in the cache.
template <class Words>
void Part::insert(Shard& shard, Span<Arrival> arrivals, size_t arriving_limbs, Words words) const {
  const size_t stride = this->stride;
  const Index index(shard.index);
  uint64_t* const records = shard.records.data();
  const auto record = [&](uint32_t place) { return records + ((place & index.mask) - 1) * stride; };
  const auto is_equal = [&](const uint64_t* a, const uint64_t* b) {
    uint64_t difference = 0;
    for (size_t i = 0; i < words; ++i) difference |= a[i] ^ b[i];
    return !difference;
  };
  uint32_t size = shard.size, starts[kBlock];
  for (size_t first = 0; first < arrivals.size(); first += kBlock) {
    const Arrival* block = &arrivals[first];
    const size_t count = std::min(kBlock, arrivals.size() - first);
    for (size_t i = 0; i < count; ++i) __builtin_prefetch(&index.places[index.home(block[i].hash)]);
    for (size_t i = 0; i < count; ++i) {
      starts[i] = index.seek(index.home(block[i].hash), index.tag(block[i].hash));
      const uint64_t* likely = record(std::max(index.places[starts[i]], 1u));
      __builtin_prefetch(likely);
      __builtin_prefetch(likely + stride - 1);
    }
    for (size_t i = 0; i < count; ++i) {
      const uint32_t tag = index.tag(block[i].hash);
      uint32_t at = starts[i];
      while (index.places[at] && !is_equal(record(index.places[at]), block[i].key))
        at = index.seek((at + 1) & index.mask, tag);
      if (!index.places[at]) {
        uint64_t* fresh = record(index.places[at] = tag | ++size);
        for (size_t w = 0; w < stride; ++w) fresh[w] = w < words ? block[i].key[w] : 0;
      }
      add_shorter(record(index.places[at]) + words, block[i].count, arriving_limbs);
    }
  }
  shard.size = size;
}

void Part::enlarge(Shard& shard, size_t least) const {
  const size_t size = size_t{1} << bit_length(places_for(least));
  if (size >> 32) throw Stopped("memory-limit");
  shard.index.release();
  shard.index.assign(size, 0);
  const Index index(shard.index);
  uint64_t hashes[kBlock];
  for (uint32_t first = 0; first < shard.size; first += kBlock) {
    const uint32_t count = std::min<size_t>(kBlock, shard.size - first);
    for (uint32_t i = 0; i < count; ++i) {
      hashes[i] = hash(&shard.records[(first + i) * stride], words);
      __builtin_prefetch(&index.places[index.home(hashes[i])]);
    }
    for (uint32_t i = 0; i < count; ++i) {
      uint32_t at = index.home(hashes[i]);
      while (index.places[at]) at = (at + 1) & index.mask;
      index.places[at] = index.tag(hashes[i]) | (first + i + 1);
    }
  }
}

void Part::close() {
  for (Shard& shard : shards_) shard.index.release();
}

size_t Part::size() const {
  size_t count = 0;
  for (const Shard& shard : shards_) count += shard.records.size() / stride;
  return count;
}

void Part::add_to(Natural& sum) const {
  for (const Shard& shard : shards_)
    for (size_t at = words; at < shard.records.size(); at += stride)
      add_shorter(sum.data(), &shard.records[at], limbs);
}

void Part::pass_through(Archive& archive) {
  const size_t count = archive.value(shards());
  while (shards() < count) shards_.emplace_back(meter_);
  for (Shard& shard : shards_) archive.buffer(shard.records);
}

}  // namespace wilfian::occurrences
