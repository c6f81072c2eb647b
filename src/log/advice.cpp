#include "log/advice.h"

namespace hearsay::log {

std::string no_action_advice(const Alphabet& /*alphabet*/, const std::vector<std::string>& /*files*/,
                             const ReadOptions& options, const Observations& /*observations*/) {
  return options.action_field.empty() ? "name the field that holds the action with --action FIELD"
                                      : "no record has the field that was named as the action";
}

}  // namespace hearsay::log
