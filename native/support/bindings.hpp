// What the bindings.cpp of every folder shares: nanobind, and conversions to and from Python.
//
// Include nanobind only through this file. A type must be converted in the same way wherever it is
// bound, so all the converters are listed here.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/vector.h>

#include "support/limbs.hpp"
#include "support/rows.hpp"

namespace wilfian {

namespace nb = nanobind;

// Run native work while other Python threads go on.
template <class Task>
auto unlocked(const Task& task) {
  nb::gil_scoped_release release;
  return task();
}

nb::object to_int(const Natural& limbs);
Natural from_int(const nb::int_& number);

// An archive whose bytes Python writes out or fills in, through a memoryview.
inline Archive archive_of(const nb::callable& copy) {
  return {[&copy](void* data, size_t bytes) {
    copy(nb::steal(PyMemoryView_FromMemory(static_cast<char*>(data), bytes, PyBUF_WRITE)));
  }};
}

// The number kNone becomes -1.
template <class Row>
nb::object to_tuple(const Row& items) {
  nb::object tuple = nb::steal(PyTuple_New(items.size()));
  if (!tuple.is_valid()) throw nb::python_error();
  for (size_t i = 0; i < items.size(); ++i)
    PyTuple_SET_ITEM(tuple.ptr(), i, nb::int_(int32_t(items[i])).release().ptr());
  return tuple;
}

template <class Table>
nb::list to_tuples(const Table& rows) {
  nb::list tuples;
  for (size_t i = 0; i < rows.size(); ++i) tuples.append(to_tuple(rows[i]));
  return tuples;
}

// Convert the rows of a graph, and charge the meter: a graph takes far more time and memory as
// Python objects, and then as text, than it does here.
nb::list to_tuples(const Rows<uint32_t>& graph, Meter& meter);

}  // namespace wilfian
