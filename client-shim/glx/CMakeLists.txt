# GLX, as a libglvnd vendor. These objects go whole into the shim, whose entry point is among them.
telegl_glob(sources .)
add_library(telegl_shim_glx OBJECT ${sources})
telegl_expose_folder(telegl_shim_glx)
target_link_libraries(telegl_shim_glx PRIVATE telegl_shim_driver)

# The overlays take the names of libglvnd's libraries, so they must depend on the real ones by another: that
# of the file itself, such as libGL.so.1.7.0. Linking an empty library of that name records it.
find_package(OpenGL REQUIRED COMPONENTS GLX)
find_library(TELEGL_SYSTEM_GL GL REQUIRED)
set(empty_source ${CMAKE_CURRENT_BINARY_DIR}/empty.c)
file(CONFIGURE OUTPUT ${empty_source} CONTENT "")

function(telegl_overlay name version system_library)
  file(REAL_PATH ${system_library} real_file)
  cmake_path(GET real_file FILENAME real_name)
  add_library(telegl_real_${name} SHARED ${empty_source})
  set_target_properties(telegl_real_${name} PROPERTIES
    PREFIX "" OUTPUT_NAME ${real_name} SUFFIX "" LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

  set(overlay telegl_overlay_${name})
  add_library(${overlay} SHARED overlay/overlay.cpp)
  set_target_properties(${overlay} PROPERTIES OUTPUT_NAME ${name} SOVERSION ${version} SKIP_BUILD_RPATH ON
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/telegl)
  telegl_expose_folder(${overlay})
  target_compile_definitions(${overlay} PRIVATE TELEGL_REAL_LIBRARY="${real_name}")
  target_link_libraries(${overlay} PRIVATE
    -Wl,--push-state,--no-as-needed telegl_real_${name} -Wl,--pop-state PkgConfig::Xlib ${CMAKE_DL_LIBS})
  target_link_options(${overlay} PRIVATE LINKER:-Bsymbolic)
endfunction()

telegl_overlay(GL 1 ${TELEGL_SYSTEM_GL})
telegl_overlay(GLX 0 ${OPENGL_glx_LIBRARY})
