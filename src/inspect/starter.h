// A first spec for a log, which `check` accepts on it.
#pragma once

#include <string>

#include "inspect/profile.h"

namespace hearsay::inspect {

/// It names an action for each shape that an overview with as many `rows` lists.
std::string starter_spec(const Sample& sample, const Profile& profile, std::size_t rows);

}  // namespace hearsay::inspect
