#include "base/decimal.h"

#include <gtest/gtest.h>

#include <random>

namespace hearsay {
namespace {

Decimal decimal(const std::string& text) { return Decimal::read(text).value(); }

TEST(Decimal, ReadsEverySpellingOfANumberAndNothingElse) {
  for (const char* text : {"12.5", "12.50", "+12.5", "1.25e1", "125E-1", "0012.5", ".125e+2",
                           "12.500000000000000000000000000000000000000000"}) {
    EXPECT_EQ(decimal(text).text(), "12.5") << text;
  }
  EXPECT_EQ(decimal("-0.0"), Decimal());
  EXPECT_EQ(decimal("-0.000000001").text(), "-0.000000001");
  EXPECT_EQ(decimal("18446744073709551615").text(), "18446744073709551615");
  for (const char* text : {"", "-", ".", "1e", "1e+", "--1", "1.2.3", "1 ", "0x10", "inf", "nan", "1,5"})
    EXPECT_FALSE(Decimal::read(text)) << text;
}

TEST(Decimal, IsExactWhereTheContractSays) {
  EXPECT_EQ(decimal("0.1") + decimal("0.2"), decimal("0.3"));
  EXPECT_GT(decimal("9223372036854775807") + decimal("1"), decimal("9223372036854775807"));
  EXPECT_EQ((decimal("1735689600.000000001") - decimal("1735689600")).text(), "0.000000001");
  EXPECT_EQ((decimal("9223372036854775807") * decimal("1000.001")).text(), "9223381260226812661775.807");
  EXPECT_EQ(decimal("-7") % decimal("3"), decimal("-1"));
  EXPECT_EQ(decimal("7.5") % decimal("-2"), decimal("1.5"));
  EXPECT_EQ(decimal("1") / decimal("3") * decimal("3"), decimal("1"));
}

TEST(Decimal, OrdersExactAndInexactNumbersTogether) {
  const std::vector<Decimal> ascending{
      Decimal::infinity(true), decimal("-1e300"), decimal("-1"),          Decimal(),
      decimal("1e-12"),        decimal("1e-9"),   decimal("0.333333333"), decimal("1") / decimal("3"),
      decimal("0.333333334"),  decimal("7e28"),   decimal("1e29"),        Decimal::infinity()};
  for (std::size_t a = 0; a < ascending.size(); ++a) {
    for (std::size_t b = 0; b < ascending.size(); ++b)
      EXPECT_TRUE((ascending[a] <=> ascending[b]) == (a <=> b)) << a << " " << b;
  }
}

TEST(Decimal, OverflowIsNeverAValue) {
  EXPECT_THROW(decimal("8e28") + decimal("8e28"), Overflow);
  EXPECT_THROW(decimal("9223372036854775807") * decimal("9223372036854775807"), Overflow);
  EXPECT_THROW(decimal("1e300") * decimal("1e300"), Overflow);
  EXPECT_THROW(decimal("1e999"), Overflow);
  EXPECT_THROW(decimal("1e99999999999999999999"), Overflow);
}

TEST(Decimal, AgreesWithIntegersOfThousandths) {
  std::mt19937_64 random(7);
  const auto thousandths = [](std::int64_t count) { return decimal(std::to_string(count) + "e-3"); };
  for (int round = 0; round < 2'000; ++round) {
    const std::int64_t a = static_cast<std::int64_t>(random() % 2'000'000'001) - 1'000'000'000;
    const std::int64_t b = static_cast<std::int64_t>(random() % 2'000'001) - 1'000'000;
    ASSERT_EQ(thousandths(a) - thousandths(b), thousandths(a - b));
    ASSERT_EQ(thousandths(a) * thousandths(b), decimal(std::to_string(a * b) + "e-6"));
    ASSERT_EQ(decimal(thousandths(a).text()), thousandths(a));
    if (b == 0) continue;
    ASSERT_EQ(thousandths(a) % thousandths(b), thousandths(a % b));
    ASSERT_EQ(thousandths(a) * thousandths(b) / thousandths(b), thousandths(a));
  }
}

}  // namespace
}  // namespace hearsay
