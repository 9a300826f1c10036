millfield_library(sdf)
target_link_libraries(millfield_sdf PUBLIC millfield_core PRIVATE hwy::hwy)
# The kernels keep vectors in structs, which the sizeless vectors of SVE and RVV forbid.
# SSSE3 would add a fifth to the build for processors from before 2011.
target_compile_definitions(millfield_sdf PUBLIC
    "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
target_compile_options(millfield_sdf PRIVATE -ffp-contract=fast -Wno-psabi)
# Each of these includes itself once for every instruction set.
set_source_files_properties(bundle.cpp cull.cpp field.cpp ray_marcher.cpp translation.cpp
    PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
