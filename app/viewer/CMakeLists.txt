millfield_library(viewer)
target_link_libraries(millfield_viewer PUBLIC millfield_app PRIVATE Threads::Threads)
