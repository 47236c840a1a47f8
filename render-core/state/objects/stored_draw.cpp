#include "render-core/state/objects/stored_draw.h"

namespace telegl::state {

StoredDraw StoredDraw::from(const Draw& draw, std::span<const std::byte> source) {
  StoredDraw stored{.bytes{source.begin(), source.end()},
                    .runs{draw.runs.begin(), draw.runs.end()},
                    .vertex_count = draw.vertex_count,
                    .indices = draw.indices};
  for (const Attribute attribute : draw.varying) {
    AttributeArray layout = draw.arrays[attribute];
    const size_t offset = std::exchange(layout.data, nullptr) - source.data();
    stored.arrays.push_back({attribute, offset, layout});
  }
  if (draw.indices.data) stored.index_offset = std::exchange(stored.indices.data, nullptr) - source.data();
  return stored;
}

CompiledDraw::CompiledDraw(StoredDraw stored) {
  if (stored.runs.empty()) return;
  stored_ = std::make_shared<const StoredDraw>(std::move(stored));
  auto draw = std::make_unique<Draw>();
  draw->runs = stored_->runs;
  draw->vertex_count = stored_->vertex_count;
  for (const auto& [attribute, offset, layout] : stored_->arrays) {
    draw->varying.insert(attribute);
    draw->arrays[attribute] = layout;
    draw->arrays[attribute].data = stored_->bytes.data() + offset;
  }
  draw->indices = stored_->indices;
  if (stored_->index_offset) draw->indices.data = stored_->bytes.data() + *stored_->index_offset;
  draw->kept = draw->varying;
  draw->indices_kept = true;
  draw->owner = stored_;
  draw_ = std::move(draw);
}

}  // namespace telegl::state
