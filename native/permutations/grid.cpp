#include "permutations/grid.hpp"

#include <algorithm>

namespace wilfian {

bool Grid::admits(const Perm& perm, Tally& tally) const {
  std::vector<Cell> cells(perm.size());
  return place(perm, 0, cells.data(), tally);
}

// Give cells to the entries from i on. Each row that the earlier entries allow is tried. Only the
// first column that fits is tried: any part of a valid column is valid, so a later one gains
// nothing.
bool Grid::place(const Perm& perm, size_t i, Cell* cells, Tally& tally) const {
  if (i == perm.size()) return true;
  int lowest = 0, highest = rows_.size() - 1;
  for (size_t j = 0; j < i; ++j) {
    if (perm[j] < perm[i])
      lowest = std::max(lowest, cells[j].row);
    else
      highest = std::min(highest, cells[j].row);
  }
  const int current = i ? cells[i - 1].column : 0, width = rows_[0].size();
  for (int row = lowest; row <= highest; ++row) {
    tally.add(4 + i);
    int column = current;
    for (size_t j = i; j-- > 0 && cells[j].column == current;) {
      if (cells[j].row != row) continue;
      column += (perm[j] < perm[i] ? 1 : -1) != rows_[row][current];
      break;
    }
    while (column < width && !rows_[row][column]) ++column;
    cells[i] = {column, row};
    if (column < width && place(perm, i + 1, cells, tally)) return true;
  }
  return false;
}

}  // namespace wilfian
