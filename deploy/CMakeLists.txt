# What `cmake --install` puts where. The parts find each other by relative paths, so the folders are fixed
# and the tree can be moved.
include(CMakePackageConfigHelpers)

block()
  set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME server)
  install(TARGETS telegl-server DESTINATION bin)
  install(FILES manual/telegl-server.1 DESTINATION share/man/man1)
  install(FILES completion/telegl.bash DESTINATION share/bash-completion/completions RENAME telegl-server)
  install(FILES completion/telegl-server.zsh DESTINATION share/zsh/vendor-completions RENAME _telegl-server)
  install(FILES haproxy/haproxy.cfg systemd/telegl-server.service DESTINATION share/doc/telegl-server/examples)
endblock()

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME client)
install(TARGETS telegl DESTINATION bin)
install(TARGETS telegl-status DESTINATION libexec)
install(TARGETS format-sheet feedback-demo turntable DESTINATION libexec/telegl)
install(TARGETS telegl_shim telegl_egl_vendor telegl_glx_vendor LIBRARY DESTINATION lib NAMELINK_SKIP)
install(TARGETS telegl_overlay_GL telegl_overlay_GLX LIBRARY DESTINATION lib/telegl)
install(DIRECTORY ${PROJECT_BINARY_DIR}/share/glvnd DESTINATION share)
install(FILES manual/telegl.1 DESTINATION share/man/man1)
install(FILES completion/telegl.bash DESTINATION share/bash-completion/completions RENAME telegl)
install(FILES completion/telegl.zsh DESTINATION share/zsh/vendor-completions RENAME _telegl)

install(TARGETS fgl DESTINATION lib)
install(DIRECTORY ${PROJECT_BINARY_DIR}/include/GL DESTINATION include)
install(FILES ${PROJECT_BINARY_DIR}/include/fgl.mod DESTINATION include/telegl OPTIONAL)
configure_file(fortran/fgl.pc.in fgl.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/fgl.pc DESTINATION lib/pkgconfig)
write_basic_package_version_file(telegl-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES fortran/telegl-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/telegl-config-version.cmake
  DESTINATION lib/cmake/telegl)
