millfield_library(analysis
    carving.cpp
    contact.cpp
    features.cpp
    feeler.cpp
    invariance.cpp
    level_edges.cpp
    outline.cpp
    removal.cpp
    ring_search.cpp
    station.cpp
    stock_arcs.cpp
    survey.cpp
    tally.cpp
    vicinity.cpp)
target_link_libraries(millfield_analysis PUBLIC millfield_octree)
