// Addresses, zstd and printable text.
#include <gmock/gmock.h>

#include "proto/address.h"
#include "proto/compression.h"
#include "proto/printable.h"
#include "tests/support/records.h"

namespace telegl::wire {
namespace {

using test::records::noise;
using testing::HasSubstr;
using testing::ThrowsMessage;

Bytes bytes_of(const std::string& text) { return std::as_bytes(std::span(text)); }

TEST(Address, IsReadAsUsersWriteIt) {
  EXPECT_EQ(Address::parse("render-1.example:7411"), (Address{.host = "render-1.example", .port = 7411}));
  EXPECT_EQ(Address::parse("[::1]:0"), (Address{.host = "::1"}));
  EXPECT_EQ(Address::parse(" 127.0.0.1:65535\r\n").text(), "127.0.0.1:65535");
  EXPECT_EQ(Address::parse("[::1]:5").text(), "[::1]:5");
  EXPECT_EQ(Address::parse("unix:relative/a:b").path, "relative/a:b");
  EXPECT_EQ(Address::parse("unix:///run/telegl").text(), "unix:/run/telegl");
}

TEST(Address, AHostAloneHasTheUsualPort) {
  EXPECT_EQ(Address::parse("render-1.example").text(), "render-1.example:7411");
  EXPECT_EQ(Address::parse("192.0.2.1\r\n").text(), "192.0.2.1:7411");
  EXPECT_EQ(Address::parse("[::1]").text(), "[::1]:7411");
  EXPECT_EQ(Address::parse("::1").text(), "[::1]:7411");
  EXPECT_EQ(Address::parse("2001:db8::5").text(), "[2001:db8::5]:7411");
  EXPECT_EQ(Address::parse("LocalHost", 7412).text(), "localhost:7412");
  EXPECT_EQ(Address::parse("host : 80", 7412).text(), "host:80");
}

TEST(Address, AMistakeIsNamed) {
  const std::vector<std::pair<std::string, std::string>> mistakes = {
      {"", "expected host:port"},
      {"7411", "a port needs a host"},
      {"/run/telegl/socket", "needs unix: before it"},
      {"host 7411", "not a name"},
      {":80", "host before the port is missing"},
      {"host:", "port is not a number"},
      {"host:65536", "port is not a number"},
      {"host:-1", "port is not a number"},
      {"host:80x", "port is not a number"},
      {"::1:80", "in brackets"},
      {"http://host:80", "not a name"},
      {"[host]:80", "do not hold an IPv6"},
      {"unix:", "path after unix: is missing"},
      {"unix:a,b", "comma"},
      {"unix:" + std::string(108, 'x'), "at most 107 bytes"}};
  for (const auto& mistake : mistakes)
    EXPECT_THAT([&] { Address::parse(mistake.first); },
                ThrowsMessage<std::invalid_argument>(HasSubstr(mistake.second)))
        << mistake.first;
}

TEST(Address, OnlySocketsAndLoopbackAreLocal) {
  for (const char* text : {"unix:x", "localhost:1", "127.0.0.1:1", "127.9.9.9:1", "[::1]:1", "LOCALHOST:1",
                           "localhost.", "[::ffff:127.0.0.1]"})
    EXPECT_TRUE(Address::parse(text).is_local()) << text;
  for (const char* text : {"0.0.0.0:1", "[::]:1", "192.0.2.1:1", "127.0.0.1.example:1", "localhost.example:1",
                           "[::ffff:192.0.2.1]", "[::127.0.0.1]"})
    EXPECT_FALSE(Address::parse(text).is_local()) << text;
}

TEST(Compression, GivesBackTheSameBytes) {
  for (const size_t size : {size_t{256}, size_t{4097}, size_t{65536}, max_part_bytes}) {
    std::string data = noise(size, size);
    for (char& byte : data) byte &= 3;
    const std::string frame = compress(bytes_of(data)).value();
    EXPECT_LT(frame.size(), size * 3 / 4);
    std::string scratch;
    EXPECT_TRUE(std::ranges::equal(Blob(frame, size).bytes(scratch), bytes_of(data))) << size;
  }
}

TEST(Compression, LeavesNoiseAndShortDataAlone) {
  EXPECT_FALSE(compress({}));
  EXPECT_FALSE(compress(bytes_of(std::string(100, 'a'))));
  EXPECT_FALSE(compress(bytes_of(noise(5000))));
  EXPECT_FALSE(compress(bytes_of(noise(max_part_bytes))));
}

TEST(Compression, FindsAFlatStretchAfterNoise) {
  EXPECT_TRUE(compress(bytes_of(noise(700'000) + std::string(300'000, '\0'))));
}

TEST(Blob, UncompressedDataIsUsedInPlace) {
  const std::string data = "records";
  std::string scratch;
  EXPECT_EQ(Blob(data, 0).bytes(scratch).data(), bytes_of(data).data());
}

TEST(Blob, NeverWritesPastItsStatedSize) {
  const std::string frame = compress(bytes_of(std::string(100'000, 'a'))).value();
  EXPECT_THROW(Blob(frame, max_part_bytes + 1), ProtocolError);
  std::vector<std::byte> destination(2000);
  EXPECT_THROW(Blob(frame, 1000).copy_to(destination.data()), ProtocolError);
  EXPECT_EQ(std::count(destination.begin() + 1000, destination.end(), std::byte{}), 1000);
}

TEST(Printable, EscapesControlsAndMalformedText) {
  EXPECT_EQ(printable("größe 画 🙂"), "größe 画 🙂");
  EXPECT_EQ(printable("a\r\n\x1b\x7f"), R"(a\x0d\x0a\x1b\x7f)");
  EXPECT_EQ(printable("\xc2\x9b"), R"(\xc2\x9b)") << "a C1 control";
  EXPECT_EQ(printable("\xc0\xaf"), R"(\xc0\xaf)") << "overlong";
  EXPECT_EQ(printable("\xed\xa0\x80"), R"(\xed\xa0\x80)") << "a surrogate";
  EXPECT_EQ(printable("\xe7\x94"), R"(\xe7\x94)") << "cut short";
}

TEST(Printable, CutsLongTextBetweenCharacters) { EXPECT_EQ(printable("ööö", 3), "öö..."); }

}  // namespace
}  // namespace telegl::wire
