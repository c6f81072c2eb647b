#include "base/external_sort.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace hearsay {
namespace {

TEST(ExternalSort, IsAStableSortWithAnyMemory) {
  std::mt19937 random(1);
  for (const std::size_t memory : {0, 500, 20'000, 1 << 24}) {
    std::vector<std::pair<std::string, std::string>> entries;
    ExternalSort sort({memory});
    for (int number = 0; number < 3000; ++number) {
      // Keys that tie, that begin one another, and that differ only beyond the prefix.
      std::string key(random() % 2 * 15, '\xff');
      for (std::size_t more = random() % 4; more != 0; --more) key += "\0a\x80"[random() % 3];
      entries.emplace_back(key, std::string(number % 1000 == 0 ? 300'000 : 0, 'x') + std::to_string(number));
      sort.add(key, entries.back().second);
    }
    std::ranges::stable_sort(entries, {}, [](const auto& entry) { return entry.first; });
    for (const auto& [key, value] : entries) {
      const ExternalSort::Entry* entry = sort.next();
      ASSERT_TRUE(entry != nullptr && entry->key == key && entry->value == value) << memory;
    }
    EXPECT_EQ(sort.next(), nullptr);
  }
  EXPECT_EQ(ExternalSort({}).next(), nullptr);
}

}  // namespace
}  // namespace hearsay
