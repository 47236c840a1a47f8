// Contexts: making them, making them current, sharing, threads and fences.
#include <thread>

#include "fixture.h"

namespace telegl::test {
namespace {

template <typename Function>
void in_another_thread(Function function) {
  std::thread([&] {
    eglBindAPI(EGL_OPENGL_API);
    function();
  }).join();
}

GLuint make_texture(Color color) {
  GLuint name = 0;
  glGenTextures(1, &name);
  glBindTexture(GL_TEXTURE_2D, name);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, color.data());
  return name;
}

Color texel_of(GLuint name) {
  Color color{};
  glBindTexture(GL_TEXTURE_2D, name);
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, color.data());
  return color;
}

using Contexts = EglTest;

TEST_F(Contexts, AnswerQueries) {
  EGLContext subject = context();
  EXPECT_EQ(query(eglQueryContext, subject, EGL_CONFIG_ID), query(eglGetConfigAttrib, config, EGL_CONFIG_ID));
  EXPECT_EQ(query(eglQueryContext, subject, EGL_CONTEXT_CLIENT_TYPE), EGL_OPENGL_API);
  EXPECT_EQ(query(eglQueryContext, subject, EGL_RENDER_BUFFER), EGL_NONE);
  ASSERT_TRUE(bind(pbuffer(), subject));
  EXPECT_EQ(query(eglQueryContext, subject, EGL_RENDER_BUFFER), EGL_BACK_BUFFER);
  ASSERT_TRUE(release());
  EXPECT_EQ(query(eglQueryContext, subject, EGL_RENDER_BUFFER), EGL_NONE);
}

TEST_F(Contexts, ComeInEveryVersionUpToTheOneThatGlReports) {
  ASSERT_TRUE(bind(pbuffer(), context()));
  const GLubyte* version = glGetString(GL_VERSION);
  const EGLint major = version[0] - '0';
  const EGLint minor = version[2] - '0';
  EXPECT_TRUE(context({EGL_CONTEXT_MAJOR_VERSION, major, EGL_CONTEXT_MINOR_VERSION, minor}));

  EXPECT_EGL_ERROR(context({EGL_CONTEXT_MAJOR_VERSION, major + 1}), EGL_BAD_MATCH);
  EXPECT_EGL_ERROR(context({EGL_CONTEXT_MAJOR_VERSION, major, EGL_CONTEXT_MINOR_VERSION, minor + 1}),
                   EGL_BAD_MATCH);
  EXPECT_EGL_ERROR(context({EGL_CONTEXT_MAJOR_VERSION, 0}), EGL_BAD_MATCH);
}

TEST_F(Contexts, IgnoreOrRefuseFlagsAsTheExtensionSays) {
  EXPECT_TRUE(context({EGL_CONTEXT_FLAGS_KHR, EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR}));
  EXPECT_TRUE(context({EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT}));
  EXPECT_EGL_ERROR(context({EGL_CONTEXT_FLAGS_KHR, EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR}),
                   EGL_BAD_MATCH);
  EXPECT_EGL_ERROR(context({EGL_CONTEXT_FLAGS_KHR, 0x100}), EGL_BAD_ATTRIBUTE);
  EXPECT_EGL_ERROR(context({EGL_WIDTH, 1}), EGL_BAD_ATTRIBUTE);
}

TEST_F(Contexts, AreForOpenGlEsUntilAThreadBindsAnotherApi) {
  std::thread([&] {
    EGLint api = 0;
    EXPECT_TRUE(eglQueryContext(display, context(), EGL_CONTEXT_CLIENT_TYPE, &api));
    EXPECT_EQ(api, EGL_OPENGL_ES_API);
  }).join();
}

TEST_F(Contexts, KeepTheirOwnStateAndShareASurface) {
  EGLSurface surface = pbuffer();
  EGLContext first = context();
  ASSERT_TRUE(bind(surface, first));
  clear_to(red);
  ASSERT_TRUE(bind(surface, context()));
  EXPECT_EQ(pixel_at(), red);
  clear_to(green);
  ASSERT_TRUE(bind(surface, first));
  EXPECT_EQ(pixel_at(), green);
  glClear(GL_COLOR_BUFFER_BIT);
  EXPECT_EQ(pixel_at(), red);
}

TEST_F(Contexts, DrawToOneSurfaceAndReadFromAnother) {
  EGLSurface draw = pbuffer();
  EGLSurface read = pbuffer();
  EGLContext subject = context();
  ASSERT_TRUE(bind(read, subject));
  clear_to(red);
  ASSERT_TRUE(eglMakeCurrent(display, draw, read, subject));
  clear_to(green);
  EXPECT_EQ(pixel_at(), red);
  ASSERT_TRUE(bind(draw, subject));
  EXPECT_EQ(pixel_at(), green);
}

TEST_F(Contexts, StayCurrentWhenASwitchIsRefused) {
  EGLSurface surface = pbuffer();
  EGLContext subject = context();
  ASSERT_TRUE(bind(surface, subject));
  EXPECT_EGL_ERROR(eglMakeCurrent(display, surface, EGL_NO_SURFACE, subject), EGL_BAD_MATCH);
  EXPECT_EGL_ERROR(eglMakeCurrent(display, surface, surface, EGL_NO_CONTEXT), EGL_BAD_MATCH);
  config = choose({}).at(0);
  EXPECT_EGL_ERROR(bind(pbuffer(), subject), EGL_BAD_MATCH);
  EXPECT_EQ(eglGetCurrentSurface(EGL_DRAW), surface);
  clear_to(red);
  EXPECT_EQ(pixel_at(), red);
}

TEST_F(Contexts, WithoutAConfigSuitEverySurface) {
  EGLContext subject = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, nullptr);
  EXPECT_EQ(query(eglQueryContext, subject, EGL_CONFIG_ID), 0);
  for (EGLConfig each : choose({})) {
    config = each;
    ASSERT_TRUE(bind(pbuffer(), subject));
    clear_to(green);
    EXPECT_EQ(pixel_at(), green);
    GLint depth_bits = -1;
    glGetIntegerv(GL_DEPTH_BITS, &depth_bits);
    EXPECT_EQ(depth_bits, query(eglGetConfigAttrib, each, EGL_DEPTH_SIZE));
  }
}

TEST_F(Contexts, WithoutASurfaceStillHoldTextures) {
  ASSERT_TRUE(bind(EGL_NO_SURFACE, context()));
  EXPECT_EQ(texel_of(make_texture(red)), red);
}

TEST_F(Contexts, OutliveTheirHandlesWhileCurrent) {
  EGLSurface surface = pbuffer();
  EGLContext subject = context();
  ASSERT_TRUE(bind(surface, subject));
  ASSERT_TRUE(eglDestroySurface(display, surface));
  ASSERT_TRUE(eglDestroyContext(display, subject));
  clear_to(red);
  EXPECT_EQ(pixel_at(), red);
  EXPECT_EGL_ERROR(eglDestroyContext(display, subject), EGL_BAD_CONTEXT);
  ASSERT_TRUE(release());
  EXPECT_EGL_ERROR(bind(surface, context()), EGL_BAD_SURFACE);
}

TEST_F(Contexts, OutliveTheirDisplayWhileCurrent) {
  ASSERT_TRUE(bind(pbuffer(), context()));
  ASSERT_TRUE(eglTerminate(display));
  clear_to(green);
  EXPECT_EQ(pixel_at(), green);
  EXPECT_TRUE(release());
  EXPECT_EQ(eglGetCurrentContext(), EGL_NO_CONTEXT);
}

TEST_F(Contexts, GiveZeroFromFunctionsThatTheyLack) {
  ASSERT_TRUE(bind(pbuffer(), context()));
  EXPECT_EQ(reinterpret_cast<GLuint (*)(GLsizei)>(eglGetProcAddress("glGenPathsNV"))(1), 0U);
}

TEST_F(Contexts, ServeFunctionsFromGetProcAddress) {
  ASSERT_TRUE(bind(pbuffer(), context()));
  EGL_FUNCTION(glClearColor)(1, 0, 0, 1);
  EGL_FUNCTION(glClear)(GL_COLOR_BUFFER_BIT);
  EXPECT_TRUE(EGL_FUNCTION(eglWaitGL)());
  EXPECT_EQ(pixel_at(), red);
}

using ShareGroups = EglTest;

TEST_F(ShareGroups, HoldTexturesUntilTheirLastContextGoes) {
  EGLContext first = context();
  EGLContext third = context({}, context({}, first));
  ASSERT_TRUE(bind(pbuffer(), first));
  const GLuint name = make_texture(green);
  ASSERT_TRUE(bind(pbuffer(), context()));
  EXPECT_FALSE(glIsTexture(name));
  ASSERT_TRUE(eglDestroyContext(display, first));
  ASSERT_TRUE(bind(pbuffer(), third));
  EXPECT_EQ(texel_of(name), green);
}

TEST_F(ShareGroups, DoNotSpanDisplays) {
  EGLContext foreign = context();
  EGLDisplay first =
      std::exchange(display, eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr));
  SetUp();
  EXPECT_EGL_ERROR(context({}, foreign), EGL_BAD_MATCH);
  EXPECT_EGL_ERROR(bind(pbuffer(), foreign), EGL_BAD_CONTEXT);
  eglTerminate(first);
}

using Threads = EglTest;

TEST_F(Threads, CannotTakeWhatIsCurrentInAnother) {
  EGLSurface surface = pbuffer();
  EGLContext subject = context();
  EGLSurface spare = pbuffer();
  ASSERT_TRUE(bind(surface, subject));
  in_another_thread([&] {
    EXPECT_EGL_ERROR(bind(spare, subject), EGL_BAD_ACCESS);
    EXPECT_EGL_ERROR(eglMakeCurrent(display, spare, surface, context()), EGL_BAD_ACCESS);
  });
  EXPECT_EQ(eglGetError(), EGL_SUCCESS);
  EXPECT_TRUE(bind(spare, subject)) << "a refused call must claim nothing";
}

TEST_F(Threads, HandAContextOverByReleasingItOrByEnding) {
  EGLSurface surface = pbuffer();
  EGLContext subject = context();
  ASSERT_TRUE(bind(surface, subject));
  clear_to(red);
  ASSERT_TRUE(eglReleaseThread());
  in_another_thread([&] {
    ASSERT_TRUE(bind(surface, subject));
    EXPECT_EQ(pixel_at(), red);
    clear_to(green);
  });
  ASSERT_TRUE(bind(surface, subject));
  EXPECT_EQ(pixel_at(), green);
}

TEST_F(Threads, DrawAndCopyAtOnceInOneShareGroup) {
  constexpr int rounds = 100;
  const auto color_of = [](size_t thread, int round) {
    return Color{GLubyte(thread), GLubyte(round), 7, 255};
  };
  EGLContext root = context();
  std::array<GLuint, 6> names{};
  std::vector<std::jthread> threads;
  for (size_t index = 0; index < names.size(); ++index)
    threads.emplace_back([&, index] {
      eglBindAPI(EGL_OPENGL_API);
      ASSERT_TRUE(bind(pbuffer(), context({}, root)));
      names[index] = make_texture(red);
      for (int round = 1; round <= rounds; ++round) {
        clear_to(color_of(index, round));
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 3, 3, 1, 1);
        ASSERT_EQ(texel_of(names[index]), color_of(index, round));
      }
      eglReleaseThread();
    });
  threads.clear();
  ASSERT_TRUE(bind(EGL_NO_SURFACE, root));
  for (size_t index = 0; index < names.size(); ++index)
    EXPECT_EQ(texel_of(names[index]), color_of(index, rounds));
}

using Fences = EglTest;

TEST_F(Fences, OrderOneThreadsWorkBeforeAnothers) {
  EGLContext first = context();
  ASSERT_TRUE(bind(pbuffer(), first));
  const GLuint name = make_texture(green);
  EGLSync fence = EGL_FUNCTION(eglCreateSyncKHR)(display, EGL_SYNC_FENCE, nullptr);
  in_another_thread([&] {
    EXPECT_EQ(EGL_FUNCTION(eglClientWaitSyncKHR)(display, fence, 0, EGL_FOREVER), EGL_CONDITION_SATISFIED);
    ASSERT_TRUE(bind(pbuffer(), context({}, first)));
    EXPECT_TRUE(EGL_FUNCTION(eglWaitSyncKHR)(display, fence, 0));
    EXPECT_EQ(texel_of(name), green);
  });
  EXPECT_EQ(query(EGL_FUNCTION(eglGetSyncAttribKHR), fence, EGL_SYNC_STATUS), EGL_SIGNALED);
  EXPECT_TRUE(EGL_FUNCTION(eglDestroySyncKHR)(display, fence));
  EXPECT_EGL_ERROR(eglDestroySync(display, fence), EGL_BAD_PARAMETER);
}

TEST_F(Fences, NeedACurrentContextAndAKnownType) {
  EXPECT_EGL_ERROR(eglCreateSync(display, EGL_SYNC_FENCE, nullptr), EGL_BAD_MATCH);
  ASSERT_TRUE(bind(pbuffer(), context()));
  EXPECT_EGL_ERROR(eglCreateSync(display, EGL_SYNC_REUSABLE_KHR, nullptr), EGL_BAD_PARAMETER);
  EXPECT_EGL_ERROR(EGL_FUNCTION(eglCreateSyncKHR)(display, EGL_SYNC_REUSABLE_KHR, nullptr),
                   EGL_BAD_ATTRIBUTE);
  EXPECT_TRUE(eglWaitNative(EGL_CORE_NATIVE_ENGINE));
  EXPECT_EGL_ERROR(eglWaitNative(0), EGL_BAD_PARAMETER);
}

}  // namespace
}  // namespace telegl::test
