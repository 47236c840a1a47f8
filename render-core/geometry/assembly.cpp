#include "render-core/geometry/assembly.h"

#include <numeric>

namespace telegl {
namespace {

using state::PrimitiveMode;

// Primitive n takes `size` vertices from n * step on. Fans and loops also need the run's first.
struct Pattern {
  Topology topology;
  uint32_t size;
  uint32_t step;
  bool has_pivot;
};

constexpr Pattern pattern_of(PrimitiveMode mode) {
  constexpr Pattern patterns[] = {
      {Topology::points, 1, 1, false},    {Topology::lines, 2, 2, false},
      {Topology::lines, 2, 1, true},      {Topology::lines, 2, 1, false},
      {Topology::triangles, 3, 3, false}, {Topology::triangles, 3, 1, false},
      {Topology::triangles, 3, 1, true},  {Topology::triangles, 4, 4, false},
      {Topology::triangles, 4, 2, false}, {Topology::triangles, 3, 1, true},
  };
  return patterns[static_cast<size_t>(mode)];
}

uint32_t primitives_in(const state::Run& run) {
  const Pattern pattern = pattern_of(run.mode);
  if (run.count < pattern.size) return 0;
  return run.mode == PrimitiveMode::line_loop ? run.count : (run.count - pattern.size) / pattern.step + 1;
}

}  // namespace

void split_into_jobs(const DrawCall& draw, std::span<const state::Run> runs, Arena& arena,
                     const std::function<void(const GeometryJob&)>& take) {
  std::array<Segment, 256> segments;
  size_t count = 0;
  uint32_t vertices = 0;
  uint32_t instance = 0;
  uint64_t output_before = 0, output = 0;
  const auto end_job = [&] {
    if (count > 0)
      take({&draw, arena.copy<Segment>({segments.data(), count}), vertices, instance, output_before});
    count = vertices = 0;
    output_before = output;
  };
  const auto add_run = [&](const state::Run& run) {
    const Pattern pattern = pattern_of(run.mode);
    const uint32_t overhead = pattern.size - pattern.step + pattern.has_pivot;
    const uint32_t output_each =
        vertices_in(pattern.topology) * (pattern.size == 4 ? 2 : 1);  // A quad is two triangles.
    for (uint32_t first = 0, total = primitives_in(run); first < total;) {
      if (count == segments.size() || vertices + overhead + pattern.step > GeometryJob::most_vertices ||
          (count > 0 && pattern_of(segments[0].run.mode).topology != pattern.topology))
        end_job();
      const uint32_t taken =
          std::min(total - first, (GeometryJob::most_vertices - vertices - overhead) / pattern.step);
      segments[count++] = {run, first, taken};
      vertices += overhead + taken * pattern.step;
      output += taken * output_each;
      first += taken;
    }
  };
  for (; instance < draw.instance_count; ++instance) {
    for (const state::Run& run : runs) add_run(run);
    end_job();
  }
}

void Assembly::assemble(const GeometryJob& job) {
  const DrawCall& draw = *job.draw;
  topology = pattern_of(job.segments[0].run.mode).topology;
  instance = job.instance;
  elements.clear();
  sources.clear();
  highest_source = 0;
  for (const Segment& segment : job.segments) {
    const state::Run& run = segment.run;
    const Pattern pattern = pattern_of(run.mode);
    const uint32_t first = segment.first * pattern.step;
    const uint32_t wanted = (segment.count - 1) * pattern.step + pattern.size;
    const uint32_t count = std::min(wanted, run.count - first);

    Slot slots[GeometryJob::most_vertices + 1];
    take_vertices(draw, run.first + first, count, slots);
    Slot pivot = slots[0];
    if (pattern.has_pivot && first > 0) take_vertices(draw, run.first, 1, &pivot);
    slots[count] = pivot;  // It closes a loop.
    add_elements(segment, slots, pivot);
  }
  const uint32_t last = sources[sources.size() - 1];
  std::fill_n(sources.reserve(0), sources.slack, last);
}

void Assembly::take_vertices(const DrawCall& draw, uint32_t first, uint32_t count, Slot* slots) {
  if (!draw.indices.data) {
    std::iota(slots, slots + count, sources.size());
    uint32_t* added = sources.extend(count);
    std::iota(added, added + count, first);
    highest_source = std::max(highest_source, first + count - 1);
    return;
  }
  const auto take = [&](auto index) {
    auto used = static_cast<uint32_t>(sources.size());
    uint32_t* known = sources.reserve(count) - used;
    const std::byte* indices = draw.indices.data + size_t{first} * sizeof index;
    const uint32_t base = draw.indices.base, last = draw.vertex_count - 1;
    uint32_t highest = highest_source;
    for (uint32_t i = 0; i < count; ++i) {
      std::memcpy(&index, indices + i * sizeof index, sizeof index);
      const uint32_t source = std::min(index - base, last);
      Slot& cached = cache_[source % cache_.size()];
      // The next free slot is filled in any case, so that a miss can be treated as a hit on it.
      known[used] = source;
      const uint32_t guess = std::min<uint32_t>(cached, used);
      slots[i] = cached = static_cast<Slot>(known[guess] == source ? guess : used);
      used += slots[i] == used;
      highest = std::max(highest, source);
    }
    highest_source = highest;
    sources.extend(used - sources.size());
  };
  if (draw.indices.type == state::NumberType::uint8) return take(uint8_t{});
  draw.indices.type == state::NumberType::uint16 ? take(uint16_t{}) : take(uint32_t{});
}

// `v` starts with the segment's first primitive.
void Assembly::add_elements(const Segment& segment, const Slot* v, Slot pivot) {
  constexpr uint8_t resets = Element::resets_stipple, flagged = Element::obeys_edge_flags;
  constexpr uint8_t whole = Element::all_edges | resets;
  const uint32_t step = pattern_of(segment.run.mode).step;
  Element* const start = elements.reserve(2 * segment.count);
  Element* next = start;
  const auto for_each = [&](const auto& add) {
    for (uint32_t n = segment.first; n < segment.first + segment.count; ++n, v += step) add(n);
  };
  const auto add_quad = [&](Slot a, Slot b, Slot c, Slot d, Slot provoking, uint8_t flags) {
    *next++ = {{a, b, c}, provoking, static_cast<uint8_t>(3 | resets | flags)};
    *next++ = {{a, c, d}, provoking, static_cast<uint8_t>(6 | flags)};
  };
  switch (segment.run.mode) {
    case PrimitiveMode::points: for_each([&](uint32_t) { *next++ = {{v[0]}, v[0], 0}; }); break;
    case PrimitiveMode::lines: for_each([&](uint32_t) { *next++ = {{v[0], v[1]}, v[1], resets}; }); break;
    case PrimitiveMode::line_loop:
    case PrimitiveMode::line_strip:
      for_each([&](uint32_t n) { *next++ = {{v[0], v[1]}, v[1], n == 0 ? resets : uint8_t{}}; });
      break;
    case PrimitiveMode::triangles:
      for_each([&](uint32_t) { *next++ = {{v[0], v[1], v[2]}, v[2], whole | flagged}; });
      break;
    case PrimitiveMode::triangle_strip:
      for_each([&](uint32_t n) { *next++ = {{v[n % 2], v[1 - n % 2], v[2]}, v[2], whole}; });
      break;
    case PrimitiveMode::triangle_fan:
      for_each([&](uint32_t) { *next++ = {{pivot, v[1], v[2]}, v[2], whole}; });
      break;
    case PrimitiveMode::quads:
      for_each([&](uint32_t) { add_quad(v[0], v[1], v[2], v[3], v[3], flagged); });
      break;
    case PrimitiveMode::quad_strip:
      for_each([&](uint32_t) { add_quad(v[0], v[1], v[3], v[2], v[3], 0); });
      break;
    case PrimitiveMode::polygon:
      for_each([&](uint32_t n) {
        const int edges = (n == 0 ? 1 | resets : 0) | 2 | (n + 3 == segment.run.count ? 4 : 0);
        *next++ = {{pivot, v[1], v[2]}, pivot, static_cast<uint8_t>(edges | flagged)};
      });
      break;
  }
  elements.extend(next - start);
}

}  // namespace telegl
