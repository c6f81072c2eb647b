#include "log/sort/sort_fields.h"

#include "base/text.h"
#include "log/rows.h"

namespace hearsay::log {

SortFields::SortFields(const Context& context, std::size_t files)
    : context_(&context),
      options_{context.options.date_order, context.options.time_format},
      texts_(context.options.sort_by.size()),
      surveys_(texts_.size(), KeySurvey(options_, files)) {}

const KeyTexts& SortFields::texts_of(const Records& records, std::size_t event) {
  for (std::size_t field = 0; field < texts_.size(); ++field) {
    const IdColumn& column = records.ids[context_->plan.fields + field];
    const std::span<const Id> ids = ids_of(column, event);
    texts_[field] = ids.empty() ? std::string_view() : column.text(ids[0]);
  }
  return texts_;
}

void SortFields::note(const KeyTexts& texts, std::size_t file) {
  for (std::size_t field = 0; field < texts.size(); ++field) surveys_[field].note(texts[field], file);
}

void SortFields::check_presence(const std::string& file) const {
  for (std::size_t field = 0; field < surveys_.size(); ++field) {
    if (surveys_[field].findings().has_values) continue;
    const std::string& name = context_->options.sort_by[field];
    const auto near = nearest_spelling(name, context_->observations.field_names);
    throw Error({file}, "no event has a field " + quote(name) + " to sort by",
                near && near != name ? "did you mean " + quote(*near) + "?"
                                     : "give --sort-by the field's name as the file spells it");
  }
}

void SortFields::settle(Observations& observations) {
  spellings_.clear();
  makers_.clear();
  for (std::size_t field = 0; field < surveys_.size(); ++field) {
    KeyFindings findings = surveys_[field].findings();
    spellings_.push_back(findings.spelling);
    makers_.emplace_back(context_->options.sort_by[field], options_, std::move(findings), field == 0,
                         observations);
  }
}

bool SortFields::is_settled() const {
  return std::ranges::equal(surveys_, spellings_, {},
                            [](const KeySurvey& survey) { return survey.findings().spelling; });
}

void SortFields::make_key(const KeyTexts& texts, std::size_t file, const Locate& locate, std::string& key) {
  key.clear();
  for (std::size_t field = 0; field < texts.size(); ++field)
    makers_[field].append(texts[field], file, locate, key);
}

Location location_of(const Details& details, std::size_t event) {
  Origin origin = details.origin(event);
  return {std::move(origin.file), origin.line};
}

}  // namespace hearsay::log
