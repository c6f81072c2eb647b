#include "order/lifelines.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "order/chunk.h"

namespace hearsay::order {
namespace {

constexpr std::uint32_t no_file = ~std::uint32_t{0};

}  // namespace

void locate_events(const Alphabet& alphabet, const BitColumns& conditions, std::size_t count,
                   BitColumns& on) {
  on.reset(alphabet.processes.size(), count);
  for (std::size_t process = 0; process < alphabet.processes.size(); ++process) {
    std::copy_n(conditions.column(alphabet.processes[process].condition), on.stride(), on.column(process));
  }
}

Lifelines::Lifelines(const Alphabet& alphabet, std::vector<std::string> files, const OrderOptions& options)
    : alphabet_(alphabet),
      files_(std::move(files)),
      most_members_(options.limits.members),
      combiner_(alphabet, most_members_) {
  if (!options.projections.empty() && !alphabet.families.empty()) member_order_.emplace(0, 0);
  clear();
}

void Lifelines::clear() {
  families_ = std::vector<Members>(alphabet_.families.size());
  process_files_.assign(alphabet_.processes.size(), no_file);
  if (member_order_) member_order_.emplace(alphabet_.processes.size(), families_.size());
}

void Lifelines::resolve(const log::Records& records, std::uint32_t file, Batch& batch) {
  evaluate_conditions(alphabet_, records.tests, records.count, conditions_);
  locate_events(alphabet_, conditions_, records.count, batch.on);
  if (files_.size() > 1) claim_processes(records, file, batch.on);
  batch.families.resize(families_.size());
  for (std::uint32_t index = 0; index < families_.size(); ++index) {
    const Family& family = alphabet_.families[index];
    FamilyLinks& links = batch.families[index];
    const log::IdColumn& ids = family.fields.size() == 1
                                   ? records.ids[family.fields.front()]
                                   : combiner_.combine(Carrier::family(index), family.fields, records);
    if (family.until) {
      link_until(index, ids, links);
    } else {
      link_column(families_[index].ids, ids, links.members);
    }
    check_count(index, records, links.members);
    if (files_.size() > 1) claim_members(index, records, file, links);
  }
  if (member_order_) check_order(records, batch);
}

void Lifelines::check_order(const log::Records& records, const Batch& batch) {
  std::vector<const IdTable*> tables;
  tables.reserve(families_.size());
  for (const Members& members : families_) tables.push_back(&members.ids);
  const std::optional<MemberOrder::Fault> fault =
      member_order_->first_unordered(batch, records.count, tables);
  if (!fault) return;
  throw Error(
      location_of(*records.details, fault->link.event),
      fmt::format("{} {} also has an event in the projection of `{}`, and no shared action orders the two",
                  alphabet_.families[fault->family].name,
                  quoted_id(member_name(fault->family, fault->link.slot)),
                  alphabet_.processes[fault->process].name),
      "give one log in the order in which the events happened, or files to merge with --sort-by FIELD");
}

void Lifelines::link_until(std::uint32_t family, const log::IdColumn& ids, FamilyLinks& links) {
  IdTable& table = families_[family].ids;
  const Word* ends = conditions_.column(*alphabet_.families[family].until);
  links.members.resize(ids.ids.size());
  links.ended.clear();
  std::size_t done = 0;
  for_each_bit(ends, ids.ids.empty() ? 0 : ids.ids.back().event + 1, [&](std::size_t event) {
    done = table.link(ids, done, event, links.members.data());
    ending_.clear();
    for (std::size_t at = done; at > 0 && links.members[at - 1].event == event; --at)
      ending_.push_back(links.members[at - 1]);
    if (ending_.size() > 1) drop_repeats(ending_);
    for (const Link link : ending_) {
      table.forget(link.slot);
      links.ended.push_back(link);
    }
  });
  table.link(ids, done, UINT32_MAX, links.members.data());
  drop_repeats(links.members);
}

void Lifelines::release_ended(const Batch& batch) {
  for (std::size_t family = 0; family < batch.families.size(); ++family) {
    for (const Link link : batch.families[family].ended) families_[family].ids.release(link.slot);
  }
}

std::string Lifelines::member_name(std::uint32_t family, std::uint32_t slot) const {
  return readable_id(alphabet_.families[family].fields.size(), families_[family].ids.text(slot));
}

void Lifelines::check_count(std::uint32_t family, const log::Records& records,
                            const std::vector<Link>& links) const {
  for (std::size_t at = most_members_; at < links.size(); ++at) {
    if (links[at].event != links[at - most_members_].event) continue;
    throw too_many_ids(alphabet_, Carrier::family(family), most_members_,
                       location_of(*records.details, links[at].event));
  }
}

void Lifelines::claim(std::uint32_t& known_file, Carrier carrier, std::string_view id,
                      const log::Records& records, std::uint32_t file, std::size_t event) {
  if (known_file != no_file && known_file != file)
    throw shared_lifeline(alphabet_, carrier, id, location_of(*records.details, event), files_[known_file]);
  known_file = file;
  if (listener_.begin) listener_.begin(carrier, id, records, file, event);
}

void Lifelines::claim_processes(const log::Records& records, std::uint32_t file, const BitColumns& on) {
  for (std::uint32_t process = 0; process < process_files_.size(); ++process) {
    std::uint32_t& known_file = process_files_[process];
    if (known_file == file) continue;
    for_each_bit(on.column(process), records.count, [&](std::size_t event) {
      if (known_file != file) claim(known_file, Carrier::process(process), {}, records, file, event);
    });
  }
}

void Lifelines::claim_members(std::uint32_t family, const log::Records& records, std::uint32_t file,
                              const FamilyLinks& links) {
  Members& members = families_[family];
  members.files.resize(members.ids.slots(), no_file);
  const bool members_end = alphabet_.families[family].until.has_value();
  auto ended = links.ended.begin();
  for (const Link link : links.members) {
    std::uint32_t& known_file = members.files[link.slot];
    if (known_file != file) {
      const std::string_view id = members.ids.text(link.slot);
      if (known_file == no_file && members_end) known_file = members.ended_files.find(id).value_or(no_file);
      claim(known_file, Carrier::family(family), id, records, file, link.event);
    }
    if (ended == links.ended.end() || ended->event != link.event) continue;
    assert(ended->slot == link.slot);
    ++ended;
    known_file = no_file;
    members.ended_files.put(members.ids.text(link.slot), file);
    if (listener_.end) listener_.end(Carrier::family(family), members.ids.text(link.slot));
  }
}

Error shared_lifeline(const Alphabet& alphabet, Carrier carrier, std::string_view id, Location location,
                      const std::string& other_file) {
  const std::string& name = carrier_name(alphabet, carrier);
  const std::string lifeline =
      carrier.kind == Carrier::Kind::family
          ? name + " " + quoted_id(readable_id(alphabet.families[carrier.index].fields.size(), id))
      : alphabet.implicit_process ? "the one lifeline of a spec that names none"
                                  : "process " + quoted_id(name);
  return {std::move(location),
          fmt::format("{} also has events in {}, so their order is unknown", lifeline, other_file),
          "merge the files by time with --sort-by FIELD, or use --projection if each holds one process"};
}

}  // namespace hearsay::order
