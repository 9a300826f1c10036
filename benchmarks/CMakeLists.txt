add_subdirectory(kit)
add_subdirectory(brep)

millfield_program(millfield-heightmap height_map.cpp)
target_link_libraries(millfield-heightmap PRIVATE millfield_app)
# The baseline gets every advantage, though the product is built for any processor.
target_compile_options(millfield-heightmap PRIVATE -march=native -ffast-math)
# Wider vectors would make Eigen lay out a job otherwise than the libraries do.
target_compile_definitions(millfield-heightmap PRIVATE EIGEN_MAX_ALIGN_BYTES=16)

millfield_program(millfield-bench
    bench.cpp
    cusp.cpp
    design.cpp
    engaging.cpp
    leaves.cpp
    main.cpp
    meshing.cpp
    paper_tables.cpp
    probing.cpp
    process.cpp
    rendering.cpp
    verifying.cpp
    viewer.cpp)
target_link_libraries(millfield-bench PRIVATE
    millfield_bench_kit millfield_viewer nlohmann_json::nlohmann_json)
add_dependencies(millfield-bench millfield millfield-heightmap)

find_package(benchmark QUIET)
if(benchmark_FOUND)
    millfield_program(millfield-kernels kernels.cpp)
    target_link_libraries(millfield-kernels PRIVATE millfield_bench_kit benchmark::benchmark hwy::hwy)
endif()
