// A rank's findings as bytes. An `absorb` adds what it reads to the reader's own.
#pragma once

#include "api/bytes.h"
#include "check/job.h"
#include "check/spool.h"
#include "log/survey.h"
#include "run/runner.h"

namespace hearsay::mpi {

void write_tally(api::ByteWriter& out, const check::Tally& tally);
void absorb_tally(api::ByteReader& in, check::Tally& tally);

void write_census(api::ByteWriter& out, const run::Census& census);
void absorb_census(api::ByteReader& in, run::Census& census);

void write_survey(api::ByteWriter& out, const log::Survey& survey);
log::Survey read_survey(api::ByteReader& in);

void write_standing(api::ByteWriter& out, const check::Standing& standing);
check::Standing read_standing(api::ByteReader& in);

}  // namespace hearsay::mpi
