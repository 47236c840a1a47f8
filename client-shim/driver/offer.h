// What telegl offers through any window system: framebuffer configurations and a version of OpenGL.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "proto/objects.h"
#include "render-core/state/api/profile.h"

namespace telegl::shim {

class Connection;

inline constexpr int max_swap_interval = 1000;

struct OfferedConfig {
  wire::Config buffers;
  bool is_translucent = false;  // It is there only if the window system has such windows.

  // Of red, green and blue.
  std::array<int, 3> color_bits() const;
  int pixel_bits() const;
  bool has_floats() const { return buffers.colors == wire::Colors::rgb16f; }
  // Only bytes are drawn to at full speed. Saying so keeps deeper colours from sorting first for every
  // program that asks for at least 8 bits.
  bool is_slow() const { return buffers.colors != wire::Colors::rgb8; }
};

// Every combination of buffers that is offered. The first suits most programs.
std::vector<OfferedConfig> offered_configs();

// The highest version that a context of that kind can have, if the server is of this release. {0, 0} for
// none.
state::Version highest_version(state::Api api, bool is_core);

// What a program that asks for `version` of desktop OpenGL gets: the highest profile that the server has and
// TELEGL_GL allows. Null if that is too low, and a program that ends up with no context is told at exit.
const state::Profile* desktop_profile(const Connection& server, state::Version version, bool is_core);
// The same for OpenGL ES.
const state::Profile* es_profile(const Connection& server, state::Version version);

// Whether OpenGL has ever had such a version.
bool is_gl_version(std::pair<int, int> version);

}  // namespace telegl::shim
