#include "specifications/members.hpp"

#include <algorithm>
#include <cstring>

namespace wilfian::tilings {

Members::Members(const Grid& grid, int longest, Tally& tally)
    : grid_(grid), longest_(longest), edges_per_node_(grid.size * longest), tally_(tally) {
  edges_.resize(16 * edges_per_node_);
  cells_below_.reserve(64);
  cells_below_.push_back(0);
  tally_.add(60);
}

Members::Members(const Tiling& tiling, Tally& tally)
    : Members(tiling, longest(tiling.obstructions), tally) {
  for (Code obstruction : tiling.obstructions) forbid(obstruction);
}

void Members::forbid(Code obstruction) {
  const Cells cells = support(obstruction);
  unsigned node = 0, values = 0;
  tally_.add(10);
  for (; node != kEnd; obstruction >>= 8) {
    const unsigned bit = 1u << value_of(obstruction);
    const size_t edge =
        node * edges_per_node_ + cell_of(obstruction) * longest_ + count(values & (bit - 1));
    cells_below_[node] |= cells;
    values |= bit;
    if (obstruction >> 8 == 0) {
      edges_[edge] = kEnd;
    } else if (edges_[edge] == kNoEdge) {
      if (cells_below_.size() == kEnd) throw TooLarge{};
      edges_[edge] = cells_below_.size();
      cells_below_.push_back(0);
      if (edges_.size() < cells_below_.size() * edges_per_node_) edges_.resize(2 * edges_.size());
    }
    node = edges_[edge];
  }
}

bool Members::occurs(const Gridded& gridded, int needed) {
  steps_ = 8;
  const bool found = occurs_below(gridded, needed, 0, 0, 0);
  tally_.add(steps_);
  return found;
}

bool Members::occurs_below(const Gridded& gridded, int needed, unsigned node, int from,
                           uint64_t values) {
  const uint16_t* edges = edges_.data() + node * edges_per_node_;
  const int end = needed >= from ? needed + 1 : gridded.size;
  steps_ += 1 + end - from;
  for (int i = from; i < end; ++i) {
    const uint64_t bit = uint64_t{1} << gridded.value[i];
    const unsigned next = edges[gridded.cell[i] * longest_ + count(values & (bit - 1))];
    if (next == kNoEdge) continue;
    if (next == kEnd) return true;
    if (needed > i && !has(cells_below_[next], gridded.cell[needed])) continue;
    if (occurs_below(gridded, needed, next, i + 1, values | bit)) return true;
  }
  return false;
}

bool Members::extends(const Gridded& gridded, Cells missing) {
  if (!missing) {
    witness_ = gridded;
    return true;
  }
  // The cell that last had no room goes first, so that a failure shows early.
  const int cell = has(missing, last_stuck_) ? last_stuck_ : first(missing);
  int least[2] = {}, most[2] = {};
  for (int i = 0; i < gridded.size; ++i)
    for (int axis : {kX, kY}) {
      least[axis] += grid_.line[axis][gridded.cell[i]] < grid_.line[axis][cell];
      most[axis] += grid_.line[axis][gridded.cell[i]] <= grid_.line[axis][cell];
    }
  bool had_room = false;
  Gridded longer;
  longer.size = gridded.size + 1;
  for (int x = least[kX]; x <= most[kX]; ++x)
    for (int y = least[kY]; y <= most[kY]; ++y) {
      for (int i = 0; i < gridded.size; ++i) {
        longer.cell[i + (i >= x)] = gridded.cell[i];
        longer.value[i + (i >= x)] = gridded.value[i] + (gridded.value[i] >= y);
      }
      longer.cell[x] = cell;
      longer.value[x] = y;
      if (occurs(longer, x)) continue;
      if (extends(longer, missing & ~only(cell))) return true;
      had_room = true;
    }
  if (!had_room) last_stuck_ = cell;
  return false;
}

int longest(const std::vector<Code>& patterns) {
  Code all = 0;
  for (Code pattern : patterns) all |= pattern;
  return std::max(length(all), 2);
}

void minimise(Tiling& tiling, Tally& tally) {
  std::vector<Code>& obstructions = tiling.obstructions;
  tally.add(10 * obstructions.size());
  std::sort(obstructions.begin(), obstructions.end());
  obstructions.erase(std::unique(obstructions.begin(), obstructions.end()), obstructions.end());
  const int most = longest(obstructions);
  Members members(tiling, most, tally);
  size_t kept = 0;
  for (Code obstruction : obstructions) {
    if (members.is_obstructed(Gridded(obstruction))) continue;
    // One of the longest is in no other.
    if (length(obstruction) < most) members.forbid(obstruction);
    obstructions[kept++] = obstruction;
  }
  obstructions.resize(kept);
  if (kept > kMostObstructions) throw TooLarge{};
}

}  // namespace wilfian::tilings
