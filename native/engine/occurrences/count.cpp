#include "engine/occurrences/count.hpp"

namespace wilfian::occurrences {
namespace {

constexpr size_t kTaskStates = 64 * kLanes;  // the states that a thread takes at a time
constexpr size_t kOutboxBatches = 4;
// What it costs to store a state. So of two symmetries with as many moves, the leaner one wins.
constexpr uint64_t kStepsPerState = 60;

size_t shards_for(size_t threads) { return threads == 1 ? 1 : std::min<size_t>(4 * threads, 256); }

// Working space whose memory is charged to the meter. It starts as zeros.
template <class T>
class Scratch {
 public:
  Scratch(size_t size, Meter& meter) : bytes_(meter) {
    bytes_.assign((size + 1) * sizeof(T), 0);
    void* first = bytes_.data();
    size_t room = bytes_.size();
    items_ = static_cast<T*>(std::align(alignof(T), size * sizeof(T), first, room));
  }
  T* data() { return items_; }
  T& operator[](size_t i) { return items_[i]; }

 private:
  Buffer<uint8_t> bytes_;
  T* items_;
};

}  // namespace

// Makes every move from some states of one part.
//
// A move is too dear in most lanes of a batch. So the states that it gives are gathered in an
// outbox for each part that they go to, and their dead cells are raised there, in full batches.
class Count::Worker {
 public:
  Worker(Count& count, const Label& label, const Part& part)
      : count_(count),
        arithmetic_(count.arithmetic_),
        meter_(count.meter_),
        tally_(meter_),
        label_(label),
        part_(part),
        format_(count.tails_, label.slots, label.budgets),
        widest_(count.tails_, label.slots + count.has_room(label.slots + 1), label.budgets),
        before_(format_.cells + 1, meter_),
        after_(widest_.cells, meter_),
        keys_(widest_.words, meter_),
        arriving_(widest_.words * kLanes * kOutboxBatches, meter_) {
    for (const std::vector<Step>& steps : count.tables_[label.slots].steps)
      for (const Step& step : steps)
        if (Route* route = route_of(step.move)) moves_.push_back({&step, route});
  }

  void expand(const uint64_t* records, size_t states) {
    for (size_t done = 0; done < states; done += kLanes)
      expand_batch(records + done * part_.stride, std::min(kLanes, states - done));
    for (auto& [label, route] : routes_)
      for (const auto& outbox : route.outboxes)
        if (outbox && outbox->size) deliver(*outbox, route);
    tally_.flush();
  }

 private:
  struct Outbox {
    Outbox(Count& count, const Label& label, size_t words, Meter& meter)
        : label(label),
          format(count.tails_, label.slots, label.budgets),
          part(count.part_of(count.next_, label, shards_for(meter.threads()))),
          keys(words * kOutboxBatches, meter) {}
    const Label label;
    const Format format;
    Part& part;
    Scratch<Column> keys;
    const Limb* counts[kLanes * kOutboxBatches];
    size_t size = 0;
  };

  // Where a move leads, but for the budgets. It has an outbox for each list of prices.
  struct Route {
    Label label;
    Format format;  // of the keys in the outboxes, which still have the old budgets
    std::vector<std::unique_ptr<Outbox>> outboxes;
  };

  Route* route_of(Move move) {
    Label label = label_;
    label.slots += move.width - 1;
    if (!count_.has_room(label.slots)) return nullptr;
    const auto weight = count_.reader_.read(move, label_.slots, count_.placed_, label.memory);
    if (!weight || uint64_t{label.value} + *weight > count_.reader_.most()) return nullptr;
    label.value += *weight;
    if (!routes_.count(label)) {
      size_t prices = 1;
      for (const int budget : label.budgets) prices *= budget + 1;
      Route route{label, Format(count_.tails_, label.slots, label.budgets), {}};
      route.outboxes.resize(prices);
      routes_.emplace(label, std::move(route));
    }
    return &routes_.at(label);
  }

  void expand_batch(const uint64_t* records, size_t states) {
    const size_t quotas = count_.quotas_.size(), stride = part_.stride;
    for (size_t word = 0; word < part_.words; ++word)
      for (size_t lane = 0; lane < states; ++lane)
        keys_[word][lane] = records[lane * stride + word];
    arithmetic_.unpack(format_, keys_.data(), before_.data());
    Row prices[kMostQuotas];
    for (const auto& [step, route] : moves_) {
      uint64_t lanes = ~uint64_t{0} >> (kLanes - states);
      for (size_t q = 0; q < quotas; ++q)
        lanes &= arithmetic_.price(step->prices[q], before_.data(), label_.budgets[q], prices[q]);
      tally_.add(states + __builtin_popcountll(lanes) * steps_of_arrival(*route));
      if (!lanes) continue;
      arithmetic_.apply(*step, before_.data(), after_.data());
      arithmetic_.pack(route->format, after_.data(), keys_.data());
      with_constant(route->format.words, [&, route = route](auto words) {
        post(*route, lanes, prices, records + part_.words, words);
      });
    }
  }

  // Put some lanes of the keys in their outboxes. The first lane's count is at `counts`.
  template <class Words>
  void post(Route& route, uint64_t lanes, const Row* prices, const Limb* counts, Words words) {
    for (const size_t stride = part_.stride; lanes; lanes &= lanes - 1) {
      const size_t lane = __builtin_ctzll(lanes);
      Outbox& outbox = outbox_of(route, prices, lane);
      const size_t place = outbox.size++;
      Column *from = keys_.data(), *to = &outbox.keys[place / kLanes * words];
      for (size_t word = 0; word < words; ++word) to[word][place % kLanes] = from[word][lane];
      outbox.counts[place] = counts + lane * stride;
      if (place + 1 == kLanes * kOutboxBatches) deliver(outbox, route);
    }
  }

  static uint64_t steps_of_arrival(const Route& route) { return 4 + route.format.cells / 16; }

  Outbox& outbox_of(Route& route, const Row* prices, size_t lane) {
    const size_t quotas = count_.quotas_.size();
    size_t number = prices[0].lanes[lane];
    for (size_t q = 1; q < quotas; ++q)
      number = number * (label_.budgets[q] + 1) + prices[q].lanes[lane];
    std::unique_ptr<Outbox>& outbox = route.outboxes[number];
    if (!outbox) outbox = new_outbox(route, prices, lane);
    return *outbox;
  }

  std::unique_ptr<Outbox> new_outbox(const Route& route, const Row* prices, size_t lane) {
    Label label = route.label;
    for (size_t q = 0; q < count_.quotas_.size(); ++q) label.budgets[q] -= prices[q].lanes[lane];
    return std::make_unique<Outbox>(count_, label, route.format.words, meter_);
  }

  void deliver(Outbox& outbox, const Route& route) {
    const int slots = outbox.label.slots, spare = count_.n_ - count_.placed_ - 1 - slots;
    Arrival arrivals[kLanes * kOutboxBatches];
    for (size_t first = 0; first < outbox.size; first += kLanes) {
      Column* keys = &outbox.keys[first / kLanes * route.format.words];
      arithmetic_.unpack(route.format, keys, after_.data());
      arithmetic_.raise_dead(*count_.tables_[slots].bounds, outbox.label.budgets, spare,
                             after_.data());
      arithmetic_.pack(outbox.format, after_.data(), keys);
      with_constant(outbox.format.words,
                    [&, end = std::min(first + kLanes, outbox.size)](auto words) {
                      for (size_t i = first; i < end; ++i) {
                        uint64_t* key = &arriving_[i * words];
                        for (size_t word = 0; word < words; ++word)
                          key[word] = keys[word][i % kLanes];
                        arrivals[i] = {Part::hash(key, words), key, outbox.counts[i]};
                      }
                    });
    }
    outbox.part.add({arrivals, std::exchange(outbox.size, 0)}, part_.limbs);
  }

  Count& count_;
  const Arithmetic& arithmetic_;
  Meter& meter_;
  Tally tally_;
  const Label& label_;
  const Part& part_;
  const Format format_, widest_;
  Scratch<Row> before_, after_;
  Scratch<Column> keys_;
  Scratch<uint64_t> arriving_;
  std::map<Label, Route> routes_;
  std::vector<std::pair<const Step*, Route*>> moves_;
};

Count::Count(const std::vector<Perm>& basis, const std::vector<Quota>& quotas, const Reader& reader,
             const Arithmetic& arithmetic, Meter& meter)
    : quotas_(quotas),
      tails_(tails_of(basis, quotas)),
      reader_(reader),
      arithmetic_(arithmetic),
      meter_(meter) {}

// In one slot each tail has one cell. Only a whole pattern can be completed yet, in one way.
void Count::aim_at(int n) {
  level_.clear(), next_.clear();
  n_ = n, placed_ = 0, limbs_ = 1, peak_ = 0;
  Label label{1, 0, reader_.first_memory(), {}};
  for (size_t q = 0; q < quotas_.size(); ++q) label.budgets[q] = quotas_[q].most;
  const Format format(tails_, 1, label.budgets);
  Scratch<Row> cells(format.cells, meter_);
  Scratch<Column> keys(format.words, meter_);
  for (size_t t = 0; t < tails_.size(); ++t) cells[t].lanes[0] = tails_[t].gone < 0;
  arithmetic_.pack(format, cells.data(), keys.data());
  Buffer<uint64_t>& records = part_of(level_, label, 1).records(0);
  for (size_t word = 0; word < format.words; ++word) records.push_back(keys[word][0]);
  records.push_back(1);
}

Part& Count::part_of(Level& level, const Label& label, size_t shards) {
  const size_t words = Format(tails_, label.slots, label.budgets).words;
  const std::lock_guard guard(next_lock_);
  return level.try_emplace(label, words, limbs_, shards, meter_).first->second;
}

std::vector<Count::Result> Count::advance() {
  if (placed_ >= n_) throw std::invalid_argument("the count has reached its aim");
  // No new count passes the sum of the old ones, times the number of moves.
  Natural sum(limbs_ + 1);
  for (const auto& [label, part] : level_) part.add_to(sum);
  const size_t moves = level_.empty() ? 0 : 4 * level_.rbegin()->first.slots;
  limbs_ = std::max(limbs_, limbs_for(bit_length(sum.data(), sum.size()) + bit_length(moves)));

  while (!level_.empty()) {
    const int slots = level_.begin()->first.slots;
    const auto end = level_.lower_bound({slots + 1, 0, {}, {}});
    prepare(slots);
    expand(level_.begin(), end);
    peak_ = std::max(peak_, meter_.memory());
    level_.erase(level_.begin(), end);
    for (auto& [label, part] : next_)
      if (label.slots < slots || level_.empty()) part.close();
  }
  level_.swap(next_);
  ++placed_;

  std::vector<Result> results;
  for (; !level_.empty() && level_.begin()->first.slots == 0; level_.erase(level_.begin())) {
    const auto& [label, part] = *level_.begin();
    Result result{{}, reader_.totals({label.memory.data(), label.memory.size()}), Natural(limbs_)};
    result.values.insert(result.values.begin(), label.value);
    for (size_t q = 0; q < quotas_.size(); ++q)
      result.occurrences.push_back(quotas_[q].most - label.budgets[q]);
    part.add_to(result.count);
    results.push_back(result);
  }
  return results;
}

// Make the tables that the moves from so many slots need.
void Count::prepare(int slots) {
  while (int(tables_.size()) < slots + 2) tables_.emplace_back();
  for (int width = 0; width < 3 && has_room(slots - 1 + width); ++width) {
    std::optional<Bounds>& bounds = tables_[slots - 1 + width].bounds;
    if (!bounds) bounds.emplace(tails_, quotas_.size(), slots - 1 + width, meter_);
    std::vector<Step>& steps = tables_[slots].steps[width];
    while (int(steps.size()) < count_moves(slots, width))
      steps.emplace_back(tails_, quotas_.size(), slots, nth_move(steps.size(), width), meter_);
  }
}

void Count::expand(Level::iterator begin, Level::iterator end) {
  struct Task {
    Level::value_type* from;
    const uint64_t* records;
    size_t states;
  };
  std::vector<Task> tasks;
  size_t states = 0;
  for (; begin != end; ++begin) {
    Part& part = begin->second;
    states += part.size();
    meter_.spend(kStepsPerState * part.size() + 500 * begin->first.slots + 2000);
    for (size_t shard = 0; shard < part.shards(); ++shard) {
      const Buffer<uint64_t>& records = part.records(shard);
      for (size_t done = 0, size = records.size() / part.stride; done < size; done += kTaskStates)
        tasks.push_back(
            {&*begin, &records[done * part.stride], std::min(kTaskStates, size - done)});
    }
  }
  const bool is_worth_threads = states >= kTaskStates / 4;
  meter_.parallel(tasks.size(), is_worth_threads ? 1 : tasks.size() + 1,
                  [&](size_t first, size_t last) {
                    for (; first < last; ++first) {
                      const auto [from, records, count] = tasks[first];
                      Worker(*this, from->first, from->second).expand(records, count);
                    }
                  });
}

size_t Count::states() const {
  size_t count = 0;
  for (const auto& [label, part] : level_) count += part.size();
  return count;
}

void Count::pass_through(Archive& archive) {
  n_ = archive.value(n_), placed_ = archive.value(placed_), limbs_ = archive.value(limbs_);
  std::vector<Label> labels;
  for (const auto& [label, part] : level_) labels.push_back(label);
  labels.resize(archive.value(labels.size()));
  for (Label& label : labels) {
    label.slots = archive.value(label.slots), label.value = archive.value(label.value);
    label.budgets = archive.value(label.budgets);
    label.memory.resize(archive.value(label.memory.size()));
    for (uint32_t& number : label.memory) number = archive.value(number);
    part_of(level_, label, 1).pass_through(archive);
  }
}

}  // namespace wilfian::occurrences
