// hearsay._core, on which the package in python/hearsay rests. It takes and returns plain values, all of them
// copies, so no Python object points into the library's memory. Monitors and nodes keep the GIL, which lets
// only one thread at a time into each.
#include <algorithm>
#include <variant>

#include "python/options.h"

namespace hearsay::python {
namespace {

using namespace py::literals;

using GivenDocument = std::pair<std::string, std::optional<std::string>>;
using GivenValue = std::variant<bool, std::int64_t, std::uint64_t, double, std::string>;
using GivenEvent = std::pair<std::string, std::vector<std::pair<std::string, GivenValue>>>;

py::str checked_text(PyObject* text) {
  if (text == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(text);
}

// Neither a log nor a file's name need be UTF-8.
py::str text_of(const std::string& text) {
  return checked_text(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}
py::str path_of(const std::string& name) {
  return checked_text(PyUnicode_DecodeFSDefaultAndSize(name.data(), std::ssize(name)));
}

py::bytes bytes_of(TokenView bytes) { return {reinterpret_cast<const char*>(bytes.data()), bytes.size()}; }
TokenView view_of(const py::bytes& bytes) { return std::as_bytes(std::span(std::string_view(bytes))); }

template <class Range, class Convert>
py::list list_of(const Range& range, Convert&& convert) {
  py::list list;
  for (const auto& element : range) list.append(convert(element));
  return list;
}

std::vector<TokenView> views_of(const std::vector<py::bytes>& tokens) {
  std::vector<TokenView> views(tokens.size());
  std::ranges::transform(tokens, views.begin(), view_of);
  return views;
}

py::dict place_of(const Location& location, const std::string& cause, const std::string& remedy) {
  return py::dict("file"_a = path_of(location.file), "line"_a = location.line, "column"_a = location.column,
                  "cause"_a = text_of(cause), "remedy"_a = text_of(remedy));
}

void translate_error(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(std::move(thrown));
  } catch (const Error& error) {
    const py::object type = py::module_::import("hearsay._errors").attr("Error");
    const py::object raised =
        type(text_of(error.what()), **place_of(error.location(), error.cause(), error.remedy()));
    PyErr_SetObject(type.ptr(), raised.ptr());
  }
}

py::dict warning_of(const Diagnostic& warning) {
  py::dict fields = place_of(warning.location, warning.cause, warning.remedy);
  fields["text"] = text_of(warning.text);
  return fields;
}

py::tuple final_of(const Final& final) {
  return py::make_tuple(final.name, final.holds, list_of(final.failing_members, text_of));
}

py::dict violation_of(const Report::Violation& violation) {
  return py::dict(
      "rule"_a = text_of(violation.rule), "event"_a = violation.event, "file"_a = path_of(violation.file),
      "line"_a = violation.line,
      "action"_a = violation.action ? py::object(text_of(*violation.action)) : py::object(py::none()),
      "record"_a = text_of(violation.record), "explanation"_a = text_of(violation.explanation));
}

Document document_of(GivenDocument given) { return {std::move(given.first), std::move(given.second)}; }

template <auto call>
auto call_on_logs(GivenDocument spec, std::vector<GivenDocument> logs, const py::dict& keywords) {
  const CheckOptions options = check_options(keywords);
  const py::gil_scoped_release release;
  std::vector<Document> documents;
  documents.reserve(logs.size());
  for (GivenDocument& log : logs) documents.push_back(document_of(std::move(log)));
  return call(document_of(std::move(spec)), documents, options);
}

py::dict check(GivenDocument spec, std::vector<GivenDocument> logs, const py::dict& keywords) {
  const Report report = call_on_logs<check_logs>(std::move(spec), std::move(logs), keywords);
  const auto rule_of = [](const Report::Rule& rule) {
    return py::make_tuple(text_of(rule.name), rule.violations, rule.undecided);
  };
  return py::dict("ok"_a = report.ok, "complete"_a = report.complete, "events"_a = report.events,
                  "ignored"_a = report.ignored, "rules"_a = list_of(report.rules, rule_of),
                  "violations"_a = list_of(report.violations, violation_of),
                  "finals"_a = list_of(report.finals, final_of),
                  "warnings"_a = list_of(report.warnings, warning_of), "text"_a = text_of(report.text),
                  "explained_text"_a = text_of(report.explained_text));
}

py::str view(GivenDocument spec, std::vector<GivenDocument> logs, const py::dict& keywords) {
  return text_of(call_on_logs<view_logs>(std::move(spec), std::move(logs), keywords));
}

py::dict prove(GivenDocument spec, const py::dict& keywords) {
  const ProveOptions options = prove_options(keywords);
  const ProofReport report = [&] {
    const py::gil_scoped_release release;
    return prove_spec(document_of(std::move(spec)), options);
  }();
  const auto claim_of = [](const ProofReport::Claim& claim) {
    return py::make_tuple(claim.name, claim.holds, claim.witness, claim.states);
  };
  return py::dict("ok"_a = report.ok, "claims"_a = list_of(report.claims, claim_of),
                  "warnings"_a = list_of(report.warnings, warning_of), "text"_a = text_of(report.text));
}

std::vector<FieldValue> fields_of(const GivenEvent& event) {
  std::vector<FieldValue> fields;
  fields.reserve(event.second.size());
  for (const auto& field : event.second)
    std::visit([&](const auto& value) { fields.emplace_back(field.first, value); }, field.second);
  return fields;
}

/// For each event, whether each rule holds and whether each let does.
py::list verdicts_of(const Spec& spec, const Verdicts& verdicts) {
  // Making Python objects can run the collector, and with it code that steps this monitor again.
  std::vector<std::pair<std::vector<bool>, std::vector<bool>>> copies(verdicts.events());
  for (std::size_t event = 0; event < copies.size(); ++event) {
    for (std::size_t k = 0; k < spec.rules().size(); ++k)
      copies[event].first.push_back(verdicts.holds(k, event));
    for (std::size_t k = 0; k < spec.lets().size(); ++k)
      copies[event].second.push_back(verdicts.let(k, event));
  }
  return py::cast(copies);
}

auto late_of(std::span<const LateVerdict> verdicts) {
  std::vector<std::tuple<std::size_t, std::uint64_t, bool>> copies;
  copies.reserve(verdicts.size());
  for (const LateVerdict& late : verdicts) copies.emplace_back(late.rule, late.event, late.undecided);
  return copies;
}

void bind_spec(py::module_& module) {
  py::class_<Spec>(module, "Spec")
      .def(py::init([](GivenDocument given, const py::dict& keywords) {
        const SpecOptions options = spec_options(keywords);
        const Document spec = document_of(std::move(given));
        return Spec::parse(read_spec(spec, options.limits), options, spec.name);
      }))
      .def("rules", &Spec::rules)
      .def("lets", &Spec::lets)
      .def("finals", &Spec::finals)
      .def("channels", &Spec::channels)
      .def("channel", &Spec::channel)
      .def("finals_of",
           [](const Spec& spec, const std::vector<py::bytes>& states) {
             return list_of(finals(spec, views_of(states)), final_of);
           })
      .def("token_from_text",
           [](const Spec& spec, const std::string& text) { return bytes_of(token_from_text(spec, text)); });
}

void bind_monitor(py::module_& module) {
  py::class_<Monitor>(module, "Monitor")
      .def(py::init([](const Spec& spec, std::optional<std::string> lateness, std::string date_order,
                       std::string time_format) {
        return Monitor(spec, {std::move(lateness), std::move(date_order), std::move(time_format)});
      }))
      .def("feed",
           [](Monitor& monitor, const Spec& spec, const std::vector<GivenEvent>& given) {
             std::vector<std::vector<FieldValue>> fields(given.size());
             std::vector<Event> events(given.size());
             for (std::size_t k = 0; k < given.size(); ++k) {
               fields[k] = fields_of(given[k]);
               events[k] = {given[k].first, fields[k]};
             }
             return verdicts_of(spec, monitor.feed(events));
           })
      .def("late", [](const Monitor& monitor) { return late_of(monitor.late()); })
      .def("finish", [](Monitor& monitor) { return late_of(monitor.finish()); })
      .def("warnings", [](const Monitor& monitor) { return list_of(monitor.warnings(), text_of); })
      .def("finals", [](Monitor& monitor) { return list_of(monitor.finals(), final_of); })
      .def("events", &Monitor::events)
      .def("reset", &Monitor::reset)
      .def("save", [](const Monitor& monitor) { return bytes_of(monitor.save()); })
      .def("restore", [](Monitor& monitor, const py::bytes& saved) { monitor.restore(view_of(saved)); });
}

void bind_node(py::module_& module) {
  py::class_<Node>(module, "Node")
      .def(py::init<const Spec&, std::string_view>())
      .def("step",
           [](Node& node, const Spec& spec, const GivenEvent& event, const std::vector<py::bytes>& tokens) {
             const std::vector<FieldValue> fields = fields_of(event);
             return verdicts_of(spec, node.step(Event{event.first, fields}, views_of(tokens)));
           })
      .def("message", [](Node& node, std::size_t channel) { return bytes_of(node.message(channel)); })
      .def("state", [](Node& node) { return bytes_of(node.state()); })
      .def("ended", &Node::ended)
      .def("reset", &Node::reset)
      .def("restore", [](Node& node, const py::bytes& state) { node.restore(view_of(state)); });
}

void bind(py::module_& module) {
  py::register_local_exception_translator(translate_error);
  module.attr("version") = HEARSAY_VERSION;
  module.def("check", check).def("view", view).def("prove", prove);
  module.def("token_to_text", [](const py::bytes& token) { return token_to_text(view_of(token)); });
  bind_spec(module);
  bind_monitor(module);
  bind_node(module);
}

}  // namespace
}  // namespace hearsay::python

PYBIND11_MODULE(_core, module) { hearsay::python::bind(module); }
