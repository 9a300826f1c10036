millfield_program(millfield-bench comparing.cpp main.cpp viewing.cpp workloads.cpp)
target_link_libraries(millfield-bench PRIVATE millfield_viewer)
