# The Fortran binding. It calls the system's libGL, as any program does.
pkg_check_modules(FortranOpenGL REQUIRED IMPORTED_TARGET egl gl)

add_library(fgl SHARED headless.cpp)
set_target_properties(fgl PROPERTIES SOVERSION 0)
telegl_expose_folder(fgl)
telegl_generate(fgl wrappers.cpp fgl.h fgl.f90)
target_link_libraries(fgl PRIVATE PkgConfig::FortranOpenGL)
target_link_options(fgl PRIVATE LINKER:--no-undefined)

set(generated ${PROJECT_BINARY_DIR}/generated/fgl/client-shim/fortran)
set(include ${PROJECT_BINARY_DIR}/include)
set(interfaces ${include}/GL/fgl.h ${include}/GL/fgl.f90)
file(MAKE_DIRECTORY ${include}/GL)
add_custom_command(
  OUTPUT ${interfaces}
  COMMAND ${CMAKE_COMMAND} -E copy ${generated}/fgl.h ${generated}/fgl.f90 ${include}/GL
  DEPENDS ${generated}/fgl.h ${generated}/fgl.f90)

# The module holds no code, so this is all that `use fgl` needs. Other compilers start from fgl.f90.
find_program(TELEGL_GFORTRAN gfortran)
if(TELEGL_GFORTRAN)
  list(APPEND interfaces ${include}/fgl.mod)
  add_custom_command(
    OUTPUT ${include}/fgl.mod
    COMMAND ${TELEGL_GFORTRAN} -std=f2003 -fsyntax-only -J ${include} ${include}/GL/fgl.f90
    DEPENDS ${include}/GL/fgl.f90)
endif()
add_custom_target(fgl_interfaces ALL DEPENDS ${interfaces})
add_dependencies(fgl_interfaces fgl)
