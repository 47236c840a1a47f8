# Showing frames in X11 windows and pixmaps, for GLX and EGL alike.
pkg_check_modules(Xlib REQUIRED IMPORTED_TARGET GLOBAL x11)
pkg_check_modules(Xcb REQUIRED IMPORTED_TARGET GLOBAL x11-xcb xcb xcb-shm xcb-randr)
telegl_library(telegl_shim_x11 FOLDERS . USES telegl_shim_gl PkgConfig::Xlib PkgConfig::Xcb)
