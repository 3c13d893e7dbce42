#include "support/bindings.hpp"
#include "engine/occurrences/count.hpp"

namespace wilfian {

void bind_occurrences(nb::module_& m) {
  using namespace occurrences;
  using Names = const std::vector<std::string>&;
  nb::class_<Count>(m, "OccurrenceCount")
      .def(
          "__init__",
          [](Count* self, const std::vector<Perm>& basis,
             const std::vector<std::pair<std::vector<Perm>, int>>& given, Names statistics,
             Names kinds, uint32_t most, int width, Meter& meter) {
            std::vector<Quota> quotas;
            for (const auto& [patterns, allowed] : given) quotas.push_back({patterns, allowed});
            new (self) Count(basis, quotas, Reader(statistics, kinds, most),
                             Arithmetic::of_width(width), meter);
          },
          nb::keep_alive<1, 8>())
      .def_ro_static("LONGEST_PATTERN", &kLongestCounted)
      .def_ro_static("MOST_QUOTAS", &kMostQuotas)
      .def_ro_static("HUGE", &kHuge)
      .def_static("widths", &Arithmetic::widths)
      .def("aim_at", &Count::aim_at)
      .def_prop_ro("states", &Count::states)
      .def_prop_ro("peak", &Count::peak)
      .def("advance",
           [](Count& self) {
             nb::list results;
             for (const Count::Result& found : unlocked([&] { return self.advance(); }))
               results.append(nb::make_tuple(found.occurrences, found.values, to_int(found.count)));
             return results;
           })
      .def("pass_through", [](Count& self, const nb::callable& copy) {
        Archive archive = archive_of(copy);
        self.pass_through(archive);
      });
}

}  // namespace wilfian
