// Images in the program's memory: every format and type, and every pixel-store mode (OpenGL 1.5 §3.6.4).
#include <sys/mman.h>
#include <unistd.h>

#include <cmath>
#include <cstring>
#include <numeric>
#include <span>
#include <string_view>

#include "fixture.h"

namespace telegl::test {
namespace {

using ClientMemory = PictureTest;
using Bytes = std::vector<GLubyte>;

// Table 3.6.
struct Format {
  GLenum name;
  std::string_view elements;
};
constexpr Format formats[] = {
    {GL_RED, "r"},   {GL_GREEN, "g"},   {GL_BLUE, "b"},    {GL_ALPHA, "a"},     {GL_RGB, "rgb"},
    {GL_BGR, "bgr"}, {GL_RGBA, "rgba"}, {GL_BGRA, "bgra"}, {GL_LUMINANCE, "l"}, {GL_LUMINANCE_ALPHA, "la"}};

// Tables 3.5 and 3.8 to 3.11.
struct Type {
  GLenum name;
  int bytes;
  std::vector<int> fields = {};  // Of a packed type, in the order of the elements.
  bool reversed = false;         // The first element has the lowest bits.

  bool is_signed() const { return name == GL_BYTE || name == GL_SHORT || name == GL_INT; }
  bool suits(const Format& format) const {
    return fields.empty() || (fields.size() == format.elements.size() && format.name != GL_BGR);
  }
  size_t pixel_bytes(const Format& format) const {
    return fields.empty() ? bytes * format.elements.size() : bytes;
  }
  int bits(size_t element) const { return fields.empty() ? 8 * bytes : fields[element]; }
  // How far a value may lie from the nearest that the type holds. Signed types have no exact zero.
  double tolerance(size_t element) const {
    return 1e-6 + (is_signed() ? 2 : 0.5) / (std::exp2(bits(element)) - 1);
  }

  // Table 2.9.
  double decode(const GLubyte* pixel, size_t element) const {
    uint32_t word = 0;
    std::memcpy(&word, pixel + (fields.empty() ? element * bytes : 0), bytes);
    if (name == GL_FLOAT) return std::bit_cast<float>(word);
    const int width = bits(element);
    const double most = std::exp2(width) - 1;
    if (is_signed()) return (2.0 * (static_cast<int32_t>(word << (32 - width)) >> (32 - width)) + 1) / most;
    if (fields.empty()) return word / most;
    const int before = std::accumulate(fields.begin(), fields.begin() + element, 0);
    return (word >> (reversed ? before : 8 * bytes - before - width) & ((1U << width) - 1)) / most;
  }
};
const Type types[] = {{GL_UNSIGNED_BYTE, 1},
                      {GL_BYTE, 1},
                      {GL_UNSIGNED_SHORT, 2},
                      {GL_SHORT, 2},
                      {GL_UNSIGNED_INT, 4},
                      {GL_INT, 4},
                      {GL_FLOAT, 4},
                      {GL_UNSIGNED_BYTE_3_3_2, 1, {3, 3, 2}},
                      {GL_UNSIGNED_BYTE_2_3_3_REV, 1, {3, 3, 2}, true},
                      {GL_UNSIGNED_SHORT_5_6_5, 2, {5, 6, 5}},
                      {GL_UNSIGNED_SHORT_5_6_5_REV, 2, {5, 6, 5}, true},
                      {GL_UNSIGNED_SHORT_4_4_4_4, 2, {4, 4, 4, 4}},
                      {GL_UNSIGNED_SHORT_4_4_4_4_REV, 2, {4, 4, 4, 4}, true},
                      {GL_UNSIGNED_SHORT_5_5_5_1, 2, {5, 5, 5, 1}},
                      {GL_UNSIGNED_SHORT_1_5_5_5_REV, 2, {5, 5, 5, 1}, true},
                      {GL_UNSIGNED_INT_8_8_8_8, 4, {8, 8, 8, 8}},
                      {GL_UNSIGNED_INT_8_8_8_8_REV, 4, {8, 8, 8, 8}, true},
                      {GL_UNSIGNED_INT_10_10_10_2, 4, {10, 10, 10, 2}},
                      {GL_UNSIGNED_INT_2_10_10_10_REV, 4, {10, 10, 10, 2}, true}};

size_t channel_of(char element) { return std::string_view("rgba").find(element); }

template <class Check>
void for_each_format_and_type(const Check& check) {
  for (const Format& format : formats) {
    for (const Type& type : types) {
      SCOPED_TRACE(testing::Message() << format.elements << " of type 0x" << std::hex << type.name);
      if (type.suits(format)) check(format, type);
    }
  }
}

Bytes read_tight(const Format& format, const Type& type, int width, int height) {
  Bytes bytes(type.pixel_bytes(format) * width * height);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glReadPixels(0, 0, width, height, format.name, type.name, bytes.data());
  return bytes;
}

TEST_F(ClientMemory, ReadPixelsWritesEveryFormatAndType) {
  for_each_format_and_type([&](const Format& format, const Type& type) {
    const Bytes bytes = read_tight(format, type, side, side);
    for (size_t index = 0; index < picture.pixels.size(); ++index) {
      const Color color = picture.pixels[index];
      for (size_t element = 0; element < format.elements.size(); ++element) {
        const char name = format.elements[element];
        const int value =
            name == 'l' ? std::min(color[0] + color[1] + color[2], 255) : color[channel_of(name)];
        ASSERT_NEAR(type.decode(&bytes[index * type.pixel_bytes(format)], element), value / 255.0,
                    type.tolerance(element));
      }
    }
  });
}

TEST_F(ClientMemory, TexImageReadsEveryFormatAndType) {
  constexpr int count = 67;
  for_each_format_and_type([&](const Format& format, const Type& type) {
    std::array<float, 4 * count> source{};
    std::memcpy(source.data(), picture.pixels.data(), sizeof source);
    if (type.name == GL_FLOAT)
      for (float& value : source) value = std::bit_cast<uint32_t>(value) % 1000 / 500.F - 0.5F;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16, count, 1, 0, format.name, type.name, source.data());
    std::array<std::array<float, 4>, count> texels{};
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, texels.data());

    const auto* pixel = reinterpret_cast<const GLubyte*>(source.data());
    for (const auto& texel : texels) {
      std::array<double, 4> expected{0, 0, 0, 1};
      for (size_t element = 0; element < format.elements.size(); ++element) {
        const double value = std::clamp(type.decode(pixel, element), 0.0, 1.0);
        const std::string_view name = format.elements.substr(element, 1);
        for (const char channel : name == "l" ? "rgb" : name) expected[channel_of(channel)] = value;
      }
      const double tolerance = 0.51 / 65535 + (type.is_signed() ? type.tolerance(0) : 0);
      for (int channel = 0; channel < 4; ++channel) ASSERT_NEAR(texel[channel], expected[channel], tolerance);
      pixel += type.pixel_bytes(format);
    }
  });
}

// A page between two that nothing may touch.
class GuardedPage {
 public:
  GuardedPage() { mprotect(start_ + size_, size_, PROT_READ | PROT_WRITE); }
  ~GuardedPage() { munmap(start_, 3 * size_); }
  GuardedPage(const GuardedPage&) = delete;
  GuardedPage& operator=(const GuardedPage&) = delete;

  std::span<GLubyte> bytes() const { return {start_ + size_, size_}; }

 private:
  size_t size_ = sysconf(_SC_PAGESIZE);
  GLubyte* start_ =
      static_cast<GLubyte*>(mmap(nullptr, 3 * size_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
};

struct Store {
  int swap_bytes = 0;
  int row_length = 0;
  int skip_rows = 0;
  int skip_pixels = 0;
  int alignment = 1;

  // The names of the unpacking modes run parallel to those of the packing modes.
  void apply() const {
    for (const GLenum shift : {0, GL_PACK_ALIGNMENT - GL_UNPACK_ALIGNMENT}) {
      glPixelStorei(GL_UNPACK_SWAP_BYTES + shift, swap_bytes);
      glPixelStorei(GL_UNPACK_ROW_LENGTH + shift, row_length);
      glPixelStorei(GL_UNPACK_SKIP_ROWS + shift, skip_rows);
      glPixelStorei(GL_UNPACK_SKIP_PIXELS + shift, skip_pixels);
      glPixelStorei(GL_UNPACK_ALIGNMENT + shift, alignment);
    }
  }

  // Where each byte of the tight image lies.
  std::vector<size_t> offsets(const Format& format, const Type& type, int width, int height) const {
    const size_t pixel = type.pixel_bytes(format);
    const size_t stride = ((row_length ? row_length : width) * pixel + alignment - 1) / alignment * alignment;
    std::vector<size_t> result;
    for (int y = 0; y < height; ++y)
      for (size_t byte = 0; byte < width * pixel; ++byte)
        result.push_back((skip_rows + y) * stride + skip_pixels * pixel +
                         (swap_bytes ? byte ^ (type.bytes - 1) : byte));
    return result;
  }
};

TEST_F(ClientMemory, OnlyTheAddressedBytesAreReadOrWritten) {
  constexpr int width = 5, height = 3;
  const GuardedPage guarded;
  const std::span<GLubyte> page = guarded.bytes();
  std::mt19937 random(1);
  const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
  for_each_format_and_type([&](const Format& format, const Type& type) {
    for (const bool against_the_end : {false, true}) {
      Store{}.apply();
      const Bytes tight = read_tight(format, type, width, height);
      glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, format.name, type.name, tight.data());
      const Image uploaded = texture_image();

      const Store store{below(2), below(2) * (width + below(5)), below(3), below(4), 1 << below(4)};
      const std::vector<size_t> offsets = store.offsets(format, type, width, height);
      const auto [first, last] = std::ranges::minmax(offsets);
      const ptrdiff_t origin = against_the_end ? page.size() - 1 - last : -first;
      Bytes expected(page.size(), 0xA5);
      std::ranges::copy(expected, page.begin());
      for (size_t index = 0; index < tight.size(); ++index) expected[origin + offsets[index]] = tight[index];

      store.apply();
      glReadPixels(0, 0, width, height, format.name, type.name, page.data() + origin);
      ASSERT_TRUE(std::ranges::equal(page, expected));
      glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA8, width, height, 0, format.name, type.name,
                   page.data() + origin);
      std::ranges::fill(page, 0xA5);
      glGetTexImage(GL_TEXTURE_2D, 1, format.name, type.name, page.data() + origin);
      for (const size_t offset : offsets) page[origin + offset] = 0xA5;
      ASSERT_EQ(std::ranges::count(page, 0xA5), std::ssize(page));
      Store{}.apply();
      ASSERT_EQ(texture_image(1), uploaded);
    }
  });
}

TEST_F(ClientMemory, BitmapsHonourTheBitOrderAndKeepTheBitsAroundThem) {
  const GuardedPage guarded;
  const std::span<GLubyte> bits = guarded.bytes().last(2);
  for (const bool lsb_first : {false, true}) {
    const Bytes pattern = lsb_first ? Bytes{0b0100'0000, 0b0000'0011} : Bytes{0b0000'0010, 0b1100'0000};
    Store{.skip_pixels = 6}.apply();
    glPixelStorei(GL_UNPACK_LSB_FIRST, lsb_first);
    glPixelStorei(GL_PACK_LSB_FIRST, lsb_first);
    std::ranges::copy(pattern, bits.begin());
    glDrawPixels(5, 1, GL_STENCIL_INDEX, GL_BITMAP, bits.data());
    std::ranges::fill(bits, 0xFF);
    glReadPixels(0, 0, 5, 1, GL_STENCIL_INDEX, GL_BITMAP, bits.data());
    EXPECT_EQ(Bytes(bits.begin(), bits.end()),
              (lsb_first ? Bytes{0b0111'1111, 0b1111'1011} : Bytes{0b1111'1110, 0b1101'1111}));
    Store{}.apply();
    Bytes stencil(6);
    glReadPixels(0, 0, 6, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, stencil.data());
    EXPECT_EQ(stencil, (Bytes{1, 0, 1, 1, 0, 0}));
  }
}

// Two threads share the copying of so much.
TEST_F(ClientMemory, ALargeReadbackKeepsToItsRowsAndTheLastOfThoseThatOverlapWins) {
  const Image picture = Image::noise(700, 501);
  open_window(picture.width, picture.height);
  draw_image(picture);
  for (const int row_length : {703, 650}) {
    glPixelStorei(GL_PACK_ROW_LENGTH, row_length);
    std::vector<Color> expected(size_t{703} * picture.height), found = expected;
    for (int y = 0; y < picture.height; ++y)
      for (int x = 0; x < picture.width; ++x) expected[y * row_length + x] = picture.at(x, y);
    glReadPixels(0, 0, picture.width, picture.height, GL_RGBA, GL_UNSIGNED_BYTE, found.data());
    EXPECT_TRUE(found == expected) << row_length;
  }
}

TEST_F(ClientMemory, BadStoreModesAreRefused) {
  for (const int alignment : {0, 3, 16, -1})
    EXPECT_GL_ERROR(glPixelStorei(GL_PACK_ALIGNMENT, alignment), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glPixelStorei(GL_UNPACK_ROW_LENGTH, -1), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glPixelStorei(GL_RED_SCALE, 1), GL_INVALID_ENUM);
  EXPECT_EQ(get_integer(GL_PACK_ALIGNMENT), 4);
  EXPECT_EQ(get_integer(GL_UNPACK_ROW_LENGTH), 0);
}

}  // namespace
}  // namespace telegl::test
