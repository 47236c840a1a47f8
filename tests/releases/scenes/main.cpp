// release-scenes SCENE...: draws each scene, and first prints its name for the recorder.
#include <iostream>
#include <map>
#include <span>
#include <string_view>

#include "scenes.h"

int main(int count, char** names) try {
  using namespace telegl::scenes;
  using Scenes = std::map<std::string_view, void (*)()>;
  const Scenes sheets = {{"primitives", primitives},
                         {"points-and-lines", points_and_lines},
                         {"transformations", transformations},
                         {"lighting", lighting},
                         {"evaluators", evaluators},
                         {"selection-and-feedback", selection_and_feedback},
                         {"fragment-tests", fragment_tests},
                         {"blending", blending},
                         {"fog", fog},
                         {"occlusion-queries", occlusion_queries},
                         {"texture-formats", texture_formats},
                         {"texture-sampling", texture_sampling},
                         {"texture-targets", texture_targets},
                         {"texture-environments", texture_environments},
                         {"pixel-rectangles", pixel_rectangles},
                         {"copies", copies},
                         {"imaging", imaging},
                         {"large-images", large_images},
                         {"vertex-arrays", vertex_arrays},
                         {"buffer-objects", buffer_objects},
                         {"display-lists", display_lists},
                         {"framebuffer-objects", framebuffer_objects},
                         {"errors", errors}};
  const Scenes with_own_context = {{"es", [] { on_pbuffer(es, true); }}, {"multisampling", multisampling},
                                   {"shared-contexts", shared_contexts}, {"out-of-memory", out_of_memory},
                                   {"window-frames", window_frames},     {"accumulation", accumulation},
                                   {"color-indices", color_indices}};
  for (const std::string_view name : std::span(names, count).subspan(1)) {
    std::cout << name << std::endl;
    if (sheets.contains(name))
      on_pbuffer(sheets.at(name));
    else if (with_own_context.contains(name))
      with_own_context.at(name)();
    else
      throw std::invalid_argument("there is no scene named " + std::string(name));
  }
} catch (const std::exception& error) {
  std::cerr << "release-scenes: " << error.what() << '\n';
  return 1;
}
