// The text of a shader, and what it compiles to. Shader objects that are given the same text share both.
#pragma once

#include <optional>
#include <unordered_map>

#include "render-core/glsl/parse/compile.h"
#include "render-core/state/api/profile.h"

namespace telegl::state {

// What bounds compiling and linking, as glGet reports it.
glsl::Resources shader_resources(const Profile& profile);

class ShaderSource {
 public:
  ShaderSource(std::string_view text, glsl::Stage stage, const Profile& profile)
      : text_(text), stage_(stage), profile_(profile) {}

  const std::string& text() const { return text_; }
  bool equals(std::string_view text, glsl::Stage stage, const Profile& profile) const {
    return stage == stage_ && &profile == &profile_ && text == text_;
  }

  // The work is done when this is first called, so the server compiles only what it has to link.
  const glsl::Compiled& compiled();

 private:
  std::string text_;
  glsl::Stage stage_;
  const Profile& profile_;
  std::optional<glsl::Compiled> compiled_;
};

// Finds the sources that a shader object or a linked program still holds. It keeps none alive.
class ShaderSources {
 public:
  std::shared_ptr<ShaderSource> find_or_add(std::string_view text, glsl::Stage stage, const Profile& profile);

 private:
  std::unordered_map<size_t, std::weak_ptr<ShaderSource>> by_hash_;
  size_t size_after_sweep_ = 0;
};

}  // namespace telegl::state
