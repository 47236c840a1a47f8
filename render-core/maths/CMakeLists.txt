# Rectangles, matrices and the conversions of numbers.
telegl_library(telegl_maths FOLDERS .)
