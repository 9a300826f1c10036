add_subdirectory(kit)

millfield_program(millfield-bench comparing.cpp main.cpp viewing.cpp)
target_link_libraries(millfield-bench PRIVATE millfield_bench_kit millfield_viewer)
