millfield_library(mesh
    contour.cpp
    gauge.cpp
    inspect.cpp
    judge.cpp
    outline.cpp
    patch.cpp
    simplify.cpp
    tessellate.cpp)
target_link_libraries(millfield_mesh PUBLIC millfield_octree)
