// The nodes of distribution.hpp that have one size, one number of values and one number of slots,
// and the step that makes such a table from earlier ones.
#pragma once

#include "engine/statistics/explorer.hpp"
#include "engine/statistics/reader.hpp"
#include "support/limbs.hpp"

namespace wilfian {

// The nodes with one memory are a *group*, and lie side by side.
struct NodeTable {
  // A polynomial has the coefficients of the powers from `low` on. They are those of the table from
  // number `start` up to the next node's.
  struct Node {
    size_t start;
    uint32_t state, low;
  };

  explicit NodeTable(Meter& meter) : memories(meter), groups(meter), nodes(meter), limbs(meter) {}

  // Make the table of the empty partial permutation.
  void start(const Numbers& memory);

  size_t size() const { return nodes.size() - 1; }
  Numbers states() const;
  void set_width(size_t new_width, Meter& meter);
  void pass_through(Archive& archive);

  Interner<uint32_t> memories;
  Buffer<size_t> groups;  // the first node of each memory, and then the number of nodes
  Buffer<Node> nodes;     // with one more at the end, for its `start`
  Buffer<Limb> limbs;
  size_t width = 1, bits = 0;  // of one coefficient: in limbs, and the most that any uses
};

// Fills tables, on all threads. The tables and the steps do not depend on the number of threads.
//
// What a move does to a memory is worked out once, for all the nodes of its group. Then each new
// group collects from the groups that lead to it, so no two threads write to one node.
class TableFiller {
 public:
  // The moves of one width from a table, whose edges are known, that add `growth` to the size.
  struct Source {
    NodeTable* table;
    int placed, slots, width, growth;
    Explorer::Exits exits = {};
  };

  TableFiller(const Reader& reader, Meter& meter)
      : reader_(reader), meter_(meter), arcs_(meter), last_arcs_(meter) {}

  // If this `is_last`, no later move will add to the size.
  void fill(NodeTable& table, const std::vector<Source>& sources, const Explorer& explorer,
            bool is_last);

 private:
  // The moves from `first_move` to `end_move` - 1 take one group of a source to one new group, and
  // have one weight. The arcs to a group are a list, in which `earlier` is the next or kNone.
  struct Arc {
    uint32_t earlier, source, group, first_move, end_move, weight;
  };

  void add_arcs(NodeTable& table, uint32_t source, bool is_last);
  template <class Visit>
  void for_each_edge(size_t group, const Visit& visit) const;
  size_t find_nodes(NodeTable& table);
  void add_up(NodeTable& table);
  template <class Task>
  void share(size_t tasks, const Task& task);
  size_t threads() const;

  const Reader& reader_;
  Meter& meter_;
  std::vector<Source> sources_;
  Buffer<Arc> arcs_;
  Buffer<uint32_t> last_arcs_;  // by new group
  size_t visits_ = 0;           // the nodes that the arcs leave, with repeats
  // For each thread, by state: its node in the group at hand. Between groups, all are kNone.
  std::vector<Buffer<uint32_t>> numberings_;
};

}  // namespace wilfian
