// An SQLite database that is only read. SQLite works on a copy in memory and never sees the file, so the file
// is neither locked nor changed, and may come packed or through a pipe.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "log/context.h"
#include "log/fields/value.h"
#include "log/input/source.h"

struct sqlite3;

namespace hearsay::log {

bool is_sqlite(Input& input);

/// Its functions throw BadRecord.
class Database {
 public:
  Database(Input& input, Context& context);

  /// Shows each row as an object of its columns, in the table's own order. Blobs are null.
  void for_each_row(const std::string& table, const std::function<void(const Value& row)>& visit);

 private:
  [[noreturn]] void fail(const std::string& table) const;

  std::string bytes_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
};

}  // namespace hearsay::log
