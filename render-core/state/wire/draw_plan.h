// How a draw from vertex arrays crosses the wire: a plan of 32-bit words, and the bytes that it points into.
// The plan is a PlanHead, a PlannedArray for each array, perhaps a PlanExtension with a divisor for each
// array, and then a PlannedRun for each run.
#pragma once

#include <vector>

#include "render-core/state/api/names.h"
#include "render-core/state/api/result.h"
#include "render-core/state/vertices/vertex.h"

namespace telegl::state {

class Buffer;

// Where some bytes start.
struct Place {
  // The record's own data, a buffer object, or one that has been deleted and is known by its alias.
  enum Store : uint32_t { payload, buffer, orphan };

  Store store = payload;
  uint32_t name = 0;  // Of the buffer.
  uint32_t offset = 0;
};

// The mode, the index type and the runs are as the program gave them, so that both ends raise its errors.
struct PlanHead {
  GLenum mode = GL_POINTS;
  GLenum index_type = GL_UNSIGNED_INT;
  uint16_t indexed = 0;   // Whether the runs count indices.
  uint16_t extended = 0;  // Whether the plan has an extension.
  uint32_t index_base = 0;
  Place indices;
  uint32_t vertex_count = 0;
  uint32_t array_count = 0;
  uint32_t range_start = 0;  // Those of glDrawRangeElements, which nothing relies on.
  uint32_t range_end = 0;
};

// What OpenGL 3 adds to a draw.
struct PlanExtension {
  bool operator==(const PlanExtension&) const = default;

  uint32_t instance_count = 1;
  uint32_t first_vertex = 0;
  uint32_t restarts = 0;  // Whether this index ends a run:
  uint32_t restart_index = 0;
};

struct PlannedArray {
  // In `attribute`, for a generic one whose integers stand for fractions, or stay integers.
  static constexpr uint32_t normalized = 1 << 16, integer = 1 << 17;

  // `stride` and `place` are left to be filled in.
  static PlannedArray of(Attribute attribute, const AttributeArray& layout);

  uint32_t attribute;
  uint32_t size;
  GLenum type;
  uint32_t stride;
  Place place;
};

struct PlannedRun {
  int32_t first;
  int32_t count;
};

// Refuses what a program can get wrong.
Result<> check_draw(const PlanHead& head, std::span<const PlannedRun> runs);

// Where a plan's places lie.
struct PlanStores {
  std::span<const std::byte> data;
  const Names<Buffer>* buffers = nullptr;
  const Names<Buffer>* orphans = nullptr;
};

struct DrawPlan {
  PlanHead head;
  std::span<const PlannedArray> arrays;
  std::span<const PlannedRun> runs;
  PlanExtension extension;
  std::span<const uint32_t> divisors;  // One for each array, or none.

  // Includes check_draw.
  static Result<DrawPlan> read(std::span<const uint32_t> words);
  void write(std::vector<uint32_t>& words) const;

  // A vertex shader that reads only current values needs vertices, but no arrays.
  bool draws() const { return head.vertex_count != 0 || !arrays.empty(); }

  // Makes `draw` point into `stores` and `run_memory`, after checking that all of it lies inside.
  // Generic attribute 0 becomes the position.
  Result<> resolve(const PlanStores& stores, std::vector<Run>& run_memory, Draw& draw) const;
};

}  // namespace telegl::state
