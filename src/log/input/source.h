// Where a log's bytes come from: a file, a pipe or memory, and the filters that stack on top of them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

namespace hearsay::log {

class Source {
 public:
  virtual ~Source() = default;
  /// Waits for at least one byte, and returns how many it stored; 0 at the end. May throw Interrupted.
  virtual std::size_t read(char* into, std::size_t most) = 0;
};

/// A source whose first bytes can be looked at before they are read.
class Input final : public Source {
 public:
  /// Opens the first `length` bytes of `path`, and calls it `name`. "-" is standard input. Throws Error if
  /// the file cannot be opened.
  static std::unique_ptr<Input> open(const std::string& name, const std::string& path,
                                     std::uint64_t length = UINT64_MAX);
  static std::unique_ptr<Input> open(const std::string& path) { return open(path, path); }
  static std::unique_ptr<Input> of_text(std::string name, std::string content);

  static std::string shown_name(const std::string& name) { return name == "-" ? "<stdin>" : name; }

  const std::string& name() const { return name_; }
  /// The name under which the same bytes can be opened again; empty for a pipe, standard input or memory.
  const std::string& reopens_as() const { return reopens_as_; }
  /// Whether a read may wait for a writer.
  bool live() const { return live_; }
  /// Whether a filter found its stream to be incomplete. Known once read() has returned 0.
  bool cut_short() const { return *cut_short_; }

  /// The bytes that have been looked at and not yet read.
  std::string_view head() const { return std::string_view(head_).substr(taken_); }
  /// Lengthens head(); false at the end.
  bool look_further();
  /// Makes head() hold the first line, unless that is very long.
  void look_at_line();
  /// Whether the input begins with these bytes. Waits for no more of them than the answer needs.
  bool starts_with(std::string_view bytes);
  void skip(std::size_t bytes) { taken_ += bytes; }

  std::size_t read(char* into, std::size_t most) override;

  /// Stacks the filter Filter(everything unread, arguments...) on this input.
  template <class Filter, class... Arguments>
  void filter(Arguments&&... arguments) {
    auto below = std::make_unique<Input>(std::move(*this));
    name_ = below->name_;
    reopens_as_ = below->reopens_as_;
    cut_short_ = below->cut_short_;
    head_.clear();
    taken_ = 0;
    ended_ = false;
    source_ = std::make_unique<Filter>(std::move(below), std::forward<Arguments>(arguments)...);
  }

  void report_cut_short() { *cut_short_ = true; }

 private:
  std::string name_;
  std::string reopens_as_;
  bool live_ = false;
  bool ended_ = false;
  std::shared_ptr<bool> cut_short_ = std::make_shared<bool>(false);  ///< Shared by the whole stack.
  std::unique_ptr<Source> source_;
  std::string head_;
  std::size_t taken_ = 0;
};

}  // namespace hearsay::log
