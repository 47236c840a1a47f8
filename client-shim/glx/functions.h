// GLX's functions, with the specification's parameters. They fail by throwing Error or NoServer.
#pragma once

#include "client-shim/glx/call.h"

namespace telegl::shim::glx {

// configs.cpp
GLXFBConfig* get_configs(Display* display, int screen, int* count);
GLXFBConfig* choose_config(Display* display, int screen, const int* attributes, int* count);
XVisualInfo* choose_visual(Display* display, int screen, int* attributes);
XVisualInfo* get_visual_from_config(Display* display, GLXFBConfig config);
GLXFBConfig get_config_from_visual(Display* display, XVisualInfo* visual);  // GLX_SGIX_fbconfig
int get_config_attribute(Display* display, GLXFBConfig config, int attribute, int* value);
int get_visual_attribute(Display* display, XVisualInfo* visual, int attribute, int* value);

// contexts.cpp
GLXContext create_context(Display* display, XVisualInfo* visual, GLXContext share_with, Bool direct);
GLXContext create_new_context(Display* display, GLXFBConfig config, int render_type, GLXContext share_with,
                              Bool direct);
GLXContext create_context_with_attributes(Display* display, GLXFBConfig config, GLXContext share_with,
                                          Bool direct, const int* attributes);
void destroy_context(Display* display, GLXContext context);
void copy_context(Display* display, GLXContext source, GLXContext destination, unsigned long mask);
Bool is_direct(Display* display, GLXContext context);
int query_context(Display* display, GLXContext context, int attribute, int* value);
Bool make_current(Display* display, GLXDrawable drawable, GLXContext context);
Bool make_context_current(Display* display, GLXDrawable draw, GLXDrawable read, GLXContext context);
void wait_gl();
void wait_x();

// drawables.cpp
GLXWindow create_window(Display* display, GLXFBConfig config, Window window, const int* attributes);
GLXPixmap create_pixmap(Display* display, GLXFBConfig config, Pixmap pixmap, const int* attributes);
GLXPixmap create_plain_pixmap(Display* display, GLXFBConfig config, Pixmap pixmap);  // GLX_SGIX_fbconfig
GLXPixmap create_pixmap_from_visual(Display* display, XVisualInfo* visual, Pixmap pixmap);
GLXPbuffer create_pbuffer(Display* display, GLXFBConfig config, const int* attributes);
void destroy_window(Display* display, GLXWindow window);
void destroy_pixmap(Display* display, GLXPixmap pixmap);
void destroy_pbuffer(Display* display, GLXPbuffer pbuffer);
void query_drawable(Display* display, GLXDrawable drawable, int attribute, unsigned* value);
void bind_tex_image(Display* display, GLXDrawable drawable, int buffer, const int* attributes);
void release_tex_image(Display* display, GLXDrawable drawable, int buffer);
void select_events(Display* display, GLXDrawable drawable, unsigned long mask);
void get_selected_events(Display* display, GLXDrawable drawable, unsigned long* mask);
void swap_buffers(Display* display, GLXDrawable drawable);
void set_swap_interval(Display* display, GLXDrawable drawable, int interval);  // GLX_EXT_swap_control
int set_swap_interval_mesa(unsigned interval);
int get_swap_interval_mesa();
int set_swap_interval_sgi(int interval);

// renderer_queries.cpp
Bool query_renderer_integer(Display* display, int screen, int renderer, int attribute, unsigned* values);
const char* query_renderer_string(Display* display, int screen, int renderer, int attribute);
Bool query_current_renderer_integer(int attribute, unsigned* values);
const char* query_current_renderer_string(int attribute);

// fonts.cpp
void use_x_font(Font font, int first, int count, int list_base);

}  // namespace telegl::shim::glx
