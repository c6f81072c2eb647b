#include "explain/readings.h"

#include <algorithm>

#include "run/data/machine.h"
#include "run/data/matcher.h"

namespace hearsay::explain {
namespace {

using logic::Aggregate;
using logic::DataFunction;
using run::data::At;
using run::data::Matcher;

constexpr std::size_t longest_value = 80;

template <class Value>
void keep_value(Reading& reading, const std::optional<Value>& value) {
  if (value) reading.value = *value;
}

}  // namespace

Readings::Readings(const Window& window, Recorder& recorder) : window_(window), recorder_(recorder) {
  const Alphabet& alphabet = recorder.alphabet();
  for (std::uint32_t field = 0; field < alphabet.fields.size(); ++field) {
    text_places_.push_back(text_fields_.size());
    if (alphabet.holds_values(field)) text_fields_.push_back(field);
  }
  end_execution();
}

Readings::~Readings() = default;

void Readings::end_execution() {
  candidates_.clear();
  greatest_time_ = Decimal::infinity(true);
  matchers_.resize(recorder_.data().operators.size());
  for (const std::uint32_t data : recorder_.operators())
    matchers_[data] = std::make_unique<Matcher>(data, recorder_.machine()->terms());
}

void Readings::add(std::uint32_t place) {
  if (recorder_.machine() == nullptr) return;
  run::data::Terms& terms = recorder_.machine()->terms();
  const EventId id = window_.end() - 1;
  Event& event = events_.size() < window_.size() ? events_.emplace_back() : events_[id % window_.size()];
  file(event, id - window_.size(), false);
  event.readings.clear();
  read_texts(event, place);
  if (recorder_.alphabet().time_field) {
    event.time = terms.fields().time(place);
    greatest_time_ = std::max(greatest_time_, event.time);
  }
  const std::vector<Tie>& ties = window_[id].ties;
  for (const std::uint32_t data : recorder_.operators()) {
    const std::optional<std::uint32_t> family = matchers_[data]->data().family;
    if (!family) {
      read(event, data, {place, place}, 0);
      continue;
    }
    std::uint32_t lane = terms.members(*family).begin(place);
    for (std::size_t tie = 0; tie < ties.size(); ++tie) {
      if (ties[tie].carrier == Carrier::family(*family)) read(event, data, {place, lane++}, tie);
    }
  }
  file(event, id, true);
}

void Readings::read_texts(Event& event, std::uint32_t place) const {
  const run::data::FieldValues& fields = recorder_.machine()->terms().fields();
  event.texts.clear();
  for (const std::uint32_t field : text_fields_) {
    std::optional<std::string>& text = event.texts.emplace_back();
    const std::span<const log::Id> ids = fields.ids(field, place);
    for (const log::Id& id : ids) {
      (text ? text->append(", ") : text.emplace()).append(fields.batch().values[field].text(id));
      if (text->size() > longest_value) break;
    }
    if (text) cut(*text, longest_value);
    if (ids.size() > 1) text = "[" + text.value_or("") + "]";
  }
}

void Readings::read(Event& event, std::uint32_t data, const At& at, std::size_t tie) {
  const RecordedEvent& recorded = window_[window_.end() - 1];
  const logic::DataOperator& function = matchers_[data]->data();
  const auto keep = [&](Reading reading) {
    reading.member = function.family ? recorded.ties[tie].lifeline.get() : nullptr;
    event.readings.push_back(std::move(reading));
  };
  if (recorder_.is_needed(data, recorded, tie)) keep(read_own(data, at));
  if (function.kind == DataFunction::Kind::modality && recorder_.is_candidate(data, recorded, tie))
    keep(read_candidate(data, at));
}

Reading Readings::read_own(std::uint32_t data, const At& at) {
  Matcher& matcher = *matchers_[data];
  run::data::Terms& terms = matcher.terms();
  const logic::DataOperator& function = matcher.data();
  Reading reading{data};
  if (function.kind == DataFunction::Kind::relation) {
    const std::array sides{function.relation.left, function.relation.right};
    for (std::size_t side = 0; side < sides.size(); ++side) {
      if (!recorder_.alphabet().expressions[sides[side]].operands.empty())
        reading.numbers[side] = terms.number(sides[side], at);
    }
    return reading;
  }
  const std::span<const Digest> keys = matcher.own_keys(at);
  reading.keys.assign(keys.begin(), keys.end());
  if (matcher.is_aggregate() && !function.outward) reading.numbers[0] = terms.values(data)[at.lane].number;
  if (function.other && is_order(function.other->comparison)) {
    keep_value(reading, matcher.demand<Decimal>(at));
  } else if (function.other) {
    keep_value(reading, matcher.demand<Digest>(at));
  }
  return reading;
}

Reading Readings::read_candidate(std::uint32_t data, const At& at) {
  Matcher& matcher = *matchers_[data];
  const logic::DataOperator& function = matcher.data();
  const std::span<const Digest> keys = matcher.candidate_keys(at);
  Reading reading{data, nullptr, true, {keys.begin(), keys.end()}};
  if (!function.other && !matcher.is_aggregate()) return reading;
  const bool is_id = function.other
                         ? !is_order(function.other->comparison)
                         : function.aggregate == Aggregate::distinct || function.aggregate == Aggregate::last;
  if (is_id) {
    keep_value(reading, matcher.offer<Digest>(at));
  } else {
    keep_value(reading, matcher.offer<Decimal>(at));
  }
  return reading;
}

void Readings::file(const Event& event, EventId id, bool is_added) {
  const auto file_under = [&](const Reading& reading, const std::optional<Digest>& key) {
    for (const Lifeline* member : {reading.member, static_cast<const Lifeline*>(nullptr)}) {
      if (is_added) {
        candidates_.insert({{reading.data, member, key}, id});
      } else {
        candidates_.erase({{reading.data, member, key}, id});
      }
      if (member == nullptr) return;
    }
  };
  for (const Reading& reading : event.readings) {
    if (!reading.is_candidate) continue;
    for (const Digest key : reading.keys) file_under(reading, key);
    if (!matchers_[reading.data]->data().keys.empty()) file_under(reading, std::nullopt);
  }
}

const Reading* Readings::find(std::uint32_t data, EventId at, const Lifeline* member,
                              bool is_candidate) const {
  for (const Reading& reading : events_[at % window_.size()].readings) {
    if (reading.data == data && reading.is_candidate == is_candidate &&
        (member == nullptr || reading.member == member))
      return &reading;
  }
  return nullptr;
}

std::optional<EventId> Readings::neighbour(const CandidateGroup& group, EventId from, bool forward) const {
  auto entry = candidates_.lower_bound({group, forward ? from + 1 : from});
  if (entry == (forward ? candidates_.end() : candidates_.begin())) return std::nullopt;
  if (!forward) --entry;
  return entry->first == group ? std::optional(entry->second) : std::nullopt;
}

bool Readings::meets(const Reading& candidate, const Reading& own) const {
  const Matcher& matcher = *matchers_[own.data];
  if (!matcher.data().other) return true;
  if (candidate.value.index() != own.value.index()) return false;
  if (const auto* offer = std::get_if<Decimal>(&candidate.value))
    return matcher.meets(*offer, std::get<Decimal>(own.value));
  const auto* offer = std::get_if<Digest>(&candidate.value);
  return offer != nullptr && matcher.meets(*offer, std::get<Digest>(own.value));
}

std::optional<Decimal> Readings::total(std::uint32_t data, const Reading* own) const {
  if (own == nullptr) return matchers_[data]->terms().empty_value(data).number;
  if (!matchers_[data]->data().outward) return own->numbers[0];
  return recorder_.machine()->trace_total(data, own->keys.empty() ? nullptr : own->keys.data());
}

}  // namespace hearsay::explain
