// What a program can learn of its drawing: occlusion queries, fences, debug messages and bounded reads.
#include <string>

#include "fixture.h"

namespace telegl::test {
namespace {

using testing::ElementsAre;

GLuint result_of(GLuint query) {
  GLuint count = 12345;
  glGetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
  return count;
}

using OcclusionQueries = GlTest;

TEST_F(OcclusionQueries, CountTheSamplesThatPassWhileEachIsActive) {
  glEnable(GL_DEPTH_TEST);
  glClear(GL_DEPTH_BUFFER_BIT);
  for (const auto& [query, width] : {std::pair{1, 2}, {2, 5}, {1, 9}}) {
    glBeginQuery(GL_SAMPLES_PASSED, query);
    glRecti(0, 0, width, 10);
    EXPECT_GL_ERROR(result_of(query), GL_INVALID_OPERATION);
    glEndQuery(GL_SAMPLES_PASSED);
  }
  glRecti(0, 0, side, side);
  EXPECT_EQ(result_of(2), 30);
  EXPECT_EQ(result_of(1), 40);
  EXPECT_GL_ERROR(glEndQuery(GL_SAMPLES_PASSED), GL_INVALID_OPERATION);
}

TEST_F(OcclusionQueries, CountEverySampleOfAMultisampledSurface) {
  config = choose({EGL_SAMPLES, 4}).at(0);
  open_window(side, side);
  glBeginQuery(GL_SAMPLES_PASSED, 1);
  glRectf(0, 0, 10, 1.5);
  glEndQuery(GL_SAMPLES_PASSED);
  EXPECT_EQ(result_of(1), 60);
}

using Fences = GlTest;

TEST_F(Fences, AreSharedAndSignalOnceWaitedFor) {
  GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
  ASSERT_TRUE(bind(pbuffer(), context({}, eglGetCurrentContext())));
  EXPECT_EQ(glClientWaitSync(fence, 0, 0), GL_ALREADY_SIGNALED);
  GLint status = 0;
  glGetSynciv(fence, GL_SYNC_STATUS, 1, nullptr, &status);
  EXPECT_EQ(status, GL_SIGNALED);
  glDeleteSync(fence);
  EXPECT_FALSE(glIsSync(fence));
  EXPECT_EQ(glClientWaitSync(fence, 0, 0), GL_WAIT_FAILED);
  EXPECT_EQ(glGetError(), GL_INVALID_VALUE);
}

class DebugOutput : public GlTest {
 protected:
  void listen() {
    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageCallback(
        [](GLenum, GLenum, GLuint, GLenum, GLsizei length, const GLchar* text, const void* test) {
          static_cast<const DebugOutput*>(test)->heard.emplace_back(text, length);
        },
        this);
  }

  static void insert(GLuint id, const char* text, GLenum severity = GL_DEBUG_SEVERITY_HIGH) {
    glDebugMessageInsert(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_MARKER, id, severity, -1, text);
  }

  mutable std::vector<std::string> heard;
};

TEST_F(DebugOutput, TellsTheCallbackOfAnErrorWithItsCallAndReason) {
  listen();
  EXPECT_GL_ERROR(glCopyTexSubImage2D(GL_TEXTURE_2D, 3, 0, 0, 0, 0, 1, 1), GL_INVALID_OPERATION);
  EXPECT_THAT(heard, ElementsAre("glCopyTexSubImage2D: GL_INVALID_OPERATION: level 3 has not been defined"));
}

TEST_F(DebugOutput, LogsFromTheStartOnlyInADebugContext) {
  insert(1, "lost");
  EXPECT_EQ(get_integer(GL_DEBUG_LOGGED_MESSAGES), 0);
  ASSERT_TRUE(bind(pbuffer(), context({EGL_CONTEXT_FLAGS_KHR, EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR})));
  for (int id = 0; id < 100; ++id) insert(id, "four");
  EXPECT_EQ(get_integer(GL_DEBUG_LOGGED_MESSAGES), get_integer(GL_MAX_DEBUG_LOGGED_MESSAGES));
  std::array<GLuint, 3> ids{9, 9, 9};
  std::string text(12, '.');
  EXPECT_EQ(glGetDebugMessageLog(3, 12, nullptr, nullptr, ids.data(), nullptr, nullptr, text.data()), 2);
  EXPECT_THAT(ids, ElementsAre(0, 1, 9));
  EXPECT_EQ(text, std::string("four\0four\0..", 12));
}

TEST_F(DebugOutput, AGroupsFilterEndsWithIt) {
  listen();
  const GLuint id = 5;
  insert(id, "low", GL_DEBUG_SEVERITY_LOW);
  glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 1, 5, "group and more");
  glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, nullptr, GL_FALSE);
  glDebugMessageControl(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_MARKER, GL_DONT_CARE, 1, &id, GL_TRUE);
  insert(id, "chosen");
  insert(6, "muted");
  glPopDebugGroup();
  insert(6, "after");
  EXPECT_THAT(heard, ElementsAre("group", "chosen", "group", "after"));
  EXPECT_GL_ERROR(glPopDebugGroup(), GL_STACK_UNDERFLOW);
}

TEST_F(DebugOutput, ALabelLastsAsLongAsItsObject) {
  const GLuint name = 4;
  const auto label = [] {
    std::array<char, 4> text{};
    glGetObjectLabel(GL_TEXTURE, name, text.size(), nullptr, text.data());
    return std::string(text.data());
  };
  EXPECT_GL_ERROR(glObjectLabel(GL_TEXTURE, name, -1, "bricks"), GL_INVALID_VALUE);
  glBindTexture(GL_TEXTURE_2D, name);
  glObjectLabel(GL_TEXTURE, name, -1, "bricks");
  EXPECT_EQ(label(), "bri");
  glDeleteTextures(1, &name);
  glBindTexture(GL_TEXTURE_2D, name);
  EXPECT_EQ(label(), "");
}

using BoundedReads = PictureTest;

TEST_F(BoundedReads, WriteNothingUnlessAllFits) {
  Image image(4, 2);
  const auto read = [&](GLsizei size) {
    EGL_FUNCTION(glReadnPixelsARB)(0, 0, 3, 2, GL_RGBA, GL_UNSIGNED_BYTE, size, image.pixels.data());
  };
  glPixelStorei(GL_PACK_ROW_LENGTH, 4);
  EXPECT_GL_ERROR(read(27), GL_INVALID_OPERATION);
  EXPECT_EQ(image, Image(4, 2));
  read(28);
  EXPECT_EQ(image, Image(4, 2).with(picture.crop(0, 0, 3, 2), 0, 0));

  std::array<GLfloat, 2> domain{7, 7};
  EXPECT_GL_ERROR(EGL_FUNCTION(glGetnMapfvARB)(GL_MAP1_INDEX, GL_DOMAIN, 7, domain.data()),
                  GL_INVALID_OPERATION);
  EXPECT_THAT(domain, ElementsAre(7, 7));
  glGetMapfv(GL_MAP1_INDEX, GL_DOMAIN, domain.data());
  EXPECT_THAT(domain, ElementsAre(0, 1));
}

}  // namespace
}  // namespace telegl::test
