// An ordinary EGL program that plays one of a shared server's clients. Usage: tenant-program ROLE [NUMBER]
#include <GL/gl.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <csignal>
#include <iostream>
#include <map>
#include <thread>
#include <vector>

#include "client-shim/examples/toolkit/headless_context.h"

namespace {

using telegl::examples::HeadlessContext;
using Texels = std::vector<uint32_t>;

void say_ready_and_wait() {
  std::cout << "ready" << std::endl;
  std::cin.get();
}

Texels pattern(int side, uint32_t seed) {
  Texels texels(side * side);
  for (uint32_t& texel : texels) texel = (seed = seed * 1664525 + 1013904223) | 0xFF000000;
  return texels;
}

void load(const Texels& texels, int side) {
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glEnable(GL_TEXTURE_2D);
}

void cover() {
  glBegin(GL_QUADS);
  for (const auto& [x, y] : {std::pair(0, 0), {1, 0}, {1, 1}, {0, 1}})
    glTexCoord2i(x, y), glVertex2i(2 * x - 1, 2 * y - 1);
  glEnd();
}

bool draws(const Texels& texels, int side) {
  Texels read(texels.size());
  glClear(GL_COLOR_BUFFER_BIT);
  cover();
  glReadPixels(0, 0, side, side, GL_RGBA, GL_UNSIGNED_BYTE, read.data());
  return read == texels;
}

// Draws a picture of its own, before and after it waits for its input to end.
bool check(int seed) {
  const HeadlessContext context({64, 64}, "telegl");
  const Texels texels = pattern(64, seed);
  load(texels, 64);
  return draws(texels, 64) && (say_ready_and_wait(), draws(texels, 64));
}

// Is killed with work on its way.
bool die(int seed) {
  const HeadlessContext context({256, 256}, "telegl");
  const Texels texels = pattern(256, seed);
  load(texels, 256);
  if (!draws(texels, 256)) return false;
  for (int i = 0; i < 100; ++i) cover();
  glFlush();
  return raise(SIGKILL);
}

// Uploads textures until memory runs out, says how many fitted, deletes them and draws.
bool hoard(int side) {
  const HeadlessContext context({64, 64}, "telegl");
  std::vector<GLuint> names;
  GLenum error = GL_NO_ERROR;
  while (error == GL_NO_ERROR && names.size() < 100) {
    glBindTexture(GL_TEXTURE_2D, names.emplace_back(names.size() + 1));
    load(pattern(side, names.size()), side);
    glFinish();
    error = glGetError();
  }
  std::cout << names.size() - 1 << std::endl;
  glDeleteTextures(static_cast<int>(names.size()), names.data());
  load(pattern(64, 1), 64);
  return error == GL_OUT_OF_MEMORY && draws(pattern(64, 1), 64);
}

// Leaves petals on a blue ground, with a red bar along the top. An odd number of them comes with a GL error.
bool show(int petals) {
  const HeadlessContext context({960, 600}, "telegl");
  glClearColor(0, 0, 0.4F, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  glColor3f(1, 0, 0);
  glRectf(-1, 0.9F, 1, 1);
  glBegin(GL_TRIANGLE_FAN);
  glColor3f(1, 1, 0.8F), glVertex2f(0, 0);
  for (int step = 0; step <= 720; ++step) {
    const double angle = step * M_PI / 360, radius = 0.55 + 0.25 * std::cos(petals * angle);
    glColor3d(0.5 + 0.5 * std::sin(angle + petals), 0.6, 0.5 + 0.5 * std::cos(angle + petals));
    glVertex2d(0.625 * radius * std::cos(angle), radius * std::sin(angle));
  }
  glEnd();
  if (petals % 2 != 0) glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, 8, 8, 2);
  glFinish();
  say_ready_and_wait();
  glFinish();
  return true;
}

// Draws its frames in green with glBegin and glEnd, and ends each with eglSwapBuffers alone.
bool swap(int frames) {
  const HeadlessContext context({64, 64}, "telegl");
  for (int frame = 1; frame <= frames; ++frame) {
    glColor3ub(0, frame, 0);
    cover();
    eglSwapBuffers(eglGetCurrentDisplay(), eglGetCurrentSurface(EGL_DRAW));
  }
  say_ready_and_wait();
  return true;
}

// Draws in green with glBegin and glEnd, and then makes the shim send its batch without a flush.
bool unflushed(int green) {
  const HeadlessContext context({64, 64}, "telegl");
  glColor3ub(0, green, 0);
  cover();
  for (int call = 0; call < 200'000; ++call) glNormal3f(0, 0, 1);
  say_ready_and_wait();
  return true;
}

// Raises an error for each of so many reasons, and the last one twice.
bool noisy(int reasons) {
  const HeadlessContext context({64, 64}, "telegl");
  for (int reason = 1; reason <= reasons + 1; ++reason)
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, 8, 8, 1 + std::min(reason, reasons));
  glFinish();
  say_ready_and_wait();
  return true;
}

// Prints the seconds that each of its small draws and readbacks takes.
bool light(int count) {
  const HeadlessContext context({64, 64}, "telegl");
  const Texels texels = pattern(64, 1);
  load(texels, 64);
  for (int i = 0; i < count; ++i) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
    const auto start = std::chrono::steady_clock::now();
    if (!draws(texels, 64)) return false;
    std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << '\n';
  }
  return true;
}

// Blends layers over a large surface without end, 2 to the power of `depth` of them in each call.
bool heavy(int depth) {
  const HeadlessContext context({1920, 1080}, "telegl");
  load(pattern(1024, 1), 1024);
  glEnable(GL_BLEND);
  glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
  for (int list = 1; list <= depth + 1; ++list) {
    glNewList(list, GL_COMPILE);
    list == 1 ? cover() : (glCallList(list - 1), glCallList(list - 1));
    glEndList();
  }
  std::cout << "ready" << std::endl;
  while (glGetError() == GL_NO_ERROR) {
    for (int call = 0; call < 100; ++call) glCallList(depth + 1);
    glFinish();
  }
  return false;
}

}  // namespace

int main(int count, char** words) try {
  const std::map<std::string, bool (*)(int)> roles = {
      {"check", check}, {"die", die},   {"hoard", hoard},         {"show", show},  {"light", light},
      {"heavy", heavy}, {"swap", swap}, {"unflushed", unflushed}, {"noisy", noisy}};
  return roles.at(count > 1 ? words[1] : "")(count > 2 ? std::stoi(words[2]) : 0) ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << "tenant-program: " << error.what() << '\n';
  return 2;
}
