#include "inspect/shapes.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "inspect/tokens.h"

namespace hearsay::inspect {
namespace {

using Message = std::vector<Token>;
/// Messages with the same keys, so of one length.
using Group = std::vector<Message>;

std::vector<Group> grouped(std::vector<Message> messages) {
  std::map<std::string, std::size_t> numbers;
  std::vector<Group> groups;
  for (Message& message : messages) {
    std::string key;
    for (const Token& token : message) key += token.key();
    const auto [entry, is_new] = numbers.try_emplace(std::move(key), groups.size());
    if (is_new) groups.emplace_back();
    groups[entry->second].push_back(std::move(message));
  }
  return groups;
}

/// For each token, a hash of all the others and their places.
std::vector<std::size_t> hashes_without_each(const Message& message) {
  std::vector<std::size_t> hashes;
  std::size_t all = 0;
  for (const Token& token : message)
    all += hashes.emplace_back(std::hash<std::string>()(token.key() + std::to_string(hashes.size())));
  for (std::size_t& hash : hashes) hash = all - hash;
  return hashes;
}

/// Turns into values the words in which many groups differ that are otherwise the same.
void mark_varying_words(std::vector<Group>& groups) {
  // The first word is most often the verb.
  constexpr std::size_t variants_of_first_word = 12;
  constexpr std::size_t variants = 6;
  std::map<std::size_t, std::size_t> alike;
  for (const Group& group : groups) {
    for (const std::size_t hash : hashes_without_each(group.front())) ++alike[hash];
  }
  for (Group& group : groups) {
    const std::vector<std::size_t> hashes = hashes_without_each(group.front());
    auto words = std::ranges::count(group.front(), Token::Kind::word, &Token::kind);
    bool is_first = true;
    for (std::size_t place = 0; place < hashes.size() && words > 1; ++place) {
      if (group.front()[place].kind != Token::Kind::word) continue;
      if (alike[hashes[place]] < (std::exchange(is_first, false) ? variants_of_first_word : variants))
        continue;
      for (Message& message : group) message[place].kind = Token::Kind::value;
      --words;
    }
  }
}

bool is_filler(std::string_view name) {
  return name.empty() || is_among(name, {"a", "an", "the", "is", "was", "has", "been", "at", "in", "on", "of",
                                         "to", "for", "from", "by", "with", "and", "as"});
}

/// Whether the word labels what follows, as in `term: 3` or `user=ann`.
bool is_label(const Message& message, std::size_t place) {
  return place + 1 < message.size() && is_among(message[place + 1].text, {":", "="});
}

std::string part_name(const Message& message, std::size_t place, std::string_view pattern) {
  if (message[place].kind == Token::Kind::time) return "time";
  std::size_t before = place;
  while (before > 0 && (message[before - 1].kind == Token::Kind::space ||
                        is_among(message[before - 1].text, {":", "=", "#"})))
    --before;
  if (before > 0 && message[before - 1].kind == Token::Kind::word) {
    const std::string_view word = message[before - 1].text;
    std::string name = name_from(word.substr(word.rfind('.') + 1));
    if (!is_filler(name) || is_among(name, {"from", "to", "for", "by"})) return name;
  }
  if (message[place].kind == Token::Kind::quoted) return "text";
  if (message[place].text.find('/') != std::string_view::npos) return "path";
  if (message[place].text.find_first_not_of("-.0123456789") == std::string_view::npos) return "n";
  return pattern == R"(\w+)" ? "id" : "value";
}

Shape shape_of(const Group& group, std::set<std::string> taken) {
  const Message& first = group.front();
  Shape shape{.pattern = "^", .count = group.size()};
  std::vector<Token> column(group.size());
  for (std::size_t place = 0; place < first.size(); ++place) {
    std::ranges::transform(group, column.begin(), [&](const Message& message) { return message[place]; });
    const Token& token = first[place];
    const std::string pattern = pattern_of(column);
    if (!token.varies()) {
      const std::string_view rest = pattern.ends_with('$') ? "" : "…";
      shape.text += token.kind == Token::Kind::rest    ? rest
                    : token.kind == Token::Kind::space ? " "
                                                       : token.text;
      shape.pattern += pattern;
      continue;
    }
    const std::string& name = shape.parts.emplace_back(take_name(part_name(first, place, pattern), taken));
    const std::string_view quote = token.text.substr(0, token.kind == Token::Kind::quoted ? 1 : 0);
    shape.text += fmt::format("{0}<{1}>{0}", quote, name);
    shape.pattern += fmt::format("{0}(?<{1}>{2}){0}", quote, name, pattern);
  }
  if (first.empty() || first.back().kind != Token::Kind::rest) shape.pattern += '$';
  return shape;
}

/// The names that the message's first two, three, … words make. Never empty.
std::vector<std::string> action_names(const Message& message) {
  constexpr std::size_t most_words = 5;
  std::vector<std::string> words;
  for (const bool takes_labels : {false, true}) {
    for (std::size_t place = 0; place < message.size() && words.size() < most_words; ++place) {
      const bool names_source = message[place].text.find('.') != std::string_view::npos;
      if (message[place].kind != Token::Kind::word ||
          ((names_source || is_label(message, place)) && !takes_labels))
        continue;
      if (std::string word = name_from(message[place].text); !is_filler(word))
        words.push_back(std::move(word));
      // What follows is a call's arguments.
      if (!words.empty() && place + 1 < message.size() && message[place + 1].text == "(") break;
    }
    if (!words.empty()) break;
  }
  if (words.size() < 2) return {words.empty() ? "message" : words[0]};
  std::vector<std::string> names;
  for (std::size_t count = 2; count <= words.size(); ++count)
    names.push_back(fmt::format("{}", fmt::join(words.begin(), words.begin() + count, "_")));
  return names;
}

}  // namespace

std::vector<Shape> find_shapes(std::span<const std::string_view> messages,
                               const std::set<std::string>& taken) {
  std::vector<Message> split(messages.size());
  std::ranges::transform(messages, split.begin(), split_message);
  std::vector<Group> groups = grouped(std::move(split));
  mark_varying_words(groups);
  std::vector<Message> marked;
  for (Group& group : groups) std::ranges::move(group, std::back_inserter(marked));
  groups = grouped(std::move(marked));
  std::ranges::stable_sort(groups, std::greater(), &Group::size);

  std::map<std::string, std::size_t> claims;
  for (const Group& group : groups) {
    for (const std::string& name : action_names(group.front())) ++claims[name];
  }
  std::map<std::string, std::size_t> uses;
  std::vector<Shape> shapes;
  for (const Group& group : groups) {
    const std::vector<std::string> names = action_names(group.front());
    const auto own = std::ranges::find_if(names, [&](const std::string& name) { return claims[name] == 1; });
    const std::string& name = own != names.end() ? *own : names.front();
    // No word begins with a digit, so a numbered name is no other shape's.
    const std::size_t use = ++uses[name];
    shapes.emplace_back(shape_of(group, taken)).action = use == 1 ? name : fmt::format("{}_{}", name, use);
  }
  return shapes;
}

}  // namespace hearsay::inspect
