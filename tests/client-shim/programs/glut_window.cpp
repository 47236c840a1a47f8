// Shows the scene through freeglut until it is ended.
#include <GL/glut.h>

#include "window_scene.h"

int main(int count, char** words) {
  glutInit(&count, words);
  glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH);
  glutInitWindowPosition(0, 0);
  glutInitWindowSize(window_side, window_side);
  glutCreateWindow("freeglut");
  glutDisplayFunc([] {
    draw_scene();
    glutSwapBuffers();
  });
  glutMainLoop();
}
