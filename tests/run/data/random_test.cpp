// Random specs with values, time and outward modalities. --gtest_random_seed=N starts at another seed.
#include <gtest/gtest.h>

#include "run/agreement.h"
#include "support/data_generator.h"
#include "support/rounds.h"

namespace hearsay::testing {
namespace {

void expect_random_agreement(const DataShape& shape, unsigned usual_seeds, std::size_t least_events,
                             std::size_t most_events) {
  constexpr int most_failures = 4;
  const unsigned seeds = rounds(usual_seeds);
  const auto first = static_cast<unsigned>(GTEST_FLAG_GET(random_seed));
  const ::testing::TestResult& result = *::testing::UnitTest::GetInstance()->current_test_info()->result();
  std::size_t mixed = 0;
  for (unsigned seed = first; seed < first + seeds && result.total_part_count() < most_failures; ++seed) {
    DataGenerator generator(seed, shape);
    const Agreement agreement(generator.spec());
    const Trace trace = generator.trace(least_events + seed * 7 % (most_events - least_events + 1));
    const std::array<std::size_t, 5> batches{1, 2, 7, 65, 4096};
    std::vector<Way> ways{{Way::Kind::block_engine, batches[seed % 5], seed},
                          {Way::Kind::step_engine, batches[(seed + 1) % 5], seed},
                          {Way::Kind::shuffled, batches[(seed + 2) % 5], seed},
                          {Way::Kind::monitor, batches[seed % 3], seed}};
    if (!shape.skewed) ways.push_back({Way::Kind::punctual, batches[(seed + 1) % 3], seed});
    if (seed % 4 == 0) ways.push_back({Way::Kind::log_file, 0, seed});
    for (const auto& [rule, events] : agreement.expect(trace, ways).violations)
      mixed += !events.empty() && events.size() < trace.size() ? 1 : 0;
  }
  EXPECT_GT(mixed, seeds / 2) << "too few rules both hold and fail";
}

TEST(RandomData, TidyValues) { expect_random_agreement({}, 120, 1, 30); }
TEST(RandomData, ListsTextAndMissingValues) { expect_random_agreement({.untidy = true}, 120, 1, 30); }
TEST(RandomData, SkewedClocks) { expect_random_agreement({.skewed = true}, 60, 1, 30); }
TEST(RandomData, DeepFormulas) { expect_random_agreement({.untidy = true, .depth = 3}, 40, 10, 40); }
TEST(RandomData, ManyLifelines) {
  expect_random_agreement({.untidy = true, .hosts = 50, .keys = 2, .longest_bound = 40, .depth = 1}, 8, 200,
                          300);
}

}  // namespace
}  // namespace hearsay::testing
