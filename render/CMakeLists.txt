millfield_library(render
    camera.cpp
    caster.cpp
    footprint.cpp
    hybrid.cpp
    lookout.cpp
    occlusion.cpp
    paint.cpp
    path_lines.cpp
    picture.cpp
    scene.cpp
    shader.cpp
    shadow.cpp
    sight.cpp
    studio.cpp)
target_link_libraries(millfield_render PUBLIC millfield_octree)
