#include "engine/statistics/distribution.hpp"

namespace wilfian {

Distribution::Distribution(const PatternSet& basis, const Reader& reader, int n, Meter& meter)
    : reader_(reader),
      n_(n),
      meter_(meter),
      explorer_(basis, meter),
      filler_(reader_, meter),
      sweeps_(reader.most_growth()) {}

NodeTable& Distribution::table_at(Sweep& sweep, Place place) {
  return sweep.try_emplace(place, meter_).first->second;
}

// The tables are filled in the order of their places, since each move places one more value.
std::vector<Distribution::Slice> Distribution::next() {
  ++size_;
  Sweep& sweep = sweeps_.emplace_front();
  if (size_ == 1 && explorer_.has_start()) table_at(sweep, {0, 1}).start(reader_.first_memory());
  for (size_t growth = 1; growth < sweeps_.size(); ++growth)
    for (const auto& entry : sweeps_[growth]) open_targets(entry.first, growth);
  nodes_ = 0;
  for (auto at = sweep.begin(); at != sweep.end();) {
    const Place place = at->first;
    // Drop the tables from which no more moves will be made.
    for (size_t age = is_last() ? 0 : sweeps_.size() - 1; age < sweeps_.size(); ++age)
      sweeps_[age].erase(sweeps_[age].begin(), sweeps_[age].lower_bound({place.first - 1, 0}));
    if (place.first) fill(place, at->second);
    nodes_ += at->second.size();
    if (at->second.size()) open_targets(place, 0);
    at = at->second.size() ? std::next(at) : sweep.erase(at);
  }
  sweeps_.pop_back();
  if (!is_last()) settle_viability();
  const auto done = sweep.extract({size_, 0});
  return done ? slices_of(done.mapped()) : std::vector<Slice>();
}

// Make empty tables, in this sweep, for the moves from a table that is `growth` sizes back.
void Distribution::open_targets(Place from, int growth) {
  const auto [placed, slots] = from;
  for (int width = 0; width < 3 && slots; ++width)
    if (reader_.may_grow(width, growth)) table_at(sweeps_[0], {placed + 1, slots + width - 1});
}

void Distribution::fill(Place place, NodeTable& table) {
  const auto [placed, slots] = place;
  std::vector<TableFiller::Source> sources;
  for (int width = 0; width < 3 && width <= slots; ++width)
    for (int growth = 0; growth < int(sweeps_.size()); ++growth) {
      const int before = slots + 1 - width;
      const auto from = sweeps_[growth].find({placed - 1, before});
      if (!reader_.may_grow(width, growth) || from == sweeps_[growth].end()) continue;
      if (!reader_.may_grow(width, growth - 1))
        explorer_.expand(before, width, from->second.states());
      sources.push_back({&from->second, placed - 1, before, width, growth});
    }
  filler_.fill(table, sources, explorer_, is_last());
}

// The f moves of a state lead to the tables with one more value, so those are settled first.
void Distribution::settle_viability() {
  for (auto at = sweeps_[0].rbegin(); at != sweeps_[0].rend(); ++at)
    if (const int slots = at->first.second) explorer_.settle(slots, at->second.states());
}

std::vector<Distribution::Slice> Distribution::slices_of(const NodeTable& done) {
  // The caller holds the counts three times over, until it has made a row of them.
  const size_t coefficients = done.limbs.size() / done.width;
  const size_t bytes = 3 * (coefficients * sizeof(Natural) + done.limbs.size() * sizeof(Limb) +
                            done.size() * sizeof(Slice));
  meter_.hold(bytes);
  std::vector<Slice> slices;
  for (size_t memory = 0; memory < done.memories.size(); ++memory)
    for (size_t node = done.groups[memory]; node < done.groups[memory + 1]; ++node) {
      slices.push_back({reader_.totals(done.memories[memory]), done.nodes[node].low, {}});
      for (size_t i = done.nodes[node].start; i < done.nodes[node + 1].start; ++i) {
        const Limb* count = &done.limbs[i * done.width];
        slices.back().counts.emplace_back(count, count + done.width);
      }
    }
  meter_.release(bytes);
  meter_.spend(20 * coefficients);
  return slices;
}

void Distribution::pass_through(Archive& archive) {
  if (n_ && is_last()) throw std::invalid_argument("the last sweep has kept no tables");
  size_ = archive.value(size_);
  nodes_ = archive.value(nodes_);
  explorer_.pass_through(archive);
  for (Sweep& sweep : sweeps_) {
    auto saved = sweep.begin();
    const bool is_loading = sweep.empty();
    for (size_t left = archive.value(sweep.size()); left; --left) {
      const Place place = is_loading ? Place() : (saved++)->first;
      table_at(sweep, {archive.value(place.first), archive.value(place.second)})
          .pass_through(archive);
    }
  }
}

}  // namespace wilfian
