#include "log/sort/stored_rows.h"

#include "log/rows.h"
#include "log/sort/sort_fields.h"

namespace hearsay::log {
namespace {

// Seven bits a byte, lowest first; the top bit says that more follow.
void append_count(std::string& bytes, std::size_t count) {
  for (; count >= 0x80; count >>= 7) bytes += static_cast<char>(count | 0x80);
  bytes += static_cast<char>(count);
}

std::size_t take_count(std::string_view& bytes) {
  std::size_t count = 0;
  for (int shift = 0;; shift += 7) {
    const auto byte = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    count |= static_cast<std::size_t>(byte & 0x7F) << shift;
    if (byte < 0x80) return count;
  }
}

}  // namespace

void append_sized(std::string& bytes, std::string_view text) {
  append_count(bytes, text.size());
  bytes += text;
}

std::string_view take_sized(std::string_view& bytes) {
  const std::size_t size = take_count(bytes);
  const std::string_view text = bytes.substr(0, size);
  bytes.remove_prefix(size);
  return text;
}

class RowStore::StoredDetails final : public Details {
 public:
  explicit StoredDetails(std::shared_ptr<const RowStore> store) : store_(std::move(store)) {}

  Origin origin(std::size_t event) const override {
    const auto [details, number] = store_->load(addresses[event]);
    return details->origin(number);
  }

  Position position(std::size_t event) const override {
    const Address& address = addresses[event];
    const Source& source = store_->sources_[address.source];
    return source.held ? source.held->position(address.offset) : Position{source.file, address.ordinal};
  }

  FieldTexts fields(std::size_t event) const override {
    const auto [details, number] = store_->load(addresses[event]);
    return details->fields(number);
  }

  std::vector<Address> addresses;

 private:
  std::shared_ptr<const RowStore> store_;
};

void RowStore::note_source(const Records& records) {
  std::shared_ptr<const Unpacker> unpacker = records.details->unpacker();
  const std::string_view file = records.details->position(0).file;
  if (!unpacker) {
    sources_.push_back({.held = records.details});
  } else if (sources_.empty() || sources_.back().unpacker != unpacker || sources_.back().file != file) {
    sources_.push_back({.unpacker = std::move(unpacker), .file = std::string(file)});
  }
}

void RowStore::write(const Records& records, std::size_t event, std::string& bytes) {
  if (event == 0) note_source(records);
  Address address{.offset = event, .source = static_cast<std::uint32_t>(sources_.size() - 1)};
  if (sources_.back().unpacker) {
    description_.clear();
    records.details->pack(event, description_);
    address.offset = descriptions_.size();
    address.ordinal = records.details->position(event).ordinal;
    address.size = description_.size();
    descriptions_.append(description_);
  }
  bytes.append(reinterpret_cast<const char*>(&address), sizeof address);
  for (std::size_t test = 0; test < tests_; ++test) {
    if (test % 8 == 0) bytes += '\0';
    bytes.back() = static_cast<char>(bytes.back() | (records.tests.get(test, event) ? 1 << test % 8 : 0));
  }
  for (std::size_t field = 0; field < fields_; ++field) {
    const std::span<const Id> ids = ids_of(records.ids[field], event);
    append_count(bytes, ids.size());
    for (const Id& id : ids) append_sized(bytes, records.ids[field].text(id));
  }
}

void RowStore::start(Records& records, std::size_t most) {
  start_rows(records, tests_, fields_, most);
  auto details = std::make_shared<StoredDetails>(shared_from_this());
  addresses_ = &details->addresses;
  records.details = std::move(details);
}

void RowStore::append(Records& records, std::string_view row) {
  addresses_->push_back(take_address(row));
  const auto event = static_cast<std::uint32_t>(records.count++);
  for (std::size_t test = 0; test < tests_; ++test) {
    records.tests.set(test, event, (row[test / 8] >> test % 8 & 1) != 0);
  }
  row.remove_prefix((tests_ + 7) / 8);
  for (IdColumn& column : records.ids) {
    for (std::size_t ids = take_count(row); ids != 0; --ids) column.add(event, take_sized(row));
  }
}

Location RowStore::location(std::string_view row) const {
  const auto [details, number] = load(take_address(row));
  return location_of(*details, number);
}

RowStore::Address RowStore::take_address(std::string_view& row) {
  Address address;
  std::memcpy(&address, row.data(), sizeof address);
  row.remove_prefix(sizeof address);
  return address;
}

std::pair<std::shared_ptr<const Details>, std::size_t> RowStore::load(const Address& address) const {
  const Source& source = sources_[address.source];
  if (source.held) return {source.held, address.offset};
  std::string description;
  descriptions_.read(address.offset, address.size, description);
  return {source.unpacker->unpack(description), 0};
}

}  // namespace hearsay::log
