millfield_library(bench_kit)
target_link_libraries(millfield_bench_kit PUBLIC millfield_app)
set_source_files_properties(host.cpp PROPERTIES COMPILE_DEFINITIONS
    MILLFIELD_BUILD="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}, $<CONFIG>")
