#include "support/bindings.hpp"
#include "permutations/grid.hpp"
#include "permutations/merges.hpp"

namespace wilfian {

template <auto search>
static nb::list merged_basis(const std::vector<Perm>& first, const std::vector<Perm>& second,
                             size_t count, size_t length, Meter& meter) {
  return to_tuples(unlocked([&] { return search(first, second, {count, length}, meter); }));
}

void bind_permutations(nb::module_& m) {
  nb::class_<Patterns>(m, "Patterns").def(nb::init<const std::vector<Perm>&>());
  m.def("union_basis", merged_basis<union_basis>);
  m.def("juxtaposition_basis", merged_basis<juxtaposition_basis>);
  nb::class_<Grid>(m, "Grid")
      .def(nb::init<const std::vector<std::vector<int>>&>())
      .def("admits", [](const Grid& self, const nb::bytes& entries, Meter& meter) {
        const Perm perm(entries.c_str(), entries.c_str() + entries.size());
        return unlocked([&] {
          Tally tally(meter);
          const bool is_member = self.admits(perm, tally);
          tally.flush();
          return is_member;
        });
      });
}

}  // namespace wilfian
