#include "mpi/wire.h"

#include <algorithm>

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
  out.word(warning.location.column);
  write_texts(out, {warning.location.excerpt, warning.cause, warning.remedy});
}

Warning read_warning(api::ByteReader& in) {
  Location location{std::string(in.text()), in.number(), in.word()};
  const std::vector<std::string> texts = read_texts(in);
  location.excerpt = texts[0];
  return {location, texts[1], texts[2]};
}

void write_spot(api::ByteWriter& out, check::Spot spot) {
  out.word(spot.file);
  out.number(spot.ordinal);
}

check::Spot read_spot(api::ByteReader& in) { return {in.word(), in.number()}; }

void write_sighting(api::ByteWriter& out, const check::Sighting& sighting) {
  out.number(sighting.count);
  out.text(sighting.file);
  out.number(sighting.line);
  write_spot(out, sighting.spot);
}

void absorb_sighting(api::ByteReader& in, check::Sighting& sighting) {
  check::Sighting other{in.number(), std::string(in.text()), in.number(), read_spot(in)};
  if (other.count != 0 && (sighting.count == 0 || other.spot < sighting.spot)) std::swap(sighting, other);
  sighting.count += other.count;
}

}  // namespace

void write_tally(api::ByteWriter& out, const check::Tally& tally) {
  out.number(tally.events);
  for (const std::uint64_t count : tally.violations) out.number(count);
  for (const check::Sighting& sighting : tally.probes) write_sighting(out, sighting);
  write_sighting(out, tally.strays);
  for (const auto* bits : {&tally.test_held, &tally.process_met, &tally.family_met}) write_bits(out, *bits);
}

void absorb_tally(api::ByteReader& in, check::Tally& tally) {
  tally.events += in.number();
  for (std::uint64_t& count : tally.violations) count += in.number();
  for (check::Sighting& sighting : tally.probes) absorb_sighting(in, sighting);
  absorb_sighting(in, tally.strays);
  for (auto* bits : {&tally.test_held, &tally.process_met, &tally.family_met}) absorb_bits(in, *bits);
}

void write_census(api::ByteWriter& out, const run::Census& census) {
  out.number(census.members);
  write_texts(out, census.names);
}

void absorb_census(api::ByteReader& in, run::Census& census) {
  census.members += in.number();
  for (std::string& name : read_texts(in)) census.offer(std::move(name));
}

void write_survey(api::ByteWriter& out, const log::Survey& survey) {
  write_texts(out, survey.actions);
  write_texts(out, survey.field_names);
  write_bits(out, survey.field_occurs);
  out.number(survey.missing_sends);
  out.number(survey.warnings.size());
  for (const Warning& warning : survey.warnings) write_warning(out, warning);
  out.number(survey.topics.size());
  for (const auto& [topic, place] : survey.topics) {
    out.text(topic);
    out.number(place);
  }
  out.number(survey.cut_off ? 1 : 0);
  if (const auto& error = survey.cut_off)
    write_warning(out, {error->location(), error->cause(), error->remedy()});
}

log::Survey read_survey(api::ByteReader& in) {
  log::Survey survey{read_texts(in), read_texts(in)};
  absorb_bits(in, survey.field_occurs);
  survey.missing_sends = in.number();
  for (std::uint64_t left = in.number(); left > 0; --left) survey.warnings.push_back(read_warning(in));
  for (std::uint64_t left = in.number(); left > 0; --left) {
    const std::string_view topic = in.text();
    survey.topics.emplace(topic, in.number());
  }
  if (in.number() != 0) {
    const Warning cut = read_warning(in);
    survey.cut_off.emplace(cut.location, cut.cause, cut.remedy);
  }
  return survey;
}

void write_standing(api::ByteWriter& out, const check::Standing& standing) {
  out.number(standing.execution);
  out.number(standing.stamp);
  write_spot(out, standing.spot);
  out.word(standing.claim);
}

check::Standing read_standing(api::ByteReader& in) {
  return {in.number(), in.number(), read_spot(in), in.word()};
}

}  // namespace hearsay::mpi
