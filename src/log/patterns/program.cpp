#include "log/patterns/program.h"

#include <algorithm>

namespace hearsay::log {
namespace {

using Step = RegexStep::Kind;

struct NotCompiled {};

bool may_be_empty(const RegexNode& node) {
  switch (node.kind) {
    case RegexNode::Kind::text:
    case RegexNode::Kind::character: return false;
    case RegexNode::Kind::choice: return std::ranges::any_of(node.children, may_be_empty);
    case RegexNode::Kind::repeat: return node.least == 0 || may_be_empty(node.children[0]);
    case RegexNode::Kind::anchor:
    case RegexNode::Kind::sequence:
    case RegexNode::Kind::group: break;
  }
  return std::ranges::all_of(node.children, may_be_empty);
}

class RegexCompiler {
 public:
  RegexProgram compile(const RegexNode& tree) {
    emit(tree);
    add({Step::accept});
    for (std::uint32_t index = 0; index < steps().size(); ++index) note_followers(index);
    note_start();
    program_.required_text = longest_required_text(tree);
    for (const Bytes& set : sets_) program_.sets.emplace_back(set);
    return std::move(program_);
  }

 private:
  std::vector<RegexStep>& steps() { return program_.steps; }

  std::uint32_t add(RegexStep step) {
    constexpr std::size_t most_steps = 500;
    if (steps().size() == most_steps) throw NotCompiled();
    steps().push_back(std::move(step));
    return steps().size() - 1;
  }

  void aim_here(std::uint32_t step) { steps()[step].target = steps().size(); }

  std::uint32_t number(const Bytes& set) {
    const std::uint32_t known = std::ranges::find(sets_, set) - sets_.begin();
    if (known == sets_.size()) sets_.push_back(set);
    return known;
  }

  void emit(const RegexNode& node) {
    switch (node.kind) {
      case RegexNode::Kind::text: add({.kind = Step::text, .text = node.text}); return;
      case RegexNode::Kind::character:
        add({.kind = Step::run, .least = 1, .most = 1, .members = number(node.ascii)});
        return;
      case RegexNode::Kind::anchor: add({Step::anchor, node.anchor}); return;
      case RegexNode::Kind::sequence:
        for (const RegexNode& child : node.children) emit(child);
        return;
      case RegexNode::Kind::choice: return emit_choice(node);
      case RegexNode::Kind::repeat: return emit_repeat(node);
      case RegexNode::Kind::group:
        add({.kind = Step::save, .target = 2 * node.group});
        emit(node.children[0]);
        add({.kind = Step::save, .target = 2 * node.group + 1});
        return;
    }
  }

  void emit_choice(const RegexNode& node) {
    std::vector<std::uint32_t> exits;
    for (std::size_t child = 0; child + 1 < node.children.size(); ++child) {
      const std::uint32_t fork = add({Step::fork});
      emit(node.children[child]);
      exits.push_back(add({Step::jump}));
      aim_here(fork);
    }
    emit(node.children.back());
    for (const std::uint32_t exit : exits) aim_here(exit);
  }

  /// Returns the step that passes over what follows.
  std::uint32_t add_option(bool greedy) {
    const std::uint32_t fork = add({Step::fork});
    if (greedy) return fork;
    const std::uint32_t jump = add({Step::jump});
    aim_here(fork);
    return jump;
  }

  void emit_repeat(const RegexNode& node) {
    const RegexNode& body = node.children[0];
    const bool is_byte = body.kind == RegexNode::Kind::text && body.text.size() == 1;
    if (is_byte || body.kind == RegexNode::Kind::character) {
      const Bytes members = is_byte ? Bytes().set(static_cast<unsigned char>(body.text[0])) : body.ascii;
      const Step kind = node.least == node.most ? Step::run : node.greedy ? Step::greedy : Step::lazy;
      add({.kind = kind, .least = node.least, .most = node.most, .members = number(members)});
      return;
    }
    if (node.most > 1 && may_be_empty(body)) throw NotCompiled();
    for (std::uint32_t count = 0; count < node.least; ++count) emit(body);
    std::vector<std::uint32_t> exits;
    if (node.most == RegexNode::unbounded) {
      const std::uint32_t loop = steps().size();
      exits.push_back(add_option(node.greedy));
      emit(body);
      add({.kind = Step::jump, .target = loop});
    } else {
      for (std::uint32_t count = node.least; count < node.most; ++count) {
        exits.push_back(add_option(node.greedy));
        emit(body);
      }
    }
    for (const std::uint32_t exit : exits) aim_here(exit);
  }

  /// The bytes before which the steps from this one on may succeed. Nothing is known of bytes beyond ASCII.
  Bytes first_bytes(std::uint32_t from) {
    Bytes bytes = ~Bytes() << 128;
    std::vector<bool> seen(steps().size());
    for (std::vector<std::uint32_t> open{from}; !open.empty();) {
      const std::uint32_t index = open.back();
      open.pop_back();
      if (seen[index]) continue;
      seen[index] = true;
      const RegexStep& step = steps()[index];
      switch (step.kind) {
        case Step::text: bytes.set(static_cast<unsigned char>(step.text[0])); break;
        case Step::run:
        case Step::greedy:
        case Step::lazy:
          bytes |= sets_[step.members];
          if (step.least == 0) open.push_back(index + 1);
          break;
        case Step::anchor:
          if (step.anchor == Anchor::line_end) bytes.set('\n');
          if (step.anchor != Anchor::line_end && step.anchor != Anchor::text_end) open.push_back(index + 1);
          break;
        case Step::save: open.push_back(index + 1); break;
        case Step::fork: open.insert(open.end(), {index + 1, step.target}); break;
        case Step::jump: open.push_back(step.target); break;
        case Step::accept: return ~Bytes();
      }
    }
    return bytes;
  }

  void note_followers(std::uint32_t index) {
    RegexStep& step = steps()[index];
    if (step.kind != Step::greedy && step.kind != Step::lazy && step.kind != Step::fork) return;
    const Bytes followers = first_bytes(index + 1);
    step.followers = number(followers);
    if (step.kind != Step::fork && (followers & sets_[step.members]).none()) step.kind = Step::run;
  }

  void note_start() {
    program_.non_starters = ByteSet(~first_bytes(0));
    const RegexStep& first =
        *std::ranges::find_if(steps(), [](const RegexStep& step) { return step.kind != Step::save; });
    if (first.kind == Step::anchor &&
        (first.anchor == Anchor::text_start || first.anchor == Anchor::line_start))
      program_.start_anchor = first.anchor;
    if (first.most == RegexNode::unbounded) program_.leading_run = first.members;
  }

  RegexProgram program_;
  std::vector<Bytes> sets_;
};

}  // namespace

std::optional<RegexProgram> compile_regex(const RegexNode& tree, std::size_t groups) {
  if (groups > RegexProgram::most_groups) return std::nullopt;
  try {
    RegexProgram program = RegexCompiler().compile(tree);
    program.slots = 2 * groups;
    return program;
  } catch (const NotCompiled&) {
    return std::nullopt;
  }
}

}  // namespace hearsay::log
