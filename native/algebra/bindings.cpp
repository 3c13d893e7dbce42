#include "support/bindings.hpp"
#include "algebra/expansion.hpp"
#include "algebra/relation.hpp"
#include "algebra/walks.hpp"

namespace wilfian {
namespace {

using Sources = std::vector<std::pair<unsigned, bool>>;
using GivenOperand = std::pair<unsigned, Sources>;
using GivenSummand = std::tuple<uint64_t, unsigned, Numbers, GivenOperand>;
using GivenStep =
    std::tuple<int, unsigned, std::vector<GivenSummand>, std::vector<GivenOperand>, Numbers>;

std::vector<Step> to_steps(const std::vector<GivenStep>& given) {
  std::vector<Step> steps;
  for (const auto& [kind, variables, summands, operands, marks] : given) {
    Step& step = steps.emplace_back(Step{Step::Kind(kind), variables, {}, {}, marks});
    for (const auto& [coefficient, shift, own, operand] : summands)
      step.summands.push_back({coefficient, shift, own, {operand.first, operand.second}});
    for (const auto& [series, sources] : operands) step.operands.push_back({series, sources});
  }
  return steps;
}

}  // namespace

void bind_algebra(nb::module_& m) {
  const nb::call_guard<nb::gil_scoped_release> release;
  nb::class_<Walks>(m, "Walks")
      .def(nb::init<const std::vector<Numbers>&, const Numbers&, Meter&>(), nb::keep_alive<1, 4>())
      .def_prop_ro("size", &Walks::size)
      .def_prop_ro("largest_degree", &Walks::largest_degree)
      .def("next", [](Walks& self) { return to_int(unlocked([&] { return self.next(); })); })
      .def("project", &Walks::project, release)
      .def("annihilates", &Walks::annihilates, release);
  nb::class_<Expansion>(m, "Expansion")
      .def(
          "__init__",
          [](Expansion* self, const std::vector<GivenStep>& steps, const Numbers& wanted,
             size_t count, uint64_t prime, uint64_t root, unsigned order, Meter& meter) {
            const nb::gil_scoped_release unlock;
            new (self) Expansion(to_steps(steps), wanted, count, prime, root, order, meter);
          },
          nb::keep_alive<1, 8>())
      .def("series", &Expansion::series);
  m.def("relation", &relation, release);
  m.def("constant_relation", &constant_relation, release);
}

}  // namespace wilfian
