// The residual states that a count asks for, with their lettered edges.
//
// A closure would expand every state. A count with a bound on its statistic needs only a few.
#pragma once

#include <deque>

#include "engine/transfer/layer.hpp"

namespace wilfian {

class Explorer {
 public:
  Explorer(const PatternSet& basis, Meter& meter);

  // Whether there is a first state: number 0 of those with one slot.
  bool has_start() const { return layers_[1].size(); }

  // Find the edges of one width that leave these states, where they are not known.
  void expand(size_t slots, int width, const Numbers& states);

  // Mark those of the states, whose f moves are known, that have none to a state that may be
  // viable.
  void settle(size_t slots, const Numbers& states);

  // The edges that `expand` has found for a state, and the number of the move along each.
  struct Leaving {
    Span<uint32_t> targets, moves;
  };
  // All those of one width from the states with one number of slots. It is good until the next
  // `expand`. The edges of a state are in the order of their moves.
  struct Exits {
    Leaving operator[](uint32_t state) const {
      const Span<uint32_t> targets = (*edges)[rows[state]];
      return {targets, {letters + (targets.first - edges->items().data()), targets.size()}};
    }
    const uint32_t* rows;
    const Edges* edges;
    const uint32_t* letters;  // laid out as the edges are
    Span<uint8_t> is_viable;  // for each state that an edge could lead to: whether it may be
  };
  Exits exits(size_t slots, int width) const;

  void pass_through(Archive& archive);

 private:
  struct Index {
    explicit Index(Meter& meter) : rows(meter), letters(meter) {}
    Buffer<uint32_t> rows;  // by state: its row of edges, or kNone
    Edges letters;
  };

  void add_layer();

  const bool is_class_;
  Meter& meter_;
  Expander expander_;
  std::deque<Layer> layers_;
  std::deque<std::array<Index, 3>> indices_;
};

}  // namespace wilfian
