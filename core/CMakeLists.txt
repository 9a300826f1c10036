millfield_library(core
    background.cpp
    box_tree.cpp
    cycle_time.cpp
    diagnostic.cpp
    geometry.cpp
    large_vector.cpp
    mesh.cpp
    motion.cpp
    operation.cpp
    operation_faults.cpp
    parallel.cpp
    setup.cpp
    stock.cpp
    tool.cpp
    tool_faults.cpp
    toolpath.cpp)
target_link_libraries(millfield_core PUBLIC Eigen3::Eigen fmt::fmt PRIVATE TBB::tbb)
# A fused multiply-add would let two triangles disagree about the edge that they share.
set_source_files_properties(mesh.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
