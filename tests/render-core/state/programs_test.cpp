// Programs as the server has them: it adopts a client's locations, and tells its renderer what has changed.
#include "machine.h"
#include "render-core/state/wire/locations.h"

namespace telegl::state {
namespace {

using testing::ElementsAre, testing::HasSubstr;

class ServedPrograms : public testing::Test {
 protected:
  static constexpr GLuint program = 1, shader = 2;
  static constexpr std::string_view source = R"(
      attribute vec4 place; uniform float scales[2]; uniform int count; uniform sampler2D map;
      void main() { gl_Position = place * scales[count] + texture2D(map, place.xy); })";

  ServedPrograms() { build(program, shader, source); }

  void build(GLuint program_name, GLuint shader_name, std::string_view text) {
    server.run<call::CreateProgram>(program_name);
    server.run<call::CreateShader>(shader_name, GL_VERTEX_SHADER);
    server.run<call::ShaderSource>(shader_name, text.size(), std::as_bytes(std::span(text)));
    server.run<call::CompileShader>(shader_name);
    server.run<call::AttachShader>(program_name, shader_name);
  }

  void link_and_use(std::string_view text, GLuint name = program, LinkOutcome outcome = LinkOutcome::linked) {
    server.run<call::LinkProgram>(name, static_cast<GLuint>(outcome), text.size(),
                                  std::as_bytes(std::span(text)));
    server.run<call::UseProgram>(name);
  }

  Machine server;
  Context& gl = server.gl;
};

TEST_F(ServedPrograms, TakeTheClientsLocationsAndIgnoreWhatOnlyItCountsAsActive) {
  link_and_use("attribute place 5\nuniform gone 0 1\nuniform scales 10 3 later\nuniform count 20 1\n");
  server.run<call::Uniform1f>(0, 9.F);
  server.run<call::Uniform1fv>(11, 2, values({2.F, 3.F}));
  server.run<call::Uniform1f>(12, 9.F);
  server.run<call::Uniform1i>(20, 7);
  EXPECT_TRUE(server.errors.empty());
  EXPECT_TRUE(gl.stages.vertex->attributes.contains(generic_attribute(5)));
  EXPECT_THAT(gl.stages.vertex->uniforms, ElementsAre(7, 0, 0, std::bit_cast<uint32_t>(2.F)));
  EXPECT_FALSE(server.run<call::Uniform1f>(1, 9.F));
}

TEST_F(ServedPrograms, TakeTheClientsIndicesOfUniformBlocks) {
  build(3, 4, "#version 140\nuniform A { float a; }; uniform B { float b; }; void main() {}");
  link_and_use("block B\nblock Gone\nblock A\n", 3);
  for (GLuint index = 0; index < 3; ++index) server.run<call::UniformBlockBinding>(3U, index, 10 + index);
  EXPECT_TRUE(server.errors.empty());
  EXPECT_THAT(gl.stages.vertex->block_bindings, ElementsAre(12, 10));
  EXPECT_FALSE(server.run<call::UniformBlockBinding>(3U, 3U, 0U));
}

TEST_F(ServedPrograms, RefuseLocationsThatOverlapOrAreOutOfRange) {
  for (const char* text :
       {"uniform scales 0 2\nuniform count 1 1", "uniform count 65536 1", "uniform count 1 4294967295",
        "uniform count 0 0", "uniform count -1 1", "uniform count", "attribute place 16", "varying v 0",
        "output color 8 0", "output color 0 2"}) {
    server.errors.clear();
    link_and_use(text);
    ASSERT_EQ(server.errors.size(), 1) << text;
    EXPECT_THAT(server.errors[0].reason, HasSubstr("the list of locations"));
  }
}

TEST_F(ServedPrograms, ThatOnlyTheClientCanLinkAreReportedAndDrawNothing) {
  build(3, 4, "void main() { later_feature(); }");
  link_and_use("uniform u 0 1\n", 3);
  server.run<call::Uniform1f>(0, 1.F);
  server.run<call::Rectf>(0.F, 0.F, 1.F, 1.F);
  EXPECT_TRUE(server.drawn().empty());
  ASSERT_EQ(server.errors.size(), 1);
  EXPECT_FALSE(server.errors[0].foreseeable);
  EXPECT_THAT(server.errors[0].reason,
              testing::AllOf(HasSubstr("the server cannot link"), HasSubstr("later_feature")));
}

TEST_F(ServedPrograms, KeepTheirExecutableIfTheClientsLinkHasFailed) {
  link_and_use("");
  const auto before = gl.stages.vertex;
  link_and_use("error: too old", program, LinkOutcome::failed);
  EXPECT_EQ(gl.stages.vertex, before);
  EXPECT_FALSE(gl.program->is_linked);
}

TEST_F(ServedPrograms, AreNotLinkedFromAnOldSourceIfTheNewOneHasBeenLost) {
  server.run<call::ShaderSource>(shader, 1U << 20, std::span<const std::byte>());
  server.run<call::CompileShader>(shader);
  link_and_use("");
  EXPECT_EQ(gl.error, GL_OUT_OF_MEMORY);
  EXPECT_FALSE(gl.program->executable);
}

TEST_F(ServedPrograms, TellTheRendererOnlyOfValuesThatDiffer) {
  link_and_use("uniform count 0 1\nuniform map 1 1\n");
  const auto changes_of = [&](int location, int value) {
    gl.changes = Changes::none;
    server.run<call::UseProgram>(program);
    server.run<call::Uniform1i>(location, value);
    return gl.changes;
  };
  EXPECT_EQ(changes_of(0, 1), Changes::uniforms);
  EXPECT_EQ(changes_of(0, 1), Changes::none);
  EXPECT_EQ(changes_of(1, 3), Changes::program | Changes::uniforms);
}

TEST_F(ServedPrograms, ThatAnotherContextHasRelinkedReplaceTheStages) {
  link_and_use("");
  Machine other(true, gl.shared);
  other.run<call::UseProgram>(program);
  link_and_use("");
  other.gl.changes = Changes::none;
  other.gl.follow_shared_objects();
  EXPECT_EQ(other.gl.stages.vertex, gl.stages.vertex);
  EXPECT_EQ(other.gl.changes, Changes::all);
}

TEST_F(ServedPrograms, ShareWhatTheSameTextCompilesToForAsLongAsOneHoldsIt) {
  const auto compiled_shader = [&] {
    return std::weak_ptr(gl.stages.vertex->program->stages[0]->shaders[0]);
  };
  link_and_use("");
  const auto first = compiled_shader();
  server.run<call::DetachShader>(program, shader);
  server.run<call::DeleteShader>(shader);
  build(3, 4, source);
  link_and_use("", 3);
  EXPECT_EQ(compiled_shader().lock(), first.lock());
  server.run<call::UseProgram>(0U);
  for (const GLuint name : {1, 3, 4}) server.run<call::DeleteObjectARB>(name);
  EXPECT_TRUE(first.expired());
}

}  // namespace
}  // namespace telegl::state
