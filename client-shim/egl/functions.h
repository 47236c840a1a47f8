// EGL's functions, with the specification's parameters. They fail by throwing Error.
// One that returns nothing here returns EGL_TRUE to the program.
#pragma once

#include "client-shim/egl/call.h"

namespace telegl::shim::egl {

// The API that eglBindAPI chose for this thread, which libglvnd keeps.
EGLenum current_api();

// displays.cpp
extern const char* const platform_extensions;
EGLDisplay get_platform_display(EGLenum platform, void* native, const EGLAttrib* attributes);
void initialize(EGLDisplay display, EGLint* major, EGLint* minor);
void terminate(EGLDisplay display);
const char* query_string(EGLDisplay display, EGLint name);
void query_devices(EGLint capacity, EGLDeviceEXT* devices, EGLint* count);
void query_device_attribute(EGLDeviceEXT device, EGLint attribute, EGLAttrib* value);
const char* query_device_string(EGLDeviceEXT device, EGLint name);
void query_display_attribute(EGLDisplay display, EGLint attribute, EGLAttrib* value);

// configs.cpp
void get_configs(EGLDisplay display, EGLConfig* configs, EGLint capacity, EGLint* count);
void choose_config(EGLDisplay display, const EGLint* attributes, EGLConfig* configs, EGLint capacity,
                   EGLint* count);
void get_config_attribute(EGLDisplay display, EGLConfig config, EGLint attribute, EGLint* value);

// surfaces.cpp
EGLSurface create_pbuffer_surface(EGLDisplay display, EGLConfig config, const EGLint* attributes);
EGLSurface create_window_surface(EGLDisplay display, EGLConfig config, EGLNativeWindowType window,
                                 const EGLint* attributes);
EGLSurface create_pixmap_surface(EGLDisplay display, EGLConfig config, EGLNativePixmapType pixmap,
                                 const EGLint* attributes);
EGLSurface create_platform_window_surface(EGLDisplay display, EGLConfig config, void* window,
                                          const EGLint* attributes);
EGLSurface create_platform_pixmap_surface(EGLDisplay display, EGLConfig config, void* pixmap,
                                          const EGLint* attributes);
EGLSurface create_platform_window_surface_wide(EGLDisplay display, EGLConfig config, void* window,
                                               const EGLAttrib* attributes);
EGLSurface create_platform_pixmap_surface_wide(EGLDisplay display, EGLConfig config, void* pixmap,
                                               const EGLAttrib* attributes);
EGLSurface create_pbuffer_from_client_buffer(EGLDisplay display, EGLenum type, EGLClientBuffer buffer,
                                             EGLConfig config, const EGLint* attributes);
void destroy_surface(EGLDisplay display, EGLSurface surface);
void query_surface(EGLDisplay display, EGLSurface surface, EGLint attribute, EGLint* value);
void set_surface_attribute(EGLDisplay display, EGLSurface surface, EGLint attribute, EGLint value);
void bind_tex_image(EGLDisplay display, EGLSurface surface, EGLint buffer);
void release_tex_image(EGLDisplay display, EGLSurface surface, EGLint buffer);
void swap_buffers(EGLDisplay display, EGLSurface surface);
void swap_interval(EGLDisplay display, EGLint interval);
void copy_buffers(EGLDisplay display, EGLSurface surface, EGLNativePixmapType target);

// contexts.cpp
EGLContext create_context(EGLDisplay display, EGLConfig config, EGLContext share_with,
                          const EGLint* attributes);
void destroy_context(EGLDisplay display, EGLContext context);
void query_context(EGLDisplay display, EGLContext context, EGLint attribute, EGLint* value);

// current.cpp
void make_current(EGLDisplay display, EGLSurface draw, EGLSurface read, EGLContext context);
void release_thread();

// images.cpp
EGLImage create_image(EGLDisplay display, EGLContext context, EGLenum target, EGLClientBuffer buffer,
                      const EGLint* attributes);
EGLImage create_image_wide(EGLDisplay display, EGLContext context, EGLenum target, EGLClientBuffer buffer,
                           const EGLAttrib* attributes);
void destroy_image(EGLDisplay display, EGLImage image);

// synchronization.cpp
void wait_client();
void wait_native(EGLint engine);
EGLSync create_sync(EGLDisplay display, EGLenum type, const EGLint* attributes);
void destroy_sync(EGLDisplay display, EGLSync sync);
EGLint client_wait_sync(EGLDisplay display, EGLSync sync, EGLint flags, EGLTime timeout);
void wait_sync(EGLDisplay display, EGLSync sync, EGLint flags);
void get_sync_attribute(EGLDisplay display, EGLSync sync, EGLint attribute, EGLint* value);
// EGL 1.5 spells two of these with wider attributes.
EGLSync create_sync_wide(EGLDisplay display, EGLenum type, const EGLAttrib* attributes);
void get_sync_attribute_wide(EGLDisplay display, EGLSync sync, EGLint attribute, EGLAttrib* value);

}  // namespace telegl::shim::egl
