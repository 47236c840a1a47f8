# find_package(telegl) gives telegl::fgl, the Fortran binding.
if(NOT TARGET telegl::fgl)
  get_filename_component(telegl_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." REALPATH)
  add_library(telegl::fgl SHARED IMPORTED)
  # Compile options, since CMake leaves /usr/include out of the search path and Fortran's INCLUDE needs it.
  set_target_properties(telegl::fgl PROPERTIES
    IMPORTED_LOCATION "${telegl_prefix}/lib/libfgl.so.0"
    IMPORTED_SONAME libfgl.so.0
    INTERFACE_COMPILE_OPTIONS "-I${telegl_prefix}/include/telegl;-I${telegl_prefix}/include")
  unset(telegl_prefix)
endif()
