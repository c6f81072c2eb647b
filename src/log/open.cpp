#include "log/open.h"

#include "log/encoding.h"
#include "log/format.h"
#include "log/unpack.h"

namespace hearsay::log {
namespace {

std::unique_ptr<Reader> open_input(const SharedContext& context, std::unique_ptr<Input> input) {
  unpack(*input);
  decode(*input, context->options.encoding);
  const std::string& format = context->options.format;
  if (format == "word" || (format.empty() && input->name().ends_with(".word"))) {
    return read_words(context, std::move(input));
  }
  if (!format.empty() && format != "jsonl") throw Error("unknown format " + quote(format), "");
  return read_json(context, std::move(input));
}

}  // namespace

std::vector<std::unique_ptr<Reader>> open_readers(const Alphabet& alphabet,
                                                  const std::vector<std::string>& files,
                                                  const ReadOptions& options, Survey& survey) {
  const auto context = std::make_shared<Context>(alphabet, options, files.size(), survey);
  std::vector<std::unique_ptr<Reader>> readers;
  for (const std::string& file : files) readers.push_back(open_input(context, Input::open(file)));
  return readers;
}

std::unique_ptr<Reader> open_text(const Alphabet& alphabet, std::string name, std::string content,
                                  const ReadOptions& options, Survey& survey) {
  return open_input(std::make_shared<Context>(alphabet, options, 1, survey),
                    Input::of_text(std::move(name), std::move(content)));
}

}  // namespace hearsay::log
