#include "render-core/pixels/image.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <set>

#include "render-core/pixels/color_stages.h"
#include "render-core/pixels/fill.h"
#include "render-core/vector/targets.h"
#include "samples.h"

namespace telegl::samples {
namespace {

TEST(Image, IsZeroedAlignedAndPaddedToWholeBlocksAndASpareLine) {
  for (const PixelFormat& format : {internal(GL_ALPHA8), formats::rgba8, internal(GL_RGBA16)}) {
    for (const Size size : {Size{0, 0}, Size{0, 5}, Size{1, 1}, Size{33, 7}, Size{33, 7}, Size{513, 1021}}) {
      Image image(size, format);
      const ImageView view = image.view();
      EXPECT_EQ(view.size, size);
      EXPECT_EQ(reinterpret_cast<uintptr_t>(view.data) % 64, 0);
      EXPECT_EQ(view.stride % 64, 0);
      EXPECT_GE(view.stride, format.row_bytes((size.width + 3) / 4 * 4));
      std::byte* end = view.row((size.height + 3) / 4 * 4) + 64;
      EXPECT_EQ(std::count(view.data, end, std::byte{0}), end - view.data);
      std::fill(view.data, end, std::byte{0xFF});  // The next image must not inherit it.
    }
  }
}

TEST(Image, AvoidsStridesThatAliasInTheCache) {
  for (const int width : {128, 1024, 4096})
    EXPECT_EQ(Image({width, 4}, formats::rgba8).view().stride % 128, 64);
}

TEST(Image, TakesNoMemoryForALargeSizeUntilItIsTouched) {
  Image image({4096, 4096}, formats::rgba8);
  std::vector<unsigned char> resident(image.view().stride * 4096 / sysconf(_SC_PAGESIZE));
  ASSERT_EQ(mincore(image.view().data, resident.size() * sysconf(_SC_PAGESIZE), resident.data()), 0);
  EXPECT_TRUE(std::ranges::none_of(resident, [](unsigned char page) { return page % 2 != 0; }));
}

TEST(Image, RefusesASizeThatNoMachineHolds) {
  EXPECT_THROW(Image({INT_MAX, INT_MAX}, formats::rgba_float), std::bad_alloc);
  EXPECT_THROW(Image({1 << 28, 1 << 28}, formats::rgba8), std::bad_alloc);
}

// Byte by byte.
void write_masked(const std::byte* from, PixelBits mask, const ImageView& image, Point at) {
  for (size_t index = 0; index < image.format.bytes(); ++index) {
    const auto selected = static_cast<std::byte>(mask >> 8 * index);
    std::byte& byte = image.pixel(at)[index];
    byte = (from[index] & selected) | (byte & ~selected);
  }
}

testing::AssertionResult fills_and_merges(Size size, const PixelFormat& format, PixelBits mask,
                                          Random& random) {
  const PixelBits value = PixelBits{random()} << 64 | random();
  const NoisyImage source(size, format, random);
  NoisyImage filled(size, format, random);
  NoisyImage merged(filled), expected_fill(filled), expected_merge(filled);
  for (int index = 0; index < size.area(); ++index) {
    const Point at{index % size.width, index / size.width};
    write_masked(reinterpret_cast<const std::byte*>(&value), mask, expected_fill.view(), at);
    write_masked(source.view().pixel(at), mask, expected_merge.view(), at);
  }
  fill(filled.view(), value, mask);
  merge(source.view(), merged.view(), mask);
  if (filled.memory() != expected_fill.memory()) return testing::AssertionFailure() << "the fill is wrong";
  if (merged.memory() != expected_merge.memory()) return testing::AssertionFailure() << "the merge is wrong";
  return testing::AssertionSuccess();
}

TEST(Fill, FillAndMergeChangeOnlyTheMaskedBitsOfPixelsOfEverySize) {
  Random random(7);
  for (const std::string_view name : supported_vector_targets()) {
    const ScopedTarget target(name);
    for (const uint8_t bits : {8, 16, 32, 64, 128})
      for (int width = 0; width < 70; ++width)
        for (const PixelBits mask : {PixelBits{0}, ~PixelBits{0}, PixelBits{random()} << 64 | random()})
          ASSERT_TRUE(fills_and_merges({width, 2}, {.bits = bits}, mask, random))
              << name << ", " << width << " pixels of " << int{bits} << " bits";
  }
}

TEST(VectorTargets, SelectingOneChangesTheKernelsAndAnUnknownNameChangesNothing) {
  EXPECT_EQ(current_vector_target(), supported_vector_targets().front());
  EXPECT_EQ(supported_vector_targets().back(), "portable");
  std::set<const ColorStages*> kernels;
  for (const std::string_view name : supported_vector_targets()) {
    const ScopedTarget target(name);
    EXPECT_FALSE(select_vector_target("mmx"));
    EXPECT_EQ(current_vector_target(), name);
    kernels.insert(&color_stages());
  }
  EXPECT_EQ(kernels.size(), supported_vector_targets().size());
}

}  // namespace
}  // namespace telegl::samples
