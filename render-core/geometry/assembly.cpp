#include "render-core/geometry/assembly.h"

#include <numeric>

namespace telegl {
namespace {

using state::PrimitiveMode;

// Primitive n takes `size` vertices from n * step on. Fans and loops also need the run's first, and a strip
// of triangles with adjacency looks behind and ahead.
struct Pattern {
  uint32_t size;
  uint32_t step;
  bool has_pivot = false;
  uint32_t behind = 0;
  uint32_t ahead = 0;
};

constexpr Pattern pattern_of(PrimitiveMode mode) {
  switch (mode) {
    case PrimitiveMode::points: return {1, 1};
    case PrimitiveMode::lines: return {2, 2};
    case PrimitiveMode::line_loop: return {2, 1, true};
    case PrimitiveMode::line_strip: return {2, 1};
    case PrimitiveMode::triangles: return {3, 3};
    case PrimitiveMode::triangle_strip: return {3, 1};
    case PrimitiveMode::quads:
    case PrimitiveMode::lines_adjacency: return {4, 4};
    case PrimitiveMode::quad_strip: return {4, 2};
    case PrimitiveMode::line_strip_adjacency: return {4, 1};
    case PrimitiveMode::triangles_adjacency: return {6, 6};
    case PrimitiveMode::triangle_strip_adjacency: return {6, 2, false, 2, 1};
    default: return {3, 1, true};
  }
}

constexpr uint32_t elements_in_primitive(PrimitiveMode mode) {
  return mode == PrimitiveMode::quads || mode == PrimitiveMode::quad_strip ? 2 : 1;
}

uint32_t primitives_in(const state::Run& run) {
  const Pattern pattern = pattern_of(run.mode);
  if (run.count < pattern.size) return 0;
  return run.mode == PrimitiveMode::line_loop ? run.count : (run.count - pattern.size) / pattern.step + 1;
}

// A geometry shader that emits many vertices gets fewer, so that what it makes of a job stays small.
uint32_t most_vertices_in_job(const DrawCall& draw) {
  constexpr uint32_t usual_output = 4, fewest = 48;
  const uint32_t output = draw.stage.linkage ? draw.stage.linkage->most_vertices : 0;
  return std::max(GeometryJob::most_vertices * usual_output / std::max(output, usual_output), fewest);
}

void repeat_last_through_slack(Scratch<uint32_t>& values) {
  const uint32_t last = values[values.size() - 1];
  std::fill_n(values.reserve(0), values.slack, last);
}

}  // namespace

uint64_t count_primitives(std::span<const state::Run> runs) {
  uint64_t count = 0;
  for (const state::Run& run : runs) count += uint64_t{primitives_in(run)} * elements_in_primitive(run.mode);
  return count;
}

void split_into_jobs(const DrawCall& draw, std::span<const state::Run> runs,
                     const std::function<void(const GeometryJob&)>& take) {
  std::array<Segment, 256> segments;
  const uint32_t most_vertices = most_vertices_in_job(draw);
  size_t count = 0;
  uint32_t vertices = 0;
  const auto end_job = [&] {
    if (count > 0) take({&draw, {segments.data(), count}, vertices});
    count = vertices = 0;
  };
  const auto add_run = [&](const state::Run& run, uint32_t instance, uint32_t run_id) {
    const Pattern pattern = pattern_of(run.mode);
    const uint32_t overhead =
        pattern.size - pattern.step + pattern.has_pivot + pattern.behind + pattern.ahead;
    for (uint32_t first = 0, total = primitives_in(run); first < total;) {
      if (count == segments.size() || vertices + overhead + pattern.step > most_vertices ||
          (count > 0 && topology_of(segments[0].run.mode) != topology_of(run.mode)))
        end_job();
      const uint32_t taken = std::min(total - first, (most_vertices - vertices - overhead) / pattern.step);
      segments[count++] = {run, first, taken, instance, run_id};
      vertices += overhead + taken * pattern.step;
      first += taken;
    }
  };
  if (draw.instance_count > 1 && count_primitives(runs) == 0) return;
  for (uint32_t instance = 0; instance < draw.instance_count; ++instance) {
    uint32_t run_id = 0;
    for (const state::Run& run : runs) {
      add_run(run, instance, run_id);
      if (draw.is_restarted)
        run_id += std::min(primitives_in(run), run.mode == PrimitiveMode::polygon ? 1 : UINT32_MAX);
    }
  }
  end_job();
}

void Assembly::take_indexed(const auto& source_at, uint32_t count, Slot* slots) {
  auto used = static_cast<uint32_t>(sources.size());
  uint32_t* known = sources.reserve(count) - used;
  const uint32_t oldest = first_of_instance_;
  uint32_t highest = highest_source;
  for (uint32_t i = 0; i < count; ++i) {
    const uint32_t source = source_at(i);
    Slot& cached = cache_[source % cache_.size()];
    // The next free slot is filled in any case, so that a miss can be treated as a hit on it.
    known[used] = source;
    const uint32_t guess = std::min<uint32_t>(cached - oldest, used - oldest) + oldest;
    slots[i] = cached = static_cast<Slot>(known[guess] == source ? guess : used);
    used += slots[i] == used;
    highest = std::max(highest, source);
  }
  highest_source = highest;
  sources.extend(used - sources.size());
}

void Assembly::take_vertices(const DrawCall& draw, uint32_t first, uint32_t count, Slot* slots) {
  if (!draw.indices.data) {
    std::iota(slots, slots + count, sources.size());
    uint32_t* added = sources.extend(count);
    std::iota(added, added + count, first);
    highest_source = std::max(highest_source, first + count - 1);
    return;
  }
  const auto take = [&]<class Index>(Index) {
    const std::byte* indices = draw.indices.data + size_t{first} * sizeof(Index);
    const auto source_at = [indices, base = draw.indices.base, last = draw.vertex_count - 1](size_t i) {
      Index index;
      std::memcpy(&index, indices + i * sizeof index, sizeof index);
      return std::min(index - base, last);
    };
    take_indexed(source_at, count, slots);
  };
  if (draw.indices.type == state::NumberType::uint8) return take(uint8_t{});
  draw.indices.type == state::NumberType::uint16 ? take(uint16_t{}) : take(uint32_t{});
}

void Assembly::assemble(const GeometryJob& job) {
  stream = job.stream;
  topology = stream ? stream->topology : topology_of(job.segments[0].run.mode);
  elements.clear(), primitive_ids.clear(), neighbours.clear(), sources.clear(), instances.clear();
  highest_source = first_of_instance_ = 0;
  for (const StreamedPrimitive& primitive : job.streamed) add_streamed(primitive);
  for (const Segment& segment : job.segments) add_segment(*job.draw, segment);
  repeat_last_through_slack(sources);
  if (instances.size() > 0) repeat_last_through_slack(instances);
}

void Assembly::add_streamed(const StreamedPrimitive& primitive) {
  const uint32_t corners = vertices_in(topology);
  Slot slots[4]{};
  take_indexed([&](size_t n) { return n == 0 ? primitive.provoking : primitive.vertices[n - 1]; },
               1 + corners, slots);
  elements.push_back({{slots[1], slots[2], slots[3]}, slots[0], primitive.flags});
  primitive_ids.push_back(primitive.id);
}

void Assembly::add_segment(const DrawCall& draw, const Segment& segment) {
  const state::Run& run = segment.run;
  const Pattern pattern = pattern_of(run.mode);
  if (instances.size() > 0 && instances[instances.size() - 1] != segment.instance)
    first_of_instance_ = sources.size();
  const uint32_t behind = segment.first > 0 ? pattern.behind : 0,
                 first = segment.first * pattern.step - behind;
  const uint32_t wanted = behind + (segment.count - 1) * pattern.step + pattern.size + pattern.ahead;
  const uint32_t count = std::min(wanted, run.count - first);
  Slot slots[GeometryJob::most_vertices + 1];
  take_vertices(draw, run.first + first, count, slots);
  Slot pivot = slots[0];
  if (pattern.has_pivot && first > 0) take_vertices(draw, run.first, 1, &pivot);
  slots[count] = pivot;  // It closes a loop.
  add_elements(*draw.program, segment, slots + behind, pivot);
  if (draw.program->is_streamed || draw.program->varyings.primitive_id) add_primitive_ids(segment);
  if (const size_t added = sources.size() - instances.size(); draw.instance_count > 1)
    std::fill_n(instances.extend(added), added, segment.instance);
}

void Assembly::add_primitive_ids(const Segment& segment) {
  const uint32_t each = elements_in_primitive(segment.run.mode);
  const bool is_one = segment.run.mode == PrimitiveMode::polygon;
  for (uint32_t n = segment.first; n < segment.first + segment.count; ++n)
    std::fill_n(primitive_ids.extend(each), each, segment.run_id + (is_one ? 0 : n));
}

// `v` starts with the segment's first primitive. OpenGL 3.3 tables 2.4 and 2.12.
void Assembly::add_elements(const GeometryProgram& program, const Segment& segment, const Slot* v,
                            Slot pivot) {
  constexpr uint8_t resets = Element::resets_stipple, flagged = Element::obeys_edge_flags;
  constexpr uint8_t whole = Element::all_edges | resets;
  const uint32_t step = pattern_of(segment.run.mode).step;
  const bool first_provokes = program.first_vertex_provokes;
  Element* const start = elements.reserve(2 * segment.count);
  Element* next = start;
  const auto for_each = [&](const auto& add) {
    for (uint32_t n = segment.first; n < segment.first + segment.count; ++n, v += step) add(n);
  };
  const auto provoking = [&](size_t first, size_t last) { return v[first_provokes ? first : last]; };
  const auto add_quad = [&](Slot a, Slot b, Slot c, Slot d, uint8_t flags) {
    *next++ = {{a, b, c}, provoking(0, 3), static_cast<uint8_t>(3 | resets | flags)};
    *next++ = {{a, c, d}, provoking(0, 3), static_cast<uint8_t>(6 | flags)};
  };
  switch (segment.run.mode) {
    case PrimitiveMode::points: for_each([&](uint32_t) { *next++ = {{v[0]}, v[0], 0}; }); break;
    case PrimitiveMode::lines:
      for_each([&](uint32_t) { *next++ = {{v[0], v[1]}, provoking(0, 1), resets}; });
      break;
    case PrimitiveMode::line_loop:
    case PrimitiveMode::line_strip:
      for_each([&](uint32_t n) { *next++ = {{v[0], v[1]}, provoking(0, 1), n == 0 ? resets : uint8_t{}}; });
      break;
    case PrimitiveMode::triangles:
      for_each([&](uint32_t) { *next++ = {{v[0], v[1], v[2]}, provoking(0, 2), whole | flagged}; });
      break;
    case PrimitiveMode::triangle_strip:
      for_each([&](uint32_t n) { *next++ = {{v[n % 2], v[1 - n % 2], v[2]}, provoking(0, 2), whole}; });
      break;
    case PrimitiveMode::triangle_fan:
      for_each([&](uint32_t) { *next++ = {{pivot, v[1], v[2]}, provoking(1, 2), whole}; });
      break;
    case PrimitiveMode::quads:
      // Captured triangles should each hold the provoking vertex, so such a quad is cut from that.
      if (program.is_streamed && !first_provokes)
        for_each([&](uint32_t) { add_quad(v[3], v[0], v[1], v[2], flagged); });
      else
        for_each([&](uint32_t) { add_quad(v[0], v[1], v[2], v[3], flagged); });
      break;
    case PrimitiveMode::quad_strip: for_each([&](uint32_t) { add_quad(v[0], v[1], v[3], v[2], 0); }); break;
    case PrimitiveMode::polygon:
      for_each([&](uint32_t n) {
        const int edges = (n == 0 ? 1 | resets : 0) | 2 | (n + 3 == segment.run.count ? 4 : 0);
        *next++ = {{pivot, v[1], v[2]}, pivot, static_cast<uint8_t>(edges | flagged)};
      });
      break;
    case PrimitiveMode::lines_adjacency:
    case PrimitiveMode::line_strip_adjacency:
      for_each([&](uint32_t n) {
        *next++ = {{v[1], v[2]}, provoking(1, 2), n == 0 || step > 1 ? resets : uint8_t{}};
        neighbours.push_back({v[0], v[3]});
      });
      break;
    case PrimitiveMode::triangles_adjacency:
      for_each([&](uint32_t) {
        *next++ = {{v[0], v[2], v[4]}, provoking(0, 4), whole};
        neighbours.push_back({v[1], v[3], v[5]});
      });
      break;
    case PrimitiveMode::triangle_strip_adjacency:
      for_each([&, total = primitives_in(segment.run)](uint32_t n) {
        const Slot before = n == 0 ? v[1] : v[-2], after = n + 1 == total ? v[5] : v[6];
        const bool is_odd = n % 2 != 0;
        *next++ = {{v[is_odd ? 2 : 0], v[is_odd ? 0 : 2], v[4]}, provoking(0, 4), whole};
        neighbours.push_back({before, is_odd ? v[3] : after, is_odd ? after : v[3]});
      });
      break;
  }
  elements.extend(next - start);
}

}  // namespace telegl
