#include "log/reports.h"

#include "base/text.h"

namespace hearsay::log {

Error located(const BadRecord& bad, Location location) {
  return {std::move(location), bad.cause, bad.remedy};
}

BadRecord last_record_cut_off() {
  return {"the log is cut off inside its last record",
          "all before it was read; if the log is still being written, check it again when it is complete",
          true};
}

BadRecord stream_cut_short() {
  return {"the file is cut off: its compressed or encoded data ends too early",
          "all before the cut was read; copy the file again, or wait until it is complete", true};
}

Warning legacy_encoding_warning(Location location) {
  return {std::move(location), "this line is not UTF-8; it and others like it were read as Windows-1252",
          "name the log's encoding with --encoding, as in --encoding windows-1252"};
}

Warning unmatched_warning(const std::string& file, const Skipped& skipped) {
  return {{file, skipped.first_line},
          "skipped " + counted(skipped.lines, "line") + " that the pattern does not match; this is the first",
          "if they are events, widen --pattern"};
}

std::optional<std::string> action_text(const Value* value) {
  if (value == nullptr || value->kind == Value::Kind::null || !value->is_scalar()) return std::nullopt;
  return std::string(value->text);
}

}  // namespace hearsay::log
