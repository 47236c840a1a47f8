# What the window systems have in common, and the shared libraries that libglvnd loads.
telegl_library(telegl_shim_driver FOLDERS . USES telegl_shim_x11 telegl_shim_gl telegl_connection telegl_state)

# telegl_shared_library(TARGET FILE_NAME VERSION_SCRIPT source...): exports only what the script names.
function(telegl_shared_library target name script)
  add_library(${target} SHARED ${ARGN})
  set(script ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} SOVERSION 0 LINK_DEPENDS ${script})
  target_link_options(${target} PRIVATE LINKER:--version-script=${script} LINKER:--no-undefined)
endfunction()

# One library holds the connection, GL and every window system, so that they share one stream and one
# current context. It is never unloaded, because its thread outlives any dlclose.
telegl_shared_library(telegl_shim telegl-shim shim.map loader/archive_symbols.cpp
  $<TARGET_OBJECTS:telegl_shim_egl> $<TARGET_OBJECTS:telegl_shim_glx>)
target_link_libraries(telegl_shim PRIVATE telegl_shim_driver)
target_link_options(telegl_shim PRIVATE LINKER:-z,nodelete)

# The program may have its own version of any library but the C library and X11's, so the rest are hidden inside.
# libgcc_s stays shared: a process must have one unwinder. A sanitizer's runtime needs the shared libstdc++.
set_target_properties(telegl_shim PROPERTIES TELEGL_HIDES_LIBRARIES ON)
target_link_options(telegl_shim PRIVATE LINKER:--wrap=stderr,--undefined=__cxa_pure_virtual)
if(NOT TELEGL_SANITIZE)
  target_link_options(telegl_shim PRIVATE -static-libstdc++)
endif()

foreach(system egl glx)
  string(TOUPPER ${system} prefix)
  set(vendor telegl_${system}_vendor)
  telegl_shared_library(${vendor} ${prefix}_telegl loader/${system}_loader.map loader/${system}_loader.cpp)
  target_compile_definitions(${vendor} PRIVATE TELEGL_SHIM_FILE="$<TARGET_SONAME_FILE_NAME:telegl_shim>")
  target_link_libraries(${vendor} PRIVATE ${CMAKE_DL_LIBS})
  # `telegl run` preloads one into every process, to which it must bring no runtime.
  target_compile_options(${vendor} PRIVATE -fno-sanitize=all -fno-exceptions)
  target_link_options(${vendor} PRIVATE -fno-sanitize=all)
  telegl_expose_folder(${vendor})
  add_dependencies(${vendor} telegl_shim)
endforeach()

# The file names the library relative to itself, so the tree can move and needs no search path. It sorts before
# Mesa's 50_mesa.json, so an installed telegl is asked first.
configure_file(loader/10_telegl.json ${PROJECT_BINARY_DIR}/share/glvnd/egl_vendor.d/10_telegl.json COPYONLY)
