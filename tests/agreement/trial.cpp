#include "tests/agreement/trial.h"

#include "client-shim/gl/context.h"
#include "client-shim/gl/entry_points.h"
#include "tests/support/sample_shaders.h"

namespace telegl::test {

Trial::Trial(std::shared_ptr<shim::Connection> connection, const wire::Config& config, Chooser choose,
             const state::Profile& profile)
    : choose_(std::move(choose)),
      connection_(std::move(connection)),
      surface_(shim::Surface::create(connection_, config, {7, 6}, false)),
      context_(shim::create_context(connection_, config, nullptr, profile)) {
  if (!context_ || !surface_ || !shim::make_current(context_, surface_, surface_))
    disagreement = "no context";
  if (!context_) return;
  state::Context::ErrorListener& listener = context_->gl().error_listener;
  listener = [this, shims = listener](const char* call, const state::Error& error) {
    has_kept_call |= !error.foreseeable && error.code != GL_OUT_OF_MEMORY;
    shims(call, error);
  };
}

void Trial::switch_context() {
  if (!other_context_)
    other_context_ =
        shim::create_context(connection_, surface_->config(), context_.get(), context_->gl().profile);
  std::swap(context_, other_context_);
  shim::make_current(context_, surface_, surface_);
}

void Trial::pack_tightly() {
  for (const GLenum mode : {GL_PACK_LSB_FIRST, GL_PACK_ROW_LENGTH, GL_PACK_SKIP_ROWS, GL_PACK_SKIP_PIXELS})
    shim::entry::PixelStorei(mode, 0);
  shim::entry::PixelStorei(GL_PACK_ALIGNMENT, 4);
}

const GLchar* const* Trial::shader_strings() {
  strings_.fill("");
  strings_[0] = sample_shaders[below(sample_shaders.size())];
  return strings_.data();
}

void Trial::use_new_program() {
  using namespace shim::entry;
  const GLuint program = CreateProgram();
  for (const GLenum type : {GL_VERTEX_SHADER, GL_FRAGMENT_SHADER}) {
    constexpr size_t half = sample_shaders.size() / 2;
    const GLuint shader = CreateShader(type);
    ShaderSource(shader, 1, &sample_shaders[(type == GL_FRAGMENT_SHADER) * half + below(half)], nullptr);
    CompileShader(shader);
    AttachShader(program, shader);
    if (below(2) == 0) DeleteShader(shader);
  }
  BindAttribLocation(program, small<GLuint>(), "place");
  LinkProgram(program);
  UseProgram(program);
  latest_program_ = program;
}

Trial::~Trial() { shim::make_current(nullptr, nullptr, nullptr); }

Trial::Answer Trial::send(wire::Bytes record) {
  struct : shim::ReplyReceiver {
    void answer(std::span<const double> numbers) override { values.assign(numbers.begin(), numbers.end()); }
    void readback(const wire::Region&, wire::Bytes) override {}
    Answer values;
  } receiver;
  context_->flush();
  if (!connection_->send_and_wait({.context = context_->id(), .records = record}, receiver))
    disagreement = "the server was lost";
  if (!receiver.values.empty()) ++answers;
  return std::move(receiver.values);
}

void Trial::disagree(double shim, double server) {
  disagreement = "the shim says " + std::to_string(shim) + " and the server " + std::to_string(server);
}

}  // namespace telegl::test
