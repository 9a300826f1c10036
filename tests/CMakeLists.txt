find_package(GTest REQUIRED)
include(GoogleTest)

add_executable(millfield_tests
    apt_test.cpp
    closed_form_test.cpp
    collision_test.cpp
    command_line_test.cpp
    comparison_test.cpp
    cull_test.cpp
    cycle_time_test.cpp
    dialect_test.cpp
    dog_leg_test.cpp
    engagement_test.cpp
    field_test.cpp
    force_model_test.cpp
    forces_command_test.cpp
    gcode_test.cpp
    input_files_test.cpp
    job_writer_test.cpp
    macro_test.cpp
    mesh_input_test.cpp
    mesh_test.cpp
    multi_axis_test.cpp
    octree_test.cpp
    optimize_test.cpp
    picture_test.cpp
    plot_test.cpp
    rewriter_test.cpp
    saved_workpiece_test.cpp
    setup_test.cpp
    verify_command_test.cpp
    viewer_findings_test.cpp
    viewer_test.cpp
    support/brute_force.cpp
    support/mesh_checks.cpp
    support/programs.cpp
    support/random_job.cpp
    support/solids.cpp)
target_link_libraries(millfield_tests PRIVATE
    millfield_viewer millfield_fuzz GTest::gmock GTest::gtest_main hwy::hwy nlohmann_json::nlohmann_json
    PkgConfig::libzip pugixml::pugixml ZLIB::ZLIB)
target_compile_definitions(millfield_tests PRIVATE MILLFIELD_SOURCE="${PROJECT_SOURCE_DIR}")
# The tests' own code need not be fast, and this halves its time to build.
target_compile_options(millfield_tests PRIVATE -O1)
millfield_compile_options(millfield_tests)
gtest_discover_tests(millfield_tests)

add_executable(millfield_api_tests api_test.cpp)
target_link_libraries(millfield_api_tests PRIVATE
    Millfield::millfield millfield_app GTest::gmock GTest::gtest_main)
target_compile_options(millfield_api_tests PRIVATE -O0)
millfield_compile_options(millfield_api_tests)
gtest_discover_tests(millfield_api_tests)

add_test(NAME Page COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/page_test $<TARGET_FILE:millfield>)
set_tests_properties(Page PROPERTIES TIMEOUT 300 SKIP_RETURN_CODE 77)

if(TARGET millfield-view)
    add_test(NAME Window COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/window_test $<TARGET_FILE:millfield>)
    set_tests_properties(Window PROPERTIES TIMEOUT 300)
endif()

# Its flags are those of Open MPI's launcher.
find_program(OMPI_INFO_PROGRAM ompi_info)
if(TARGET millfield-mpi AND MPIEXEC_EXECUTABLE AND OMPI_INFO_PROGRAM)
    add_test(NAME Cluster COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/cluster_test
        $<TARGET_FILE:millfield> $<TARGET_FILE:millfield-mpi> ${MPIEXEC_EXECUTABLE})
    set_tests_properties(Cluster PROPERTIES TIMEOUT 300)
endif()
