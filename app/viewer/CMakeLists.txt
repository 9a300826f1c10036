millfield_library(viewer
    checkpoints.cpp
    document.cpp
    draft.cpp
    folder.cpp
    gallery.cpp
    gauge.cpp
    lane.cpp
    listing.cpp
    opening.cpp
    patch.cpp
    player.cpp
    plotter.cpp
    renderer.cpp
    session.cpp
    stage.cpp
    watch.cpp)
target_link_libraries(millfield_viewer PUBLIC millfield_app PRIVATE Threads::Threads)
