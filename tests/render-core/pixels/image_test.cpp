#include "render-core/pixels/image.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <set>

#include "reference.h"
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

TEST(Fill, FillAndMergeChangeOnlyTheMaskedBitsOfTheirPixels) {
  constexpr PixelFormat word{BaseFormat::stencil, Encoding::unsigned_integer, 32, {{{0, 32}}}};
  Random random(7);
  for (const std::string_view name : supported_vector_targets()) {
    const ScopedTarget target(name);
    for (int width = 0; width < 50; ++width) {
      for (const uint32_t mask : {0U, ~0U, static_cast<uint32_t>(random())}) {
        const auto value = static_cast<uint32_t>(random());
        const NoisyImage source({width, 2}, word, random);
        NoisyImage filled({width, 2}, word, random);
        NoisyImage merged(filled);
        NoisyImage expected_fill(filled);
        NoisyImage expected_merge(filled);
        for (int index = 0; index < 2 * width; ++index) {
          const Point at{index / 2, index % 2};
          const uint32_t kept = reference::read_pixel(filled.view(), at)[0] & ~mask;
          const uint32_t incoming = reference::read_pixel(source.view(), at)[0];
          reference::write_pixel(expected_fill.view(), at, {kept | (value & mask)});
          reference::write_pixel(expected_merge.view(), at, {kept | (incoming & mask)});
        }
        fill(filled.view(), value, mask);
        merge(source.view(), merged.view(), mask);
        ASSERT_TRUE(filled.memory() == expected_fill.memory()) << name << ", width " << width;
        ASSERT_TRUE(merged.memory() == expected_merge.memory()) << name << ", width " << width;
      }
    }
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
