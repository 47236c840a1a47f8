// What telegl offers through any window system: framebuffer configurations and a version of OpenGL.
#pragma once

#include <utility>
#include <vector>

#include "proto/objects.h"
#include "render-core/state/api/profile.h"

namespace telegl::shim {

// Of red, green and blue.
inline constexpr int channel_bits = 8;
inline constexpr int max_swap_interval = 1000;

// Every combination of buffers that is offered. The first suits most programs.
std::vector<wire::Config> offered_configs();

// What a program that asks for desktop OpenGL gets, as TELEGL_GL says.
const state::Profile& desktop_profile();

// Whether OpenGL has ever had such a version.
bool is_gl_version(std::pair<int, int> version);

// Whether our contexts can run a program that asks for `version`. If not, and it ends up with none, it is
// told at exit.
bool offers_gl_version(std::pair<int, int> version);

}  // namespace telegl::shim
