millfield_library(render
    camera.cpp
    occlusion.cpp
    paint.cpp
    picture.cpp
    shadow.cpp
    studio.cpp)
target_link_libraries(millfield_render PUBLIC millfield_octree)
