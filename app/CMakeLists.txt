millfield_library(app
    command_line.cpp
    console.cpp
    engage.cpp
    exports.cpp
    forces.cpp
    line_options.cpp
    listing.cpp
    mesh_files.cpp
    milling.cpp
    moves.cpp
    optimize.cpp
    optimize_summary.cpp
    option_values.cpp
    output_file.cpp
    plot.cpp
    png.cpp
    probe.cpp
    report.cpp
    safe_text.cpp
    signals.cpp
    simulate.cpp
    staging.cpp
    summary.cpp
    table.cpp
    view.cpp
    wording.cpp)
target_link_libraries(millfield_app
    PUBLIC millfield_analysis millfield_mesh millfield_nc millfield_render millfield_work
    PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json PkgConfig::libzip PNG::PNG Threads::Threads)
set_source_files_properties(command_line.cpp PROPERTIES
    COMPILE_DEFINITIONS MILLFIELD_VERSION="${PROJECT_VERSION}")

millfield_program(millfield main.cpp)
target_link_libraries(millfield PRIVATE millfield_app)

if(MILLFIELD_MPI)
    add_subdirectory(cluster)
endif()
add_subdirectory(plots)
add_subdirectory(verify)
add_subdirectory(viewer)
if(MILLFIELD_VIEWER)
    add_subdirectory(window)
endif()
