millfield_library(octree
    cut.cpp
    edits.cpp
    leaf_list.cpp
    mill.cpp
    sieve.cpp
    tracer.cpp
    volume.cpp
    workpiece.cpp)
target_link_libraries(millfield_octree PUBLIC millfield_sdf)
