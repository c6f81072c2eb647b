#include "log/open.h"

#include <algorithm>
#include <array>

#include "base/text.h"
#include "log/formats/format.h"
#include "log/formats/guess.h"
#include "log/formats/reports.h"
#include "log/formats/table.h"
#include "log/input/encoding.h"
#include "log/input/unpack.h"
#include "log/sort/sort.h"

namespace hearsay::log {
namespace {

using Readers = std::vector<std::unique_ptr<Reader>>;

void check_options(const ReadOptions& options) {
  const std::array<std::string, 7> formats = {"jsonl", "csv", "word", "text", "shiviz", "std", "ocel"};
  if (!options.format.empty() && std::ranges::count(formats, options.format) == 0) {
    const auto near = nearest_spelling(options.format, formats);
    throw Error("there is no format " + quote(options.format),
                near ? "did you mean " + quote(*near) + "?"
                     : "the formats are jsonl, csv, word, text, shiviz, std and ocel");
  }
  if (!options.date_order.empty() && options.date_order != "dmy" && options.date_order != "mdy") {
    throw Error("there is no date order " + quote(options.date_order),
                "pass --date-order dmy or --date-order mdy");
  }
}

// An option that would be ignored is refused, lest the user think that it was applied.
void check_options_apply(const ReadOptions& options, const std::string& format, const std::string& file) {
  if (format == "shiviz") return;
  if (format != "text" && (!options.pattern.empty() || !options.delimiter.empty())) {
    throw Error({file},
                std::string(options.pattern.empty() ? "--delimiter" : "--pattern") +
                    " does not apply to the format " + quote(format),
                "it is for the formats text and shiviz");
  }
  if (options.execution > 1 && options.delimiter.empty()) throw no_such_execution(file, options.execution, 1);
}

/// Makes the input yield plain text, and returns its format.
std::string prepare(Input& input, const ReadOptions& options) {
  unpack(input);
  decode(input, options.encoding);
  std::string format = guess_format(input, options);
  check_options_apply(options, format, input.name());
  return format;
}

bool is_joined(const std::string& format) { return format == "shiviz" || format == "ocel"; }

std::unique_ptr<Reader> read_alone(const std::string& format, const SharedContext& context,
                                   std::unique_ptr<Input> input) {
  if (format == "csv") return read_csv(context, std::move(input));
  if (format == "word") return read_words(context, std::move(input));
  if (format == "text") return read_text(context, std::move(input));
  if (format == "std") return read_std(context, std::move(input));
  return read_json(context, std::move(input));
}

// Files that are merged are taken by name, so that their order on the command line changes nothing.
template <class Named>
void sort_by_name(std::vector<std::unique_ptr<Named>>& items) {
  std::ranges::stable_sort(items, {}, [](const auto& item) -> const std::string& { return item->name(); });
}

Readers open_inputs(const SharedContext& context, Inputs inputs) {
  const ReadOptions& options = context->options;
  Readers readers;
  Inputs shiviz;
  Inputs ocel;
  const auto join = [&](Inputs& files, auto* read) {
    sort_by_name(files);
    if (!files.empty()) readers.push_back(read(context, std::exchange(files, {})));
  };
  for (std::unique_ptr<Input>& input : inputs) {
    const std::string format = prepare(*input, options);
    if (is_joined(format)) {
      (format == "ocel" ? ocel : shiviz).push_back(std::move(input));
    } else {
      readers.push_back(read_alone(format, context, std::move(input)));
    }
    if (options.keep_files_apart || &input == &inputs.back()) {
      join(shiviz, read_shiviz);
      join(ocel, read_ocel);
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
  PipeReader(SharedContext context, Inputs inputs)
      : context_(std::move(context)), name_(inputs.front()->name()), inputs_(std::move(inputs)) {}

  const std::string& name() const override { return name_; }

  bool read(Records& records) override {
    if (!inputs_.empty()) readers_ = open_inputs(context_, std::exchange(inputs_, {}));
    return !readers_.empty() && readers_.front()->read(records);
  }

 private:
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
  for (const std::string& file : files) inputs.push_back(Input::open(file));
  if (inputs.empty()) inputs.push_back(Input::open("-"));
  auto context = std::make_shared<Context>(alphabet, options, inputs.size(), observations);
  if (inputs.size() > 1 || !inputs.front()->live()) return open_inputs(context, std::move(inputs));
  Readers readers;
  readers.push_back(std::make_unique<PipeReader>(std::move(context), std::move(inputs)));
  return readers;
}

bool joins_other_files(const std::string& file, const ReadOptions& options) {
  check_options(options);
  return is_joined(prepare(*Input::open(file), options));
}

std::unique_ptr<Reader> open_text(const Alphabet& alphabet, std::string name, std::string content,
                                  const ReadOptions& options, Observations& observations) {
  check_options(options);
  Inputs inputs;
  inputs.push_back(Input::of_text(std::move(name), std::move(content)));
  return std::move(
      open_inputs(std::make_shared<Context>(alphabet, options, 1, observations), std::move(inputs)).front());
}

}  // namespace hearsay::log
