#include "render-core/renderer/streamed_draw.h"

#include <algorithm>

#include "render-core/geometry/assembly.h"
#include "render-core/geometry/geometry_stage.h"

namespace telegl {

void stream_draw(const DrawCall& draw, std::span<const state::Run> runs, ThreadPool& threads,
                 const std::function<void(std::span<PrimitiveStream>)>& take) {
  // More leave threads idle less often, and fewer keep the streams in the cache.
  const size_t jobs_at_once = 4 * threads.size();
  Arena segments;
  std::vector<GeometryJob> jobs;
  std::vector<PrimitiveStream> streams;
  const auto run_jobs = [&] {
    streams.resize(jobs.size());
    threads.for_each(jobs.size() > 1, jobs.size(),
                     [&](int index) { stream_geometry(jobs[index], streams[index]); });
    take(streams);
    jobs.clear(), segments.clear();
  };
  split_into_jobs(draw, runs, [&](const GeometryJob& job) {
    jobs.emplace_back(job).segments = segments.copy(job.segments);
    if (jobs.size() == jobs_at_once) run_jobs();
  });
  if (!jobs.empty()) run_jobs();
}

uint64_t capture_primitives(const DrawCall& draw, const PrimitiveStream& stream, state::Capture& capture) {
  const size_t corners = vertices_in(stream.topology),
               first = vertex_output::varyings / 4 + draw.varyings.size;
  uint64_t count = 0;
  for (; count < stream.primitives.size() && capture.has_room_for(corners); ++count)
    for (const uint32_t vertex : std::span(stream.primitives[count].vertices).first(corners))
      capture.add_vertex(reinterpret_cast<const std::byte*>(stream.vertex(vertex) + first));
  return count;
}

void split_by_layer(const DrawCall& draw, PrimitiveStream& stream,
                    const std::function<void(const GeometryJob&, uint32_t layer)>& take) {
  if (draw.program->has_layers) std::ranges::stable_sort(stream.primitives, {}, &StreamedPrimitive::layer);
  const uint32_t corners = vertices_in(stream.topology);
  for (std::span<const StreamedPrimitive> rest = stream.primitives; !rest.empty();) {
    const uint32_t layer = rest.front().layer;
    uint32_t count = 1;
    while (count < std::min<size_t>(rest.size(), GeometryJob::most_vertices / corners) &&
           rest[count].layer == layer)
      ++count;
    take({.draw = &draw, .vertices = count * corners, .stream = &stream, .streamed = rest.first(count)},
         layer);
    rest = rest.subspan(count);
  }
}

}  // namespace telegl
