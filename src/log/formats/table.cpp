#include "log/formats/table.h"

#include <algorithm>

#include "base/interrupt.h"
#include "log/fields/collector.h"
#include "log/fields/description.h"
#include "log/fields/statement_plan.h"
#include "log/formats/reports.h"
#include "log/input/encoding.h"

namespace hearsay::log {
namespace {

/// A row's fields, and its action if the format has a place for one and --action names no other.
class RowValues {
 public:
  using Describe = std::optional<Value> (Table::*)(const Table::Row&, Values&) const;

  void read(const Table& table, const Table::Row& row, Describe describe, bool takes_own_action) {
    values_.clear();
    open_value(values_, Value::Kind::object);
    action_ = (table.*describe)(row, values_);
    close_value(values_, 0);
    if (!takes_own_action) action_.reset();
  }

  const Value& object() const { return values_[0]; }
  const Value* action() const { return action_ ? &*action_ : nullptr; }

 private:
  Values values_;
  std::optional<Value> action_;
};

// Some formats have to compose a row's text.
std::string text_for_patterns(const Plan& plan, const Table& table, const Table::Row& row) {
  return plan.statements != nullptr && plan.statements->reads_whole_text ? table.text(row) : std::string();
}

struct TableDetails final : Details {
  Origin origin(std::size_t event) const override {
    const Table::Row& row = row_of(event);
    Origin origin{row.file->name, row.line, row.ordinal, std::nullopt, table->text(row)};
    RowValues values;
    values.read(*table, row, &Table::describe, takes_own_action);
    origin.action = describe_action(*plan, {values.object(), values.action(), origin.text, row.file->name});
    return origin;
  }

  Position position(std::size_t event) const override {
    return {row_of(event).file->name, row_of(event).ordinal};
  }

  FieldTexts fields(std::size_t event) const override {
    const Table::Row& row = row_of(event);
    const std::string text = text_for_patterns(*plan, *table, row);
    RowValues values;
    values.read(*table, row, &Table::describe, takes_own_action);
    return describe_fields(*plan, {values.object(), values.action(), text, row.file->name});
  }

  void describe(std::size_t event, const std::function<void(const Value&)>& visit) const override {
    RowValues values;
    values.read(*table, row_of(event), &Table::describe, false);
    visit(values.object());
  }

  const Table::Row& row_of(std::size_t event) const {
    return table->rows[first + event + ignored_before(ignored, event)];
  }

  std::shared_ptr<const Table> table;
  std::shared_ptr<const Plan> plan;
  bool takes_own_action = false;
  std::size_t first = 0;
  std::vector<std::uint32_t> ignored;
};

class TableReader final : public Reader {
 public:
  TableReader(SharedContext context, std::function<std::shared_ptr<const Table>()> next_table,
              std::string name)
      : context_(std::move(context)),
        next_table_(std::move(next_table)),
        name_(std::move(name)),
        collector_(context_->plan) {}

  const std::string& name() const override { return name_; }

  bool read(Records& records) override {
    constexpr std::size_t run_length = 4096;
    if (interrupt_requested()) throw Interrupted();
    if (!find_rows()) return false;
    const std::vector<Table::Row>& rows = table_->rows;
    const std::size_t first = next_;
    collector_.start(runs_++);
    bool ends_execution = false;
    while (next_ < std::min(rows.size(), first + run_length) && !ends_execution && add_next(first)) {
      ends_execution = rows[next_++].ends_execution;
    }
    collector_.finish(records);
    records.details = take_details(first);
    records.ends_execution = ends_execution && find_rows();
    return true;
  }

 private:
  bool find_rows() {
    while (next_table_ && (table_ == nullptr || next_ == table_->rows.size())) {
      table_.reset();
      table_ = next_table_();
      next_ = 0;
      if (table_ == nullptr) next_table_ = nullptr;
    }
    return table_ != nullptr;
  }

  // A bad row ends the run, and throws when it is the first of the next.
  bool add_next(std::size_t first) {
    const Table::Row& row = table_->rows[next_];
    try {
      const std::string text = text_for_patterns(context_->plan, *table_, row);
      values_.read(*table_, row, &Table::describe_for_plan, context_->options.action_field.empty());
      collector_.add_object(values_.object(), values_.action());
      collector_.set_file(row.file->name);
      collector_.end_record(text, next_);
    } catch (const BadRecord& bad) {
      collector_.drop_record();
      if (next_ == first) throw located(bad, row.location());
      return false;
    }
    return true;
  }

  std::shared_ptr<const Details> take_details(std::size_t first) {
    RunNotes notes = collector_.take_notes();
    auto details = std::make_shared<TableDetails>();
    details->table = table_;
    details->plan = context_->shared_plan;
    details->takes_own_action = context_->options.action_field.empty();
    details->first = first;
    details->ignored = notes.ignored;
    for (PatternUse& use : notes.patterns) {
      if (!use.nearest) continue;
      // The collector was given the row's number for its line.
      const Table::Row& row = table_->rows[use.nearest->line];
      use.nearest->file = row.file->name;
      use.nearest->line = row.line;
    }
    context_->record(notes, details.get());
    return details;
  }

  SharedContext context_;
  std::function<std::shared_ptr<const Table>()> next_table_;
  std::shared_ptr<const Table> table_;
  std::string name_;
  Collector collector_;
  RowValues values_;
  std::size_t next_ = 0;
  std::uint64_t runs_ = 0;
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
  return read_tables(
      std::move(context), [only = std::move(table)]() mutable { return std::exchange(only, nullptr); },
      std::move(name));
}

std::unique_ptr<Reader> read_tables(SharedContext context, std::function<std::shared_ptr<const Table>()> next,
                                    std::string name) {
  return std::make_unique<TableReader>(std::move(context), std::move(next), std::move(name));
}

}  // namespace hearsay::log
