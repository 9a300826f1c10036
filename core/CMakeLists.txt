millfield_library(core
    diagnostic.cpp
    large_vector.cpp
    parallel.cpp
    setup.cpp
    stock.cpp
    tool.cpp
    toolpath.cpp)
target_link_libraries(millfield_core PUBLIC Eigen3::Eigen fmt::fmt PRIVATE TBB::tbb)
