// A profile in print, for people and as JSON.
#pragma once

#include <string>

#include "inspect/profile.h"

namespace hearsay::inspect {

inline constexpr std::size_t default_rows = 40;

/// Such as "all 283 records" or "the first 10,000 records".
std::string sample_extent(const Sample& sample);

/// No list has more than `rows` rows.
std::string overview_text(const Sample& sample, const Profile& profile, std::size_t rows);
/// With every field, action and shape.
std::string overview_json(const Sample& sample, const Profile& profile);

}  // namespace hearsay::inspect
