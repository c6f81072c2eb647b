#include "inspect/sample.h"

#include <re2/re2.h>

#include <algorithm>
#include <deque>

#include "base/interrupt.h"
#include "base/memory_file.h"
#include "inspect/line_prefix.h"
#include "inspect/tokens.h"
#include "log/fields/embedded.h"
#include "log/formats/guess.h"
#include "spec/lower.h"
#include "spec/parse.h"

namespace hearsay::inspect {
namespace {

constexpr std::size_t most_fields = 2'000;
constexpr std::size_t most_sample_bytes = std::size_t{64} << 20;

/// The head of a pipe. Sets `is_cut` if more may follow.
std::string head_of_pipe(log::Input& input, bool& is_cut) {
  std::string head;
  std::string piece(std::size_t{1} << 16, '\0');
  try {
    while (head.size() < most_sample_bytes) {
      const std::size_t size = input.read(piece.data(), piece.size());
      if (size == 0) return head;
      head.append(piece, 0, size);
    }
  } catch (const Interrupted&) {
    forget_interrupt();
  }
  is_cut = true;
  if (const std::size_t end = head.rfind('\n'); end != std::string::npos) head.resize(end + 1);
  return head;
}

Alphabet alphabet_of(std::string text) { return spec::lower(spec::parse("", std::move(text))).alphabet; }

class Sampler {
 public:
  Sampler(const std::vector<std::string>& files, log::ReadOptions options, std::size_t most)
      : files_(files), options_(std::move(options)), most_(most) {}

  Sample take() {
    for (const std::string& file : files_) {
      const std::unique_ptr<log::Input> input = log::Input::open(file);
      if (!input->live() && file != "-") continue;
      options_.copies[file] = copies_.emplace_back(head_of_pipe(*input, pipe_is_cut_)).path();
    }
    // A spec with a pattern on the whole text makes `check` read as lines whatever fits no format well.
    const Alphabet for_text = alphabet_of("field from /(?<text>.)/ rule r: true");
    const auto is_lines = [&](const std::string& file) { return format_of(file, for_text).name == "lines"; };
    try {
      return read(alphabet_of("rule r: true"));
    } catch (const Error&) {
      if (!std::ranges::all_of(files_, is_lines)) throw;
    }
    return read(for_text);
  }

 private:
  const log::FormatEntry& format_of(const std::string& file, const Alphabet& alphabet) const {
    const auto copy = options_.copies.find(file);
    return log::prepare_input(*log::Input::open(file, copy == options_.copies.end() ? file : copy->second),
                              alphabet, options_);
  }

  Sample read(const Alphabet& alphabet) {
    sample_ = {};
    lines_.clear();
    bytes_ = 0;
    note_formats(alphabet);
    log::Observations observations;
    auto readers = log::open_readers(alphabet, files_, options_, observations);
    sample_.files = files_.size();
    sample_.files_are_apart = readers.size() > 1;
    sample_.is_whole = !pipe_is_cut_;
    for (std::size_t k = 0; k < readers.size(); ++k) {
      const std::size_t left = readers.size() - k;
      take_from(*readers[k], (most_ - sample_.records.size() + left - 1) / left);
      readers[k].reset();
    }
    if (sample_.records.empty()) {
      if (observations.cut_off) throw Error(*observations.cut_off);
      throw Error({log::Input::shown_name(files_.front())}, "the log has no record",
                  "check that it is the right file, and its --format or --pattern");
    }
    note_warnings(observations);
    if (!lines_.empty()) split_lines();
    return std::move(sample_);
  }

  void note_formats(const Alphabet& alphabet) {
    for (const std::string& file : files_) {
      const log::FormatEntry& format = format_of(file, alphabet);
      if (std::ranges::count(sample_.formats, format.name) == 0) sample_.formats.emplace_back(format.name);
      const auto& statements =
          (options_.clock.empty() ? format : log::format_named("shiviz")).order_statements;
      if (!statements.empty()) sample_.order_statements.assign(statements.begin(), statements.end());
    }
  }

  void note_warnings(log::Observations& observations) {
    // That one is about the spec, and there is none.
    if (const auto unused = observations.topics.find("unused messages"); unused != observations.topics.end())
      observations.warnings.erase(observations.warnings.begin() + unused->second);
    sample_.warnings = std::move(observations.warnings);
    if (const std::optional<Error>& cut = observations.cut_off; cut && !pipe_is_cut_)
      sample_.warnings.push_back({cut->location(), cut->cause(), cut->remedy()});
  }

  void take_from(log::Reader& reader, std::size_t quota) {
    log::Records records;
    while (reader.read(records)) {
      for (std::size_t event = 0; event < records.count; ++event) {
        if (quota-- == 0 || bytes_ > most_sample_bytes) {
          sample_.is_whole = false;
          return;
        }
        add_record(*records.details, event);
      }
      execution_ += records.ends_execution ? 1 : 0;
    }
  }

  void add_record(const log::Details& details, std::size_t event) {
    log::Origin origin = details.origin(event);
    sample_.records.push_back({std::move(origin.file), execution_, std::move(origin.action)});
    bool is_described = false;
    details.describe(event, [&](const log::Value& record) {
      Field path;
      add_value(record, path, false);
      is_described = true;
    });
    if (!is_described) {
      for (const auto& [name, text] : details.fields(event)) add_cell(log::field_named(name), text, false);
    }
    if (sample_.records.back().cells.empty() && std::ranges::count(sample_.formats, "lines") != 0) {
      bytes_ += origin.text.size();
      lines_.emplace(sample_.records.size() - 1, std::move(origin.text));
    }
  }

  void add_value(const log::Value& value, Field& path, bool in_list) {
    if (value.is_scalar()) {
      if (log::is_present(&value) && !path.keys.empty() && !add_embedded(value.text, path, in_list))
        add_cell(path, value.text, in_list);
      return;
    }
    const bool is_list = value.kind == log::Value::Kind::list;
    for (const log::Value& child : log::Children(value)) {
      if (!is_list) path.keys.emplace_back(child.key);
      add_value(child, path, in_list || is_list);
      if (!is_list) path.keys.pop_back();
    }
  }

  /// A field's path enters a text that holds a list or an object. Returns whether this one does.
  bool add_embedded(std::string_view text, Field& path, bool in_list) {
    if (!text.starts_with('{') && !text.starts_with('[')) return false;
    log::Values values;
    log::Arena texts;
    if (log::read_embedded(text, options_.limits.nesting, values, texts) != log::Embedded::read) return false;
    add_value(values.front(), path, in_list);
    return true;
  }

  void add_cell(const Field& field, std::string_view text, bool in_list) {
    const std::optional<std::uint32_t> number = sample_.number_of(field);
    if (!number) return;
    sample_.records.back().cells.push_back({*number, std::string(text), in_list});
    bytes_ += sizeof(Cell) + text.size();
  }

  void split_lines() {
    std::vector<std::string_view> texts;
    texts.reserve(lines_.size());
    for (const auto& [record, text] : lines_) texts.push_back(text);
    sample_.line_pattern = line_pattern(texts);
    const RE2 pattern(for_re2(sample_.line_pattern));
    std::vector<re2::StringPiece> groups(pattern.NumberOfCapturingGroups() + 1);
    for (const auto& [record, text] : lines_) {
      if (!pattern.Match(text, 0, text.size(), RE2::UNANCHORED, groups.data(), groups.size())) continue;
      for (const auto& [group, name] : pattern.CapturingGroupNames()) {
        if (const auto field = sample_.number_of({{name}}); field && !groups[group].empty())
          sample_.records[record].cells.push_back({*field, std::string(groups[group])});
      }
    }
  }

  const std::vector<std::string>& files_;
  log::ReadOptions options_;
  std::size_t most_;
  std::deque<MemoryFile> copies_;
  bool pipe_is_cut_ = false;
  Sample sample_;
  std::map<std::size_t, std::string> lines_;  ///< The text of each record that is a plain line.
  std::size_t bytes_ = 0;
  std::size_t execution_ = 0;
};

}  // namespace

const std::string* SampledRecord::find(std::uint32_t field) const {
  const auto found = std::ranges::find(cells, field, &Cell::field);
  return found == cells.end() ? nullptr : &found->text;
}

std::optional<std::uint32_t> Sample::number_of(const Field& field) {
  if (const auto found = numbers_.find(field); found != numbers_.end()) return found->second;
  if (fields.size() == most_fields) {
    has_more_fields = true;
    return std::nullopt;
  }
  fields.push_back(field);
  return numbers_[field] = fields.size() - 1;
}

Sample read_sample(const std::vector<std::string>& files, log::ReadOptions options, std::size_t most) {
  return Sampler(files, std::move(options), most).take();
}

}  // namespace hearsay::inspect
