// Shows the scene through GLFW until it is ended.
#include <GLFW/glfw3.h>

#include "window_scene.h"

int main() {
  glfwSetErrorCallback([](int, const char* text) { std::fprintf(stderr, "%s\n", text); });
  GLFWwindow* window =
      glfwInit() ? glfwCreateWindow(window_side, window_side, "GLFW", nullptr, nullptr) : nullptr;
  if (!window) return 1;
  glfwSetWindowPos(window, 0, 0);
  glfwMakeContextCurrent(window);
  glfwSwapInterval(1);
  while (!glfwWindowShouldClose(window)) {
    draw_scene();
    glfwSwapBuffers(window);
    glfwWaitEvents();
  }
}
