#include "run/block/kernels.h"

#include <gtest/gtest.h>

#include <random>
#include <vector>

namespace hearsay::run {
namespace {

// Long runs of equal bits are what make carries cross words and vectors.
std::vector<Word> random_column(std::mt19937_64& random, std::size_t words) {
  std::vector<Word> column(words);
  const Word usual = random() % 2 == 0 ? 0 : ~Word{0};
  for (Word& word : column) {
    const Word kind = random() % 8;
    word = kind == 0 ? random() : kind == 1 ? usual ^ Word { 1 } << random() % 64 : usual;
  }
  return column;
}

void expect_definitions(const Kernels& kernels, std::mt19937_64& random) {
  const std::size_t words = 1 + random() % 40;
  const std::vector<Word> on = random_column(random, words);
  const std::vector<Word> first = random_column(random, words);
  const std::vector<Word> second = random_column(random, words);
  const Column a{first.data(), random() % 2 == 0 ? 0 : ~Word{0}};
  const Column b{second.data(), random() % 2 == 0 ? 0 : ~Word{0}};
  const bool start = random() % 2 == 0;

  std::vector<std::vector<Word>> expected(5, std::vector<Word>(words));
  bool reset = start;
  bool toggle = start;
  for (std::size_t event = 0; event < words * word_bits; ++event) {
    or_bit(expected[0].data(), event, a.bit(event) && b.bit(event));
    or_bit(expected[1].data(), event, a.bit(event) != b.bit(event));
    or_bit(expected[4].data(), event, a.bit(event));
    if (!get_bit(on.data(), event)) continue;
    or_bit(expected[2].data(), event, reset);
    or_bit(expected[3].data(), event, toggle);
    reset = a.bit(event) || (b.bit(event) && reset);
    toggle = toggle != a.bit(event);
  }

  std::vector<std::vector<Word>> actual(5, std::vector<Word>(words));
  kernels.conjoin(a, b, actual[0].data(), words);
  kernels.differ(a, b, actual[1].data(), words);
  EXPECT_EQ(kernels.reset(on.data(), a, b, start, actual[2].data(), words), reset);
  EXPECT_EQ(kernels.toggle(on.data(), a, start, actual[3].data(), words), toggle);
  std::vector<std::uint32_t> numbers(words * word_bits);
  kernels.unpack(a, 4, numbers.data(), words);
  kernels.unpack(b, 1, numbers.data(), words);
  kernels.pack(numbers.data(), 4, actual[4].data(), words);
  EXPECT_EQ(numbers.back(), 4U * a.bit(numbers.size() - 1) + b.bit(numbers.size() - 1));
  EXPECT_EQ(actual, expected);
}

TEST(Kernels, ThePortablePathAndEveryVectorPathFollowTheDefinitions) {
  for (const Kernels& kernels : supported_kernels()) {
    std::mt19937_64 random(1);
    for (int round = 0; round < 500 && !HasFailure(); ++round) expect_definitions(kernels, random);
  }
}

}  // namespace
}  // namespace hearsay::run
