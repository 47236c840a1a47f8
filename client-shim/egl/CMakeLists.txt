# EGL, as a libglvnd vendor. These objects go whole into the shim, whose entry point is among them.
telegl_glob(sources .)
add_library(telegl_shim_egl OBJECT ${sources})
telegl_expose_folder(telegl_shim_egl)
target_link_libraries(telegl_shim_egl PRIVATE telegl_shim_driver)
