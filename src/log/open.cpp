#include "log/open.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/text.h"
#include "log/formats/format.h"
#include "log/formats/guess.h"
#include "log/formats/reports.h"
#include "log/formats/table.h"
#include "log/sort/sort.h"

namespace hearsay::log {
namespace {

using Readers = std::vector<std::unique_ptr<Reader>>;

void check_options(const ReadOptions& options) {
  if (!options.format.empty()) format_named(options.format);
  const std::array<std::string_view, 4> date_orders = {"", "dmy", "mdy", "ymd"};
  if (std::ranges::count(date_orders, options.date_order) == 0) {
    throw Error("there is no date order " + quote(options.date_order), "pass --date-order dmy, mdy or ymd");
  }
}

// An option that would be ignored is refused, lest the user think that it was applied.
void check_options_apply(const ReadOptions& options, std::string_view format, const std::string& file) {
  if (format == "shiviz") return;
  if (format != "text" && (!options.patterns.empty() || !options.delimiter.empty())) {
    throw Error({file},
                std::string(options.patterns.empty() ? "--delimiter" : "--pattern") +
                    " does not apply to the format " + quote(format),
                "it is for the formats text and shiviz");
  }
  if (options.execution > 1 && options.delimiter.empty()) throw no_such_execution(file, options.execution, 1);
}

std::unique_ptr<Input> open_input(const std::string& file, const ReadOptions& options) {
  const auto copy = options.copies.find(file);
  return Input::open(file, copy == options.copies.end() ? file : copy->second);
}

void warn_of_unused_messages(const Alphabet& alphabet, const FormatEntry& format, const std::string& file,
                             Observations& observations) {
  if (format.order_statements.empty() || !alphabet.channels.empty()) return;
  observations.warn_once("unused messages", {{file},
                                             "this log says which events sent messages to which, but the "
                                             "spec has no channel, so they order nothing",
                                             fmt::format("add to the spec: `{}`",
                                                         fmt::join(format.order_statements, "` and `"))});
}

// Files that are merged are taken by name, so that their order on the command line changes nothing.
template <class Named>
void sort_by_name(std::vector<std::unique_ptr<Named>>& items) {
  std::ranges::stable_sort(items, {}, [](const auto& item) -> const std::string& { return item->name(); });
}

Readers open_inputs(const Alphabet& alphabet, const SharedContext& context, Inputs inputs) {
  const ReadOptions& options = context->options;
  Readers readers;
  std::map<const FormatEntry*, Inputs> to_join;
  for (std::unique_ptr<Input>& input : inputs) {
    const FormatEntry& format = prepare_input(*input, alphabet, options);
    check_options_apply(options, format.name, input->name());
    warn_of_unused_messages(alphabet, format, input->name(), context->observations);
    if (format.read_joined != nullptr) {
      to_join[&format].push_back(std::move(input));
    } else {
      readers.push_back(format.read(context, std::move(input)));
    }
    if (!options.keep_files_apart && &input != &inputs.back()) continue;
    for (auto& [joined, files] : std::exchange(to_join, {})) {
      sort_by_name(files);
      readers.push_back(joined->read_joined(context, std::move(files)));
    }
  }
  if (options.sort_by.empty()) return readers;

  if (!options.keep_files_apart) sort_by_name(readers);
  Readers sorted;
  Readers together;
  for (std::unique_ptr<Reader>& reader : readers) {
    together.push_back(std::move(reader));
    if (options.keep_files_apart || &reader == &readers.back()) {
      sorted.push_back(read_sorted(context, std::exchange(together, {})));
    }
  }
  return sorted;
}

/// Looks at a pipe only when it is first read, so that opening it does not wait for its writer.
class PipeReader final : public Reader {
 public:
  PipeReader(const Alphabet& alphabet, SharedContext context, Inputs inputs)
      : alphabet_(alphabet),
        context_(std::move(context)),
        name_(inputs.front()->name()),
        inputs_(std::move(inputs)) {}

  const std::string& name() const override { return name_; }

  bool read(Records& records) override {
    if (!inputs_.empty()) readers_ = open_inputs(alphabet_, context_, std::exchange(inputs_, {}));
    return !readers_.empty() && readers_.front()->read(records);
  }

 private:
  const Alphabet& alphabet_;
  SharedContext context_;
  std::string name_;
  Inputs inputs_;
  Readers readers_;
};

}  // namespace

Readers open_readers(const Alphabet& alphabet, const std::vector<std::string>& files,
                     const ReadOptions& options, Observations& observations) {
  check_options(options);
  if (std::ranges::count(files, "-") > 1) throw Error("standard input is named twice", "give '-' only once");
  Inputs inputs;
  for (const std::string& file : files) inputs.push_back(open_input(file, options));
  if (inputs.empty()) inputs.push_back(open_input("-", options));
  auto context = std::make_shared<Context>(alphabet, options, inputs.size(), observations);
  if (inputs.size() > 1 || !inputs.front()->live()) return open_inputs(alphabet, context, std::move(inputs));
  Readers readers;
  readers.push_back(std::make_unique<PipeReader>(alphabet, std::move(context), std::move(inputs)));
  return readers;
}

bool joins_other_files(const std::string& file, const ReadOptions& options) {
  check_options(options);
  return prepare_input(*open_input(file, options), Alphabet{}, options).read_joined != nullptr;
}

std::unique_ptr<Reader> open_text(const Alphabet& alphabet, std::string name, std::string content,
                                  const ReadOptions& options, Observations& observations) {
  check_options(options);
  Inputs inputs;
  inputs.push_back(Input::of_text(std::move(name), std::move(content)));
  ReadOptions given = options;
  if (!given.pattern.empty()) given.patterns = {given.pattern};
  return std::move(
      open_inputs(alphabet, std::make_shared<Context>(alphabet, given, 1, observations), std::move(inputs))
          .front());
}

}  // namespace hearsay::log
