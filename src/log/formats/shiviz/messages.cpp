#include "log/formats/shiviz/messages.h"

#include <algorithm>
#include <map>

#include "log/sort/sort.h"

namespace hearsay::log {
namespace {

// The keys may be fields that the spec makes, so the rows take the whole way through a reader and the sorter.
void sort_rows(const SharedContext& context, const std::shared_ptr<Table>& table,
               ClockMessages::Execution& execution) {
  table->rows = execution;
  const std::uint64_t ignored = context->observations.ignored;
  std::vector<std::unique_ptr<Reader>> unsorted;
  unsorted.push_back(read_table(context, table, execution.front().file->name));
  const std::unique_ptr<Reader> sorted = read_sorted(context, std::move(unsorted));
  std::map<std::string, std::vector<std::size_t>, std::less<>> ranks;  // By file and ordinal.
  for (const Table::Row& row : execution) {
    std::vector<std::size_t>& of_file = ranks[row.file->name];
    of_file.resize(std::max<std::size_t>(of_file.size(), row.ordinal + 1));
  }
  std::size_t rank = 0;
  for (Records records; sorted->read(records);) {
    for (std::size_t event = 0; event < records.count; ++event) {
      const Position position = records.details->position(event);
      ranks.find(position.file)->second[position.ordinal] = ++rank;
    }
  }
  std::ranges::stable_sort(execution, {},
                           [&](const Table::Row& row) { return ranks[row.file->name][row.ordinal]; });
  context->observations.ignored = ignored;
}

}  // namespace

void ClockMessages::arrange(const SharedContext& context, const std::shared_ptr<Table>& table,
                            std::vector<Execution> executions, const StampOf& stamp_of) {
  std::vector<Table::Row> rows;
  for (Execution& execution : executions) {
    for (const Table::Row& row : execution) links_.resize(std::max(links_.size(), row.data + 1));
    if (!context->options.sort_by.empty()) sort_rows(context, table, execution);
    std::vector<Stamp> stamps;
    stamps.reserve(execution.size());
    for (const Table::Row& row : execution) stamps.push_back(stamp_of(row));
    const Causality causality = find_causality(
        stamps, [&](std::size_t event) { return execution[event].location(); },
        context->options.allow_missing_sends);
    for (const std::size_t event : causality.order) {
      const Table::Row& row = rows.emplace_back(execution[event]);
      for (const std::size_t sender : causality.senders[event]) {
        links_[execution[sender].data].sent =
            std::string(stamps[sender].host) + ":" + std::to_string(causality.counters[sender]);
        links_[row.data].senders.push_back(execution[sender].data);
      }
    }
    rows.back().ends_execution = true;
    context->observations.missing_sends += causality.dropped;
  }
  table->rows = std::move(rows);
}

void ClockMessages::describe(const Table::Row& row, Values& values) const {
  const Links& links = links_[row.data];
  if (!links.sent.empty()) values.push_back(Value::of_text(links.sent, "send"));
  if (links.senders.empty()) return;
  const std::size_t list = open_value(values, Value::Kind::list, "recv");
  for (const std::size_t sender : links.senders) values.push_back(Value::of_text(links_[sender].sent));
  close_value(values, list);
}

}  // namespace hearsay::log
