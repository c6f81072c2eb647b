// Python's keyword arguments as the library's options.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>
#include <map>
#include <string>

#include "hearsay/hearsay.h"

namespace hearsay::python {

namespace py = pybind11;

/// Each is taken once, so that finish() can refuse those that nothing took.
class Keywords {
 public:
  explicit Keywords(const py::dict& given) : left_(given.attr("copy")()) {}

  /// Leaves the value as it is if the keyword is absent or None.
  template <class Value>
  Keywords& take(const std::string& name, Value& value) {
    const py::object given = left_.attr("pop")(name, py::none());
    try {
      if (!given.is_none()) value = given.cast<Value>();
    } catch (const py::cast_error&) {
      throw py::type_error(name + " cannot be " + std::string(py::repr(given)));
    }
    return *this;
  }

  Keywords& take(const std::string& name, std::size_t& value, std::size_t least, std::size_t most) {
    take(name, value);
    if (value >= least && value <= most) return *this;
    throw Error(name + " cannot be " + std::to_string(value),
                "give a number from " + std::to_string(least) + " to " + std::to_string(most));
  }

  Keywords& take(SpecOptions::Gossip& gossip) {
    using Gossip = SpecOptions::Gossip;
    const std::map<std::string, Gossip> methods{
        {"clocks", Gossip::clocks}, {"bounded", Gossip::bounded}, {"cascade", Gossip::cascade}};
    std::string name = "clocks";
    take("gossip", name);
    if (!methods.contains(name))
      throw Error("there is no gossip `" + name + "`", "give clocks, bounded or cascade");
    gossip = methods.at(name);
    return *this;
  }

  /// In the ranges that the command's flags have.
  Keywords& take(Limits& limits) {
    constexpr std::size_t countable = 1'000'000'000;
    return take("max_line_bytes", limits.line_bytes, 1, countable)
        .take("max_file_bytes", limits.file_bytes, 1, SIZE_MAX)
        .take("max_nesting", limits.nesting, 1, Limits::deepest_nesting)
        .take("max_repeat", limits.repeat, 1, countable)
        .take("max_stages", limits.stages, 1, countable / 10)
        .take("max_waiting", limits.waiting, 1, countable)
        .take("max_members", limits.members, 1, countable)
        .take("max_monoid", limits.monoid, 1, countable)
        .take("max_table", limits.table, 1, countable)
        .take("max_states", limits.states, 1, SIZE_MAX)
        .take("max_entries", limits.entries, 1, countable)
        .take("max_pending", limits.pending, 1, countable)
        .take("max_alternatives", limits.alternatives, 2, countable)
        .take("max_window_bytes", limits.window_bytes, 1, SIZE_MAX)
        .take("max_sort_bytes", limits.sort_bytes, 1, SIZE_MAX);
  }

  void finish() const {
    if (!left_.empty())
      throw py::type_error("there is no option " + std::string(py::repr(left_.begin()->first)));
  }

 private:
  py::dict left_;
};

/// A progress function that lets Ctrl-C through while the GIL is released. It seldom takes the GIL, since
/// that means waiting for other threads.
inline std::function<void(std::uint64_t)> signal_check() {
  using Clock = std::chrono::steady_clock;
  return [last = Clock::now()](std::uint64_t /*done*/) mutable {
    if (Clock::now() - last < std::chrono::milliseconds(100)) return;
    const py::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    last = Clock::now();
  };
}

inline CheckOptions check_options(const py::dict& given) {
  constexpr std::size_t most_threads = 256;
  CheckOptions options{.progress = signal_check()};
  Keywords(given)
      .take("format", options.format)
      .take("action", options.action)
      .take("sort_by", options.sort_by)
      .take("date_order", options.date_order)
      .take("time_format", options.time_format)
      .take("encoding", options.encoding)
      .take("pattern", options.patterns)
      .take("skip_bad_lines", options.skip_bad_lines)
      .take("records", options.records)
      .take("columns", options.columns)
      .take("clock", options.clock)
      .take("in_sequence", options.in_sequence)
      .take("each", options.each)
      .take("delimiter", options.delimiter)
      .take("execution", options.execution)
      .take("projection", options.projections)
      .take("allow_missing_sends", options.allow_missing_sends)
      .take("lateness", options.lateness)
      .take("threads", options.threads, 0, most_threads)
      .take(options.gossip)
      .take("strict", options.strict)
      .take("fail_fast", options.fail_fast)
      .take("window", options.window)
      .take("show", options.show)
      .take("keep", options.keep)
      .take(options.limits)
      .finish();
  return options;
}

inline ProveOptions prove_options(const py::dict& given) {
  ProveOptions options{.progress = signal_check()};
  Keywords(given)
      .take("deadlock", options.deadlock)
      .take("only", options.only)
      .take("reduce", options.reduce)
      .take("strict", options.strict)
      .take(options.limits)
      .finish();
  return options;
}

inline SpecOptions spec_options(const py::dict& given) {
  SpecOptions options;
  Keywords(given)
      .take(options.gossip)
      .take("distribute_automata", options.distribute_automata)
      .take(options.limits)
      .finish();
  return options;
}

}  // namespace hearsay::python
