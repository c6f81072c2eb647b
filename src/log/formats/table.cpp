#include "log/formats/table.h"

#include <algorithm>

#include "base/interrupt.h"
#include "log/formats/reports.h"
#include "log/input/encoding.h"

namespace hearsay::log {
namespace {

// The object of a row's fields, at the front of `values`, and its action unless --action names another.
std::optional<Value> describe_row(const Table& table, const Table::Row& row, bool own_action,
                                  Values& values) {
  values.clear();
  open_value(values, Value::Kind::object);
  const std::optional<Value> action = table.describe(row, values);
  close_value(values, 0);
  return own_action ? action : std::nullopt;
}

struct TableDetails final : Details {
  Origin origin(std::size_t event) const override {
    const Table::Row& row = table->rows[first + event];
    Values values;
    const std::optional<Value> own = describe_row(*table, row, action_field.empty(), values);
    const std::string name = action_field.empty() ? "action" : action_field;
    return {row.file->name, row.line, row.ordinal,
            action_text(own ? &*own : find_field(values[0], field_named(name), name)), std::string(row.text)};
  }

  Position position(std::size_t event) const override {
    const Table::Row& row = table->rows[first + event];
    return {row.file->name, row.ordinal};
  }

  FieldTexts fields(std::size_t event) const override {
    Values values;
    describe_row(*table, table->rows[first + event], false, values);
    return field_texts(values[0]);
  }

  std::shared_ptr<const Table> table;
  std::string action_field;
  std::size_t first = 0;
};

class TableReader final : public Reader {
 public:
  TableReader(SharedContext context, std::shared_ptr<const Table> table, std::string name)
      : context_(std::move(context)),
        table_(std::move(table)),
        name_(std::move(name)),
        collector_(context_->plan) {}

  const std::string& name() const override { return name_; }

  bool read(Records& records) override {
    constexpr std::size_t run_length = 4096;
    if (interrupt_requested()) throw Interrupted();
    const std::vector<Table::Row>& rows = table_->rows;
    if (next_ == rows.size()) return false;
    auto details = std::make_shared<TableDetails>();
    details->table = table_;
    details->action_field = context_->options.action_field;
    details->first = next_;
    collector_.start();
    bool ends_execution = false;
    while (next_ < rows.size() && collector_.count() < run_length && !ends_execution && add(rows[next_])) {
      ends_execution = rows[next_++].ends_execution;
    }
    collector_.finish(records);
    context_->record(collector_.take_sightings(), details.get());
    records.details = std::move(details);
    records.ends_execution = ends_execution && next_ < rows.size();
    return true;
  }

 private:
  // A bad row ends the run, and throws when it is the first of the next.
  bool add(const Table::Row& row) {
    try {
      const std::optional<Value> action =
          describe_row(*table_, row, context_->options.action_field.empty(), values_);
      collector_.add_object(values_[0], action ? &*action : nullptr);
    } catch (const BadRecord& bad) {
      if (collector_.count() == 0) throw located(bad, row.location());
      collector_.drop_record();
      return false;
    }
    collector_.end_record();
    return true;
  }

  SharedContext context_;
  std::shared_ptr<const Table> table_;
  std::string name_;
  Collector collector_;
  Values values_;
  std::size_t next_ = 0;
};

void drop_carriage_returns(std::string& text) {
  std::size_t kept = std::min(text.find('\r'), text.size());
  for (std::size_t at = kept; at < text.size(); ++at) {
    if (text[at] != '\r' || text[at + 1] != '\n') text[kept++] = text[at];
  }
  text.resize(kept);
}

}  // namespace

const Table::File& Table::load(Input& input, Context& context) {
  std::string text;
  std::string piece(1 << 16, '\0');
  while (const std::size_t got = input.read(piece.data(), piece.size())) {
    context.hold(got, input.name());
    text.append(piece, 0, got);
  }
  if (input.cut_short()) throw Error({input.name()}, stream_cut_short().cause, "copy the file again");
  if (auto recoded = recode_legacy_lines(text)) {
    context.warn_of_legacy_encoding({input.name(), recoded->first_line + 1});
    text = std::move(recoded->text);
  }
  drop_carriage_returns(text);
  text.append(padding, '\0');
  return files_.emplace_back(File{input.name(), std::move(text)});
}

std::unique_ptr<Reader> read_table(SharedContext context, std::shared_ptr<const Table> table,
                                   std::string name) {
  return std::make_unique<TableReader>(std::move(context), std::move(table), std::move(name));
}

}  // namespace hearsay::log
