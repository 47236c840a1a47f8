// A state machine in front of a renderer that only notes what it is asked to draw.
#pragma once

#include <gmock/gmock.h>

#include "render-core/state/dispatch/perform.h"

namespace telegl::state {

// A vertex with all that could tell it from another.
struct DrawnVertex {
  PrimitiveMode mode;
  bool starts_primitive;
  float translation;  // Of the modelview matrix along x, which stands for the rest of the state.
  std::array<Vector4, attribute_count> attributes;

  const Vector4& operator[](Attribute attribute) const { return attributes[static_cast<size_t>(attribute)]; }
  bool operator==(const DrawnVertex&) const = default;
};

class RecordingRenderer final : public Renderer {
 public:
  using Renderer::Renderer;

  void draw(Context& gl, const Draw& draw) override {
    draws.push_back(draw);
    for (const Run& run : draw.runs) {
      const uint32_t unit = independent_vertices(run.mode);
      for (uint32_t i = 0; i < run.count - (unit ? run.count % unit : 0); ++i) {
        const uint32_t index = draw.vertex_of(run.first + i);
        PerAttribute<Vector4> values = gl.current;
        for (const Attribute attribute : draw.varying) values[attribute] = draw.arrays[attribute][index];
        vertices.push_back({run.mode, (unit ? i % unit : i) == 0, gl.modelview.top.at(0, 3), values.values});
      }
    }
  }

  std::vector<Draw> draws;  // What they point to is gone, unless it is kept.
  std::vector<DrawnVertex> vertices;
};

// As the server has it, or if it does not draw, as the shim has.
struct Machine {
  explicit Machine(bool draws = true,
                   std::shared_ptr<SharedObjects> shared = std::make_shared<SharedObjects>())
      : renderer(draws), gl(renderer, std::move(shared), [this](const char*, const Error& error) {
          errors.push_back(error);
        }) {
    const auto surface = std::make_shared<Framebuffer>(Framebuffer::for_surface({}, {100, 100}, renderer));
    gl.bind(surface, surface);
  }

  template <class Call>
  auto run(const auto&... arguments) {
    return perform<Call>(gl, arguments...);
  }

  void compile(GLuint name, auto calls) {
    run<call::NewList>(name, GL_COMPILE);
    calls();
    run<call::EndList>();
  }

  const std::vector<DrawnVertex>& drawn() {
    gl.flush_vertices();
    return renderer.vertices;
  }

  RecordingRenderer renderer;
  std::vector<Error> errors;
  Context gl;
};

template <class T, size_t Count>
std::span<const T> values(const T (&elements)[Count]) {
  return elements;
}

}  // namespace telegl::state
