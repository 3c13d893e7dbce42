// The module wilfian._native. src/wilfian/_native.pyi gives its types.
#include "support/bindings.hpp"

// Declare and call bind_<folder>, which <folder>/bindings.cpp defines.
#define BIND(folder)                \
  void bind_##folder(nb::module_&); \
  bind_##folder(m)

namespace wilfian {

// A folder comes after those that it includes.
static void bind_folders(nb::module_& m) {
  BIND(support);
  BIND(permutations);
  BIND(algebra);
  BIND(engine);
  BIND(levels);
  BIND(occurrences);
  BIND(schemes);
  BIND(trees);
  BIND(insertion);
  BIND(substitution);
  BIND(specifications);
  BIND(weights);
}

}  // namespace wilfian

NB_MODULE(_native, m) {
  // An error that is kept until exit holds its frames, and so their native objects.
  nanobind::set_leak_warnings(false);
  wilfian::bind_folders(m);
}
