#include "log/patterns/backtracker.h"

#include <algorithm>
#include <cassert>

#include "base/text.h"

namespace hearsay::log {
namespace {

bool is_beyond_ascii(char byte) { return static_cast<unsigned char>(byte) >= 0x80; }

bool is_word_byte(char c) {
  return is_digit(c) || (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || c == '_';
}

// Candidates are the places where both the first and the last byte fit.
bool holds_text(const char* at, const char* end, std::string_view part) {
  for (; static_cast<std::size_t>(end - at) >= Sixteen::size + part.size(); at += Sixteen::size) {
    std::uint32_t places = Sixteen(at).equal(part.front()) & Sixteen(at + part.size() - 1).equal(part.back());
    for (; places != 0; places &= places - 1) {
      if (std::string_view(at + std::countr_zero(places), part.size()) == part) return true;
    }
  }
  return std::string_view(at, end).find(part) != std::string_view::npos;
}

}  // namespace

bool Backtracker::holds(Anchor anchor, const char* at) const {
  switch (anchor) {
    case Anchor::text_start: return at == begin_;
    case Anchor::text_end: return at == end_;
    case Anchor::line_start: return at == begin_ || at[-1] == '\n';
    case Anchor::line_end: return at == end_ || *at == '\n';
    case Anchor::word_edge:
    case Anchor::no_word_edge: break;
  }
  const bool is_edge = (at != begin_ && is_word_byte(at[-1])) != (at != end_ && is_word_byte(*at));
  return is_edge == (anchor == Anchor::word_edge);
}

bool Backtracker::may_follow(const RegexStep& step, const char* at) const {
  return at == end_ || program_.sets[step.followers].has(*at);
}

void Backtracker::keep(const Choice& choice) {
  if (choice_count_ == choices_.size()) {
    gave_up_ = true;
  } else {
    choices_[choice_count_++] = choice;
  }
}

const char* Backtracker::pass_text(std::string_view text, const char* at) const {
  if (static_cast<std::size_t>(end_ - at) < text.size()) return nullptr;
  std::size_t done = 0;
  for (; done + 8 <= text.size(); done += 8) {
    if (load_word(at + done) != load_word(text.data() + done)) return nullptr;
  }
  for (; done < text.size(); ++done) {
    if (at[done] != text[done]) return nullptr;
  }
  return at + done;
}

const char* Backtracker::pass_run(const RegexStep& step, const char* at, std::uint32_t most) {
  const char* limit = most != RegexNode::unbounded && most < end_ - at ? at + most : end_;
  const char* stop = program_.sets[step.members].skip(at, limit);
  if (stop != limit && is_beyond_ascii(*stop)) gave_up_ = true;
  furthest_ = std::max(furthest_, stop);
  work_ += (stop - at) / 8;
  return stop - at < step.least ? nullptr : stop;
}

// The last place from `at` down to `limit` where the next step has a chance.
const char* Backtracker::shrink(const RegexStep& step, const char* at, const char* limit) {
  for (; !may_follow(step, at); --at, ++work_) {
    if (at == limit) return nullptr;
  }
  if (at != limit) keep({&step, at - 1, limit});
  return at;
}

// The first such place from `at` up to `limit`, with only the run's members before it.
const char* Backtracker::grow(const RegexStep& step, const char* at, const char* limit) {
  const ByteSet& members = program_.sets[step.members];
  for (; at != limit && !may_follow(step, at) && members.has(*at); ++work_) ++at;
  furthest_ = std::max(furthest_, at);
  if (at != limit && is_beyond_ascii(*at)) gave_up_ = true;
  if (at != limit && members.has(*at)) keep({&step, at + 1, limit});
  return at;
}

const char* Backtracker::pass_greedy(const RegexStep& step, const char* at) {
  const char* stop = pass_run(step, at, step.most);
  return stop == nullptr ? nullptr : shrink(step, stop, at + step.least);
}

const char* Backtracker::pass_lazy(const RegexStep& step, const char* at) {
  const char* limit = step.most != RegexNode::unbounded && step.most < end_ - at ? at + step.most : end_;
  const char* stop = pass_run(step, at, step.least);
  return stop == nullptr ? nullptr : grow(step, stop, limit);
}

bool Backtracker::within_budget() {
  constexpr std::size_t work_a_byte = 12;
  constexpr std::size_t work_at_least = 400;
  if (work_ > work_a_byte * (furthest_ - from_) + work_at_least) gave_up_ = true;
  return !gave_up_;
}

Backtracker::Thread Backtracker::take_back() {
  while (choice_count_ != 0 && within_budget()) {
    const auto [step, at, limit] = choices_[--choice_count_];
    ++work_;
    if (step->kind == RegexStep::Kind::save) {
      slots_[step->target] = at;
    } else if (step->kind == RegexStep::Kind::fork) {
      return {&program_.steps[step->target], at};
    } else if (const char* next = step->kind == RegexStep::Kind::greedy ? shrink(*step, at, limit)
                                                                        : grow(*step, at, limit)) {
      return {step + 1, next};
    }
  }
  return {nullptr, nullptr};
}

Backtracker::Outcome Backtracker::match_at(const char* start) {
  assert(choice_count_ == 0);
  std::fill_n(slots_.begin(), program_.slots, nullptr);
  const RegexStep* const steps = program_.steps.data();
  for (Thread thread{steps, start}; thread.at != nullptr && !gave_up_; ++work_) {
    assert(thread.at >= start && thread.at <= end_);
    const RegexStep& step = *thread.step++;
    const char* const at = thread.at;
    switch (step.kind) {
      case RegexStep::Kind::text: thread.at = pass_text(step.text, at); break;
      case RegexStep::Kind::run: thread.at = pass_run(step, at, step.most); break;
      case RegexStep::Kind::greedy: thread.at = pass_greedy(step, at); break;
      case RegexStep::Kind::lazy: thread.at = pass_lazy(step, at); break;
      case RegexStep::Kind::anchor: thread.at = holds(step.anchor, at) ? at : nullptr; break;
      case RegexStep::Kind::save:
        if (choice_count_ != 0) keep({&step, slots_[step.target], nullptr});
        slots_[step.target] = at;
        break;
      case RegexStep::Kind::fork:
        if (may_follow(step, at)) {
          keep({&step, at, nullptr});
          break;
        }
        [[fallthrough]];
      case RegexStep::Kind::jump: thread.step = steps + step.target; break;
      case RegexStep::Kind::accept: match_ = {start, at}; return Outcome::match;
    }
    if (thread.at == nullptr) thread = take_back();
  }
  return within_budget() ? Outcome::no_match : Outcome::gave_up;
}

// Null if no match can begin at or after `at`.
const char* Backtracker::first_candidate(const char* at) const {
  if (!program_.start_anchor) return program_.non_starters.skip(at, end_);
  if (holds(*program_.start_anchor, at)) return at;
  if (program_.start_anchor == Anchor::text_start) return nullptr;
  const std::size_t line_break = std::string_view(at, end_).find('\n');
  return line_break == std::string_view::npos ? nullptr : at + line_break + 1;
}

[[gnu::flatten]] Backtracker::Outcome Backtracker::search(std::size_t from) {
  constexpr std::size_t telling_size = 3;
  from_ = furthest_ = begin_ + from;
  const std::string_view required = program_.required_text;
  if (!program_.start_anchor && required.size() >= telling_size && pass_text(required, from_) == nullptr &&
      !holds_text(from_, end_, required))
    return Outcome::no_match;
  for (const char* at = first_candidate(from_); at != nullptr; at = first_candidate(at + 1)) {
    furthest_ = std::max(furthest_, at);
    if (const Outcome outcome = match_at(at); outcome != Outcome::no_match) return outcome;
    if (program_.leading_run) at = program_.sets[*program_.leading_run].skip(at, end_);
    if (at == end_) break;
  }
  return Outcome::no_match;
}

}  // namespace hearsay::log
