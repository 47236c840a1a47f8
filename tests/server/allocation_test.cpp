// Runs a scene again and again in this process, and refuses each of its allocations in turn.
#include <gmock/gmock.h>

#include <thread>

#include "render-core/threads/thread_pool.h"
#include "server/engine/core_engine.h"
#include "server/session/interpreter.h"
#include "tests/server/raw_client.h"
#include "tests/support/records.h"
#include "tests/support/script.h"

namespace telegl::test {
namespace {

class Miser final : public Quota {
 public:
  // It refuses the charges from `first` to `last`, counting from 1.
  void plan(int64_t first, int64_t last) { charges = 0, first_ = first, last_ = last; }

  bool charge(size_t bytes, bool) override {
    if (const int64_t number = ++charges; number >= first_ && number <= last_) return false;
    balance += bytes;
    return true;
  }
  void refund(size_t bytes) override { balance -= bytes; }

  std::atomic<int64_t> charges = 0;
  std::atomic<size_t> balance = 0;

 private:
  int64_t first_ = 0, last_ = 0;
};

std::vector<v1::ClientMessage> busy_scene() {
  using enum wire::Opcode;
  std::vector<v1::ClientMessage> messages(3);
  messages[0].mutable_create_context()->set_context(1);
  v1::CreateSurface& surface = *messages[1].mutable_create_surface();
  surface.set_surface(1), surface.set_width(200), surface.set_height(150);
  surface.mutable_config()->set_depth_bits(24), surface.mutable_config()->set_samples(4);
  surface.mutable_config()->set_accum_bits(16);
  v1::BindSurfaces& binding = *messages[2].mutable_bind_surfaces();
  binding.set_context(1), binding.set_draw(1), binding.set_read(1);

  const std::string texels = records::noise(16 * 16 * 4);
  const std::vector<float> corners = {-1, -1, 1, -1, 0, 1};
  const auto plan = [](uint32_t store) {
    return std::vector<uint32_t>{GL_TRIANGLES, GL_UNSIGNED_INT, 0, 0, 0, 0, 0, 3, 1, 0, 0, 0, 2, GL_FLOAT, 8,
                                 store,        store,           0, 0, 3};
  };
  Script script;
  script(Clear, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)(PushAttrib, GL_ALL_ATTRIB_BITS)(PushMatrix);
  script(BindTexture, GL_TEXTURE_2D, 1)(TexParameteri, GL_TEXTURE_2D, GL_GENERATE_MIPMAP, 1)(Enable,
                                                                                             GL_TEXTURE_2D);
  script(TexImage2D, GL_TEXTURE_2D, 0, GL_RGBA8, 16, 16, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  script(NewList, 1, GL_COMPILE_AND_EXECUTE)(Enable, GL_LIGHTING)(Rectf, -1.F, -1.F, 0.5F, 3.F)(
      DrawArrays, plan(0), corners)(EndList);
  script(BindBuffer, GL_ARRAY_BUFFER, 1)(BufferData, GL_ARRAY_BUFFER, int64_t{24}, corners, GL_STATIC_DRAW);
  script(BeginQuery, GL_SAMPLES_PASSED, 1)(DrawArrays, plan(1), 0)(EndQuery, GL_SAMPLES_PASSED);
  script(BufferSubData, GL_ARRAY_BUFFER, int64_t{0}, int64_t{4}, std::vector{0.F})(CallList, 1);
  script(Enable, GL_LINE_STIPPLE)(PolygonMode, GL_FRONT_AND_BACK, GL_LINE)(CallList, 1)(Accum, GL_LOAD, 1.F);
  script(BindTexture, GL_TEXTURE_2D, 2)(CopyTexImage2D, GL_TEXTURE_2D, 0, GL_LUMINANCE8, 0, 0, 128, 128, 0);
  script(TexImage2D, GL_TEXTURE_2D, 1, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 16, 16, 0, GL_RGBA, GL_UNSIGNED_BYTE,
         texels);
  script(ConvolutionFilter2D, GL_CONVOLUTION_2D, GL_RGBA, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE,
         texels.substr(0, 16));
  script(Enable, GL_CONVOLUTION_2D)(Histogram, GL_HISTOGRAM, 16, GL_RGBA, uint8_t{0})(Enable, GL_HISTOGRAM);
  script(DrawPixels, 16, 16, GL_RGBA, GL_UNSIGNED_BYTE, texels)(CopyPixels, 0, 0, 40, 40, GL_COLOR);
  script(BindRenderbuffer, GL_RENDERBUFFER, 1)(RenderbufferStorage, GL_RENDERBUFFER, GL_RGBA8, 512, 512);
  script(BindFramebuffer, GL_FRAMEBUFFER, 1)(FramebufferRenderbuffer, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                                             GL_RENDERBUFFER, 1);
  script(CallList, 1)(ReadPixels, 0, 0, 64, 64, GL_RGB, GL_FLOAT)(BindFramebuffer, GL_FRAMEBUFFER, 0);
  script(FeedbackBuffer, 1000, GL_3D, uint64_t{8})(RenderMode, GL_FEEDBACK)(CallList, 1)(RenderMode,
                                                                                         GL_RENDER);
  script(PopMatrix)(PopAttrib)(DeleteTextures, 1, std::vector{1})(CallList, 1);
  messages.push_back(batch(script.bytes()));
  messages.push_back(chunk(texels, texels.size()));
  messages.push_back(batch(records::tex_image(16, records::attached) + records::get_tex_image()));
  messages.push_back(resize(220, 100));
  messages.push_back(present(v1::Present::RGBA8));
  return messages;
}

struct SceneOutcome {
  std::string pixels;
  std::vector<uint32_t> errors;
  bool was_told = false;  // That memory had run out.
  bool was_ended = false;
};

SceneOutcome play(const std::vector<v1::ClientMessage>& messages, Quota& quota) {
  SceneOutcome outcome;
  ThreadPool threads(2);
  const auto outbox = std::make_shared<server::Outbox>();
  const auto drain = [&] {
    while (!outbox->empty()) {
      const server::OutgoingMessage frame = outbox->take();
      outcome.pixels.append(reinterpret_cast<const char*>(frame.data.data()), frame.data.size());
      outcome.was_told |= frame.message.has_no_room();
      for (const v1::Error& error : frame.message.errors()) {
        outcome.errors.push_back(error.code());
        outcome.was_told |= error.code() == GL_OUT_OF_MEMORY;
      }
    }
  };
  // On a thread of its own, whose scratch memory is made afresh and goes with it.
  std::jthread([&] {
    try {
      server::Interpreter interpreter(core_engine_factory(threads), outbox, {}, {&quota},
                                      std::make_shared<server::Budget>(1));
      for (const v1::ClientMessage& message : messages) {
        for (interpreter.begin(message); drain(), interpreter.busy();) interpreter.run_calls({});
        if (outcome.was_told && interpreter.activity().surfaces == 0) return;  // As a program would.
      }
    } catch (const std::bad_alloc&) {
      outcome.was_ended = true;
    }
  }).join();
  return outcome;
}

TEST(Allocations, FailingEachInTurnIsReportedOrEndsTheClientAndLeaksNothing) {
  const std::vector<v1::ClientMessage> scene = busy_scene();
  Miser miser;
  const SceneOutcome whole = play(scene, miser);
  ASSERT_THAT(whole.errors, testing::IsEmpty());
  const int64_t allocations = miser.charges;
  ASSERT_GT(allocations, 100);

  int told = 0, ended = 0;
  for (int64_t number = 1; number <= allocations; ++number) {
    for (const int64_t last : {number, INT64_MAX}) {
      miser.plan(number, last);
      const SceneOutcome outcome = play(scene, miser);
      ASSERT_EQ(miser.balance, 0U) << "allocation " << number;
      if (!outcome.was_told && !outcome.was_ended) {
        EXPECT_TRUE(outcome.pixels == whole.pixels) << "allocation " << number << " failed in silence";
      }
      told += last == number && outcome.was_told && !outcome.was_ended;
      ended += last == number && outcome.was_ended;
    }
  }
  std::printf("%ld allocations: %d were reported, and %d ended the client\n", allocations, told, ended);
  EXPECT_GT(told, ended);
  miser.plan(0, 0);
  EXPECT_TRUE(play(scene, miser).pixels == whole.pixels);
}

}  // namespace
}  // namespace telegl::test
