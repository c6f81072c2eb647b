#include "run/data/field_values.h"

#include <fmt/format.h>

#include "log/fields/terms.h"
#include "log/fields/value.h"
#include "log/input/bytes.h"
#include "order/chunk.h"

namespace hearsay::run::data {

FieldValues::FieldValues(const cascade::Cascade& cascade, log::TimeOptions options, ValueWarnings& warnings)
    : cascade_(cascade),
      options_(std::move(options)),
      warnings_(warnings),
      has_warned_(cascade.alphabet.fields.size()) {
  for (std::uint32_t field = 0; field < cascade.alphabet.fields.size(); ++field) {
    columns_.push_back(
        {.holds_values = cascade.alphabet.holds_values(field), .times = log::TimeReader(options_)});
  }
}

[[gnu::flatten]] void FieldValues::start(const order::Batch& batch) {
  batch_ = &batch;
  for (std::uint32_t field = 0; field < batch.values.size(); ++field) {
    Column& column = columns_[field];
    if (!column.holds_values) continue;
    const std::vector<log::Id>& ids = batch.values[field].ids;
    std::uint32_t misplaced = ids.size() ^ batch.count;
    for (std::uint32_t at = 0; at < ids.size(); ++at) misplaced |= ids[at].event ^ at;
    column.one_each = misplaced == 0;
    if (!column.one_each) column.index.build(ids, batch.count);
    if (!column.digest_seed) continue;
    column.digests.resize(ids.size());
    for (std::size_t at = 0; at < ids.size(); ++at)
      column.digests[at] = digest(field, ids[at], *column.digest_seed);
  }
  if (cascade_.alphabet.time_field) read_times(*cascade_.alphabet.time_field);
}

Location FieldValues::locate(std::uint32_t event) const {
  return order::location_of(*batch_->details, event);
}

template <class Make>
void FieldValues::warn_once(const std::string& topic, Make&& make) {
  if (!warnings_.by_topic.contains(topic)) warnings_.by_topic.emplace(topic, make());
}

log::TimeReader& FieldValues::reader_of(std::uint32_t field, std::string_view file) {
  auto& readers = columns_[field].times_by_file;
  const auto known = readers.find(file);
  return known != readers.end() ? known->second
                                : readers.emplace(file, log::TimeReader(options_)).first->second;
}

std::optional<log::Instant> FieldValues::read_date(std::uint32_t field, std::string_view text,
                                                   std::uint32_t event) try {
  Column& column = columns_[field];
  if (column.times_by_file.empty()) {
    const std::optional<log::Instant> instant = column.times.read(text);
    if (!instant || !instant->relative) return instant;
  }
  log::TimeReader& reader = reader_of(field, batch_->details->position(event).file);
  const std::optional<log::Instant> instant = reader.read(text);
  if (!reader.crossed().empty()) {
    warn_once("crossing " + name(field), [&] {
      return Warning{
          locate(event),
          fmt::format("the times in `{}` were taken to cross {} here", name(field), reader.crossed()),
          "they have no year or no date, so the file's order decides; log whole dates to be sure"};
    });
  }
  return instant;
} catch (const log::BadRecord& bad) {
  throw Error(locate(event), bad.cause, bad.remedy);
}

std::optional<FieldValues::Reading> FieldValues::read(std::uint32_t field, const log::Id& id) {
  const std::string_view text = batch_->values[field].text(id);
  // With --time-format, digits may spell a date. Otherwise trying a date last spares numbers the cost.
  const bool date_first =
      !options_.format.empty() || (field == cascade_.alphabet.time_field && times_are_dates_ == true);
  if (!date_first) {
    if (const auto natural = log::read_short_natural(id.key, id.size)) return Reading{Decimal::of(*natural)};
    if (const std::optional<Decimal> number = Decimal::read(text)) return Reading{*number};
  }
  if (const std::optional<log::Instant> instant = read_date(field, text, id.event)) {
    if (field == cascade_.alphabet.time_field &&
        std::exchange(times_have_zones_, instant->has_zone) == !instant->has_zone) {
      warn_once("zones", [&] {
        return Warning{locate(id.event),
                       fmt::format("some times in `{}` have a zone and some have none", name(field)),
                       "those with none are taken as UTC"};
      });
    }
    return Reading{Decimal::of(instant->seconds, instant->nanoseconds), true};
  }
  const std::optional<Decimal> number = date_first ? Decimal::read(text) : std::nullopt;
  return number ? std::optional(Reading{*number}) : std::nullopt;
}

std::optional<Decimal> FieldValues::number(std::uint32_t field, std::uint32_t event) {
  if (field == cascade_.alphabet.time_field) return times_[event];
  const std::span<const log::Id> values = ids(field, event);
  if (values.size() > 1) warn_of_list(field, event);
  if (values.size() != 1) return std::nullopt;
  if (const std::optional<Reading> reading = read(field, values[0])) return reading->value;
  if (has_warned_[field]) return std::nullopt;
  has_warned_[field] = true;
  warn_once(name(field), [&] {
    return Warning{locate(event),
                   fmt::format("`{}` holds {}, which is neither a number nor a time", name(field),
                               log::quote(batch_->values[field].text(values[0]))),
                   "such a value counts as missing in arithmetic, in `<` and in sums; `field from` can take "
                   "a number out of a text"};
  });
  return std::nullopt;
}

std::vector<Decimal> FieldValues::listed_numbers(std::uint32_t field, std::uint32_t event) {
  std::vector<Decimal> numbers;
  if (ids(field, event).size() < 2) return numbers;
  for (const log::Id& id : ids(field, event))
    numbers.push_back(read(field, id).value_or(Reading{Decimal::infinity()}).value);
  return numbers;
}

void FieldValues::warn_of_list(std::uint32_t field, std::uint32_t event) {
  if (has_warned_[field]) return;
  has_warned_[field] = true;
  warn_once(name(field), [&] {
    return Warning{
        locate(event),
        fmt::format("`{}` holds a list of several elements where a term needs one value", name(field)),
        fmt::format("it counts as missing there; pick an element, as in {}[0]", name(field))};
  });
}

// Returns how many events it has read.
std::uint32_t FieldValues::read_short_times(std::uint32_t field) {
  if (times_are_dates_ != false || !columns_[field].one_each) return 0;
  Decimal* time = times_.data();
  for (const log::Id& id : batch_->values[field].ids) {
    const auto natural = log::read_short_natural(id.key, id.size);
    if (!natural) break;
    *time++ = Decimal::of(*natural);
  }
  return time - times_.data();
}

void FieldValues::read_times(std::uint32_t field) {
  times_.resize(batch_->count);
  for (std::uint32_t event = read_short_times(field); event < batch_->count; ++event) {
    const std::span<const log::Id> values = ids(field, event);
    std::optional<Reading> reading;
    try {
      if (values.size() == 1) reading = read(field, values[0]);
    } catch (const Overflow&) {
      throw Error(locate(event), std::string(log::overflow_cause), std::string(log::overflow_remedy));
    }
    if (!reading || times_are_dates_ == !reading->is_date ||
        (reading->is_date ? cascade_.data.needs_numbers : cascade_.data.needs_dates)) {
      refuse_time(field, event, reading);
    }
    times_are_dates_ = reading->is_date;
    times_[event] = reading->value;
  }
}

void FieldValues::refuse_time(std::uint32_t field, std::uint32_t event,
                              const std::optional<Reading>& reading) const {
  const std::span<const log::Id> values = ids(field, event);
  if (values.size() != 1) {
    throw Error(locate(event),
                fmt::format("this event has {} in `{}`, and the spec has a time bound",
                            values.empty() ? "no time" : "several times", name(field)),
                fmt::format("name the field that holds the time with `time .name`, or drop such records with "
                            "`ignore !has({})`",
                            name(field)));
  }
  const std::string value = log::quote(batch_->values[field].text(values[0]));
  if (!reading) {
    throw Error(
        locate(event), fmt::format("`{}` holds {}, which is neither a number nor a time", name(field), value),
        options_.format.empty() ? "give its spelling with --time-format" : "make --time-format fit it");
  }
  if (times_are_dates_) {
    throw Error(locate(event),
                fmt::format("`{}` holds {}, but earlier events have {} there", name(field), value,
                            reading->is_date ? "numbers" : "dates"),
                "spell all times in one way");
  }
  const Location& bound = reading->is_date ? *cascade_.data.needs_numbers : *cascade_.data.needs_dates;
  throw Error(
      locate(event),
      fmt::format("`{}` holds the {} {}, which does not suit the bound at {}:{}", name(field),
                  reading->is_date ? "date" : "number", value, bound.file, bound.line),
      reading->is_date
          ? "on dates, give the bound a unit, as in `within 5s`, and give `time` none"
          : fmt::format("say what the numbers count, as in `time {} in ms`, or write the bound with no unit",
                        name(field)));
}

// One with no year or no date is placed near the events' times, and does not move them.
std::optional<Decimal> FieldValues::other_time(std::string_view text, std::string_view file) try {
  if (!times_are_dates_.value_or(cascade_.data.needs_dates.has_value())) return Decimal::read(text);
  const Column& column = columns_[*cascade_.alphabet.time_field];
  const auto known = column.times_by_file.find(file);
  const std::optional<log::Instant> instant =
      log::TimeReader(known == column.times_by_file.end() ? column.times : known->second).read(text);
  return instant ? std::optional(Decimal::of(instant->seconds, instant->nanoseconds)) : std::nullopt;
} catch (const log::BadRecord&) {
  return std::nullopt;
} catch (const Overflow&) {
  return std::nullopt;
}

// A monitor's events have one file name.
void FieldValues::serialize(Archive& archive) {
  archive(times_are_dates_, times_have_zones_);
  for (std::uint32_t field = 0; field < columns_.size(); ++field) {
    if (!columns_[field].holds_values) continue;
    bool is_relative = !columns_[field].times_by_file.empty();
    archive(is_relative);
    log::TimeReader& reader = is_relative ? reader_of(field, "event") : columns_[field].times;
    log::TimeReader::State state = reader.state();
    archive(state);
    if (!reader.restore(state)) serial::ByteReader::refuse();
  }
}

}  // namespace hearsay::run::data
