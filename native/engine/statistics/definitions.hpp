// The statistics and the kinds of permutations, by their definitions.
#pragma once

#include <string>

#include "support/rows.hpp"

namespace wilfian {

// The entries are 1 to n.
using Measure = uint32_t (*)(Span<uint8_t> perm);

bool is_cyclic(Span<uint8_t> perm);

Measure statistic_named(const std::string& name);
Measure test_of_kind(const std::string& name);

}  // namespace wilfian
