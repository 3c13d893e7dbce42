// Membership of a monotone grid class.
//
// A permutation is a member if vertical and horizontal lines cut its plot into the cells of a
// matrix, so that the entries in a cell increase where the matrix has 1, decrease where it has -1,
// and are absent where it has 0.
#pragma once

#include "permutations/patterns.hpp"

namespace wilfian {

class Grid {
 public:
  // The rows come from the top. There is at least one, and all have the same length.
  explicit Grid(const std::vector<std::vector<int>>& rows) : rows_(rows.rbegin(), rows.rend()) {}

  bool admits(const Perm& perm, Tally& tally) const;

 private:
  struct Cell {
    int column, row;
  };

  bool place(const Perm& perm, size_t i, Cell* cells, Tally& tally) const;

  std::vector<std::vector<int>> rows_;  // from the bottom
};

}  // namespace wilfian
