#include "log/formats/shiviz/clock_field.h"

#include <deque>
#include <memory_resource>

#include "log/formats/reports.h"
#include "log/formats/shiviz/messages.h"

namespace hearsay::log {
namespace {

class ClockFieldTable final : public Table {
 public:
  /// The file's n-th execution joins the n-th of the others.
  void add_file(Reader& reader, Context& context) {
    const File& file = names_.emplace_back(File{reader.name()});
    std::size_t execution = 0;
    for (Records records; reader.read(records); execution += records.ends_execution ? 1 : 0) {
      for (std::size_t event = 0; event < records.count; ++event) {
        const Origin origin = records.details->origin(event);
        context.hold(origin.text.size(), file.name);
        const Row row{&file, origin.line, origin.ordinal, kept(origin.text), events_.size()};
        executions.resize(std::max(executions.size(), execution + 1));
        executions[execution].push_back(row);
        try {
          records.details->describe(event,
                                    [&](const Value& object) { add_event(object, context.options.clock); });
        } catch (const BadRecord& bad) {
          throw located(bad, row.location());
        }
        if (origin.action) events_.back().action = Value::of_text(kept(*origin.action));
      }
    }
  }

  Stamp stamp(const Row& row) const { return events_[row.data].stamp; }

  std::optional<Value> describe(const Row& row, Values& values) const override {
    const Event& event = events_[row.data];
    values.insert(values.end(), event.members.begin(), event.members.end());
    messages.describe(row, values);
    return event.action;
  }

  std::vector<ClockMessages::Execution> executions;
  ClockMessages messages;

 private:
  struct Event {
    Values members;
    Stamp stamp;
    std::optional<Value> action;
  };

  std::string_view kept(std::string_view text) {
    auto* copy = static_cast<char*>(texts_.allocate(text.size() + 1, 1));
    return {copy, text.copy(copy, text.size())};
  }

  void add_event(const Value& object, const std::string& clock_field) {
    const Value* host = find_member(object, "host");
    const Value* clock = find_field(object, field_named(clock_field), clock_field);
    if (clock == nullptr || clock->kind == Value::Kind::null) {
      throw BadRecord{"this record has no clock in the field " + quote(clock_field),
                      R"(every record needs one, such as {"a":3, "b":1}; check the field's name)"};
    }
    if (host == nullptr || host->kind == Value::Kind::null || host->text.empty()) {
      throw BadRecord{"this record has a clock, but no host",
                      "the field 'host' must name the host whose event it is"};
    }
    Event& event = events_.emplace_back();
    event.stamp = {kept(host->text), kept(clock->is_scalar() ? clock->text : clock->raw)};
    event.members.reserve(object.descendants);
    for (const Value& member : Children(object)) {
      if (member.key == "send" || member.key == "recv") continue;
      for (const Value& value : std::span(&member, member.descendants + 1))
        event.members.push_back(
            {value.kind, value.descendants, kept(value.key), kept(value.text), kept(value.raw)});
    }
  }

  std::deque<File> names_;
  std::pmr::monotonic_buffer_resource texts_;
  std::vector<Event> events_;
};

}  // namespace

std::unique_ptr<Reader> read_with_clocks(const SharedContext& context, std::vector<PreparedInput> files) {
  const std::string name = files.front().input->name();
  auto table = std::make_shared<ClockFieldTable>();
  // The spec sees the records only once they have their messages.
  const Alphabet no_spec;
  ReadOptions options = context->options;
  options.sort_by.clear();
  Observations observations;
  const auto first_pass = std::make_shared<Context>(no_spec, options, 1, observations);
  for (auto& [input, format] : files) table->add_file(*format->read(first_pass, std::move(input)), *context);
  context->observations.add({.warnings = observations.warnings, .cut_off = observations.cut_off});
  table->messages.arrange(context, table, std::move(table->executions),
                          [&](const Table::Row& row) { return table->stamp(row); });
  return read_table(context, std::move(table), name);
}

}  // namespace hearsay::log
