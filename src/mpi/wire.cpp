#include "mpi/wire.h"

#include <algorithm>

namespace hearsay::mpi {
namespace {

void write_texts(serial::ByteWriter& out, const std::vector<std::string>& texts) {
  out.number(texts.size());
  for (const std::string& text : texts) out.text(text);
}

std::vector<std::string> read_texts(serial::ByteReader& in) {
  std::vector<std::string> texts(in.number());
  for (std::string& text : texts) text = in.text();
  return texts;
}

void write_bits(serial::ByteWriter& out, const std::vector<bool>& bits) {
  out.number(bits.size());
  for (const bool bit : bits) out.number(bit ? 1 : 0);
}

void absorb_bits(serial::ByteReader& in, std::vector<bool>& bits) {
  const std::size_t count = in.number();
  bits.resize(std::max(bits.size(), count));
  for (std::size_t at = 0; at < count; ++at) bits[at] = in.number() != 0 || bits[at];
}

void write_warning(serial::ByteWriter& out, const Warning& warning) {
  out.text(warning.location.file);
  out.number(warning.location.line);
  out.word(warning.location.column);
  write_texts(out, {warning.location.excerpt, warning.cause, warning.remedy});
}

Warning read_warning(serial::ByteReader& in) {
  Location location{std::string(in.text()), in.number(), in.word()};
  const std::vector<std::string> texts = read_texts(in);
  location.excerpt = texts[0];
  return {location, texts[1], texts[2]};
}

void write_pattern_use(serial::ByteWriter& out, const log::PatternUse& use) {
  out.number(use.matched ? 1 : 0);
  out.number(use.nearest ? 1 : 0);
  if (!use.nearest) return;
  out.text(use.nearest->file);
  out.number(use.nearest->line);
  out.text(use.nearest->text);
  out.word(use.nearest->likeness);
}

log::PatternUse read_pattern_use(serial::ByteReader& in) {
  log::PatternUse use{in.number() != 0};
  if (in.number() != 0)
    use.nearest = {std::string(in.text()), in.number(), std::string(in.text()), in.word()};
  return use;
}

void write_spot(serial::ByteWriter& out, check::Spot spot) {
  out.word(spot.file);
  out.number(spot.ordinal);
}

check::Spot read_spot(serial::ByteReader& in) { return {in.word(), in.number()}; }

void write_sighting(serial::ByteWriter& out, const check::Sighting& sighting) {
  out.number(sighting.count);
  out.text(sighting.file);
  out.number(sighting.line);
  write_spot(out, sighting.spot);
}

void absorb_sighting(serial::ByteReader& in, check::Sighting& sighting) {
  check::Sighting other{in.number(), std::string(in.text()), in.number(), read_spot(in)};
  if (other.count != 0 && (sighting.count == 0 || other.spot < sighting.spot)) std::swap(sighting, other);
  sighting.count += other.count;
}

}  // namespace

void write_tally(serial::ByteWriter& out, const check::Tally& tally) {
  out.number(tally.events);
  for (const std::uint64_t count : tally.violations) out.number(count);
  for (const std::uint64_t count : tally.undecided) out.number(count);
  for (const check::Sighting& sighting : tally.probes) write_sighting(out, sighting);
  write_sighting(out, tally.strays);
  for (const auto* bits : {&tally.test_held, &tally.process_met, &tally.family_met}) write_bits(out, *bits);
}

void absorb_tally(serial::ByteReader& in, check::Tally& tally) {
  tally.events += in.number();
  for (std::uint64_t& count : tally.violations) count += in.number();
  for (std::uint64_t& count : tally.undecided) count += in.number();
  for (check::Sighting& sighting : tally.probes) absorb_sighting(in, sighting);
  absorb_sighting(in, tally.strays);
  for (auto* bits : {&tally.test_held, &tally.process_met, &tally.family_met}) absorb_bits(in, *bits);
}

void write_member_count(serial::ByteWriter& out, const run::MemberCount& member_count) {
  out.number(member_count.members);
  write_texts(out, member_count.names);
}

void absorb_member_count(serial::ByteReader& in, run::MemberCount& member_count) {
  member_count.members += in.number();
  for (std::string& name : read_texts(in)) member_count.offer(std::move(name));
}

void write_finals(serial::ByteWriter& out, const std::vector<run::FinalVerdict>& finals) {
  out.number(finals.size());
  for (const run::FinalVerdict& verdict : finals) {
    out.number(verdict.holds ? 1 : 0);
    out.number(verdict.failing.size());
    for (const run::MemberCount& member_count : verdict.failing) {
      out.word(member_count.wire);
      out.word(member_count.family);
      write_member_count(out, member_count);
    }
  }
}

std::vector<run::FinalVerdict> read_finals(serial::ByteReader& in) {
  std::vector<run::FinalVerdict> finals(in.number());
  for (run::FinalVerdict& verdict : finals) {
    verdict.holds = in.number() != 0;
    verdict.failing.resize(in.number());
    for (run::MemberCount& member_count : verdict.failing)
      member_count = {in.word(), in.word(), in.number(), read_texts(in)};
  }
  return finals;
}

void write_remarks(serial::ByteWriter& out, const run::data::Remarks& remarks) {
  out.number(remarks.warnings.size());
  for (const auto& [topic, warning] : remarks.warnings) {
    out.text(topic);
    write_warning(out, warning);
  }
  out.number(remarks.own_witnesses.size());
  for (const auto& [asked, own] : remarks.own_witnesses) {
    out.number(asked);
    out.number(own);
  }
}

run::data::Remarks read_remarks(serial::ByteReader& in) {
  run::data::Remarks remarks;
  for (std::uint64_t left = in.number(); left > 0; --left) {
    const std::string_view topic = in.text();
    remarks.warnings.emplace(topic, read_warning(in));
  }
  remarks.own_witnesses.resize(in.number());
  for (auto& counts : remarks.own_witnesses) counts = {in.number(), in.number()};
  return remarks;
}

void write_decimal(serial::ByteWriter& out, Decimal number) {
  auto write = [&](auto... words) { (out.number(static_cast<std::uint64_t>(words)), ...); };
  number.serialize(write);
}

Decimal read_decimal(serial::ByteReader& in) {
  auto read = [&]<class... Words>(Words&... words) { ((words = static_cast<Words>(in.number())), ...); };
  Decimal number;
  number.serialize(read);
  return number;
}

void write_observations(serial::ByteWriter& out, const log::Observations& observations) {
  // A new member stops this from compiling until it is sent too.
  const auto& [actions, field_names, field_occurs, patterns, warnings, topics, cut_off, ignored,
               missing_sends] = observations;
  write_texts(out, actions);
  write_texts(out, field_names);
  write_bits(out, field_occurs);
  out.number(patterns.size());
  for (const log::PatternUse& use : patterns) write_pattern_use(out, use);
  out.number(ignored);
  out.number(missing_sends);
  out.number(warnings.size());
  for (const Warning& warning : warnings) write_warning(out, warning);
  out.number(topics.size());
  for (const auto& [topic, place] : topics) {
    out.text(topic);
    out.number(place);
  }
  out.number(cut_off ? 1 : 0);
  if (cut_off) write_warning(out, {cut_off->location(), cut_off->cause(), cut_off->remedy()});
}

log::Observations read_observations(serial::ByteReader& in) {
  log::Observations observations{read_texts(in), read_texts(in)};
  absorb_bits(in, observations.field_occurs);
  observations.patterns.resize(in.number());
  for (log::PatternUse& use : observations.patterns) use = read_pattern_use(in);
  observations.ignored = in.number();
  observations.missing_sends = in.number();
  for (std::uint64_t left = in.number(); left > 0; --left) observations.warnings.push_back(read_warning(in));
  for (std::uint64_t left = in.number(); left > 0; --left) {
    const std::string_view topic = in.text();
    observations.topics.emplace(topic, in.number());
  }
  if (in.number() != 0) {
    const Warning cut = read_warning(in);
    observations.cut_off.emplace(cut.location, cut.cause, cut.remedy);
  }
  return observations;
}

void write_blocked_head(serial::ByteWriter& out, const order::BlockedHead& head) {
  out.text(head.location.file);
  out.number(head.location.line);
  out.text(head.action);
  out.word(head.blocker);
  out.number(head.participants.size());
  for (const std::uint32_t process : head.participants) out.word(process);
}

order::BlockedHead read_blocked_head(serial::ByteReader& in) {
  order::BlockedHead head{{std::string(in.text()), in.number()}, std::string(in.text()), {}, in.word()};
  head.participants.resize(in.number());
  for (std::uint32_t& process : head.participants) process = in.word();
  return head;
}

void write_message_name(serial::ByteWriter& out, const order::MessageName& name) {
  out.word(name.channel);
  out.text(name.id);
}

order::MessageName read_message_name(serial::ByteReader& in) { return {in.word(), std::string(in.text())}; }

void write_listing_key(serial::ByteWriter& out, const check::ListingKey& key) {
  out.number(key.execution);
  out.number(key.stamp);
  write_spot(out, key.spot);
  out.word(key.claim);
}

check::ListingKey read_listing_key(serial::ByteReader& in) {
  return {in.number(), in.number(), read_spot(in), in.word()};
}

}  // namespace hearsay::mpi
