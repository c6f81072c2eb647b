#include "log/open.h"

#include <fmt/format.h>

#include <algorithm>

#include "log/fields/time_reader.h"
#include "log/formats/guess.h"
#include "log/formats/reports.h"
#include "log/formats/shiviz/clock_field.h"
#include "log/formats/shiviz/messages.h"
#include "log/formats/table.h"
#include "log/sequence.h"
#include "log/sort/sort.h"

namespace hearsay::log {
namespace {

using Readers = std::vector<std::unique_ptr<Reader>>;

void check_options(const ReadOptions& options) {
  if (!options.format.empty()) format_named(options.format);
  check_time_options({options.date_order, options.time_format});
  if (options.each && options.in_sequence) {
    throw Error("--each and --in-sequence contradict each other",
                "--each checks every file alone, and --in-sequence joins them into one; give one of the two");
  }
}

// An option that would be ignored is refused, lest the user think that it was applied.
void check_options_apply(const ReadOptions& options, const FormatEntry& format, const std::string& file) {
  const auto require = [&](bool is_given, const std::string& flag) {
    if (!is_given || format.takes(flag)) return;
    std::vector<std::string_view> takers;
    for (const FormatEntry& other : formats()) {
      if (other.takes(flag)) takers.push_back(other.name);
    }
    throw Error({file}, flag + " does not apply to the format " + quote(format.name),
                fmt::format("it is for {}", fmt::join(takers, " and ")));
  };
  require(!options.patterns.empty(), "--pattern");
  require(!options.delimiter.empty(), "--delimiter");
  require(!options.records.empty(), "--records");
  require(!options.columns.empty(), "--columns");
  if (!options.clock.empty() && format.read == nullptr) {
    throw Error({file}, "--clock does not apply to the format " + quote(format.name),
                "this format has an order of its own");
  }
  if (options.execution > 1 && options.delimiter.empty() && format.name != "shiviz")
    throw no_such_execution(file, options.execution, 1);
}

std::unique_ptr<Input> open_input(const std::string& file, const ReadOptions& options) {
  const auto copy = options.copies.find(file);
  const auto length = options.lengths.find(file);
  return Input::open(file, copy == options.copies.end() ? file : copy->second,
                     length == options.lengths.end() ? UINT64_MAX : length->second);
}

/// Opens files that make one trace.
class Opener {
 public:
  Opener(const Alphabet& alphabet, SharedContext context)
      : alphabet_(alphabet), context_(std::move(context)) {}

  Readers open(Inputs inputs) {
    if (!options().keep_files_apart) return open_together(std::move(inputs));
    Readers readers;
    for (std::unique_ptr<Input>& input : inputs) readers.push_back(open_alone(std::move(input)));
    return readers;
  }

  std::unique_ptr<Reader> open_alone(std::unique_ptr<Input> input) {
    Inputs inputs;
    inputs.push_back(std::move(input));
    return std::move(open_together(std::move(inputs)).front());
  }

 private:
  const ReadOptions& options() const { return context_->options; }

  Readers open_together(Inputs inputs) {
    all_sort_themselves_ = true;
    std::vector<std::string> files;
    for (const std::unique_ptr<Input>& input : inputs) files.push_back(input->reopens_as());
    Readers readers = open_unsorted(std::move(inputs));
    if (options().sort_by.empty() || all_sort_themselves_) return readers;
    const bool can_reopen = are_all_streams_ && std::ranges::count(files, "") == 0;
    Readers sorted;
    sorted.push_back(
        read_sorted(context_, by_name(std::move(readers)), can_reopen ? reopen(std::move(files)) : Reopen()));
    return sorted;
  }

  // Files that are merged are taken by name, so that their order on the command line changes nothing.
  static Readers by_name(Readers readers) {
    std::ranges::stable_sort(readers, {}, &Reader::name);
    return readers;
  }

  Reopen reopen(std::vector<std::string> files) const {
    return [&alphabet = alphabet_, options = options(), at_once = context_->files,
            files = std::move(files)](Observations& observations) {
      Inputs inputs;
      for (const std::string& file : files) inputs.push_back(open_input(file, options));
      Opener again(alphabet, std::make_shared<Context>(alphabet, options, at_once, observations));
      return by_name(again.open_unsorted(std::move(inputs)));
    };
  }

  Readers open_unsorted(Inputs inputs) {
    Readers readers;
    std::vector<PreparedInput> to_join;
    for (std::unique_ptr<Input>& input : inputs) {
      const FormatEntry& format = prepare(*input);
      if (format.read_joined != nullptr || !options().clock.empty()) {
        to_join.push_back({std::move(input), &format});
      } else {
        readers.push_back(format.read(context_, std::move(input)));
      }
    }
    are_all_streams_ = to_join.empty();
    if (!to_join.empty()) join(std::move(to_join), readers);
    return options().in_sequence ? in_sequence(std::move(readers)) : std::move(readers);
  }

  void join(std::vector<PreparedInput> files, Readers& readers) const {
    if (!options().in_sequence)
      std::ranges::stable_sort(files, {}, [](const PreparedInput& file) { return file.input->name(); });
    if (!options().clock.empty()) return readers.push_back(read_with_clocks(context_, std::move(files)));
    std::map<const FormatEntry*, Inputs> by_format;
    for (auto& [input, format] : files) by_format[format].push_back(std::move(input));
    for (auto& [format, inputs] : by_format)
      readers.push_back(format->read_joined(context_, std::move(inputs)));
  }

  const FormatEntry& prepare(Input& input) {
    const FormatEntry& format = prepare_input(input, alphabet_, options());
    check_options_apply(options(), format, input.name());
    const bool has_clock_field = !options().clock.empty();
    all_sort_themselves_ &= has_clock_field || format.sorts_itself;
    const auto statements = has_clock_field ? ClockMessages::order_statements() : format.order_statements;
    if (!statements.empty() && alphabet_.channels.empty()) {
      context_->observations.warn_once(
          "unused messages",
          {{input.name()},
           "this log has messages between its events, but the spec has no channel, so they order nothing",
           fmt::format("add to the spec: `{}`", fmt::join(statements, "` and `"))});
    }
    return format;
  }

  Readers in_sequence(Readers readers) const {
    const std::string name = readers.front()->name();
    Readers one;
    one.push_back(read_in_sequence(
        context_, name,
        [all = std::make_shared<Readers>(std::move(readers)), next = std::size_t{0}]() mutable {
          return next == all->size() ? nullptr : std::move((*all)[next++]);
        }));
    return one;
  }

  const Alphabet& alphabet_;
  SharedContext context_;
  bool all_sort_themselves_ = true;
  bool are_all_streams_ = true;
};

/// Looks at its file only when it is first read, so that opening a pipe does not wait for its writer.
class LazyReader final : public Reader {
 public:
  LazyReader(const Alphabet& alphabet, SharedContext context, std::unique_ptr<Input> input)
      : alphabet_(alphabet), context_(std::move(context)), name_(input->name()), input_(std::move(input)) {}

  const std::string& name() const override { return name_; }

  bool read(Records& records) override {
    if (input_ != nullptr) reader_ = Opener(alphabet_, context_).open_alone(std::move(input_));
    return reader_ != nullptr && reader_->read(records);
  }

 private:
  const Alphabet& alphabet_;
  SharedContext context_;
  std::string name_;
  std::unique_ptr<Input> input_;
  std::unique_ptr<Reader> reader_;
};

std::unique_ptr<Reader> open_each(const Alphabet& alphabet, const SharedContext& context,
                                  std::vector<std::string> files) {
  const std::string name = Input::shown_name(files.front());
  return read_in_sequence(context, name,
                          [&alphabet, context, files = std::move(files),
                           next = std::size_t{0}]() mutable -> std::unique_ptr<Reader> {
                            if (next == files.size()) return nullptr;
                            context->release_held();
                            return std::make_unique<LazyReader>(alphabet, context,
                                                                open_input(files[next++], context->options));
                          });
}

}  // namespace

Readers open_readers(const Alphabet& alphabet, const std::vector<std::string>& files,
                     const ReadOptions& options, Observations& observations) {
  if (files.empty()) return open_readers(alphabet, {"-"}, options, observations);
  check_options(options);
  if (std::ranges::count(files, "-") > 1) throw Error("standard input is named twice", "give '-' only once");
  const std::size_t at_once = options.each || options.in_sequence ? 1 : files.size();
  auto context = std::make_shared<Context>(alphabet, options, at_once, observations);
  Readers readers;
  if (options.each) {
    readers.push_back(open_each(alphabet, context, files));
    return readers;
  }
  Inputs inputs;
  for (const std::string& file : files) inputs.push_back(open_input(file, options));
  if (inputs.size() > 1 || !inputs.front()->live()) return Opener(alphabet, context).open(std::move(inputs));
  readers.push_back(std::make_unique<LazyReader>(alphabet, std::move(context), std::move(inputs.front())));
  return readers;
}

bool joins_other_files(const std::string& file, const ReadOptions& options) {
  check_options(options);
  if (!options.clock.empty()) return true;
  const FormatEntry* format = try_prepare_input(*open_input(file, options), options);
  return format != nullptr && format->read_joined != nullptr;
}

std::unique_ptr<Reader> open_text(const Alphabet& alphabet, std::string name, std::string content,
                                  const ReadOptions& options, Observations& observations) {
  check_options(options);
  return Opener(alphabet, std::make_shared<Context>(alphabet, options, 1, observations))
      .open_alone(Input::of_text(std::move(name), std::move(content)));
}

}  // namespace hearsay::log
