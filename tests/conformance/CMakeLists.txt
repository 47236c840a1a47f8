# Libraries that are preloaded into real programs.
add_library(frame-limit MODULE programs/frame_limit.cpp)
add_library(stepping-clock MODULE programs/stepping_clock.cpp)
foreach(library frame-limit stepping-clock)
  set_target_properties(${library} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/lib)
  target_link_libraries(${library} PRIVATE ${CMAKE_DL_LIBS})
endforeach()
