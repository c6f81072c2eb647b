#include "api/compiled.h"

#include <fmt/core.h>

#include <algorithm>

#include "api/fingerprint.h"
#include "base/error.h"
#include "base/text.h"

namespace hearsay::api {

Compiled::Compiled(cascade::Cascade built, std::vector<std::string> test_names, const Limits& given_limits,
                   std::optional<logic::Opening> first_infinite)
    : cascade(std::move(built)),
      layout(cascade),
      codecs(run::row_codecs(cascade, layout)),
      limits(given_limits),
      infinite(std::move(first_infinite)),
      tests(std::move(test_names)),
      fingerprint(fingerprint_of(cascade)) {
  for (const auto* outputs : {&cascade.rules, &cascade.assumptions}) {
    for (const cascade::Output& output : *outputs) {
      rules.push_back(output.name);
      watched.push_back(!output.signal);
    }
  }
  for (const cascade::Output& output : cascade.lets) {
    lets.push_back(output.name);
    watched.push_back(output.signal);
  }
  for (const cascade::Output& output : cascade.finals) finals.push_back(output.name);
  for (const Channel& channel : cascade.alphabet.channels) channels.push_back(channel.name);
  for (const Carrier carrier : all_carriers(cascade.alphabet))
    widest_row = std::max(widest_row, codec(carrier).bytes());
}

std::vector<Final> Compiled::named(const std::vector<run::FinalVerdict>& verdicts) const {
  std::vector<Final> all;
  for (const run::FinalVerdict& verdict : verdicts) {
    Final final{finals[all.size()], verdict.holds};
    for (const run::MemberCount& member_count : verdict.failing) {
      final.failing_members.insert(final.failing_members.end(), member_count.names.begin(),
                                   member_count.names.end());
    }
    all.push_back(std::move(final));
  }
  return all;
}

std::size_t position_of(const std::vector<std::string>& names, std::string_view name, std::string_view kind) {
  if (const auto found = std::ranges::find(names, name); found != names.end()) return found - names.begin();
  const std::optional<std::string> near = nearest_spelling(name, names);
  throw Error(fmt::format("the spec has no {} `{}`", kind, name),
              near ? fmt::format("did you mean `{}`?", *near) : "spell it as the spec does");
}

void check_position(std::size_t index, std::size_t count, std::string_view kind) {
  if (index < count) return;
  throw Error(fmt::format("{} {} is asked for, among {}", kind, index, counted(count, kind)), "count from 0");
}

}  // namespace hearsay::api
