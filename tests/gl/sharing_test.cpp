// The contexts of a share group, each on a thread of its own, which never flush for one another.
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

#include "fixture.h"

namespace telegl::test {
namespace {

constexpr GLfloat whole_viewport[] = {-1, -1, 3, -1, -1, 3};

// A kind of shared object, of which each holds a colour and can paint the viewport with it.
struct ObjectKind {
  const char* name;
  GLuint (*make)();
  void (*set_color)(GLuint, Color, int size);
  void (*paint)(GLuint);
  void (*destroy)(GLuint);
};

template <auto Generate>
GLuint generated() {
  GLuint name = 0;
  Generate(1, &name);
  return name;
}

template <auto Delete>
void deleted(GLuint name) {
  Delete(1, &name);
}

void color_texture(GLuint name, Color color, int size) {
  glBindTexture(GL_TEXTURE_2D, name);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  define_texture(Image(size, size, color));
}

void paint_texture(GLuint name) {
  glBindTexture(GL_TEXTURE_2D, name);
  glEnable(GL_TEXTURE_2D);
  glColor4f(1, 1, 1, 1);
  glRectf(-1, -1, 1, 1);
  glDisable(GL_TEXTURE_2D);
}

void color_texture_in_list(GLuint name, Color color, int size) {
  const GLuint list = glGenLists(1);
  glNewList(list, GL_COMPILE);
  color_texture(name, color, size);
  glEndList();
  glCallList(list);
  glDeleteLists(list, 1);
}

void color_buffer(GLuint name, Color color, int size) {
  const std::vector<Color> colors(3 + size * size, color);
  glBindBuffer(GL_ARRAY_BUFFER, name);
  glBufferData(GL_ARRAY_BUFFER, std::ssize(colors) * 4, color[0] % 2 ? colors.data() : nullptr,
               GL_STATIC_DRAW);
  if (color[0] % 2) return;
  std::ranges::copy(colors, static_cast<Color*>(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY)));
  glUnmapBuffer(GL_ARRAY_BUFFER);
}

void paint_buffer(GLuint name) {
  glBindBuffer(GL_ARRAY_BUFFER, name);
  glColorPointer(4, GL_UNSIGNED_BYTE, 0, nullptr);
  glBindBuffer(GL_ARRAY_BUFFER, 0);
  glVertexPointer(2, GL_FLOAT, 0, whole_viewport);
  glEnableClientState(GL_VERTEX_ARRAY);
  glEnableClientState(GL_COLOR_ARRAY);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  glDisableClientState(GL_COLOR_ARRAY);
}

void color_list(GLuint name, Color color, int /*size*/) {
  glNewList(name, GL_COMPILE);
  glColor4ubv(color.data());
  glRectf(-1, -1, 1, 1);
  glEndList();
}

void paint_framebuffer(GLuint name) {
  GLint viewport[4];
  glGetIntegerv(GL_VIEWPORT, viewport);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, name);
  glBlitFramebuffer(0, 0, 1, 1, viewport[0], 0, viewport[0] + 1, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
}

// Runs `work` with a framebuffer object of its own, which has the renderbuffer.
void with_attached(GLuint renderbuffer, const std::function<void(GLuint framebuffer)>& work) {
  const GLuint framebuffer = generated<glGenFramebuffers>();
  glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
  glFramebufferRenderbuffer(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
  work(framebuffer);
  glDeleteFramebuffers(1, &framebuffer);
}

void color_renderbuffer(GLuint name, Color color, int size) {
  glBindRenderbuffer(GL_RENDERBUFFER, name);
  glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, size, 1);
  with_attached(name, [&](GLuint framebuffer) {
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    clear_to(color);
  });
}

void color_framebuffer(GLuint name, Color color, int size) {
  const GLuint texture = generated<glGenTextures>();
  color_texture(texture, color, size);
  glBindFramebuffer(GL_FRAMEBUFFER, name);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  glDeleteTextures(1, &texture);  // The attachment keeps it.
}

const ObjectKind object_kinds[] = {
    {"texture", generated<glGenTextures>, color_texture, paint_texture, deleted<glDeleteTextures>},
    {"texture from a list", generated<glGenTextures>, color_texture_in_list, paint_texture,
     deleted<glDeleteTextures>},
    {"buffer", generated<glGenBuffers>, color_buffer, paint_buffer, deleted<glDeleteBuffers>},
    {"list", [] { return glGenLists(1); }, color_list, glCallList,
     [](GLuint name) { glDeleteLists(name, 1); }},
    {"renderbuffer", generated<glGenRenderbuffers>, color_renderbuffer,
     [](GLuint name) { with_attached(name, paint_framebuffer); }, deleted<glDeleteRenderbuffers>},
    {"framebuffer", generated<glGenFramebuffers>, color_framebuffer, paint_framebuffer,
     deleted<glDeleteFramebuffers>},
};

struct ColoredObject {
  const ObjectKind* kind;
  GLuint name;
  Color color;
  GLsync fence = nullptr;  // After its last use by the thread that has handed it over.
};

class ShareGroups : public GlTest {
 protected:
  // Runs `work` on another thread, in a new context of the group, while this one stays current.
  void in_other_context(const std::function<void()>& work) {
    std::jthread([&, share_with = eglGetCurrentContext()] { work_in_group(share_with, work); }).join();
  }

  void work_in_group(EGLContext share_with, const std::function<void()>& work) const {
    eglBindAPI(EGL_OPENGL_API);
    ASSERT_TRUE(bind(pbuffer({EGL_WIDTH, side, EGL_HEIGHT, side}), context({}, share_with)));
    work();
    EXPECT_GL_ERROR(glFinish(), GL_NO_ERROR);
    eglReleaseThread();
  }

  // Makes, changes, paints with, deletes and swaps objects at random. Each has one owner at a time.
  void juggle_objects(unsigned seed) {
    std::mt19937 random(seed);
    const auto recolor = [&](ColoredObject& object) {
      object.color = std::bit_cast<Color>(static_cast<uint32_t>(random()));
      // Now and then too large for a batch.
      object.kind->set_color(object.name, object.color, random() % 64 == 0 ? 300 : 1 + random() % 9);
    };
    std::deque<ColoredObject> own;
    for (int round = 0; round < 30; ++round) {
      Image expected(side, 1);
      std::vector<const char*> kinds;
      for (int x = 0; x < side; ++x) {
        if (own.empty() || random() % 2) {
          const ObjectKind& kind = object_kinds[random() % std::size(object_kinds)];
          recolor(own.emplace_back(ColoredObject{&kind, kind.make()}));
        }
        if (random() % 4 == 0) swap_with_pool(own.front(), random());
        std::swap(own.front(), own[random() % own.size()]);
        ColoredObject& object = own.front();
        if (random() % 4 == 0) recolor(object);
        glViewport(x, 0, 1, 1);
        // A payload after the last call on a shared object, whose padding depends on where its batch starts.
        glLoadMatrixd(std::array<GLdouble, 16>{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}.data());
        object.kind->paint(object.name);
        expected.at(x, 0) = object.color;
        kinds.push_back(object.kind->name);
        if (random() % 2) object.kind->destroy(object.name), own.pop_front();
      }
      ASSERT_EQ(window(side, 1), expected) << "seed " << seed << ", of " << testing::PrintToString(kinds);
    }
  }

  void swap_with_pool(ColoredObject& object, size_t choice) {
    object.fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    {
      const std::lock_guard lock(pool_mutex_);
      if (pool_.size() < 8) {
        pool_.push_back({object.kind, object.kind->make(), red});
        object.kind->set_color(pool_.back().name, red, 1);
      }
      std::swap(object, pool_[choice % pool_.size()]);
    }
    if (!object.fence) return;
    glWaitSync(object.fence, 0, GL_TIMEOUT_IGNORED);
    glDeleteSync(object.fence);
  }

 private:
  std::mutex pool_mutex_;
  std::vector<ColoredObject> pool_;
};

TEST_F(ShareGroups, ManyThreadsEachDrawOnlyWhatTheirOwnObjectsHold) {
  const unsigned first_seed =
      GTEST_FLAG_GET(shuffle) ? testing::UnitTest::GetInstance()->random_seed() * 8 : 0;
  std::vector<std::jthread> threads;
  for (unsigned seed = first_seed; seed < first_seed + 6; ++seed)
    threads.emplace_back([this, seed, group = eglGetCurrentContext()] {
      work_in_group(group, [&] { juggle_objects(seed); });
    });
}

TEST_F(ShareGroups, AContextThatJoinsLaterSeesWhatIsStillQueued) {
  for (const ObjectKind& kind : object_kinds) {
    open_window(side, side);
    const GLuint name = kind.make();
    kind.set_color(name, green, 1);
    in_other_context([&] {
      kind.paint(name);
      EXPECT_EQ(pixel_at(), green) << kind.name;
    });
  }
}

TEST_F(ShareGroups, AnObjectThatIsBoundOutlivesItsNameThoughTheBindingIsStillQueued) {
  color_texture(1, green, 1);
  glBindTexture(GL_TEXTURE_2D, 0);
  glFinish();
  glBindTexture(GL_TEXTURE_2D, 1);
  in_other_context([] {
    deleted<glDeleteTextures>(1);
    color_texture(1, red, 1);
  });
  EXPECT_EQ(texture_image(), Image(1, 1, green));
}

TEST_F(ShareGroups, AChangeByADisplayListReachesAnotherContextWithoutAFlush) {
  glNewList(1, GL_COMPILE);
  color_texture(1, green, 1);
  glEndList();
  color_texture(1, red, 1);
  glFinish();
  glCallList(1);
  in_other_context([] {
    paint_texture(1);
    EXPECT_EQ(pixel_at(), green);
  });
}

TEST_F(ShareGroups, AChangedAttachmentReachesAContextThatHasTheFramebufferBound) {
  glBindFramebuffer(GL_FRAMEBUFFER, 1);
  EXPECT_NE(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
  for (const Color color : {red, green}) {
    in_other_context([&] { color_framebuffer(1, color, 1); });
    EXPECT_EQ(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
    EXPECT_EQ(pixel_at(), color);
  }
}

}  // namespace
}  // namespace telegl::test
