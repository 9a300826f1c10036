millfield_library(core)
target_link_libraries(millfield_core PUBLIC Eigen3::Eigen fmt::fmt PRIVATE ICU::uc TBB::tbb)
target_compile_definitions(millfield_core PUBLIC
    $<$<BOOL:${MILLFIELD_ASSERTIONS}>:MILLFIELD_ASSERTIONS>)
# A fused multiply-add would let two triangles disagree about the edge that they share.
set_source_files_properties(geometry/mesh.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=off)
