// KHR_debug and ARB_debug_output: messages, groups and labels (OpenGL 4.3 §20).
#include <cstring>
#include <string_view>

#include "client-shim/gl/entry_points.h"
#include "client-shim/gl/local_call.h"
#include "client-shim/gl/text_buffer.h"

namespace telegl::shim::entry {
namespace {

using state::DebugMessage, state::DebugOutput, state::Result, state::invalid_value, state::not_accepted;

// A program's string. A negative length says that it has a terminator.
struct Text {
  const GLchar* characters;
  GLsizei length;

  // `limit` counts a terminator.
  Result<std::string> read(size_t limit) const {
    if (!characters) return std::string();
    const size_t size = length < 0 ? strnlen(characters, limit) : length;
    if (size >= limit) return invalid_value("the text is over the limit of {} characters", limit - 1);
    return std::string(characters, size);
  }
};

// Where glGetDebugMessageLog puts each part of a message. Any may be null.
struct LogBuffers {
  GLenum* sources;
  GLenum* types;
  GLuint* ids;
  GLenum* severities;
  TextBuffer text;
};

Result<> control_messages(state::Context& gl, const DebugMessage& pattern, GLsizei count, const GLuint* ids,
                          bool enabled) {
  if (count < 0) return invalid_value("count {} is negative", count);
  TRY(check_kind(pattern, true));
  if (count > 0 &&
      (pattern.source == GL_DONT_CARE || pattern.type == GL_DONT_CARE || pattern.severity != GL_DONT_CARE))
    return state::invalid_operation("ids need a source and a type, and the severity GL_DONT_CARE");
  if (count > 0 && !ids) return invalid_value("ids is null");
  gl.debug.groups.back().filter.set(pattern, array(ids, count), enabled);
  return {};
}

Result<DebugMessage> programs_message(DebugMessage message, Text text) {
  TRY(check_kind(message, false));
  if (message.source != GL_DEBUG_SOURCE_APPLICATION && message.source != GL_DEBUG_SOURCE_THIRD_PARTY)
    return not_accepted("source", message.source);
  message.text = TRY(text.read(DebugOutput::message_length));
  return message;
}

Result<> insert_message(state::Context& gl, const DebugMessage& kind, Text text) {
  gl.debug.send(TRY(programs_message(kind, text)));
  return {};
}

Result<> set_callback(state::Context& gl, GLDEBUGPROC callback, const void* user_parameter) {
  gl.debug.callback = callback;
  gl.debug.user_parameter = user_parameter;
  return {};
}

// It stops at the first message whose text does not fit.
Result<GLuint> fetch_log(state::Context& gl, GLuint count, LogBuffers output) {
  TextBuffer& text = output.text;
  if (text.characters && text.size < 0) return invalid_value("bufSize {} is negative", text.size);
  std::vector<DebugMessage>& log = gl.debug.log;
  GLuint taken = 0;
  for (; taken < std::min<size_t>(count, log.size()); ++taken) {
    const DebugMessage& message = log[taken];
    const auto size = static_cast<GLsizei>(message.text.size() + 1);
    if (text.characters) {
      if (size > text.size) break;
      text.characters = std::copy_n(message.text.c_str(), size, text.characters);
      text.size -= size;
    }
    if (output.sources) output.sources[taken] = message.source;
    if (output.types) output.types[taken] = message.type;
    if (output.ids) output.ids[taken] = message.id;
    if (output.severities) output.severities[taken] = message.severity;
    if (text.length) text.length[taken] = size;
  }
  log.erase(log.begin(), log.begin() + taken);
  return taken;
}

// The messages of a push and of its pop both meet the outer group's filter.
Result<> push_group(state::Context& gl, GLenum source, GLuint id, Text text) {
  const DebugMessage opening =
      TRY(programs_message({source, GL_DEBUG_TYPE_PUSH_GROUP, id, GL_DEBUG_SEVERITY_NOTIFICATION}, text));
  std::vector<DebugOutput::Group>& groups = gl.debug.groups;
  if (groups.size() == DebugOutput::group_depth)
    return state::refuse(GL_STACK_OVERFLOW, "the stack is full at {} groups", {groups.size()});
  groups.push_back({opening, groups.back().filter});
  gl.debug.send(opening);
  return {};
}

Result<> pop_group(state::Context& gl) {
  std::vector<DebugOutput::Group>& groups = gl.debug.groups;
  if (groups.size() == 1) return state::refuse(GL_STACK_UNDERFLOW, "only the default group is left");
  DebugMessage closing = std::move(groups.back().opening);
  closing.type = GL_DEBUG_TYPE_POP_GROUP;
  groups.pop_back();
  gl.debug.send(std::move(closing));
  return {};
}

// An object by its kind and name, or a sync object by its handle.
struct Labelled {
  GLenum identifier = GL_NONE;
  GLuint name = 0;
  std::optional<const void*> handle;
};

Result<std::string*> label_of(state::Context& gl, const Labelled& object) {
  state::SharedObjects& shared = *gl.shared;
  if (object.handle) return &fences().label(TRY(fence_name(*object.handle)));
  const auto label_if = [&](bool exists, auto& names) -> Result<std::string*> {
    if (exists) return &names.label(object.name);
    return invalid_value("{} is not the name of a {} object", object.name, state::Enum{object.identifier});
  };
  const auto in = [&](auto& names) { return label_if(names.find(object.name) != nullptr, names); };
  if (gl.profile.has_shaders() && (object.identifier == GL_SHADER || object.identifier == GL_PROGRAM)) {
    const auto found = shared.programs.find(object.name);
    const bool is_shader = found && std::holds_alternative<state::ShaderObject>(*found);
    return label_if(found && is_shader == (object.identifier == GL_SHADER), shared.programs);
  }
  if (gl.profile.has_version_3()) {
    if (object.identifier == GL_VERTEX_ARRAY) return in(gl.array_objects);
    if (object.identifier == GL_SAMPLER)
      return label_if(shared.samplers.is_used(object.name), shared.samplers);
    if (object.identifier == GL_TRANSFORM_FEEDBACK) return in(gl.transform_feedbacks);
  }
  switch (object.identifier) {
    case GL_BUFFER: return in(shared.buffers);
    case GL_TEXTURE: return in(shared.textures);
    case GL_RENDERBUFFER: return in(shared.renderbuffers);
    case GL_FRAMEBUFFER: return in(shared.framebuffers);
    case GL_DISPLAY_LIST: return label_if(shared.lists.is_used(object.name), shared.lists);
    case GL_QUERY: return in(gl.queries);
    default: return not_accepted("identifier", object.identifier);
  }
}

Result<> set_label(state::Context& gl, const Labelled& object, Text text) {
  std::string& label = *TRY(label_of(gl, object));
  label = TRY(text.read(DebugOutput::label_length));
  return {};
}

// Without a buffer for the characters it tells the whole length.
Result<> fetch_label(state::Context& gl, const Labelled& object, TextBuffer output) {
  if (output.size < 0) return invalid_value("bufSize {} is negative", output.size);
  const std::string_view label = *TRY(label_of(gl, object));
  if (output.characters && output.size > 0) return output.store(label);
  if (output.length) *output.length = static_cast<GLsizei>(label.size());
  return {};
}

}  // namespace

void DebugMessageControl(GLenum source, GLenum type, GLenum severity, GLsizei count, const GLuint* ids,
                         GLboolean enabled) {
  run_locally<"glDebugMessageControl", control_messages>(DebugMessage{source, type, 0, severity}, count, ids,
                                                         enabled != 0);
}

void DebugMessageInsert(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                        const GLchar* buf) {
  run_locally<"glDebugMessageInsert", insert_message>(DebugMessage{source, type, id, severity},
                                                      Text{buf, length});
}

void DebugMessageCallback(GLDEBUGPROC callback, const void* user_parameter) {
  run_locally<"glDebugMessageCallback", set_callback>(callback, user_parameter);
}

GLuint GetDebugMessageLog(GLuint count, GLsizei size, GLenum* sources, GLenum* types, GLuint* ids,
                          GLenum* severities, GLsizei* lengths, GLchar* text) {
  const LogBuffers output{sources, types, ids, severities, {text, size, lengths}};
  return run_locally<"glGetDebugMessageLog", fetch_log>(count, output).value_or(0);
}

void PushDebugGroup(GLenum source, GLuint id, GLsizei length, const GLchar* message) {
  run_locally<"glPushDebugGroup", push_group>(source, id, Text{message, length});
}

void PopDebugGroup() { run_locally<"glPopDebugGroup", pop_group>(); }

void ObjectLabel(GLenum identifier, GLuint name, GLsizei length, const GLchar* label) {
  run_locally<"glObjectLabel", set_label>(Labelled{identifier, name}, Text{label, length});
}

void GetObjectLabel(GLenum identifier, GLuint name, GLsizei size, GLsizei* length, GLchar* label) {
  run_locally<"glGetObjectLabel", fetch_label>(Labelled{identifier, name}, TextBuffer{label, size, length});
}

void ObjectPtrLabel(const void* ptr, GLsizei length, const GLchar* label) {
  run_locally<"glObjectPtrLabel", set_label>(Labelled{.handle = ptr}, Text{label, length});
}

void GetObjectPtrLabel(const void* ptr, GLsizei size, GLsizei* length, GLchar* label) {
  run_locally<"glGetObjectPtrLabel", fetch_label>(Labelled{.handle = ptr}, TextBuffer{label, size, length});
}

}  // namespace telegl::shim::entry
