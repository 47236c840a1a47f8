// Sizes as operators type them.
#include "server/limits/byte_size.h"

#include <gmock/gmock.h>

namespace telegl::test {
namespace {

using server::parse_byte_size;

TEST(ByteSize, IsReadInEverySpelling) {
  for (const char* text : {"1.5GiB", "1.5 GB", "1.5g", "1.50Gi", " 1536MiB\r\n", "01536M", "+1536mb",
                           "1572864K", "1610612736", "1610612736 bytes", "1.610612736e9", "0x60000000"})
    EXPECT_EQ(parse_byte_size(text), 3U << 29) << text;
  EXPECT_EQ(parse_byte_size("0"), 0U);
  EXPECT_EQ(parse_byte_size("MiB"), 1U << 20);
  EXPECT_EQ(parse_byte_size(".1KiB"), 102U);
  EXPECT_EQ(parse_byte_size("2E"), uint64_t{2} << 60);
}

TEST(ByteSize, AMistakeIsNamed) {
  const std::vector<std::pair<std::string, std::string>> mistakes = {{" ", "empty"},
                                                                     {"1,5GiB", "no comma"},
                                                                     {"1,024MiB", "no comma"},
                                                                     {"1.5", "needs a unit"},
                                                                     {"-1GiB", "not negative"},
                                                                     {"nan", "not negative"},
                                                                     {"inf", "too large"},
                                                                     {"16EiB", "too large"},
                                                                     {"lots", "as in 1.5GiB"},
                                                                     {"1 024 MiB", "a number and"},
                                                                     {"50%", "a number and"},
                                                                     {"1.5.2G", "a number and"},
                                                                     {"1Gbit", "a number and"}};
  for (const auto& mistake : mistakes)
    EXPECT_THAT([&] { parse_byte_size(mistake.first); },
                testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(mistake.second)))
        << mistake.first;
}

}  // namespace
}  // namespace telegl::test
