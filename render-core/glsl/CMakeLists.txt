# GLSL text to a checked, linked program. It knows no GL context and no pixels.
find_package(fmt REQUIRED)
telegl_library(telegl_glsl FOLDERS base text tree check library parse link assembly USES telegl_quota fmt::fmt-header-only)
