#include "render-core/state/objects/shader_source.h"

#include "render-core/state/api/limits.h"

namespace telegl::state {

glsl::Resources shader_resources() {
  return {.lights = limits::lights,
          .clip_planes = limits::clip_planes,
          .texture_units = limits::texture_units,
          .vertex_attributes = limits::generic_attributes,
          .draw_buffers = limits::draw_buffers};
}

const glsl::Compiled& ShaderSource::compiled() {
  if (!compiled_)
    compiled_ = glsl::compile(text_, stage_,
                              {.has_desktop = !is_es_, .has_es = is_es_, .resources = shader_resources()});
  return *compiled_;
}

std::shared_ptr<ShaderSource> ShaderSources::find_or_add(std::string_view text, glsl::Stage stage,
                                                         bool is_es) {
  if (by_hash_.size() > 2 * size_after_sweep_) {
    std::erase_if(by_hash_, [](const auto& entry) { return entry.second.expired(); });
    size_after_sweep_ = by_hash_.size();
  }
  std::weak_ptr<ShaderSource>& entry =
      by_hash_[std::hash<std::string_view>()(text) + 2 * static_cast<size_t>(stage) + is_es];
  std::shared_ptr<ShaderSource> source = entry.lock();
  if (!source || !source->equals(text, stage, is_es))
    entry = source = std::make_shared<ShaderSource>(text, stage, is_es);
  return source;
}

}  // namespace telegl::state
