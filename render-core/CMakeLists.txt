# The render core: everything that touches pixels.
add_subdirectory(state)
