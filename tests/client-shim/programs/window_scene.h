// What each toolkit's program draws: two triangles that pass through each other, on blue.
#pragma once

#include <GL/gl.h>

#include <cstdio>

inline constexpr int window_side = 200;

inline void draw_scene() {
  glClearColor(0, 0, 1, 1);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glEnable(GL_DEPTH_TEST);
  glBegin(GL_TRIANGLES);
  glColor3f(1, 0, 0);  // Nearer on the left.
  glVertex3f(-0.9F, 0.8F, -0.5F);
  glVertex3f(-0.9F, -0.8F, -0.5F);
  glVertex3f(0.9F, 0, 0.5F);
  glColor3f(0, 1, 0);
  glVertex3f(0.9F, 0.8F, -0.5F);
  glVertex3f(0.9F, -0.8F, -0.5F);
  glVertex3f(-0.9F, 0, 0.5F);
  glEnd();
  std::printf("drawn by %s\n", glGetString(GL_RENDERER));
  std::fflush(stdout);
}
