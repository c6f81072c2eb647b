#include "log/fields/column_writer.h"

#include <algorithm>
#include <charconv>
#include <span>

#include "log/fields/ids.h"

namespace hearsay::log {

ColumnWriter::ColumnWriter(const Plan& plan, bool learns)
    : plan_(plan),
      learns_(learns),
      unions_(std::size_t{plan.marks} * parts),
      ids_(plan.action_slot),
      last_id_counts_(plan.action_slot),
      searches_(plan.fields) {
  // So that a writer which does not learn never allocates for these.
  digits_.reserve(64);
  for (const FieldPlan& slot : plan.slots) found_.reserve(slot.patterns.most_found());
  start();
}

void ColumnWriter::start() {
  blocks_.assign(plan_.marks, 0);
  block_ = blocks_.data();
  bit_ = 1;
  count_ = 0;
  queued_.clear();
  ids_.resize(plan_.action_slot);
  for (std::size_t slot = 0; slot < ids_.size(); ++slot) {
    ids_[slot].clear();
    // The columns may be new ones, and growing them by steps would touch twice the memory.
    if (ids_[slot].ids.capacity() == 0)
      ids_[slot].ids.reserve(last_id_counts_[slot] + last_id_counts_[slot] / 8);
  }
}

void ColumnWriter::next_block() {
  blocks_.resize(blocks_.size() + plan_.marks);
  block_ = &blocks_[blocks_.size() - plan_.marks];
}

void ColumnWriter::add(std::uint32_t index, const Value& value) {
  const FieldPlan& slot = plan_.slots[index];
  switch (value.kind) {
    case Value::Kind::null: return mark(slot.marks + FieldPlan::blank);
    case Value::Kind::boolean: return add_boolean(index, value.text == "true");
    case Value::Kind::number: return add_number(index, value.text);
    case Value::Kind::text: return add_text(index, value.text, first_word_unpadded(value.text));
    case Value::Kind::list:
    case Value::Kind::object: break;
  }
  if (slot.role == FieldPlan::Role::action) note_oddity(index, Oddity::Kind::compound_action);
  if (slot.role != FieldPlan::Role::field) return;
  add_list(index, value.descendants == 0);
  if (value.kind == Value::Kind::list) {
    for (const Value& element : Children(value)) add(index, element);
  } else if (slot.names_ids && value.descendants != 0) {
    throw BadRecord{"the field " + quote(slot.flat) + " holds an object where an id belongs",
                    "name the key that holds the id, as in ." + slot.flat + "." +
                        std::string((*Children(value).begin()).key.substr(0, longest_name))};
  } else if (slot.holds_ids && value.descendants != 0) {
    note_oddity(index, Oddity::Kind::object_as_value);
  }
}

void ColumnWriter::add_number(std::uint32_t index, std::string_view digits) {
  const FieldPlan& slot = plan_.slots[index];
  mark(slot.marks + FieldPlan::filled);
  if (slot.number_scale.ranks != 0) rank_digits(slot, digits, first_word_unpadded(digits));
  if (slot.holds_ids || slot.role == FieldPlan::Role::action) add_name(index, number_id(digits, digits_));
}

void ColumnWriter::add_respelt_id(std::uint32_t slot, std::string_view text) {
  ids_[slot].add(count_, plan_.slots[slot].keeps_spelling ? text : text_id(text));
}

void ColumnWriter::add_name(std::uint32_t slot, std::string_view name) {
  if (slot == plan_.action_slot) return add_action(plan_.slots[slot], name, first_word_unpadded(name));
  add_id(slot, name, first_word_unpadded(name));
}

void ColumnWriter::meet_action(const FieldPlan& slot, std::string_view text) {
  const std::uint32_t literal = slot.strings.find(text);
  const bool is_named = literal != NameTable::absent;
  const std::uint32_t its_mark =
      is_named ? slot.string_scale.first + 2 * literal + 1 : slot.marks + FieldPlan::filled;
  mark(its_mark);
  if (!learns_ || (!is_named && (action_marks_.size() >= most_names || text.size() > longest_name))) return;
  actions_.insert(text);
  action_marks_.push_back(its_mark);
  if (!text.empty()) notes_.actions.emplace_back(text);
}

void ColumnWriter::test_text(std::uint32_t index, std::string_view text, std::uint64_t first) {
  const FieldPlan& slot = plan_.slots[index];
  if (slot.string_scale.ranks != 0) {
    std::size_t rank = 0;
    if (const std::uint32_t literal = slot.strings.find(text, first); literal != NameTable::absent) {
      rank = 2 * literal + 1;
    } else if (slot.orders_strings) {
      const std::vector<std::string>& literals = slot.strings.names();
      rank = 2 * (std::lower_bound(literals.begin(), literals.end(), text) - literals.begin());
    }
    queue_mark(slot.string_scale.first + rank);
  }
  if (!slot.patterns.empty()) search_text(index, text, first);

  if (slot.number_scale.ranks != 0) rank_digits(slot, text, first);
}

void ColumnWriter::search_text(std::uint32_t index, std::string_view text, std::uint64_t first) {
  const FieldPlan& slot = plan_.slots[index];
  mark(slot.marks + FieldPlan::searched);
  Searches& known = searches_[index];
  if (const std::uint32_t entry = known.texts.find(text, first); entry != NameTable::absent) {
    for (std::uint32_t at = known.starts[entry]; at < known.starts[entry + 1]; ++at)
      queue_mark(known.marks[at]);
    return;
  }
  const bool remembers = learns_ && known.starts.size() < most_names / 4 && text.size() <= longest_name;
  slot.patterns.search(text, learns_, found_);
  for (const int pattern : found_) {
    queue_mark(slot.first_pattern_mark + pattern);
    if (remembers) known.marks.push_back(slot.first_pattern_mark + pattern);
  }
  if (remembers) {
    known.texts.insert(text);
    known.starts.push_back(known.marks.size());
  }
}

void ColumnWriter::rank_number(const FieldPlan& slot, Number number) {
  if (slot.numbers.empty()) return;
  const auto above = std::ranges::lower_bound(slot.numbers, number);
  const bool is_literal = above != slot.numbers.end() && *above == number;
  mark(slot.number_scale.first + 2 * (above - slot.numbers.begin()) + (is_literal ? 1 : 0));
}

void ColumnWriter::rank_integer(const FieldPlan& slot, std::int64_t integer) {
  if (static_cast<std::uint64_t>(integer) < slot.small_ranks.size()) {
    return queue_mark(slot.number_scale.first + slot.small_ranks[integer]);
  }
  // A binary search without branches: values are seldom predictable.
  const std::int64_t* starts = slot.rank_starts.data();
  std::size_t rank = 0;
  for (std::size_t left = slot.rank_starts.size(); left > 1; left -= left / 2) {
    rank += static_cast<std::size_t>(starts[rank + left / 2 - 1] <= integer) * (left / 2);
  }
  queue_mark(slot.number_scale.first + rank + static_cast<std::size_t>(starts[rank] <= integer));
}

void ColumnWriter::rank_digits(const FieldPlan& slot, std::string_view text, std::uint64_t first) {
  if (const auto natural = read_short_natural(first, text.size())) return rank_integer(slot, *natural);
  std::int64_t integer = 0;
  const char* end = text.data() + text.size();
  if (!text.empty() && text.size() <= 18 && std::from_chars(text.data(), end, integer).ptr == end)
    return rank_integer(slot, integer);
  if (const auto number = read_number(text)) rank_number(slot, *number);
}

void ColumnWriter::note_oddity(std::uint32_t slot, Oddity::Kind kind) {
  const auto is_alike = [&](const Oddity& known) { return known.slot == slot && known.kind == kind; };
  if (learns_ && std::ranges::none_of(notes_.oddities, is_alike))
    notes_.oddities.push_back({kind, slot, count_});
}

bool ColumnWriter::has_value(std::uint32_t index) const {
  const FieldPlan& slot = plan_.slots[index];
  const auto is_set = [&](Word word) { return (word & bit_) != 0; };
  // A slot's marks lie together, and only an action may have no mark but a queued one.
  if (std::any_of(block_ + slot.marks, block_ + slot.first_pattern_mark, is_set)) return true;
  for (auto queued = queued_.rbegin(); queued != queued_.rend() && queued->event == count_; ++queued) {
    if (queued->index >= slot.marks && queued->index < slot.first_pattern_mark) return true;
  }
  return false;
}

void ColumnWriter::drop_record() {
  const Word kept = ~bit_;
  for (Word& word : std::span(block_, plan_.marks)) word &= kept;
  while (!queued_.empty() && queued_.back().event == count_) queued_.pop_back();
  drop_oddities();
  for (IdColumn& column : ids_) {
    while (!column.ids.empty() && column.ids.back().event == count_) column.ids.pop_back();
  }
}

void ColumnWriter::unite_ranks(const Word* block) {
  Word* unions = unions_.data();
  for (std::size_t index = 0, end = plan_.marks; index < end; ++index)
    unions[index * parts + own_part] = block[index];
  for (const FieldPlan& slot : std::span(plan_.slots).first(plan_.action_slot + 1)) {
    for (const auto [first, ranks] : slot.scales()) {
      Word lower = 0;
      Word higher = 0;
      for (std::size_t up = first, down = first + ranks; down-- > first; ++up) {
        unions[up * parts + lower_part] = std::exchange(lower, lower | block[up]);
        unions[down * parts + higher_part] = std::exchange(higher, higher | block[down]);
      }
    }
  }
}

void ColumnWriter::observe_fields(const Word* block, std::size_t first_event) {
  for (std::uint32_t field = 0; field < plan_.fields; ++field) {
    const FieldPlan& slot = plan_.slots[field];
    const Word* own = block + slot.marks;
    const Word booleans = own[FieldPlan::is_false] | own[FieldPlan::is_true];
    if ((booleans | own[FieldPlan::blank] | own[FieldPlan::filled]) != 0) notes_.field_occurs[field] = true;
    if (!slot.tests_text || notes_.misfits[field]) continue;
    Word fits = own[FieldPlan::searched] | own[FieldPlan::reads_false] | own[FieldPlan::reads_true] |
                (slot.tests_booleans ? booleans : 0);
    for (const Scale scale : {slot.number_scale, slot.string_scale}) {
      if (scale.ranks != 0) fits |= block[scale.first] | unions_[scale.first * parts + higher_part];
    }
    const Word misfits = (booleans | own[FieldPlan::filled]) & ~fits;
    if (misfits != 0) notes_.misfits[field] = first_event + std::countr_zero(misfits);
  }
}

void ColumnWriter::finish(Records& records) {
  records.count = count_;
  records.ends_execution = false;
  records.tests.reset(plan_.tests.size(), count_);
  for (const auto [event, index] : queued_)
    blocks_[event / word_bits * plan_.marks + index] |= Word{1} << event % word_bits;
  notes_.field_occurs.assign(plan_.fields, false);
  notes_.misfits.assign(plan_.fields, std::nullopt);
  for (std::size_t word = 0; word < words_for(count_); ++word) {
    const Word* block = &blocks_[word * plan_.marks];
    unite_ranks(block);
    for (std::size_t test = 0; test < plan_.tests.size(); ++test) {
      Word holds = 0;
      for (const std::uint32_t index : plan_.tests[test]) holds |= unions_[index];
      records.tests.column(test)[word] = holds;
    }
    if (learns_) observe_fields(block, word * word_bits);
  }
  for (std::size_t slot = 0; slot < ids_.size(); ++slot) last_id_counts_[slot] = ids_[slot].ids.size();
  records.ids.swap(ids_);
}

RunNotes ColumnWriter::take_notes() { return std::exchange(notes_, {}); }

}  // namespace hearsay::log
