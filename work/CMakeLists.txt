millfield_library(work work.cpp)
target_link_libraries(millfield_work PUBLIC millfield_nc millfield_octree)
