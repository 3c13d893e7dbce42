// Lower bounds on the cost of a completion that holds a given atom.
//
// An atom is *dead* if each completion that holds it is too long, or costs more than some budget. A
// cell whose atoms are all dead may be set to kHuge: that changes the cost only of completions that
// fail anyway. Far more states are then equal.
//
// The bound is a sum of three parts, which count different occurrences:
//   - the atoms of two or more entries that lie inside the atom;
//   - the tails of one entry, for each entry that is not the first in its slot;
//   - for each slot that the atom misses, the least that the first entry there adds with the atom.
#pragma once

#include "engine/occurrences/tails.hpp"

namespace wilfian::occurrences {

// The bounds for the states with some number of slots. A `Range` points into the next table down.
struct Bounds {
  Bounds(const std::vector<Tail>& tails, size_t quotas, int slots, Meter& meter);

  struct Range {
    uint32_t begin, end;
  };
  struct Cell {
    uint32_t number, quota;
    Range atoms;  // by rising `extra`
  };
  struct Atom {
    int extra;    // the entries that it needs, beyond one for each slot
    Range costs;  // by quota
  };
  struct Cost {
    Range sure;    // terms: the first two parts, and the slots with one cheapest height
    Range missed;  // the other slots of the third part
  };

  Buffer<Cell> cells;  // of the shortest tails first, whose deaths raise the other bounds
  Buffer<Atom> atoms;
  Buffer<Cost> costs;
  Buffer<Range> missed;    // for a slot: the heights that its entry can have among the atom's
  Buffer<Range> heights;   // for a height: the terms that the entry adds
  Buffer<uint32_t> terms;  // the numbers of cells
};

}  // namespace wilfian::occurrences
