#include "log/formats/ocel/database.h"

#include <fmt/format.h>
#include <sqlite3.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <deque>
#include <filesystem>

#include "base/interrupt.h"
#include "log/formats/reports.h"
#include "log/input/encoding.h"

namespace hearsay::log {
namespace {

// The copy would lack what is still in the write-ahead log.
void refuse_unwritten_changes(const std::string& file) {
  std::error_code missing;
  if (std::filesystem::file_size(file + "-wal", missing) == 0 || missing) return;
  throw BadRecord{"some of this database is still in " + quote(file + "-wal"),
                  "close the program that writes it, or run `PRAGMA wal_checkpoint(TRUNCATE)` on it"};
}

std::string quoted_identifier(std::string_view name) {
  std::string quoted = "\"";
  for (const char c : name) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + "\"";
}

std::string_view as_utf8(std::string_view text, std::deque<std::string>& made_texts) {
  auto recoded = recode_legacy_lines(text);
  return recoded ? made_texts.emplace_back(std::move(recoded->text)) : text;
}

Value column_value(sqlite3_stmt* statement, int column, std::deque<std::string>& made_texts) {
  const char* name = sqlite3_column_name(statement, column);
  if (name == nullptr) throw std::bad_alloc();
  const std::string_view key = as_utf8(name, made_texts);
  const int type = sqlite3_column_type(statement, column);
  if (type == SQLITE_NULL || type == SQLITE_BLOB) return {Value::Kind::null, 0, key};
  if (type == SQLITE_FLOAT) {
    // SQLite's own text keeps only 15 digits.
    const double number = sqlite3_column_double(statement, column);
    return {std::isfinite(number) ? Value::Kind::number : Value::Kind::text, 0, key,
            made_texts.emplace_back(fmt::to_string(number))};
  }
  const auto* text = reinterpret_cast<const char*>(sqlite3_column_text(statement, column));
  const auto size = static_cast<std::size_t>(sqlite3_column_bytes(statement, column));
  return {type == SQLITE_TEXT ? Value::Kind::text : Value::Kind::number, 0, key,
          as_utf8({text, size}, made_texts)};
}

}  // namespace

bool is_sqlite(Input& input) { return input.starts_with({"SQLite format 3\0", 16}); }

Database::Database(Input& input, Context& context) : handle_(nullptr, sqlite3_close) {
  refuse_unwritten_changes(input.name());
  std::string piece(1 << 16, '\0');
  while (const std::size_t got = input.read(piece.data(), piece.size())) {
    context.hold(got, input.name());
    bytes_.append(piece, 0, got);
  }
  if (input.cut_short()) throw BadRecord{stream_cut_short().cause, "copy the file again"};
  // These two bytes of the header are 2 for a write-ahead log, which a database in memory cannot have.
  for (const std::size_t version : {18, 19}) {
    if (version < bytes_.size() && bytes_[version] == 2) bytes_[version] = 1;
  }

  sqlite3* opened = nullptr;
  const int status = sqlite3_open_v2(":memory:", &opened, SQLITE_OPEN_READONLY, nullptr);
  handle_.reset(opened);
  if (status != SQLITE_OK) throw std::bad_alloc();
  // A view is a program, which might never end.
  sqlite3_db_config(opened, SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr);
  sqlite3_db_config(opened, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
  sqlite3_db_config(opened, SQLITE_DBCONFIG_DEFENSIVE, 1, nullptr);
  sqlite3_drop_modules(opened, nullptr);
  sqlite3_limit(opened, SQLITE_LIMIT_LENGTH,
                static_cast<int>(std::min<std::size_t>(context.options.limits.line_bytes, INT_MAX)));
  const auto size = static_cast<sqlite3_int64>(bytes_.size());
  if (sqlite3_deserialize(opened, "main", reinterpret_cast<unsigned char*>(bytes_.data()), size, size,
                          SQLITE_DESERIALIZE_READONLY) != SQLITE_OK)
    throw std::bad_alloc();
}

void Database::fail(const std::string& table) const {
  const int code = sqlite3_errcode(handle_.get());
  throw BadRecord{"cannot read the table " + quote(table) + ": " + sqlite3_errmsg(handle_.get()),
                  code == SQLITE_TOOBIG ? "raise --max-line-bytes"
                  : code == SQLITE_ERROR
                      ? "only a database with the tables of OCEL 2.0 is read; export another as CSV"
                      : "copy the file again"};
}

void Database::for_each_row(const std::string& table, const std::function<void(const Value& row)>& visit) {
  const std::string query = "SELECT * FROM " + quoted_identifier(table) + " NOT INDEXED";
  sqlite3_stmt* prepared = nullptr;
  if (sqlite3_prepare_v2(handle_.get(), query.c_str(), -1, &prepared, nullptr) != SQLITE_OK) fail(table);
  const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement(prepared, sqlite3_finalize);
  Values row;
  std::deque<std::string> texts;
  for (int status = 0; (status = sqlite3_step(prepared)) != SQLITE_DONE;) {
    if (status != SQLITE_ROW) fail(table);
    if (interrupt_requested()) throw Interrupted();
    row.clear();
    texts.clear();
    open_value(row, Value::Kind::object);
    for (int column = 0; column < sqlite3_column_count(prepared); ++column)
      row.push_back(column_value(prepared, column, texts));
    close_value(row, 0);
    visit(row[0]);
  }
}

}  // namespace hearsay::log
