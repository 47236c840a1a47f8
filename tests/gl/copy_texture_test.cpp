// The statements of the man pages of glCopyTexImage2D and glCopyTexSubImage2D, and of their 1D siblings.
#include <unistd.h>

#include <functional>

#include "fixture.h"

namespace telegl::test {
namespace {

// Level 0 starts as `original`, which has a border.
class CopyTest : public PictureTest {
 protected:
  void SetUp() override {
    ASSERT_NO_FATAL_FAILURE(PictureTest::SetUp());
    define_texture(original, 0, 1);
  }

  void expect_original_shape() const {
    EXPECT_EQ(level_parameter(GL_TEXTURE_INTERNAL_FORMAT), GL_RGBA8);
    EXPECT_EQ(level_parameter(GL_TEXTURE_WIDTH), original.width);
    EXPECT_EQ(level_parameter(GL_TEXTURE_HEIGHT), original.height);
    EXPECT_EQ(level_parameter(GL_TEXTURE_BORDER), 1);
  }

  // The call raises `error`, and changes nothing.
  void expect_refusal(GLenum error, const std::function<void()>& call) const {
    EXPECT_GL_ERROR(call(), error);
    expect_original_shape();
    EXPECT_EQ(texture_image(), original);
    EXPECT_EQ(level_parameter(GL_TEXTURE_WIDTH, 1), 0);
  }

  static int largest() { return get_integer(GL_MAX_TEXTURE_SIZE); }
  static int last_level() { return std::countr_zero(static_cast<unsigned>(largest())); }

  const Image original = Image::noise(10, 6, 2);
};

#define EXPECT_REFUSED(call, error)       \
  do {                                    \
    SCOPED_TRACE(#call);                  \
    expect_refusal(error, [&] { call; }); \
  } while (false)

using CopyTexImage = CopyTest;
using CopyTexSubImage = CopyTest;

constexpr GLenum other_targets[] = {GL_TEXTURE_1D, GL_PROXY_TEXTURE_2D, GL_TEXTURE_3D, GL_RGBA, 0};

TEST_F(CopyTexImage, ComesWithVersion11) {
  EXPECT_GE(std::string(reinterpret_cast<const char*>(glGetString(GL_VERSION))), "1.1");
}

TEST_F(CopyTexImage, DefinesTheImageFromTheRectangleWhoseLowerLeftCornerIsGiven) {
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 3, 5, 16, 8, 0);
  EXPECT_EQ(texture_image(), picture.crop(3, 5, 16, 8));
  EXPECT_EQ(level_parameter(GL_TEXTURE_INTERNAL_FORMAT), GL_RGBA);
  EXPECT_EQ(level_parameter(GL_TEXTURE_BORDER), 0);
  EXPECT_EQ(window(), picture);
}

TEST_F(CopyTexImage, DefinesOnlyTheLevelNamed) {
  for (int level = 1; level <= 4; ++level)
    glCopyTexImage2D(GL_TEXTURE_2D, level, GL_RGBA, level, 0, 16 >> level, 16 >> level, 0);
  EXPECT_EQ(texture_image(), original);
  for (int level = 1; level <= 4; ++level)
    EXPECT_EQ(texture_image(level), picture.crop(level, 0, 16 >> level, 16 >> level));
}

TEST_F(CopyTexImage, CountsTheBorderInWidthAndHeightAndKeepsIt) {
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 2, 18, 10, 1);
  EXPECT_EQ(level_parameter(GL_TEXTURE_BORDER), 1);
  EXPECT_EQ(texture_image(), picture.crop(1, 2, 18, 10));
}

TEST_F(CopyTexImage, TakesSizesThatAreNotPowersOfTwo) {
  for (const int border : {0, 1}) {
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 2, 13, 7, border);
    EXPECT_EQ(texture_image(), picture.crop(1, 2, 13, 7));
  }
}

TEST_F(CopyTexImage, MakesTheNullTextureFromAWidthOrHeightOfZero) {
  for (const auto& [width, height, border] : {std::array{0, 4, 0}, {4, 0, 0}, {0, 0, 1}}) {
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, width, height, border);
    EXPECT_EQ(texture_image(), Image(width, height));
  }
}

TEST_F(CopyTexImage, ZeroesTexelsWhoseSourceIsOutsideTheWindow) {
  for (const auto& [x, y] : {std::pair{-3, -2}, {side - 4, side - 1}, {side, 0}}) {
    define_texture(original, 0, 1);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, x, y, 10, 6, 1);
    EXPECT_EQ(texture_image(), picture.crop(x, y, 10, 6));
  }
  for (const int far : {INT_MIN, INT_MAX}) {
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, far, far, 4, 4, 0);
    EXPECT_EQ(texture_image(), Image(4, 4));
  }
}

TEST_F(CopyTexImage, TakesTheLargestSizeAndTheLastLevel) {
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, largest() + 2, 3, 1);
  EXPECT_EQ(texture_image(), picture.crop(0, 0, largest() + 2, 3));
  glCopyTexImage2D(GL_TEXTURE_2D, last_level(), GL_RGBA, 4, 4, 1, 1, 0);
  EXPECT_EQ(texture_image(last_level()), picture.crop(4, 4, 1, 1));
}

TEST_F(CopyTexImage, RefusesOtherTargets) {
  for (const GLenum target : other_targets)
    EXPECT_REFUSED(glCopyTexImage2D(target, 0, GL_RGBA, 0, 0, 4, 4, 0), GL_INVALID_ENUM);
}

TEST_F(CopyTexImage, RefusesLevelsOutOfRange) {
  for (const int level : {-1, INT_MIN, last_level() + 1, 32, INT_MAX})
    EXPECT_REFUSED(glCopyTexImage2D(GL_TEXTURE_2D, level, GL_RGBA, 0, 0, 1, 1, 0), GL_INVALID_VALUE);
}

TEST_F(CopyTexImage, RefusesSizesThatAreNegativeOrTooLarge) {
  for (const int border : {0, 1}) {
    for (const int size : {-1, INT_MIN, largest() + 2 * border + 1, INT_MAX}) {
      EXPECT_REFUSED(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, size, 4, border), GL_INVALID_VALUE);
      EXPECT_REFUSED(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 4, size, border), GL_INVALID_VALUE);
    }
  }
  EXPECT_REFUSED(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 1, 4, 1), GL_INVALID_VALUE);
}

TEST_F(CopyTexImage, RefusesBordersOtherThanZeroAndOne) {
  for (const int border : {-1, 2, INT_MIN, INT_MAX})
    EXPECT_REFUSED(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 8, 8, border), GL_INVALID_VALUE);
}

TEST_F(CopyTexImage, RefusesComponentCountsAndUnknownFormats) {
  for (const GLenum format : {0, 1, 2, 3, 4, 5, GL_BGRA, GL_TEXTURE_2D, -1})
    EXPECT_REFUSED(glCopyTexImage2D(GL_TEXTURE_2D, 0, format, 0, 0, 4, 4, 0), GL_INVALID_VALUE);
}

TEST_F(CopyTexImage, IsRefusedBetweenBeginAndEnd) {
  EXPECT_REFUSED((glBegin(GL_POINTS), glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 4, 4, 0), glEnd()),
                 GL_INVALID_OPERATION);
}

TEST_F(CopyTexSubImage, ReplacesExactlyTheTexelsNamedCountingFromInsideTheBorder) {
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 2, 1, 7, 9, 5, 2);
  EXPECT_EQ(texture_image(), original.with(picture.crop(7, 9, 5, 2), 3, 2));
  expect_original_shape();
}

TEST_F(CopyTexSubImage, ReachesEveryBorderTexel) {
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, -1, -1, 4, 3, 10, 6);
  EXPECT_EQ(texture_image(), picture.crop(4, 3, 10, 6));
}

TEST_F(CopyTexSubImage, ChangesOnlyTheLevelNamedWhichACopyMayHaveDefined) {
  glCopyTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, 0, 0, 4, 2, 0);
  glCopyTexSubImage2D(GL_TEXTURE_2D, 1, 1, 1, 9, 9, 2, 1);
  EXPECT_EQ(texture_image(1), picture.crop(0, 0, 4, 2).with(picture.crop(9, 9, 2, 1), 1, 1));
  EXPECT_EQ(texture_image(), original);
}

TEST_F(CopyTexSubImage, DoesNothingWithAWidthOrHeightOfZero) {
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 0, 4);
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 4, 0);
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 9, 5, 0, 0, 0, 0);
  EXPECT_EQ(texture_image(), original);
}

TEST_F(CopyTexSubImage, LeavesTexelsWhoseSourceIsOutsideTheWindow) {
  for (const int far : {INT_MIN, INT_MAX}) glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, far, far, 4, 4);
  EXPECT_EQ(texture_image(), original);
  for (const auto& [x, y] : {std::pair{-3, -2}, {side - 4, side - 1}}) {
    define_texture(original, 0, 1);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, -1, -1, x, y, 10, 6);
    EXPECT_EQ(texture_image(), original.with(picture, -x, -y));
  }
}

TEST_F(CopyTexSubImage, RefusesOtherTargets) {
  for (const GLenum target : other_targets)
    EXPECT_REFUSED(glCopyTexSubImage2D(target, 0, 0, 0, 0, 0, 1, 1), GL_INVALID_ENUM);
}

TEST_F(CopyTexSubImage, RefusesALevelThatHasNotBeenDefined) {
  EXPECT_REFUSED(glCopyTexSubImage2D(GL_TEXTURE_2D, 1, 0, 0, 0, 0, 1, 1), GL_INVALID_OPERATION);
}

TEST_F(CopyTexSubImage, RefusesLevelsOutOfRange) {
  for (const int level : {-1, INT_MIN, last_level() + 1, INT_MAX})
    EXPECT_REFUSED(glCopyTexSubImage2D(GL_TEXTURE_2D, level, 0, 0, 0, 0, 1, 1), GL_INVALID_VALUE);
}

TEST_F(CopyTexSubImage, RefusesARectangleThatLeavesTheImage) {
  constexpr std::array<int, 4> rectangles[] = {{-2, 0, 1, 1},
                                               {0, -2, 1, 1},
                                               {0, 0, 10, 1},
                                               {0, 0, 1, 6},
                                               {9, 0, 1, 1},
                                               {0, 5, 1, 1},
                                               {0, 0, -1, 1},
                                               {0, 0, 1, -1},
                                               {INT_MAX, 0, 1, 1},
                                               {0, INT_MAX, 1, 1},
                                               {1, 0, INT_MAX, 1},
                                               {0, 1, 1, INT_MAX},
                                               {10, 0, 0, 0},
                                               {INT_MIN, INT_MIN, INT_MAX, INT_MAX},
                                               {INT_MAX, INT_MAX, INT_MAX, INT_MAX}};
  for (const auto& r : rectangles)
    EXPECT_REFUSED(glCopyTexSubImage2D(GL_TEXTURE_2D, 0, r[0], r[1], 0, 0, r[2], r[3]), GL_INVALID_VALUE);
}

TEST_F(CopyTexSubImage, IsRefusedBetweenBeginAndEnd) {
  EXPECT_REFUSED((glBegin(GL_POINTS), glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1), glEnd()),
                 GL_INVALID_OPERATION);
}

TEST_F(CopyTest, BothCopiesReadTheReadBuffer) {
  glDrawBuffer(GL_FRONT);
  clear_to(red);
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 4, 4, 0);
  glReadBuffer(GL_FRONT);
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 2, 2);
  EXPECT_EQ(texture_image(), picture.crop(0, 0, 4, 4).with(Image(2, 2, red), 0, 0));
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 4, 4, 0);
  EXPECT_EQ(texture_image(), Image(4, 4, red));
}

TEST_F(CopyTest, BothCopiesIgnorePixelStoreAndWhatFollowsFinalConversion) {
  for (const GLenum mode : {GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_ROWS, GL_PACK_SKIP_PIXELS})
    glPixelStorei(mode, 3);
  glPixelZoom(2, -1);
  glScissor(0, 0, 1, 1);
  glEnable(GL_SCISSOR_TEST);
  glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 8, 8, 0);
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 1, 1, 9, 9, 4, 4);
  glPixelStorei(GL_PACK_SKIP_PIXELS, 0);
  EXPECT_EQ(texture_image(), picture.crop(0, 0, 8, 8).with(picture.crop(9, 9, 4, 4), 1, 1));
}

TEST_F(CopyTest, BothCopiesWorkWhetherOrNotTexturingIsEnabled) {
  EXPECT_FALSE(glIsEnabled(GL_TEXTURE_2D));
  glEnable(GL_TEXTURE_2D);
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 4, 4, 0);
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 5, 5, 4, 4);
  EXPECT_TRUE(glIsEnabled(GL_TEXTURE_2D));
  EXPECT_EQ(texture_image(), picture.crop(5, 5, 4, 4));
}

TEST_F(CopyTest, AWindowWithoutAlphaGivesOpaqueTexels) {
  config = choose({}).at(0);
  open_window(4, 4);
  ASSERT_EQ(get_integer(GL_ALPHA_BITS), 0);
  clear_to({1, 2, 3, 4});
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, 4, 4, 0);
  EXPECT_EQ(texture_image(), Image(4, 4, {1, 2, 3, 255}));
}

TEST_F(CopyTest, OneDimensionalCopiesTakeARowWithABorderAtEachEnd) {
  glCopyTexImage1D(GL_TEXTURE_1D, 1, GL_RGBA, 2, 3, 10, 1);
  glCopyTexSubImage1D(GL_TEXTURE_1D, 1, -1, 20, 21, 3);
  EXPECT_GL_ERROR(glCopyTexSubImage1D(GL_TEXTURE_1D, 1, 7, 0, 0, 3), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, 0, 1), GL_INVALID_OPERATION);
  EXPECT_EQ(texture_image(1, GL_TEXTURE_1D),
            picture.crop(2, 3, 10, 1).with(picture.crop(20, 21, 3, 1), 0, 0));
  EXPECT_REFUSED(glCopyTexImage1D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 4, 0), GL_INVALID_ENUM);
}

TEST_F(CopyTest, TheFirstErrorIsKeptUntilItIsRead) {
  glCopyTexImage2D(GL_TEXTURE_2D, -1, GL_RGBA, 0, 0, 4, 4, 0);
  EXPECT_GL_ERROR(glCopyTexImage2D(GL_TEXTURE_1D, 0, GL_RGBA, 0, 0, 4, 4, 0), GL_INVALID_VALUE);
}

// The shim reads TELEGL_LOG once, so this runs in a process of its own.
TEST_F(GlTest, TheErrorLogNamesTheCallTheArgumentAndTheReason) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto misuse = [] {
    setenv("TELEGL_LOG", "errors", 1);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 8, 8, 2);
    _exit(0);
  };
  EXPECT_EXIT(misuse(), testing::ExitedWithCode(0),
              "^telegl: glCopyTexImage2D: GL_INVALID_VALUE: border 2 is not 0 or 1\n$");
}

}  // namespace
}  // namespace telegl::test
