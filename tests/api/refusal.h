#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <string_view>

#include "hearsay/error.h"

namespace hearsay {

inline void expect_refusal(const std::function<void()>& call, std::string_view part) {
  try {
    call();
    ADD_FAILURE() << "accepted, instead of: " << part;
  } catch (const Error& error) {
    EXPECT_NE(std::string_view(error.what()).find(part), std::string_view::npos) << error.what();
  }
}

}  // namespace hearsay
