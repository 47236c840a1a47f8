#include "fixture.h"
#include "imaging_reference.h"

// libOpenGL does not export the imaging subset.
#define GL(name) reinterpret_cast<decltype(&gl##name)>(eglGetProcAddress("gl" #name))

namespace telegl::test::imaging {
namespace {

using testing::ElementsAre;

// The bits of a mask that says which stages a chain has.
enum Stage { first_scale, table_0, table_1, table_2, filter, matrix, post_matrix, stage_count };

class ChainMaker {
 public:
  explicit ChainMaker(unsigned seed) : random_(seed) {}

  Chain make(unsigned stages, GLenum filter_target, GLenum border_mode) {
    const auto has = [&](int stage) { return (stages >> stage & 1) != 0; };
    Chain chain{.post_convolution = linear()};
    if (has(first_scale)) chain.first = linear();
    for (int place = 0; place < 3; ++place)
      if (has(table_0 + place)) chain.tables[place] = {format(), linear(), colors(1 << below(7), 0, 1)};
    if (has(filter)) {
      const int width = 1 + below(7), height = filter_target == GL_CONVOLUTION_1D ? 1 : 1 + below(7);
      const bool separable = filter_target == GL_SEPARABLE_2D;
      const float unit = 1 / static_cast<float>(separable ? 4 : width * height);
      chain.filter = {filter_target,
                      format(),
                      {color(0.5, 1.5), color(0, unit / 8)},
                      width,
                      height,
                      colors(separable ? width + height : width * height, -unit, 2.5F * unit),
                      border_mode,
                      color(-0.5, 1.5)};
    }
    if (has(matrix)) {
      const bool diagonal = below(4) == 0;
      for (int index = 0; index < 16; ++index)
        chain.matrix[index] = diagonal && index % 5 != 0 ? 0 : color(-0.25, 0.75)[0];
    }
    if (has(post_matrix)) chain.post_matrix = linear();
    return chain;
  }

  int below(int limit) { return static_cast<int>(random_() % limit); }

 private:
  // Multiples of a power of two, so that a table's entries are scaled and biased exactly.
  Floats color(float low, float high) {
    Floats result{};
    for (float& value : result) value = low + (high - low) * static_cast<float>(below(257)) / 256;
    return result;
  }
  std::vector<Floats> colors(int count, float low, float high) {
    std::vector<Floats> result(count);
    for (Floats& entry : result) entry = color(low, high);
    return result;
  }
  Linear linear() { return {color(0.5, 1.5), color(-0.125, 0.125)}; }
  Format format() { return formats[below(std::size(formats))]; }

  std::mt19937 random_;
};

void install(const Linear& step, GLenum red_scale) {
  for (int channel = 0; channel < 4; ++channel) {
    glPixelTransferf(red_scale + channel, step.scale[channel]);
    glPixelTransferf(red_scale + 4 + channel, step.bias[channel]);
  }
}

void install(const Filter& f) {
  GL(ConvolutionParameterfv)(f.target, GL_CONVOLUTION_FILTER_SCALE, f.definition.scale.data());
  GL(ConvolutionParameterfv)(f.target, GL_CONVOLUTION_FILTER_BIAS, f.definition.bias.data());
  GL(ConvolutionParameterfv)(f.target, GL_CONVOLUTION_BORDER_COLOR, f.border_color.data());
  GL(ConvolutionParameteri)(f.target, GL_CONVOLUTION_BORDER_MODE, static_cast<GLint>(f.border_mode));
  const Floats* weights = f.weights.data();
  if (f.target == GL_CONVOLUTION_1D)
    GL(ConvolutionFilter1D)(f.target, f.format.name, f.width, GL_RGBA, GL_FLOAT, weights);
  else if (f.target == GL_CONVOLUTION_2D)
    GL(ConvolutionFilter2D)(f.target, f.format.name, f.width, f.height, GL_RGBA, GL_FLOAT, weights);
  else
    GL(SeparableFilter2D)
  (f.target, f.format.name, f.width, f.height, GL_RGBA, GL_FLOAT, weights, weights + f.width);
  glEnable(f.target);
}

// In force, with both kinds of statistics, for as long as it lives.
class Installed {
 public:
  static constexpr int bins = 16;

  Installed(const Chain& chain, bool statistics) {
    glPushAttrib(GL_PIXEL_MODE_BIT | GL_TRANSFORM_BIT);
    constexpr GLenum scales[] = {GL_RED_SCALE, GL_GREEN_SCALE, GL_BLUE_SCALE, GL_ALPHA_SCALE};
    for (int channel = 0; channel < 4; ++channel) {
      glPixelTransferf(scales[channel], chain.first.scale[channel]);
      glPixelTransferf(scales[channel] + 1, chain.first.bias[channel]);
    }
    for (GLenum target = GL_COLOR_TABLE; const std::optional<Table>& table : chain.tables) {
      if (table) {
        GL(ColorTableParameterfv)(target, GL_COLOR_TABLE_SCALE, table->definition.scale.data());
        GL(ColorTableParameterfv)(target, GL_COLOR_TABLE_BIAS, table->definition.bias.data());
        GL(ColorTable)
        (target, table->format.name, static_cast<int>(table->entries.size()), GL_RGBA, GL_FLOAT,
         table->entries.data());
        glEnable(target);
      }
      ++target;
    }
    if (chain.filter) install(*chain.filter);
    install(chain.post_convolution, GL_POST_CONVOLUTION_RED_SCALE);
    install(chain.post_matrix, GL_POST_COLOR_MATRIX_RED_SCALE);
    glMatrixMode(GL_COLOR);
    glPushMatrix();
    glLoadMatrixf(chain.matrix.data());
    GL(Histogram)(GL_HISTOGRAM, bins, GL_RGBA, GL_FALSE);
    GL(ResetMinmax)(GL_MINMAX);
    if (statistics) glEnable(GL_HISTOGRAM);
    if (statistics) glEnable(GL_MINMAX);
  }
  ~Installed() {
    glPopMatrix();
    glPopAttrib();
  }
  Installed(const Installed&) = delete;
  Installed& operator=(const Installed&) = delete;
};

Picture picture_of(const Image& image) {
  Picture picture{image.width, image.height};
  for (size_t index = 0; index < image.pixels.size(); ++index)
    for (int channel = 0; channel < 4; ++channel)
      picture.pixels[index][channel] = image.pixels[index][channel] / 255.0;
  return picture;
}

testing::AssertionResult matches(const std::vector<Floats>& found, const Picture& wanted, int bits) {
  if (found.size() != wanted.pixels.size())
    return testing::AssertionFailure() << found.size() << " pixels, not " << wanted.pixels.size();
  for (size_t index = 0; index < 4 * found.size(); ++index) {
    const double value = found[index / 4][index % 4];
    const double ideal = std::clamp(wanted.pixels[index / 4][index % 4], 0.0, 1.0);
    if (std::isnan(value) || std::abs(value - ideal) > 0.5 / ((1 << bits) - 1) + 1e-5)
      return testing::AssertionFailure() << "component " << index << " is " << value << ", not " << ideal;
  }
  return testing::AssertionSuccess();
}

void check_statistics(const Picture& wanted) {
  std::array<std::array<GLuint, 4>, Installed::bins> counts{};
  std::array<Floats, 2> extremes{};
  GL(GetHistogram)(GL_HISTOGRAM, GL_TRUE, GL_RGBA, GL_UNSIGNED_INT, counts.data());
  GL(GetMinmax)(GL_MINMAX, GL_TRUE, GL_RGBA, GL_FLOAT, extremes.data());
  for (int channel = 0; channel < 4; ++channel) {
    std::array<GLuint, Installed::bins> sure{};
    double least = INFINITY, greatest = -INFINITY;
    bool known = !wanted.pixels.empty();
    for (const Rgba& pixel : wanted.pixels) {
      if (const double bin = nearest_entry(pixel[channel], Installed::bins - 1); !std::isnan(bin))
        ++sure[static_cast<size_t>(bin)];
      known = known && !std::isnan(pixel[channel]);
      least = std::min(least, pixel[channel]);
      greatest = std::max(greatest, pixel[channel]);
    }
    size_t total = 0;
    for (int bin = 0; bin < Installed::bins; total += counts[bin++][channel])
      ASSERT_GE(counts[bin][channel], sure[bin]);
    ASSERT_EQ(total, wanted.pixels.size());
    if (!known) continue;
    ASSERT_NEAR(extremes[0][channel], least, 1e-5);
    ASSERT_NEAR(extremes[1][channel], greatest, 1e-5);
  }
}

enum class Way { copy_image, copy_sub_image, image, sub_image, read, draw, copy };
struct Route {
  Way way;
  int dimensions;
};
constexpr Route routes[] = {
    {Way::copy_image, 2}, {Way::copy_sub_image, 2}, {Way::image, 2}, {Way::sub_image, 2},
    {Way::copy_image, 1}, {Way::copy_sub_image, 1}, {Way::image, 1}, {Way::sub_image, 1},
    {Way::read, 2},       {Way::draw, 2},           {Way::copy, 2}};

class Imaging : public GlTest {
 protected:
  // Makes the transfer, from `source` or from the window, which holds the same.
  static void send(Route route, const Image& source, std::vector<Floats>& read) {
    const int w = source.width, h = source.height;
    const Color* data = source.pixels.data();
    const bool flat = route.dimensions == 1;
    switch (route.way) {
      case Way::copy_image:
        return flat ? glCopyTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA16, 0, 0, w, 0)
                    : glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16, 0, 0, w, h, 0);
      case Way::copy_sub_image:
        return flat ? glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 0, 0, 0, w)
                    : glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, w, h);
      case Way::image:
        return flat ? glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA16, w, 0, GL_RGBA, GL_UNSIGNED_BYTE, data)
                    : define_texture(source, 0, 0, GL_RGBA16);
      case Way::sub_image:
        return flat ? glTexSubImage1D(GL_TEXTURE_1D, 0, 0, w, GL_RGBA, GL_UNSIGNED_BYTE, data)
                    : glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, w, h, GL_RGBA, GL_UNSIGNED_BYTE, data);
      case Way::read: return glReadPixels(0, 0, w, h, GL_RGBA, GL_FLOAT, read.data());
      case Way::draw: return glDrawPixels(w, h, GL_RGBA, GL_UNSIGNED_BYTE, data);
      case Way::copy: return glCopyPixels(0, 0, w, h, GL_COLOR);
    }
  }

  void check(const Chain& chain, Route route, const Image& whole, bool statistics) {
    SCOPED_TRACE(testing::Message() << "way " << static_cast<int>(route.way) << " in " << route.dimensions
                                    << "D");
    const Image source = route.dimensions == 1 ? whole.crop(0, 0, whole.width, 1) : whole;
    const Picture wanted = result_of(chain, picture_of(source), route.dimensions);
    draw_image(source);
    if (route.way == Way::sub_image || route.way == Way::copy_sub_image) {
      glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA16, wanted.width, 0, GL_RGBA, GL_FLOAT, nullptr);
      glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16, wanted.width, wanted.height, 0, GL_RGBA, GL_FLOAT, nullptr);
    }
    std::vector<Floats> found(wanted.pixels.size());
    {
      const Installed installed(chain, statistics);
      send(route, source, found);
    }
    if (route.way < Way::read) {
      const GLenum target = route.dimensions == 1 ? GL_TEXTURE_1D : GL_TEXTURE_2D;
      ASSERT_EQ(level_parameter(GL_TEXTURE_WIDTH, 0, target), wanted.width);
      ASSERT_EQ(level_parameter(GL_TEXTURE_HEIGHT, 0, target), wanted.height);
      glGetTexImage(target, 0, GL_RGBA, GL_FLOAT, found.data());
    } else if (route.way != Way::read) {
      glReadPixels(0, 0, wanted.width, wanted.height, GL_RGBA, GL_FLOAT, found.data());
    }
    ASSERT_EQ(glGetError(), GLenum{GL_NO_ERROR});
    ASSERT_TRUE(matches(found, wanted, route.way > Way::read ? 8 : 16));
    if (statistics) check_statistics(wanted);
    pixels_ += wanted.pixels.size();
    undecided_ += std::ranges::count_if(wanted.pixels, [](const Rgba& p) { return std::isnan(p[0]); });
  }

  void check_routes(const Chain& chain, const Image& source, bool statistics) {
    for (const Route route : routes) ASSERT_NO_FATAL_FAILURE(check(chain, route, source, statistics));
  }

  void TearDown() override {
    EXPECT_LE(undecided_, pixels_ / 10);
    GlTest::TearDown();
  }

 private:
  size_t pixels_ = 0;
  size_t undecided_ = 0;
};

constexpr GLenum filter_targets[] = {GL_CONVOLUTION_1D, GL_CONVOLUTION_2D, GL_SEPARABLE_2D};
constexpr GLenum border_modes[] = {GL_REDUCE, GL_CONSTANT_BORDER, GL_REPLICATE_BORDER};

TEST_F(Imaging, EachStageAgreesWithTheReferenceInEveryTransfer) {
  open_window(64, 40);
  ChainMaker maker(1);
  for (int stage = 0; stage < stage_count; ++stage) {
    for (int variant = 0; variant < (stage == filter ? 9 : 2); ++variant) {
      SCOPED_TRACE(testing::Message() << "stage " << stage << ", variant " << variant);
      const Chain chain = maker.make(1 << stage, filter_targets[variant / 3], border_modes[variant % 3]);
      ASSERT_NO_FATAL_FAILURE(check_routes(chain, Image::noise(61, stage == filter ? 12 : 37), variant == 1));
    }
  }
}

TEST_F(Imaging, RandomChainsAgreeWithTheReferenceInEveryTransfer) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    ChainMaker maker(seed);
    const Chain chain =
        maker.make(maker.below(1 << stage_count), filter_targets[seed % 3], border_modes[seed / 3 % 3]);
    const int width = 1 + maker.below(side), height = 1 + maker.below(12);
    ASSERT_NO_FATAL_FAILURE(check_routes(chain, Image::noise(width, height, seed), seed % 2 == 0));
  }
}

TEST_F(Imaging, LargeImagesHaveNoSeams) {
  open_window(910, 140);
  for (unsigned seed = 0; seed < 3; ++seed) {
    const Chain chain = ChainMaker(seed).make(1 << filter, filter_targets[1 + seed % 2], border_modes[seed]);
    check(chain, {seed == 0 ? Way::copy_image : Way::draw, 2}, Image::noise(910, 140), true);
  }
}

TEST_F(Imaging, StatisticsCountEachPixelOnceHoweverItIsZoomedOrClipped) {
  const Image source = Image::noise(50, 40);
  for (const float zoom : {3.0F, 0.25F, -1.0F, 0.0F}) {
    const Installed installed({}, true);
    glPixelZoom(zoom, zoom);
    glDrawPixels(source.width, source.height, GL_RGBA, GL_UNSIGNED_BYTE, source.pixels.data());
    check_statistics(picture_of(source));
  }
}

TEST_F(Imaging, ASinkCountsPixelsAndDiscardsThem) {
  clear_to(red);
  for (const GLenum sink : {GL_HISTOGRAM, GL_MINMAX}) {
    const Installed installed({}, true);
    GL(Histogram)(GL_HISTOGRAM, 2, GL_LUMINANCE, sink == GL_HISTOGRAM);
    GL(Minmax)(GL_MINMAX, GL_RGBA, sink == GL_MINMAX);
    glDrawPixels(20, 20, GL_RGBA, GL_UNSIGNED_BYTE, Image(20, 20, green).pixels.data());
    EXPECT_EQ(window(3, 1), Image(3, 1));
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, 2, 2, 0);
    EXPECT_EQ(texture_image(), Image(2, 2));
    std::array<GLubyte, 2> counts{}, extremes{};
    GL(GetHistogram)(GL_HISTOGRAM, GL_FALSE, GL_LUMINANCE, GL_UNSIGNED_BYTE, counts.data());
    EXPECT_THAT(counts, ElementsAre(255, 7));
    GL(GetMinmax)(GL_MINMAX, GL_FALSE, GL_RED, GL_UNSIGNED_BYTE, extremes.data());
    EXPECT_EQ(extremes[0], sink == GL_MINMAX ? 0 : 255);  // Nothing gets past the histogram's sink.
  }
  EXPECT_EQ(pixel_at(), red);
}

TEST_F(Imaging, TablesAndFiltersComeFromTheWindowAndReadBack) {
  const Image picture = Image::noise(side, side);
  draw_image(picture);
  glPixelTransferf(GL_RED_SCALE, 0);  // It does not apply to any of these.
  Image table(8, 1), filter(3, 2);
  GL(CopyColorTable)(GL_COLOR_TABLE, GL_RGBA8, 1, 2, 8);
  GL(CopyColorSubTable)(GL_COLOR_TABLE, 2, 5, 6, 3);
  GL(ColorSubTable)(GL_COLOR_TABLE, 7, 1, GL_RGBA, GL_UNSIGNED_BYTE, red.data());
  GL(GetColorTable)(GL_COLOR_TABLE, GL_RGBA, GL_UNSIGNED_BYTE, table.pixels.data());
  EXPECT_EQ(table,
            picture.crop(1, 2, 8, 1).with(picture.crop(5, 6, 3, 1), 2, 0).with(Image(1, 1, red), 7, 0));
  GL(CopyConvolutionFilter2D)(GL_CONVOLUTION_2D, GL_RGBA, 30, 4, 3, 2);
  GL(GetConvolutionFilter)(GL_CONVOLUTION_2D, GL_RGBA, GL_UNSIGNED_BYTE, filter.pixels.data());
  EXPECT_EQ(filter, picture.crop(30, 4, 3, 2));
  GL(CopyConvolutionFilter1D)(GL_CONVOLUTION_1D, GL_RGBA, 3, 4, 8);
  GL(GetConvolutionFilter)(GL_CONVOLUTION_1D, GL_RGBA, GL_UNSIGNED_BYTE, table.pixels.data());
  EXPECT_EQ(table, picture.crop(3, 4, 8, 1));
}

GLint parameter(decltype(&glGetColorTableParameteriv) get, GLenum target, GLenum name) {
  GLint value = -99;
  get(target, name, &value);
  return value;
}

TEST_F(Imaging, ListsKeepDefinitionsButNotProxies) {
  const float weights[] = {-2, 0.5, 3};
  glNewList(1, GL_COMPILE);
  GL(SeparableFilter2D)(GL_SEPARABLE_2D, GL_INTENSITY, 2, 1, GL_LUMINANCE, GL_FLOAT, weights, weights + 2);
  GL(ColorTable)(GL_PROXY_COLOR_TABLE, GL_LUMINANCE12, 64, GL_RED, GL_FLOAT, nullptr);
  GL(Histogram)(GL_PROXY_HISTOGRAM, 32, GL_ALPHA, GL_FALSE);
  glEndList();
  EXPECT_EQ(parameter(GL(GetColorTableParameteriv), GL_PROXY_COLOR_TABLE, GL_COLOR_TABLE_LUMINANCE_SIZE), 12);
  EXPECT_EQ(parameter(GL(GetHistogramParameteriv), GL_PROXY_HISTOGRAM, GL_HISTOGRAM_ALPHA_SIZE), 32);
  EXPECT_EQ(parameter(GL(GetConvolutionParameteriv), GL_SEPARABLE_2D, GL_CONVOLUTION_WIDTH), 0);
  glCallList(1);
  float read[3]{};
  GL(GetSeparableFilter)(GL_SEPARABLE_2D, GL_LUMINANCE, GL_FLOAT, read, read + 2, nullptr);
  EXPECT_THAT(read, ElementsAre(-2, 0.5, 3));

  GL(ColorTable)(GL_PROXY_COLOR_TABLE, GL_RGB, 1 << 20, GL_RED, GL_FLOAT, nullptr);
  EXPECT_EQ(parameter(GL(GetColorTableParameteriv), GL_PROXY_COLOR_TABLE, GL_COLOR_TABLE_WIDTH), 0);
}

TEST_F(Imaging, BadArgumentsAreRefused) {
  const float data[4]{};
  EXPECT_GL_ERROR(GL(ColorTable)(GL_COLOR_TABLE, GL_RGB, 3, GL_RED, GL_FLOAT, data), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(GL(ColorTable)(GL_COLOR_TABLE, 3, 4, GL_RED, GL_FLOAT, data), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(GL(ColorTable)(GL_COLOR_TABLE, GL_RGB, 4, GL_COLOR_INDEX, GL_FLOAT, data), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(GL(ColorTable)(GL_COLOR_TABLE, GL_RGB, 1 << 20, GL_RED, GL_FLOAT, data),
                  GL_TABLE_TOO_LARGE);
  EXPECT_GL_ERROR(GL(ColorSubTable)(GL_COLOR_TABLE, 0, 1, GL_RED, GL_FLOAT, data), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(GL(CopyColorTable)(GL_PROXY_COLOR_TABLE, GL_RGB, 0, 0, 4), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(GL(ConvolutionFilter1D)(GL_CONVOLUTION_2D, GL_RGB, 1, GL_RED, GL_FLOAT, data),
                  GL_INVALID_ENUM);
  EXPECT_GL_ERROR(GL(ConvolutionFilter1D)(GL_CONVOLUTION_1D, GL_RGB, 33, GL_RED, GL_FLOAT, data),
                  GL_INVALID_VALUE);
  EXPECT_GL_ERROR(GL(ConvolutionParameteri)(GL_SEPARABLE_2D, GL_CONVOLUTION_BORDER_MODE, GL_CLAMP),
                  GL_INVALID_ENUM);
  EXPECT_GL_ERROR(GL(Histogram)(GL_HISTOGRAM, 4, GL_INTENSITY, GL_FALSE), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(GL(Histogram)(GL_HISTOGRAM, 1 << 20, GL_RGB, GL_FALSE), GL_TABLE_TOO_LARGE);
  EXPECT_GL_ERROR(GL(ResetMinmax)(GL_HISTOGRAM), GL_INVALID_ENUM);
  glMatrixMode(GL_COLOR);
  EXPECT_GL_ERROR(glPopMatrix(), GL_STACK_UNDERFLOW);
  while (get_integer(GL_COLOR_MATRIX_STACK_DEPTH) < get_integer(GL_MAX_COLOR_MATRIX_STACK_DEPTH))
    glPushMatrix();
  EXPECT_GL_ERROR(glPushMatrix(), GL_STACK_OVERFLOW);
}

}  // namespace
}  // namespace telegl::test::imaging
