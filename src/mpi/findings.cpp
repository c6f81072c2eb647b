#include "mpi/findings.h"

#include <algorithm>

#include "mpi/wire.h"
#include "report/summary.h"

namespace hearsay::mpi {

Findings::Findings(const Task& task, World& world)
    : verdicts{check::Tally(task.job)},
      task_(task),
      world_(world),
      files_(task.logs.files),
      listing_(task.job.claims(), task.show) {
  if (task.job.cascade.has_data()) data = std::make_unique<DataRules>(task, files_, verdicts.tally);
}

void Findings::add(const order::Batch& batch, const BitColumns& values,
                   std::span<const order::Stamp> stamps) {
  verdicts.tally.add(task_.job, batch, values, &files_);
  for (const order::ChannelLinks& links : batch.channels) sends += links.sends.size();
  for (const auto& [violation, key] : listing_.admit(batch, values, stamps, files_)) {
    hold(key, {violation.claim, batch.details->origin(violation.event)});
  }
  if (data) hold_late(data->settle(batch, stamps));
}

void Findings::hold(const check::ListingKey& key, const report::Finding& finding) {
  listing_.hold(key, (task_.json ? report::finding_json : report::finding_text)(task_.job, finding));
}

void Findings::hold_late(std::vector<DataRules::Violation> violations) {
  for (auto& [key, origin] : violations) {
    key.execution = execution_;
    if (task_.show != 0) hold(key, {key.claim, std::move(origin)});
  }
}

void Findings::absorb_remarks(serial::ByteReader& in) {
  const auto place = [&](const Warning& warning) {
    return std::pair(std::ranges::find(task_.logs.files, warning.location.file), warning.location.line);
  };
  const run::data::Remarks other = read_remarks(in);
  run::data::Remarks all = data->machine().remarks();
  for (const auto& [topic, warning] : other.warnings) {
    const auto [known, is_new] = all.warnings.emplace(topic, warning);
    if (!is_new && place(warning) < place(known->second)) known->second = warning;
  }
  for (std::size_t at = 0; at < all.own_witnesses.size(); ++at) {
    all.own_witnesses[at].first += other.own_witnesses[at].first;
    all.own_witnesses[at].second += other.own_witnesses[at].second;
  }
  data->machine().set_remarks(all);
}

void Findings::end_execution(run::Runner& runner) {
  if (data) {
    hold_late(data->close(world_, observations.cut_off.has_value()));
    data->machine().reset();
  }
  listing_.end_execution();
  ++execution_;
  std::vector<run::MemberCount> member_counts = runner.member_counts();
  const std::size_t processes = task_.job.cascade.alphabet.processes.size();
  if (world_.rank() != 0) {
    for (const run::MemberCount& member_count : member_counts) write_member_count(world_.to(0), member_count);
    for (std::uint32_t process = 0; process < processes; ++process) {
      for (const Word word : runner.states()[Carrier::process(process)].data) world_.to(0).number(word);
    }
  }
  world_.exchange();
  if (world_.rank() != 0) return;
  for (std::uint32_t other = 1; other < world_.size(); ++other) {
    serial::ByteReader in = world_.from(other);
    for (run::MemberCount& member_count : member_counts) absorb_member_count(in, member_count);
    for (std::uint32_t process = 0; process < processes; ++process) {
      for (Word& word : runner.states()[Carrier::process(process)].data) word |= in.number();
    }
  }
  verdicts.add_execution(runner.finals(member_counts));
}

void Findings::gather_counts() {
  bytes_sent = world_.bytes_sent();
  if (world_.rank() != 0) {
    world_.to(0).number(sends);
    world_.to(0).number(bytes_sent);
    write_tally(world_.to(0), verdicts.tally);
    write_observations(world_.to(0), observations);
    if (data) write_remarks(world_.to(0), data->machine().remarks());
    if (guess_) write_message_name(world_.to(0), *guess_);
  }
  world_.exchange();
  for (std::uint32_t other = 1; other < world_.size() && world_.rank() == 0; ++other) {
    serial::ByteReader in = world_.from(other);
    sends += in.number();
    bytes_sent += in.number();
    absorb_tally(in, verdicts.tally);
    observations.add(read_observations(in));
    if (data) absorb_remarks(in);
    if (!in.done()) order::keep_least(guess_, read_message_name(in));
  }
  if (guess_) {
    observations.warnings.push_back(
        order::pairing_is_guessed(task_.job.cascade.alphabet, *guess_, task_.logs.order.allow_missing_sends));
  }
  if (!task_.logs.read.each) observations.sort();
  verdicts.ignored = observations.ignored;
  if (observations.cut_off) verdicts.ending = check::Ending::cut_off;
}

// In portions, since there may be more violations than memory.
void Findings::gather_violations() {
  const std::size_t portion = (std::size_t{4} << 20) / world_.size();
  for (bool more = true; more;) {
    serial::ByteWriter& out = world_.to(0);
    while (world_.rank() != 0 && out.bytes().size() <= portion) {
      const check::Listing::Entry* entry = listing_.next();
      if (entry == nullptr) break;
      write_listing_key(out, entry->key);
      out.text(entry->text);
    }
    more = world_.exchange().sent;
    for (std::uint32_t other = 1; other < world_.size(); ++other) {
      for (serial::ByteReader in = world_.from(other); !in.done();) {
        const check::ListingKey key = read_listing_key(in);
        listing_.hold(key, in.text());
      }
    }
  }
}

void Findings::print_violations(Output& out) {
  while (const check::Listing::Entry* entry = listing_.next()) out.write(entry->text);
  out.flush();
}

}  // namespace hearsay::mpi
