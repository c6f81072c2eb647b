// Where results go: standard output, or a file that appears whole or not at all.
#pragma once

#include <exception>
#include <string>
#include <string_view>

namespace hearsay {

/// The reader of our output has gone, as `head` does. Not worth a message.
class PipeClosed : public std::exception {
 public:
  const char* what() const noexcept override { return "the output was closed"; }
};

class Output {
 public:
  /// "" and "-" are standard output. Throws Error if the file cannot be made.
  explicit Output(std::string path);
  /// Without commit(), a file is left as it was.
  ~Output();
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;

  // These throw Error or PipeClosed.
  void write(std::string_view text);
  void flush();
  void commit();

  bool is_terminal() const;

 private:
  void open_draft();
  [[noreturn]] void fail(int error) const;

  std::string path_;
  std::string target_;  ///< The regular file that commit() replaces, if any.
  std::string draft_;
  int descriptor_ = -1;
  std::string buffer_;
};

}  // namespace hearsay
