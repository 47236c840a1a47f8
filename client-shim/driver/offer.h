// What telegl offers through any window system: framebuffer configurations and a version of OpenGL.
#pragma once

#include <utility>
#include <vector>

#include "proto/objects.h"
#include "render-core/state/api/profile.h"

namespace telegl::shim {

class Connection;

// Of red, green and blue.
inline constexpr int channel_bits = 8;
inline constexpr int max_swap_interval = 1000;

// Every combination of buffers that is offered. The first suits most programs.
std::vector<wire::Config> offered_configs();

// What a program that asks for `version` of desktop OpenGL gets: the highest profile that the server has and
// TELEGL_GL allows. Null if that is too low, and a program that ends up with no context is told at exit.
const state::Profile* desktop_profile(const Connection& server, state::Version version, bool is_core);
// The same for OpenGL ES.
const state::Profile* es_profile(const Connection& server, state::Version version);

// Whether OpenGL has ever had such a version.
bool is_gl_version(std::pair<int, int> version);

}  // namespace telegl::shim
