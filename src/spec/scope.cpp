#include "spec/scope.h"

#include <fmt/core.h>

#include <algorithm>

#include "spec/cursor.h"
#include "spec/lower_records.h"

namespace hearsay::spec {
namespace {

const char* kind_name(Carrier::Kind kind) {
  return kind == Carrier::Kind::process ? "process" : kind == Carrier::Kind::family ? "family" : "channel";
}

}  // namespace

void Names::declare(const Source& source, Span span, const std::string& name, std::uint32_t number) {
  const auto [entry, added] = entries_.try_emplace(name, Entry{number, span});
  if (!added) {
    source.fail(span,
                fmt::format("`{}` is already declared on line {}", name, source.line(entry->second.span)),
                "declare it once, or choose another name");
  }
}

std::optional<std::uint32_t> Names::find(const std::string& name) const {
  const auto entry = entries_.find(name);
  return entry == entries_.end() ? std::nullopt : std::optional(entry->second.number);
}

std::uint32_t Names::get(const Source& source, Span span, const std::string& name, std::string_view what,
                         std::string_view how) const {
  if (const std::optional<std::uint32_t> number = find(name)) return *number;
  std::vector<std::string> known;
  known.reserve(entries_.size());
  for (const auto& entry : entries_) known.push_back(entry.first);
  std::ranges::sort(known);
  source.fail(span, fmt::format("unknown {} `{}`", what, name),
              suggestion(name, known, fmt::format("declare it before its first use, with {}", how)));
}

void Scope::declare_carrier(Span name, Carrier carrier) {
  carrier_names_.declare(spec_.source, name, std::string(spec_.source.text(name)), carriers_.size());
  carriers_.push_back(carrier);
}

Target Scope::target(Span name) const {
  const std::string text(spec_.source.text(name));
  for (auto variable = static_cast<std::uint32_t>(variables_.size()); variable-- > 0;) {
    if (variables_[variable].first == text) return {Carrier::family(variables_[variable].second), variable};
  }
  return {carriers_[carrier_names_.get(spec_.source, name, text, "lifeline",
                                       "`process`, `family` or `channel`")]};
}

std::uint32_t Scope::carrier_of_kind(Span name, Carrier::Kind kind) const {
  const Target found = target(name);
  if (found.variable || found.carrier.kind != kind) {
    spec_.source.fail(name,
                      fmt::format("`{}` is a {}", spec_.source.text(name),
                                  found.variable ? "variable" : kind_name(found.carrier.kind)),
                      fmt::format("name a {} here", kind_name(kind)));
  }
  return found.carrier.index;
}

Target Scope::bind(Span name, std::uint32_t family) {
  if (variables_.size() == word_bits) {
    spec_.source.fail(name, "more than 64 quantifiers are nested", "move inner ones into a `let`");
  }
  variables_.emplace_back(spec_.source.text(name), family);
  return {Carrier::family(family), static_cast<std::uint32_t>(variables_.size() - 1)};
}

std::uint32_t Scope::field(Field field, Span span) {
  if (in_record_statement) return record_field(spec_.alphabet.records, field);
  const auto [entry, added] = fields_.try_emplace(field, fields_.size());
  if (added) {
    spec_.alphabet.fields.push_back(std::move(field));
    spec_.field_spans.push_back(span);
  }
  return entry->second;
}

std::uint32_t Scope::test(Test test, Span span) {
  if (in_record_statement) {
    spec_.alphabet.records.tests.push_back(std::move(test));
    return spec_.alphabet.records.tests.size() - 1;
  }
  const auto [entry, added] =
      tests_.try_emplace({test.kind, test.text, test.field, test.comparison, test.literal}, tests_.size());
  if (added) {
    spec_.alphabet.tests.push_back(std::move(test));
    spec_.test_spans.push_back(span);
  }
  return entry->second;
}

std::string Scope::action_name(Span name) const {
  const std::string_view text = spec_.source.text(name);
  return text.starts_with('"') ? string_value(spec_.source, name) : std::string(text);
}

void Scope::open_alphabet(Span span, std::string what) {
  if (!spec_.opening && !in_record_statement) spec_.opening = {spec_.source.locate(span), std::move(what)};
}

void Scope::leave_finite(Span span, std::string what) {
  if (spec_.infinite || in_record_statement) return;
  open_alphabet(span, what);
  spec_.infinite = {spec_.source.locate(span), std::move(what)};
}

}  // namespace hearsay::spec
