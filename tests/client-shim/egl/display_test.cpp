// Displays, devices, configs and surfaces.
#include "fixture.h"

namespace telegl::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

using Displays = EglTest;

TEST_F(Displays, EveryPlatformDraws) {
  EGLDeviceEXT devices[4];
  EGLint count = 0;
  ASSERT_TRUE(EGL_FUNCTION(eglQueryDevicesEXT)(4, devices, &count));
  ASSERT_EQ(count, 1);
  for (EGLDisplay each :
       {eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr),
        EGL_FUNCTION(eglGetPlatformDisplayEXT)(EGL_PLATFORM_DEVICE_EXT, devices[0], nullptr),
        eglGetDisplay(EGL_DEFAULT_DISPLAY)}) {
    display = each;
    SetUp();
    ASSERT_TRUE(bind(pbuffer(), context()));
    clear_to(red);
    EXPECT_EQ(pixel_at(7, 7), red);
    TearDown();
  }
}

TEST_F(Displays, TheSameArgumentsGiveTheSameDisplay) {
  EXPECT_EQ(eglGetDisplay(EGL_DEFAULT_DISPLAY), display);
  EXPECT_NE(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr), display);
}

TEST_F(Displays, RefuseWhatIsNoPlatformOfOurs) {
  int other = 0;
  const EGLAttrib unknown[] = {EGL_WIDTH, 1, EGL_NONE};
  EXPECT_EGL_ERROR(eglGetPlatformDisplay(EGL_PLATFORM_GBM_KHR, nullptr, nullptr), EGL_BAD_PARAMETER);
  EXPECT_EGL_ERROR(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, &other, nullptr), EGL_BAD_PARAMETER);
  EXPECT_EGL_ERROR(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, unknown), EGL_BAD_ATTRIBUTE);
}

TEST_F(Displays, NameTheirVersionAndExtensions) {
  EGLint major = 0;
  EGLint minor = 0;
  ASSERT_TRUE(eglInitialize(display, &major, &minor));
  EXPECT_EQ(std::pair(major, minor), std::pair(1, 5));
  EXPECT_THAT(eglQueryString(display, EGL_VERSION), testing::StartsWith("1.5 "));
  EXPECT_STREQ(eglQueryString(display, EGL_CLIENT_APIS), "OpenGL OpenGL_ES");
  EXPECT_THAT(eglQueryString(display, EGL_EXTENSIONS), HasSubstr("EGL_KHR_create_context"));
  for (const char* name :
       {"EGL_EXT_device_base", "EGL_EXT_device_enumeration", "EGL_EXT_device_query", "EGL_EXT_platform_base",
        "EGL_EXT_platform_device", "EGL_MESA_platform_surfaceless"})
    EXPECT_THAT(eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS), HasSubstr(name));
  EXPECT_EGL_ERROR(eglQueryString(display, EGL_WIDTH), EGL_BAD_PARAMETER);
  EXPECT_EQ(eglGetError(), EGL_SUCCESS);
}

TEST_F(Displays, LeadToTheirDevice) {
  EGLAttrib value = 0;
  ASSERT_TRUE(EGL_FUNCTION(eglQueryDisplayAttribEXT)(display, EGL_DEVICE_EXT, &value));
  const auto device = reinterpret_cast<EGLDeviceEXT>(value);
  EXPECT_STREQ(EGL_FUNCTION(eglQueryDeviceStringEXT)(device, EGL_EXTENSIONS), "");
  EXPECT_EGL_ERROR(EGL_FUNCTION(eglQueryDeviceStringEXT)(device, EGL_WIDTH), EGL_BAD_PARAMETER);
  EXPECT_EGL_ERROR(EGL_FUNCTION(eglQueryDeviceAttribEXT)(device, EGL_WIDTH, &value), EGL_BAD_ATTRIBUTE);
  EXPECT_EGL_ERROR(EGL_FUNCTION(eglQueryDeviceStringEXT)(&value, EGL_EXTENSIONS), EGL_BAD_DEVICE_EXT);
}

TEST_F(Displays, TerminatingEndsEveryHandleAndInitializingStartsAfresh) {
  EGLSurface old_surface = pbuffer();
  EGLContext old_context = context();
  ASSERT_TRUE(eglTerminate(display));
  EXPECT_TRUE(eglTerminate(display));
  EXPECT_EGL_ERROR(pbuffer(), EGL_NOT_INITIALIZED);
  EXPECT_EGL_ERROR(eglQueryString(display, EGL_VENDOR), EGL_NOT_INITIALIZED);

  SetUp();
  ASSERT_TRUE(bind(pbuffer(), context()));
  EXPECT_EGL_ERROR(eglDestroySurface(display, old_surface), EGL_BAD_SURFACE);
  EXPECT_EGL_ERROR(eglDestroyContext(display, old_context), EGL_BAD_CONTEXT);
  clear_to(green);
  EXPECT_EQ(pixel_at(), green);
}

TEST_F(Displays, RefuseHandlesOfTheWrongKindOrOfNoKind) {
  void* wild = reinterpret_cast<void*>(uintptr_t{24});
  EGLint value = 0;
  EXPECT_EGL_ERROR(eglInitialize(wild, nullptr, nullptr), EGL_BAD_DISPLAY);
  EXPECT_EGL_ERROR(eglGetConfigAttrib(display, wild, EGL_RED_SIZE, &value), EGL_BAD_CONFIG);
  EXPECT_EGL_ERROR(eglQuerySurface(display, context(), EGL_WIDTH, &value), EGL_BAD_SURFACE);
  EXPECT_EGL_ERROR(eglQueryContext(display, pbuffer(), EGL_CONFIG_ID, &value), EGL_BAD_CONTEXT);
  EXPECT_EGL_ERROR(context({}, wild), EGL_BAD_CONTEXT);
  EXPECT_EGL_ERROR(bind(wild, context()), EGL_BAD_SURFACE);
  EXPECT_EGL_ERROR(bind(pbuffer(), wild), EGL_BAD_CONTEXT);
  EXPECT_EGL_ERROR(eglQuerySurface(display, pbuffer(), EGL_WIDTH, nullptr), EGL_BAD_PARAMETER);
}

class Configs : public EglTest {
 protected:
  // Alpha, depth and stencil bits.
  using Bits = std::array<EGLint, 3>;

  Bits bits_of(EGLConfig each) const {
    return {query(eglGetConfigAttrib, each, EGL_ALPHA_SIZE), query(eglGetConfigAttrib, each, EGL_DEPTH_SIZE),
            query(eglGetConfigAttrib, each, EGL_STENCIL_SIZE)};
  }

  // Of the configs that are neither multisampled nor slow.
  std::vector<Bits> chosen(Attributes attributes) const {
    attributes.insert(attributes.end(), {EGL_CONFIG_CAVEAT, EGL_NONE});
    std::vector<Bits> bits;
    for (EGLConfig each : choose(attributes))
      if (query(eglGetConfigAttrib, each, EGL_SAMPLES) == 0) bits.push_back(bits_of(each));
    return bits;
  }
};

TEST_F(Configs, SortSmallestFirst) {
  const std::vector<Bits> order = {{0, 0, 0}, {0, 0, 8}, {0, 24, 0}, {0, 24, 8},
                                   {8, 0, 0}, {8, 0, 8}, {8, 24, 0}, {8, 24, 8}};
  EXPECT_EQ(chosen({}), order);
  EXPECT_EQ(chosen({EGL_RED_SIZE, 1, EGL_ALPHA_SIZE, EGL_DONT_CARE}), order);
}

TEST_F(Configs, AreMultisampledOnlyWhenAsked) {
  EXPECT_EQ(query(eglGetConfigAttrib, config, EGL_SAMPLES), 0);
  EXPECT_EQ(query(eglGetConfigAttrib, choose({EGL_SAMPLE_BUFFERS, 1}).at(0), EGL_SAMPLES), 4);
}

TEST_F(Configs, SizesAreMinimums) {
  EXPECT_THAT(chosen({EGL_ALPHA_SIZE, 1, EGL_DEPTH_SIZE, 16}), ElementsAre(Bits{8, 24, 0}, Bits{8, 24, 8}));
  EXPECT_EQ(chosen({EGL_BUFFER_SIZE, 25}), chosen({EGL_ALPHA_SIZE, 8}));
}

TEST_F(Configs, NoneMatchesWhatWeLack) {
  for (const Attributes& lacking :
       std::vector<Attributes>{{EGL_RED_SIZE, 17},
                               {EGL_SAMPLES, 8},
                               {EGL_LEVEL, 1},
                               {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT | EGL_WINDOW_BIT},
                               {EGL_RENDERABLE_TYPE, EGL_OPENVG_BIT},
                               {EGL_CONFORMANT, EGL_OPENVG_BIT},
                               {EGL_COLOR_BUFFER_TYPE, EGL_LUMINANCE_BUFFER}})
    EXPECT_THAT(choose(lacking), IsEmpty()) << lacking[0];
}

TEST_F(Configs, TheDefaultRenderableTypeFindsDesktopConfigs) {
  EXPECT_EQ(choose({EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT}), choose({}));
}

TEST_F(Configs, SomeAttributesSwitchOthersOff) {
  const EGLint id = query(eglGetConfigAttrib, config, EGL_CONFIG_ID);
  EXPECT_THAT(choose({EGL_RED_SIZE, 99, EGL_CONFIG_ID, id}), ElementsAre(config));
  EXPECT_EQ(choose({EGL_TRANSPARENT_RED_VALUE, 5, EGL_NATIVE_VISUAL_TYPE, 4, EGL_MAX_PBUFFER_WIDTH, 1 << 30}),
            choose({}));
}

TEST_F(Configs, IllegalRequestsAreErrors) {
  EGLint count = 0;
  for (const Attributes& illegal : std::vector<Attributes>{
           {EGL_WIDTH, 1}, {EGL_LEVEL, EGL_DONT_CARE}, {EGL_RED_SIZE, -2}, {EGL_CONFIG_CAVEAT, 7}})
    EXPECT_EGL_ERROR(eglChooseConfig(display, terminated(illegal).data(), nullptr, 0, &count),
                     EGL_BAD_ATTRIBUTE);
  EXPECT_EGL_ERROR(eglChooseConfig(display, nullptr, nullptr, 0, nullptr), EGL_BAD_PARAMETER);
  EXPECT_EGL_ERROR(eglGetConfigAttrib(display, config, EGL_MATCH_NATIVE_PIXMAP, &count), EGL_BAD_ATTRIBUTE);
}

TEST_F(Configs, NoMoreAreReturnedThanFit) {
  EGLint count = 0;
  ASSERT_TRUE(eglGetConfigs(display, nullptr, 0, &count));
  EXPECT_EQ(count, 44);
  EGLConfig configs[3] = {};
  ASSERT_TRUE(eglGetConfigs(display, configs, 2, &count));
  EXPECT_EQ(count, 2);
  EXPECT_EQ(configs[2], nullptr);
}

TEST_F(Configs, EachGivesGlTheBuffersThatItNames) {
  for (EGLConfig each : choose({})) {
    config = each;
    ASSERT_TRUE(bind(pbuffer(), context()));
    Bits bits{};
    glGetIntegerv(GL_ALPHA_BITS, &bits[0]);
    glGetIntegerv(GL_DEPTH_BITS, &bits[1]);
    glGetIntegerv(GL_STENCIL_BITS, &bits[2]);
    EXPECT_EQ(bits, bits_of(each));
    clear_to({0, 0, 0, 0});
    EXPECT_EQ(pixel_at()[3], bits[0] ? 0 : 255);
  }
}

using Pbuffers = EglTest;

TEST_F(Pbuffers, AnswerQueries) {
  EGLSurface surface = pbuffer({EGL_WIDTH, 5, EGL_HEIGHT, 3});
  EXPECT_EQ(query(eglQuerySurface, surface, EGL_WIDTH), 5);
  EXPECT_EQ(query(eglQuerySurface, surface, EGL_HEIGHT), 3);
  EXPECT_EQ(query(eglQuerySurface, surface, EGL_CONFIG_ID), query(eglGetConfigAttrib, config, EGL_CONFIG_ID));
  EXPECT_EQ(query(eglQuerySurface, surface, EGL_RENDER_BUFFER), EGL_BACK_BUFFER);
  EXPECT_EQ(query(eglQuerySurface, surface, EGL_TEXTURE_FORMAT), EGL_NO_TEXTURE);
  ASSERT_TRUE(eglSurfaceAttrib(display, surface, EGL_SWAP_BEHAVIOR, EGL_BUFFER_DESTROYED));
  EXPECT_EQ(query(eglQuerySurface, surface, EGL_SWAP_BEHAVIOR), EGL_BUFFER_DESTROYED);
  EXPECT_EGL_ERROR(eglSurfaceAttrib(display, surface, EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_BOX),
                   EGL_BAD_MATCH);
  EXPECT_EGL_ERROR(eglSurfaceAttrib(display, surface, EGL_WIDTH, 1), EGL_BAD_ATTRIBUTE);
}

TEST_F(Pbuffers, AreEmptyByDefaultAndStillUsable) {
  EGLSurface surface = eglCreatePbufferSurface(display, config, nullptr);
  EXPECT_EQ(query(eglQuerySurface, surface, EGL_WIDTH), 0);
  ASSERT_TRUE(bind(surface, context()));
  clear_to(red);
  EXPECT_TRUE(eglWaitClient());
  EXPECT_EQ(glGetError(), GL_NO_ERROR);
}

TEST_F(Pbuffers, ReachTheLimitAndShrinkToItOnlyIfAsked) {
  const EGLint limit = query(eglGetConfigAttrib, config, EGL_MAX_PBUFFER_WIDTH);
  EXPECT_EGL_ERROR(pbuffer({EGL_WIDTH, limit + 1, EGL_HEIGHT, 1}), EGL_BAD_ALLOC);
  EGLSurface largest = pbuffer({EGL_WIDTH, INT32_MAX, EGL_HEIGHT, 2, EGL_LARGEST_PBUFFER, EGL_TRUE});
  EXPECT_EQ(query(eglQuerySurface, largest, EGL_WIDTH), limit);
  EXPECT_EQ(query(eglQuerySurface, largest, EGL_HEIGHT), 2);
  ASSERT_TRUE(bind(largest, context()));
  clear_to(red);
  EXPECT_EQ(pixel_at(limit - 1, 1), red);
}

TEST_F(Pbuffers, RefuseBadAttributes) {
  EXPECT_EGL_ERROR(pbuffer({EGL_HEIGHT, -1}), EGL_BAD_PARAMETER);
  EXPECT_EGL_ERROR(pbuffer({EGL_RED_SIZE, 8}), EGL_BAD_ATTRIBUTE);
  EXPECT_EGL_ERROR(pbuffer({EGL_TEXTURE_FORMAT, EGL_TEXTURE_RGB}), EGL_BAD_MATCH);
  EXPECT_EGL_ERROR(pbuffer({EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_PRE}), EGL_BAD_MATCH);
}

TEST_F(Pbuffers, AreTheOnlySurfacesWithoutAWindowSystem) {
  EXPECT_EGL_ERROR(eglCreateWindowSurface(display, config, 1, nullptr), EGL_BAD_NATIVE_WINDOW);
  EXPECT_EGL_ERROR(eglCreatePixmapSurface(display, config, 1, nullptr), EGL_BAD_NATIVE_PIXMAP);
  EXPECT_EGL_ERROR(EGL_FUNCTION(eglCreatePlatformWindowSurfaceEXT)(display, config, nullptr, nullptr),
                   EGL_BAD_NATIVE_WINDOW);
  EXPECT_EGL_ERROR(eglCopyBuffers(display, pbuffer(), 1), EGL_BAD_NATIVE_PIXMAP);
}

TEST_F(Pbuffers, KeepFrontAndBackApartThroughASwap) {
  EGLSurface surface = pbuffer();
  ASSERT_TRUE(bind(surface, context()));
  clear_to(red);
  glDrawBuffer(GL_FRONT);
  clear_to(green);
  ASSERT_TRUE(eglSwapBuffers(display, surface));
  EXPECT_EQ(pixel_at(), red);
  glReadBuffer(GL_FRONT);
  EXPECT_EQ(pixel_at(), green);
}

TEST_F(Pbuffers, SwapOnlyWhileCurrent) {
  EXPECT_EGL_ERROR(eglSwapBuffers(display, pbuffer()), EGL_BAD_SURFACE);
  EXPECT_EGL_ERROR(eglSwapInterval(display, 1), EGL_BAD_CONTEXT);
  ASSERT_TRUE(bind(EGL_NO_SURFACE, context()));
  EXPECT_EGL_ERROR(eglSwapInterval(display, 1), EGL_BAD_SURFACE);
  ASSERT_TRUE(bind(pbuffer(), context()));
  EXPECT_TRUE(eglSwapInterval(display, 5));
}

}  // namespace
}  // namespace telegl::test
