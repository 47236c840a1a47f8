// Shows the scene through SDL2 until it is ended.
#include <SDL_events.h>
#include <SDL_video.h>

#include "window_scene.h"

int main() {
  const bool has_video = SDL_VideoInit("x11") == 0;
  SDL_GL_SetAttribute(SDL_GL_FRAMEBUFFER_SRGB_CAPABLE, 1);
  SDL_Window* window =
      has_video ? SDL_CreateWindow("SDL2", 0, 0, window_side, window_side, SDL_WINDOW_OPENGL) : nullptr;
  if (!window || !SDL_GL_CreateContext(window)) {
    std::fprintf(stderr, "%s\n", SDL_GetError());
    return 1;
  }
  SDL_GL_SetSwapInterval(1);
  SDL_Event event{};
  do {
    draw_scene();
    SDL_GL_SwapWindow(window);
  } while (SDL_WaitEvent(&event) && event.type != SDL_QUIT);
}
