#include "spec/source.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/text.h"

namespace hearsay::spec {
namespace {

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

std::size_t characters(std::string_view text) {
  return text.size() - std::ranges::count_if(text, continues_character);
}

std::string shown(std::string_view text) {
  std::string spaced(text);
  std::ranges::replace(spaced, '\t', ' ');
  return printable(spaced);
}

}  // namespace

Source::Source(std::string file, std::string text)
    : file_(std::move(file)), text_(std::move(text)), line_starts_{0} {
  if (text_.starts_with("\xEF\xBB\xBF")) text_.erase(0, 3);
  for (std::uint32_t at = 0; at < text_.size(); ++at) {
    if (text_[at] == '\n' || (text_[at] == '\r' && text_[at + 1] != '\n')) line_starts_.push_back(at + 1);
  }
}

std::string_view Source::text(Span span) const {
  return std::string_view(text_).substr(span.begin, span.end - span.begin);
}

std::uint64_t Source::line(Span span) const {
  return std::ranges::upper_bound(line_starts_, span.begin) - line_starts_.begin();
}

Location Source::locate(Span span) const {
  constexpr std::size_t context = 70;
  const std::uint64_t number = line(span);
  std::string_view head = text({line_starts_[number - 1], span.begin});
  std::string_view tail = std::string_view(text_).substr(span.begin);
  tail = tail.substr(0, tail.find_first_of("\r\n"));
  const auto column = static_cast<std::uint32_t>(characters(head) + 1);

  const bool cut = head.size() > context;
  if (cut) head.remove_prefix(head.size() - context);
  while (cut && !head.empty() && continues_character(head.front())) head.remove_prefix(1);
  const std::string left = (cut ? "…" : "") + shown(head);
  const std::size_t carets =
      characters(tail.substr(0, std::min<std::size_t>(span.end - span.begin, context)));
  const std::string gutter = std::to_string(number);
  return {file_, number, column,
          fmt::format("  {} | {}{}\n  {} | {}{}", gutter, left, shown(shortened(tail, context)),
                      std::string(gutter.size(), ' '), std::string(characters(left), ' '),
                      std::string(std::max<std::size_t>(carets, 1), '^'))};
}

void Source::fail(Span span, std::string cause, std::string remedy) const {
  throw Error(locate(span), std::move(cause), std::move(remedy));
}

}  // namespace hearsay::spec
