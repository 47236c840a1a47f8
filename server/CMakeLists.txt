# telegl-server.
add_subdirectory(decoder)
add_subdirectory(engine)

find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(PNG REQUIRED)
find_package(spdlog REQUIRED)
find_library(PROMETHEUS_CORE prometheus-cpp-core REQUIRED)

telegl_library(telegl_client_session FOLDERS access limits session watch
  USES telegl_decoder telegl_messages telegl_proto telegl_render_core telegl_tls ${PROMETHEUS_CORE})
target_link_libraries(telegl_client_session PRIVATE nlohmann_json::nlohmann_json spdlog::spdlog)

# A program that links this charges every allocation to its thread's quota.
add_library(telegl_charged_allocation OBJECT limits/allocation/operators.cpp)
target_link_libraries(telegl_charged_allocation PUBLIC telegl_state)

# The admin page's files, as strings.
set(page_files ${PROJECT_BINARY_DIR}/generated/telegl-server/page_files.h)
foreach(kind html css js)
  file(READ admin/page.${kind} page_${kind})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS admin/page.${kind})
endforeach()
configure_file(admin/page_files.h.in ${page_files} @ONLY)

telegl_glob(admin_sources admin)
add_library(telegl_admin OBJECT ${admin_sources})
target_compile_options(telegl_admin PRIVATE -O1)  # Beast is slow to optimize.
target_include_directories(telegl_admin PRIVATE ${PROJECT_BINARY_DIR}/generated/telegl-server)
target_link_libraries(telegl_admin PUBLIC telegl_client_session Boost::headers nlohmann_json::nlohmann_json PNG::PNG)

telegl_glob(sources .)
add_executable(telegl-server ${sources})
target_link_libraries(telegl-server PRIVATE telegl_charged_allocation telegl_admin telegl_core_engine CLI11::CLI11
  grpc++_reflection)

if(TELEGL_SANITIZE STREQUAL thread)  # Asio has fences, which the sanitizer does not follow.
target_compile_options(telegl_admin PUBLIC -Wno-tsan)
endif()
