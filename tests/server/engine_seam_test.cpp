// What is malformed is refused in front of the engine, whichever that is.
#include <gmock/gmock.h>

#include "server/session/interpreter.h"

namespace telegl::test {
namespace {

class MockEngine : public wire::Engine {
 public:
  MOCK_METHOD(void, create_context, (wire::ContextId, const wire::ContextDescription&), (override));
  MOCK_METHOD(void, create_surface, (wire::SurfaceId, const wire::SurfaceDescription&), (override));
  MOCK_METHOD(void, resize_surface, (wire::SurfaceId, int32_t, int32_t), (override));
  void destroy_context(wire::ContextId) override {}
  void destroy_surface(wire::SurfaceId) override {}
  void bind_surfaces(wire::ContextId, wire::SurfaceId, wire::SurfaceId) override {}
  void swap_buffers(wire::SurfaceId) override {}
  void present(const wire::Presentation&) override {}
  void copy_context(wire::ContextId, wire::ContextId, uint32_t) override {}
  void bind_texture(wire::ContextId, wire::SurfaceId, wire::TextureFormat) override {}
  void create_image(wire::ImageId, wire::ContextId, const wire::ImageSource&) override {}
  void bind_image(wire::ImageId, wire::ContextId, uint32_t) override {}
  void destroy_image(wire::ImageId) override {}
  wire::Readback picture(int32_t) override { return {}; }
  uint64_t frames() const override { return 0; }
  void stop_drawing() override {}
  wire::Calls& calls_for(wire::ContextId) override { throw wire::ProtocolError("it has no contexts"); }
};

TEST(EngineSeam, TheFactorysEngineGetsOnlyLegalSizesAndKnownProfiles) {
  auto engine = std::make_unique<testing::StrictMock<MockEngine>>();
  EXPECT_CALL(*engine, create_surface(1, testing::Field(&wire::SurfaceDescription::width, 16384)));
  server::Interpreter interpreter([&](wire::Replies&) { return std::move(engine); },
                                  std::make_shared<server::Outbox>(), {}, {},
                                  std::make_shared<server::Budget>(1));
  v1::ClientMessage message;
  message.mutable_create_surface()->set_surface(1);
  message.mutable_create_surface()->set_width(16384);
  interpreter.begin(message);
  message.mutable_create_surface()->set_width(16385);
  EXPECT_THROW(interpreter.begin(message), wire::ProtocolError);
  message.mutable_resize_surface()->set_height(-1);
  EXPECT_THROW(interpreter.begin(message), wire::ProtocolError);
  message.mutable_create_context()->set_profile(static_cast<v1::CreateContext::Profile>(-1));
  EXPECT_THROW(interpreter.begin(message), wire::ProtocolError);
}

}  // namespace
}  // namespace telegl::test
