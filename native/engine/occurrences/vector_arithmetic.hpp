// The `Arithmetic` of batch.hpp for one width of vector. Only batch.cpp includes this file, once
// for each width, inside a namespace that has `Vector`, `sum` and `bits_of`.

using Words = uint64_t __attribute__((vector_size(sizeof(Vector))));
constexpr size_t kParts = kLanes / sizeof(Vector);

// A `Row`, as the vectors that make it up.
struct __attribute__((may_alias)) Lanes {
  Vector parts[kParts];
};

// Return the lanes whose part number i is the expression.
#define PARTWISE(expression)                                                \
  Lanes result;                                                             \
  for (size_t i = 0; i < kParts; ++i) result.parts[i] = Vector(expression); \
  return result

Lanes all(uint8_t value) { PARTWISE(Vector{} + value); }
Lanes operator+(Lanes a, Lanes b) { PARTWISE(sum(a.parts[i], b.parts[i])); }
Lanes operator&(Lanes a, Lanes b) { PARTWISE(a.parts[i] & b.parts[i]); }
Lanes operator|(Lanes a, Lanes b) { PARTWISE(a.parts[i] | b.parts[i]); }
Lanes operator^(Lanes a, Lanes b) { PARTWISE(a.parts[i] ^ b.parts[i]); }
// A comparison gives 255 where it is true, and 0 elsewhere.
Lanes operator>(Lanes a, Lanes b) { PARTWISE(a.parts[i] > b.parts[i]); }
Lanes operator<=(Lanes a, Lanes b) { PARTWISE(a.parts[i] <= b.parts[i]); }
// A shift moves the bits within each eight lanes.
Lanes operator<<(Lanes a, int bits) { PARTWISE(Words(a.parts[i]) << bits); }
Lanes operator>>(Lanes a, int bits) { PARTWISE(Words(a.parts[i]) >> bits); }
Lanes repeated(uint64_t word) { PARTWISE(Words{} + word); }
Vector least(Vector a, Vector b) { return a < b ? a : b; }
Lanes least(Lanes a, Lanes b) { PARTWISE(least(a.parts[i], b.parts[i])); }

#undef PARTWISE

bool any(Lanes truths) {
  for (size_t i = 1; i < kParts; ++i) truths.parts[0] |= truths.parts[i];
  return bits_of(truths.parts[0]);
}

Lanes* as_lanes(void* rows) { return static_cast<Lanes*>(rows); }
const Lanes* as_lanes(const void* rows) { return static_cast<const Lanes*>(rows); }

// Turn each eight rows into a column, or back, by transposing every square of 8 by 8 bytes.
void transpose(Lanes* rows, size_t columns) {
  constexpr uint64_t kLowHalves[] = {0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0x00000000ffffffff};
  for (; columns--; rows += 8) {
#pragma GCC unroll 3
    for (int round = 0; round < 3; ++round) {
#pragma GCC unroll 8
      for (int low = 0; low < 8; ++low) {
        const int high = low | 1 << round, shift = 8 << round;
        if (high == low) continue;
        const Lanes change = (rows[low] >> shift ^ rows[high]) & repeated(kLowHalves[round]);
        rows[high] = rows[high] ^ change;
        rows[low] = rows[low] ^ change << shift;
      }
    }
  }
}

Lanes total(const Bounds& bounds, Bounds::Range terms, const Lanes* cells) {
  Lanes found = all(0);
  for (uint32_t term = terms.begin; term < terms.end; ++term)
    found = found + cells[bounds.terms[term]];
  return found;
}

// Return those of the `open` lanes in which an atom is dead.
Lanes dead_lanes(const Bounds& bounds, const Bounds::Atom& atom, const Budgets& budgets,
                 const Lanes* cells, Lanes open) {
  Lanes alive = open;
  for (uint32_t c = atom.costs.begin; c < atom.costs.end; ++c) {
    const Bounds::Cost& cost = bounds.costs[c];
    const Lanes budget = all(budgets[c - atom.costs.begin]);
    Lanes bound = total(bounds, cost.sure, cells);
    if (cost.missed.begin < cost.missed.end && any(alive & (bound <= budget)))
      for (uint32_t slot = cost.missed.begin; slot < cost.missed.end; ++slot) {
        Lanes cheapest = all(kHuge);
        for (uint32_t h = bounds.missed[slot].begin; h < bounds.missed[slot].end; ++h)
          cheapest = least(cheapest, total(bounds, bounds.heights[h], cells));
        bound = bound + cheapest;
      }
    alive = alive & (bound <= budget);
  }
  return open ^ alive;
}

struct VectorArithmetic final : Arithmetic {
  void unpack(const Format& format, Column* keys, Row* rows) const override {
    Lanes *bytes = as_lanes(keys), *cells = as_lanes(rows);
    transpose(bytes, format.words);
    for (const Format::Run run : format.runs) {
      const Lanes mask = all((1 << run.bits) - 1);
      for (uint32_t cell = run.begin; cell < run.end; ++bytes)
        for (int shift = 0; shift < 8 && cell < run.end; shift += run.bits, ++cell) {
          const Lanes value = *bytes >> shift & mask;
          cells[cell] = run.is_forbidden ? value > all(0) : value;
        }
    }
  }

  void pack(const Format& format, const Row* rows, Column* keys) const override {
    const Lanes* cells = as_lanes(rows);
    Lanes* bytes = as_lanes(keys);
    for (const Format::Run run : format.runs) {
      const Lanes cap = all(run.cap);
      for (uint32_t cell = run.begin; cell < run.end;) {
        Lanes byte = all(0);
        for (int shift = 0; shift < 8 && cell < run.end; shift += run.bits, ++cell)
          byte = byte | least(cells[cell], cap) << shift;
        *bytes++ = byte;
      }
    }
    while (bytes != as_lanes(keys + format.words)) *bytes++ = all(0);
    transpose(as_lanes(keys), format.words);
  }

  uint64_t price(const Numbers& terms, const Row* rows, int budget, Row& written) const override {
    Lanes found = all(0);
    for (const uint32_t cell : terms) found = found + as_lanes(rows)[cell];
    *as_lanes(&written) = found;
    const Lanes is_within = found <= all(budget);
    uint64_t bits = 0;
    for (size_t i = 0; i < kParts; ++i) bits |= bits_of(is_within.parts[i]) << i * sizeof(Vector);
    return bits;
  }

  void apply(const Step& step, const Row* before, Row* after) const override {
    for (const auto [kept, played] : step.sources)
      *as_lanes(after++) = as_lanes(before)[kept] + as_lanes(before)[played];
  }

  void raise_dead(const Bounds& bounds, const Budgets& budgets, int spare,
                  Row* rows) const override {
    Lanes* cells = as_lanes(rows);
    for (const Bounds::Cell cell : bounds.cells) {
      Lanes dead = cells[cell.number] <= all(budgets[cell.quota]);
      for (uint32_t a = cell.atoms.begin; a < cell.atoms.end && any(dead); ++a) {
        if (bounds.atoms[a].extra > spare) break;
        dead = dead_lanes(bounds, bounds.atoms[a], budgets, cells, dead);
      }
      cells[cell.number] = cells[cell.number] | dead;
    }
  }
};

const VectorArithmetic kArithmetic;
