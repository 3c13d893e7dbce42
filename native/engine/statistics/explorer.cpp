#include "engine/statistics/explorer.hpp"

namespace wilfian {

Explorer::Explorer(const PatternSet& basis, Meter& meter)
    : is_class_(basis.is_class()), meter_(meter), expander_(meter) {
  add_layer();
  add_layer();
  layers_[1].start(basis);
  layers_[1].settle(nullptr, meter);
}

void Explorer::add_layer() {
  layers_.emplace_back(meter_, layers_.size(), kAnySpare);
  indices_.push_back({Index(meter_), Index(meter_), Index(meter_)});
}

void Explorer::expand(size_t slots, int width, const Numbers& states) {
  if (layers_.size() < slots + width) add_layer();
  Layer &from = layers_[slots], &to = layers_[slots + width - 1];
  Layer::Moves& moves = from.moves_of_width(width, meter_);
  Index& index = indices_[slots][width];
  while (index.rows.size() < from.size()) index.rows.push_back(kNone);
  Numbers chosen;
  for (const uint32_t state : states)
    if (index.rows[state] == kNone) {
      index.rows[state] = moves.edges.size() + chosen.size();
      chosen.push_back(state);
    }
  meter_.spend(states.size());
  expander_.expand(from, chosen, to, moves.table, moves.edges, index.letters);
  to.settle(nullptr, meter_);
}

// Only in a class does a state with a completion have one by f moves.
void Explorer::settle(size_t slots, const Numbers& states) {
  if (!is_class_) return;
  const Exits fills = exits(slots, 0);
  for (const uint32_t state : states) {
    const Span<uint32_t> targets = fills[state].targets;
    layers_[slots].viable[state] = std::any_of(targets.begin(), targets.end(),
                                               [&](uint32_t to) { return fills.is_viable[to]; });
  }
  meter_.spend(4 * states.size());
}

Explorer::Exits Explorer::exits(size_t slots, int width) const {
  const Index& index = indices_[slots][width];
  const Buffer<uint8_t>& viable = layers_[slots + width - 1].viable;
  return {index.rows.data(),
          &layers_[slots].moves[width]->edges,
          index.letters.items().data(),
          {viable.data(), viable.size()}};
}

void Explorer::pass_through(Archive& archive) {
  for (size_t slots = 0, count = archive.value(layers_.size()); slots < count; ++slots) {
    if (slots == layers_.size()) add_layer();
    Layer& layer = layers_[slots];
    layer.catalogue.pass_through(archive);
    layer.keys.pass_through(archive);
    archive.buffer(layer.viable);
    for (int width = 0; width < 3; ++width) {
      layer.moves_of_width(width, meter_).edges.pass_through(archive);
      archive.buffer(indices_[slots][width].rows);
      indices_[slots][width].letters.pass_through(archive);
    }
  }
}

}  // namespace wilfian
