#include "mpi/findings.h"

#include <algorithm>
#include <set>

#include "cli/report.h"

namespace hearsay::mpi {
namespace {

void write_texts(api::ByteWriter& out, const std::vector<std::string>& texts) {
  out.number(texts.size());
  for (const std::string& text : texts) out.text(text);
}

std::vector<std::string> read_texts(api::ByteReader& in) {
  std::vector<std::string> texts(in.number());
  for (std::string& text : texts) text = in.text();
  return texts;
}

void absorb_names(api::ByteReader& in, std::vector<std::string>& names) {
  const std::set<std::string> known(names.begin(), names.end());
  std::ranges::copy_if(read_texts(in), std::back_inserter(names),
                       [&](const std::string& name) { return !known.contains(name); });
}

void write_bits(api::ByteWriter& out, const std::vector<bool>& bits) {
  out.number(bits.size());
  for (const bool bit : bits) out.number(bit ? 1 : 0);
}

void absorb_bits(api::ByteReader& in, std::vector<bool>& bits) {
  const std::size_t count = in.number();
  bits.resize(std::max(bits.size(), count));
  for (std::size_t at = 0; at < count; ++at) bits[at] = in.number() != 0 || bits[at];
}

void write_warning(api::ByteWriter& out, const Warning& warning) {
  out.text(warning.location.file);
  out.number(warning.location.line);
  out.number(warning.location.column);
  write_texts(out, {warning.location.excerpt, warning.cause, warning.remedy});
}

Warning read_warning(api::ByteReader& in) {
  Location location{std::string(in.text()), in.number(), static_cast<std::uint32_t>(in.number())};
  const std::vector<std::string> texts = read_texts(in);
  location.excerpt = texts[0];
  return {location, texts[1], texts[2]};
}

void write_survey(api::ByteWriter& out, const log::Survey& survey) {
  write_texts(out, survey.actions);
  write_texts(out, survey.field_names);
  write_bits(out, survey.field_occurs);
  out.number(survey.missing_sends);
  out.number(survey.warnings.size());
  for (const Warning& warning : survey.warnings) write_warning(out, warning);
  out.number(survey.cut_off ? 1 : 0);
  if (const auto& error = survey.cut_off)
    write_warning(out, {error->location(), error->cause(), error->remedy()});
}

void absorb_survey(api::ByteReader& in, log::Survey& survey) {
  absorb_names(in, survey.actions);
  absorb_names(in, survey.field_names);
  absorb_bits(in, survey.field_occurs);
  survey.missing_sends += in.number();
  for (std::uint64_t left = in.number(); left > 0; --left) survey.warnings.push_back(read_warning(in));
  if (in.number() == 0) return;
  const Warning cut = read_warning(in);
  if (!survey.cut_off) survey.cut_off.emplace(cut.location, cut.cause, cut.remedy);
}

void write_sighting(api::ByteWriter& out, const check::Sighting& sighting) {
  out.number(sighting.count);
  out.text(sighting.file);
  out.number(sighting.line);
}

}  // namespace

Findings::Findings(const Task& task, World& world)
    : tally(task.job), task_(task), world_(world), wanted_(task.job.claims(), UINT64_MAX) {
  for (std::uint32_t file = 0; file < task.logs.files.size(); ++file)
    files_.emplace(task.logs.files[file], file);
}

std::uint32_t Findings::file_named(const std::string& name) const {
  const auto found = files_.find(name);
  return found == files_.end() ? 0 : found->second;  // Standard input has a name of its own.
}

std::vector<std::unique_ptr<log::Reader>> Findings::open_files() {
  std::vector<std::unique_ptr<log::Reader>> readers(task_.logs.files.size());
  std::vector<std::string> own;
  for (std::size_t file = world_.rank(); file < readers.size(); file += world_.size())
    own.push_back(task_.logs.files[file]);
  if (own.empty()) return readers;
  std::size_t file = world_.rank();
  for (auto& reader : log::open_readers(task_.job.cascade.alphabet, own, task_.logs.read, survey)) {
    readers[file] = std::move(reader);
    file += world_.size();
  }
  return readers;
}

bool Findings::read(log::Reader& reader, log::Records& records) {
  while (reader.read(records)) {
    if (records.ends_execution) {
      throw Error({reader.name()}, "hearsay-mpi checks one execution at a time",
                  "pick one with --execution N");
    }
    if (records.count != 0) return true;
  }
  return false;
}

void Findings::add(const order::Batch& batch, const BitColumns& values) {
  tally.add(task_.job, batch, values);
  for (const order::ChannelLinks& links : batch.channels) sends += links.sends.size();
  for (const auto [event, claim] : check::find_violations(batch, values, wanted_)) {
    const log::Origin origin = batch.details->origin(event);
    const std::uint32_t file = file_named(origin.file);
    const std::uint64_t count = ++counts_[std::uint64_t{file} << 32 | claim];
    if (count > task_.show) continue;
    shown_.emplace(file, Shown{claim, task_.json ? cli::violation_json(task_.job, claim, origin)
                                                 : cli::violation_text(task_.job, claim, origin)});
    // Once this rank's first file has enough, nothing more of the claim will be printed.
    if (count == task_.show && file == world_.rank()) wanted_[claim] = 0;
  }
}

std::vector<std::string> Findings::violation_texts() {
  std::vector<std::uint64_t> counts(task_.job.claims());
  std::vector<std::string> texts;
  for (auto& [file, violation] : shown_) {
    if (counts[violation.claim]++ < task_.show) texts.push_back(std::move(violation.text));
  }
  return texts;
}

void Findings::gather(run::Runner& runner) {
  censuses = runner.censuses();
  bytes_sent = world_.bytes_sent();
  const std::size_t processes = task_.job.cascade.alphabet.processes.size();
  if (world_.rank() != 0) {
    write(world_.to(0));
    for (std::uint32_t process = 0; process < processes; ++process) {
      for (const Word word : runner.states()[Line::process(process)].data) world_.to(0).number(word);
    }
  }
  world_.exchange();
  for (std::uint32_t other = 1; other < world_.size() && world_.rank() == 0; ++other) {
    api::ByteReader in = world_.from(other);
    absorb(in);
    for (std::uint32_t process = 0; process < processes; ++process) {
      for (Word& word : runner.states()[Line::process(process)].data) word |= in.number();
    }
  }
}

void Findings::write(api::ByteWriter& out) const {
  for (const std::uint64_t count : {tally.events, sends, bytes_sent}) out.number(count);
  for (const std::uint64_t count : tally.violations) out.number(count);
  for (const check::Sighting& sighting : tally.probes) write_sighting(out, sighting);
  write_sighting(out, tally.strays);
  for (const auto* bits : {&tally.test_held, &tally.process_met, &tally.family_met}) write_bits(out, *bits);
  write_survey(out, survey);
  for (const run::Census& census : censuses) {
    out.number(census.members);
    write_texts(out, census.names);
  }
  out.number(shown_.size());
  for (const auto& [file, violation] : shown_) {
    out.number(file);
    out.number(violation.claim);
    out.text(violation.text);
  }
}

void Findings::absorb(api::ByteReader& in) {
  for (std::uint64_t* count : {&tally.events, &sends, &bytes_sent}) *count += in.number();
  for (std::uint64_t& count : tally.violations) count += in.number();
  for (check::Sighting& sighting : tally.probes) absorb_sighting(in, sighting);
  absorb_sighting(in, tally.strays);
  for (auto* bits : {&tally.test_held, &tally.process_met, &tally.family_met}) absorb_bits(in, *bits);
  absorb_survey(in, survey);
  for (run::Census& census : censuses) census.add({census.wire, census.family, in.number(), read_texts(in)});
  for (std::uint64_t left = in.number(); left > 0; --left) {
    const auto file = static_cast<std::uint32_t>(in.number());
    shown_.emplace(file, Shown{static_cast<std::uint32_t>(in.number()), std::string(in.text())});
  }
}

void Findings::absorb_sighting(api::ByteReader& in, check::Sighting& sighting) const {
  check::Sighting other{in.number(), std::string(in.text()), in.number()};
  if (other.count != 0 && (sighting.count == 0 || file_named(other.file) < file_named(sighting.file)))
    std::swap(sighting, other);
  sighting.count += other.count;
}

}  // namespace hearsay::mpi
