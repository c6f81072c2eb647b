// A rank's findings as bytes. An `absorb` adds what it reads to the reader's own.
#pragma once

#include "check/listing.h"
#include "check/tally.h"
#include "log/observations.h"
#include "order/message_errors.h"
#include "order/projection_file.h"
#include "run/data/machine.h"
#include "run/runner.h"
#include "serial/bytes.h"

namespace hearsay::mpi {

void write_tally(serial::ByteWriter& out, const check::Tally& tally);
void absorb_tally(serial::ByteReader& in, check::Tally& tally);

void write_member_count(serial::ByteWriter& out, const run::MemberCount& member_count);
void absorb_member_count(serial::ByteReader& in, run::MemberCount& member_count);

void write_finals(serial::ByteWriter& out, const std::vector<run::FinalVerdict>& finals);
std::vector<run::FinalVerdict> read_finals(serial::ByteReader& in);

void write_remarks(serial::ByteWriter& out, const run::data::Remarks& remarks);
run::data::Remarks read_remarks(serial::ByteReader& in);

void write_decimal(serial::ByteWriter& out, Decimal number);
Decimal read_decimal(serial::ByteReader& in);

void write_observations(serial::ByteWriter& out, const log::Observations& observations);
log::Observations read_observations(serial::ByteReader& in);

void write_blocked_head(serial::ByteWriter& out, const order::BlockedHead& head);
order::BlockedHead read_blocked_head(serial::ByteReader& in);

void write_message_name(serial::ByteWriter& out, const order::MessageName& name);
order::MessageName read_message_name(serial::ByteReader& in);

void write_listing_key(serial::ByteWriter& out, const check::ListingKey& key);
check::ListingKey read_listing_key(serial::ByteReader& in);

}  // namespace hearsay::mpi
