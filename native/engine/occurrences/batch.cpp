#include "engine/occurrences/batch.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

// The functions between these two marks may use the named instructions.
#define PRAGMA(text) _Pragma(#text)
#ifdef __clang__
#define BEGIN_TARGET(name) \
  PRAGMA(clang attribute push(__attribute__((target(name))), apply_to = function))
#define END_TARGET PRAGMA(clang attribute pop)
#else
#define BEGIN_TARGET(name) PRAGMA(GCC push_options) PRAGMA(GCC target(name))
#define END_TARGET PRAGMA(GCC pop_options)
#endif

namespace wilfian::occurrences {
namespace {

// Each namespace gives a `Vector` of bytes, their sum that stops at 255, and the bits that say
// which bytes of a comparison are true. From those, vector_arithmetic.hpp makes its `kArithmetic`.
namespace narrow {
using Vector = uint8_t __attribute__((vector_size(16)));
#ifdef __x86_64__
Vector sum(Vector a, Vector b) { return Vector(_mm_adds_epu8(__m128i(a), __m128i(b))); }
uint64_t bits_of(Vector truths) { return _mm_movemask_epi8(__m128i(truths)); }
#else
Vector sum(Vector a, Vector b) { return (a + b) | Vector(a + b < a); }
uint64_t bits_of(Vector truths) {
  uint64_t halves[2];
  std::memcpy(halves, &truths, sizeof halves);
  for (uint64_t& half : halves) half = (half & 0x8040201008040201) * 0x0101010101010101 >> 56;
  return halves[0] | halves[1] << 8;
}
#endif
#include "engine/occurrences/vector_arithmetic.hpp"
}  // namespace narrow

#ifdef __x86_64__
BEGIN_TARGET("avx2")
namespace middle {
using Vector = uint8_t __attribute__((vector_size(32)));
Vector sum(Vector a, Vector b) { return Vector(_mm256_adds_epu8(__m256i(a), __m256i(b))); }
uint64_t bits_of(Vector truths) { return uint32_t(_mm256_movemask_epi8(__m256i(truths))); }
#include "engine/occurrences/vector_arithmetic.hpp"
}  // namespace middle
END_TARGET

BEGIN_TARGET("avx512bw")
namespace wide {
using Vector = uint8_t __attribute__((vector_size(64)));
Vector sum(Vector a, Vector b) { return Vector(_mm512_adds_epu8(__m512i(a), __m512i(b))); }
uint64_t bits_of(Vector truths) { return _mm512_movepi8_mask(__m512i(truths)); }
#include "engine/occurrences/vector_arithmetic.hpp"
}  // namespace wide
END_TARGET
#endif

}  // namespace

std::vector<int> Arithmetic::widths() {
  std::vector<int> widths{16};
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) widths.push_back(32);
  if (__builtin_cpu_supports("avx512bw")) widths.push_back(64);
#endif
  return widths;
}

const Arithmetic& Arithmetic::of_width(int width) {
  const std::vector<int> known = widths();
  if (!std::count(known.begin(), known.end(), width))
    throw std::invalid_argument("this processor has no such vectors");
#ifdef __x86_64__
  if (width == 64) return wide::kArithmetic;
  if (width == 32) return middle::kArithmetic;
#endif
  return narrow::kArithmetic;
}

Format::Format(const std::vector<Tail>& tails, int slots, const Budgets& budgets) {
  const Cells numbers(tails, slots);
  for (size_t t = 0; t < tails.size(); ++t) {
    const bool is_forbidden = tails[t].is_forbidden;
    const uint8_t cap = is_forbidden ? 1 : budgets[tails[t].quota] + 1;
    const uint8_t bits = cap < 2 ? 1 : cap < 4 ? 2 : cap < 16 ? 4 : 8;
    if (runs.empty() || runs.back().cap != cap || runs.back().is_forbidden != is_forbidden)
      runs.push_back({numbers.first_of(t), 0, bits, cap, is_forbidden});
    runs.back().end = numbers.first_of(t + 1);
  }
  size_t bytes = 0;
  for (const Run& run : runs) bytes += (size_t{run.end - run.begin} * run.bits + 7) / 8;
  cells = numbers.size(), words = (bytes + 7) / 8;
}

}  // namespace wilfian::occurrences
