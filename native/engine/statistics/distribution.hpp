// The distribution of statistics: transfer counting with a polynomial in place of each count.
//
// A *node* is a state with a memory of the reader, and its polynomial counts the partial
// permutations by the value so far of the first statistic. The *size* of a node is the length of
// its shortest completion: as in transfer.hpp, unless the memory has positions. No move lowers the
// size, so each sweep makes the nodes of one size, and gives the counts of that length.
#pragma once

#include <map>

#include "engine/statistics/node_table.hpp"

namespace wilfian {

class Distribution {
 public:
  // No length past n will be asked for, so the sweep for n keeps nothing. With n = 0 all do.
  Distribution(const PatternSet& basis, const Reader& reader, int n, Meter& meter);
  Distribution(const Distribution&) = delete;

  // The counts for the values `low`, `low` + 1, ... of the first statistic, among the permutations
  // whose other statistics have the values `others`.
  struct Slice {
    Numbers others;
    uint32_t low;
    std::vector<Natural> counts;
  };

  // Return the counts of the next length, from 1.
  std::vector<Slice> next();

  int length() const { return size_; }
  // The number of nodes at the last size.
  size_t nodes() const { return nodes_; }

  // Save the tables between two lengths, or load them into a new object. Not after length n.
  void pass_through(Archive& archive);

 private:
  using Place = std::pair<int, int>;  // the numbers of values placed, and of slots
  using Sweep = std::map<Place, NodeTable>;

  NodeTable& table_at(Sweep& sweep, Place place);
  void open_targets(Place from, int growth);
  void fill(Place place, NodeTable& table);
  void settle_viability();
  std::vector<Slice> slices_of(const NodeTable& done);
  bool is_last() const { return size_ == n_; }

  const Reader reader_;
  const int n_;
  Meter& meter_;
  Explorer explorer_;
  TableFiller filler_;
  std::deque<Sweep> sweeps_;  // of the sizes size_, size_ - 1, ..., as far back as a move reaches
  int size_ = 0;
  size_t nodes_ = 0;
};

}  // namespace wilfian
