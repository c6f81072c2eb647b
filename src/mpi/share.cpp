#include "mpi/share.h"

#include <algorithm>
#include <utility>

namespace hearsay::mpi {

std::vector<std::string> own_files(const std::vector<std::string>& files, const World& world) {
  std::vector<std::string> own;
  for (std::size_t file = world.rank(); file < files.size(); file += world.size()) own.push_back(files[file]);
  return own;
}

bool Share::File::read(log::Records& records) {
  while (!exhausted) {
    const bool has_records = reader->read(records);
    goes_on = has_records && records.ends_execution;
    exhausted = !has_records || goes_on;
    if (has_records && records.count != 0) return true;
  }
  return false;
}

Share::Share(const Task& task, const World& world, Findings& findings) {
  const std::vector<std::string> own = own_files(task.logs.files, world);
  if (own.empty()) return;
  std::uint32_t number = world.rank();
  std::vector<std::unique_ptr<log::Reader>> readers =
      log::open_readers(task.job.cascade.alphabet, own, task.logs.read, findings.observations);
  if (findings.data) findings.data->watch(readers);
  for (auto& reader : readers) {
    files_.push_back({number, std::move(reader)});
    number += world.size();
  }
}

bool Share::begin_next_execution() {
  for (File& file : files_) file.exhausted = !std::exchange(file.goes_on, false);
  return !std::ranges::all_of(files_, &File::exhausted);
}

}  // namespace hearsay::mpi
