#include "render-core/state/objects/shader_source.h"

#include "render-core/state/api/limits.h"
#include "render-core/state/objects/texture.h"

namespace telegl::state {

glsl::Resources shader_resources(const Profile& profile) {
  return {.lights = limits::lights,
          .clip_planes = profile.clip_planes(),
          .texture_units = limits::texture_units,
          .vertex_attributes = limits::generic_attributes,
          .combined_samplers = image_unit_count(profile),
          .draw_buffers = profile.draw_buffers()};
}

const glsl::Compiled& ShaderSource::compiled() {
  if (compiled_) return *compiled_;
  const bool is_es = profile_.is_es(), is_new = profile_.has_version_3();
  const glsl::Environment environment{.desktop_version = is_es    ? 0
                                                         : is_new ? 330
                                                                  : 120,
                                      .es_version = is_new  ? 300
                                                    : is_es ? 100
                                                            : 0,
                                      .is_core = profile_.is_core,
                                      .resources = shader_resources(profile_)};
  compiled_ = glsl::compile(text_, stage_, environment);
  return *compiled_;
}

std::shared_ptr<ShaderSource> ShaderSources::find_or_add(std::string_view text, glsl::Stage stage,
                                                         const Profile& profile) {
  if (by_hash_.size() > 2 * size_after_sweep_) {
    std::erase_if(by_hash_, [](const auto& entry) { return entry.second.expired(); });
    size_after_sweep_ = by_hash_.size();
  }
  std::weak_ptr<ShaderSource>& entry =
      by_hash_[std::hash<std::string_view>()(text) + static_cast<size_t>(stage) +
               glsl::stage_count * profile.number];
  std::shared_ptr<ShaderSource> source = entry.lock();
  if (!source || !source->equals(text, stage, profile))
    entry = source = std::make_shared<ShaderSource>(text, stage, profile);
  return source;
}

}  // namespace telegl::state
