# The benchmarks judge accuracy with the tests' brute force, on the tests' random jobs, and time
# the tests' shop jobs.
millfield_sources(sources .)
millfield_library(bench_support
    ${sources}
    ${PROJECT_SOURCE_DIR}/tests/support/brute_force.cpp
    ${PROJECT_SOURCE_DIR}/tests/support/random_job.cpp
    ${PROJECT_SOURCE_DIR}/tests/support/shop_jobs.cpp
    ${PROJECT_SOURCE_DIR}/tests/support/solids.cpp)
target_link_libraries(millfield_bench_support PUBLIC millfield_app)
set_source_files_properties(host.cpp PROPERTIES COMPILE_DEFINITIONS
    MILLFIELD_BUILD="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}, $<CONFIG>")
