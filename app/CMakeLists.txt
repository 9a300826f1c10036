millfield_library(app
    command_line.cpp
    console.cpp
    csv.cpp
    mesh_files.cpp
    milling.cpp
    moves.cpp
    option_values.cpp
    output_file.cpp
    png.cpp
    probe.cpp
    simulate.cpp
    summary.cpp)
target_link_libraries(millfield_app
    PUBLIC millfield_mesh millfield_nc millfield_render
    PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json PkgConfig::libzip PNG::PNG Threads::Threads)
set_source_files_properties(command_line.cpp PROPERTIES
    COMPILE_DEFINITIONS MILLFIELD_VERSION="${PROJECT_VERSION}")

add_executable(millfield main.cpp)
target_link_libraries(millfield PRIVATE millfield_app)
millfield_compile_options(millfield)
set_target_properties(millfield PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
