# Ordinary OpenGL programs. They link the system's libEGL and libGL, and nothing of telegl's.
pkg_check_modules(SystemOpenGL REQUIRED IMPORTED_TARGET GLOBAL egl gl)
pkg_check_modules(Pictures REQUIRED IMPORTED_TARGET GLOBAL libpng freetype2)
find_path(TELEGL_FONT_FOLDER DejaVuSans-Bold.ttf REQUIRED
  PATHS /usr/share/fonts /usr/local/share/fonts
  PATH_SUFFIXES truetype/dejavu dejavu dejavu-sans-fonts TTF
  DOC "The folder of the DejaVu Sans fonts, for the examples' labels")

telegl_library(example_toolkit FOLDERS toolkit USES PkgConfig::SystemOpenGL PkgConfig::Pictures)
target_compile_definitions(example_toolkit PRIVATE FONT_FOLDER="${TELEGL_FONT_FOLDER}")

telegl_glob(sources format-sheet)
add_executable(format-sheet ${sources})
target_link_libraries(format-sheet PRIVATE example_toolkit)

find_package(X11 REQUIRED)
telegl_glob(sources feedback)
add_executable(feedback-demo ${sources})
target_link_libraries(feedback-demo PRIVATE example_toolkit X11::X11)

telegl_glob(sources turntable)
add_executable(turntable ${sources})
target_link_libraries(turntable PRIVATE example_toolkit)

telegl_glob(sources still-life)
add_executable(still-life ${sources})
target_link_libraries(still-life PRIVATE example_toolkit)
target_compile_definitions(still-life PRIVATE GL_GLEXT_PROTOTYPES)
