#include "support/bindings.hpp"
#include "engine/listing.hpp"
#include "engine/statistics/census.hpp"
#include "engine/statistics/distribution.hpp"
#include "engine/transfer/completions.hpp"
#include "engine/transfer/transfer.hpp"

namespace wilfian {
namespace {

// An item is a permutation, or Python's MeshPattern. The meter is charged for the mesh patterns,
// twice, since an engine may keep a copy.
PatternSet to_patterns(const nb::iterable& items, Meter& meter) {
  PatternSet patterns;
  const std::shared_ptr<size_t> held(new size_t(0), [&meter](size_t* bytes) {
    meter.release(*bytes);
    delete bytes;
  });
  patterns.charge = held;
  for (const nb::handle item : items) {
    if (nb::isinstance<nb::tuple>(item) || !nb::hasattr(item, "shading")) {
      patterns.classical.push_back(nb::cast<Perm>(item));
      continue;
    }
    MeshPattern& mesh = patterns.mesh.emplace_back();
    mesh.pattern = nb::cast<Perm>(item.attr("pattern"));
    const nb::object shading = item.attr("shading");
    const size_t side = mesh.pattern.size() + 1, boxes = nb::len(shading);
    const size_t bytes = 2 * (2 * sizeof(MeshPattern) + side * sizeof(mesh.pattern[0]) + 2 * boxes);
    meter.hold(bytes);
    *held += bytes;
    const auto flags = nb::cast<nb::bytes>(shading.attr("flags")());
    const char* is_shaded = flags.c_str();
    mesh.shaded.reserve(boxes);
    for (size_t box = 0, end = flags.size(); box < end; ++box)
      if (is_shaded[box]) mesh.shaded.emplace_back(box / side, box % side);
  }
  return patterns;
}

void bind_statistics(nb::module_& m) {
  using Names = const std::vector<std::string>&;
  nb::class_<Distribution>(m, "Distribution")
      .def(
          "__init__",
          [](Distribution* self, const nb::iterable& basis, Names statistics, Names kinds, int n,
             uint32_t most, Meter& meter) {
            new (self)
                Distribution(to_patterns(basis, meter), Reader(statistics, kinds, most), n, meter);
          },
          nb::keep_alive<1, 7>())
      .def_static("readable", &Reader::names)
      .def_static("positional", &Reader::positional_names)
      .def_prop_ro("length", &Distribution::length)
      .def_prop_ro("nodes", &Distribution::nodes)
      .def("pass_through",
           [](Distribution& self, const nb::callable& copy) {
             Archive archive = archive_of(copy);
             self.pass_through(archive);
           })
      .def("next", [](Distribution& self) {
        nb::list slices;
        for (const auto& slice : unlocked([&] { return self.next(); })) {
          nb::list counts;
          for (const Natural& count : slice.counts) counts.append(to_int(count));
          slices.append(nb::make_tuple(slice.others, slice.low, counts));
        }
        return slices;
      });

  struct CensusBlocks {
    Census::Blocks next;
  };
  nb::class_<CensusBlocks>(m, "CensusBlocks").def("next", [](CensusBlocks& self) -> nb::object {
    const auto block = unlocked(self.next);
    if (!block) return nb::none();
    return nb::make_tuple(nb::bytes(block->entries.data(), block->entries.size()), block->values);
  });

  nb::class_<Census>(m, "Census")
      .def(
          "__init__",
          [](Census* self, const nb::iterable& basis, const nb::iterable& statistics,
             const nb::iterable& kinds, uint64_t most, Meter& meter) {
            std::vector<Census::Kind> tested;
            for (const nb::handle item : kinds)
              if (nb::isinstance<nb::str>(item))
                tested.push_back({nb::cast<std::string>(item), {}, 0, 0});
              else
                tested.push_back({"", to_patterns(nb::cast<nb::iterable>(item[0]), meter),
                                  nb::cast<uint64_t>(item[1]), nb::cast<uint64_t>(item[2])});
            std::vector<Census::Statistic> measured;
            for (const nb::handle item : statistics)
              if (nb::isinstance<nb::str>(item))
                measured.push_back({nb::cast<std::string>(item), {}});
              else
                measured.push_back({"", to_patterns(nb::borrow<nb::iterable>(item), meter)});
            new (self) Census(to_patterns(basis, meter), measured, tested, most, meter);
          },
          nb::keep_alive<1, 6>())
      .def(
          "list", [](const Census& self, int n) { return CensusBlocks{self.list(n)}; },
          nb::keep_alive<0, 1>())
      .def("take", [](const Census& self, int n) {
        const Census::Counts counts = unlocked([&] { return self.take(n); });
        nb::dict found;
        for (size_t i = 0; i < counts.size(); ++i) {
          nb::list values;
          for (const uint64_t value : counts.values(i)) values.append(value);
          found[nb::tuple(values)] = counts.count(i);
        }
        return found;
      });

  m.def("statistic_of", [](const std::string& statistic, const std::vector<uint8_t>& perm) {
    return statistic_named(statistic)({perm.data(), perm.size()});
  });
}

}  // namespace

void bind_engine(nb::module_& m) {
  bind_statistics(m);

  nb::class_<Listing>(m, "Listing")
      .def(nb::init<const std::vector<Perm>&, int, Meter&>(), nb::keep_alive<1, 4>())
      .def_ro_static("LONGEST", &Listing::kLongest)
      .def("keep_all", &Listing::keep_all)
      .def("unrank", &Listing::unrank)
      .def("rank", &Listing::rank)
      .def("next", &Listing::next, nb::call_guard<nb::gil_scoped_release>());

  nb::class_<Transfer>(m, "Transfer")
      .def(
          "__init__",
          [](Transfer* self, const nb::iterable& basis, Meter& meter) {
            new (self) Transfer(to_patterns(basis, meter), meter);
          },
          nb::keep_alive<1, 3>())
      .def("next", [](Transfer& self) { return to_int(unlocked([&] { return self.next(); })); })
      .def("stop_at", &Transfer::stop_at)
      .def("aim_at", &Transfer::aim_at)
      .def_prop_ro("states", &Transfer::states)
      .def("pass_through", [](Transfer& self, const nb::callable& copy) {
        Archive archive = archive_of(copy);
        self.pass_through(archive);
      });

  nb::class_<Completions>(m, "Completions")
      .def(
          "__init__",
          [](Completions* self, const nb::iterable& basis, size_t n, Meter& meter) {
            const PatternSet patterns = to_patterns(basis, meter);
            unlocked([&] { return new (self) Completions(patterns, n, meter); });
          },
          nb::keep_alive<1, 4>())
      .def_prop_ro("count", [](const Completions& self) { return to_int(self.count()); })
      .def("unrank", [](const Completions& self,
                        const nb::int_& rank) { return self.unrank(from_int(rank)); })
      .def("rank", [](const Completions& self, const Numbers& letters) {
        return to_int(self.rank(letters));
      });
}

}  // namespace wilfian
