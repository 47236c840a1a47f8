add_library(frame-limit MODULE programs/frame_limit.cpp)
set_target_properties(frame-limit PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/lib)
target_link_libraries(frame-limit PRIVATE ${CMAKE_DL_LIBS})
