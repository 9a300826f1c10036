# Debian divides Open CASCADE's headers and CMake files among packages that do not depend on each
# other, so this looks for each part itself. The header is the one that is installed last.
find_path(OCCT_INCLUDE_DIR NCollection_AliasedArray.hxx PATH_SUFFIXES opencascade)
set(occt_libraries)
foreach(toolkit TKOffset TKBO TKPrim TKShHealing TKTopAlgo TKGeomAlgo TKBRep TKGeomBase TKG3d TKG2d
        TKMath TKernel)
    find_library(OCCT_${toolkit} ${toolkit})
    list(APPEND occt_libraries ${OCCT_${toolkit}})
endforeach()
if(NOT OCCT_INCLUDE_DIR OR occt_libraries MATCHES "-NOTFOUND")
    message(STATUS "Open CASCADE was not found, so there is no millfield-brep")
    return()
endif()

millfield_sources(sources .)
millfield_program(millfield-brep ${sources})
target_include_directories(millfield-brep SYSTEM PRIVATE ${OCCT_INCLUDE_DIR})
target_link_libraries(millfield-brep PRIVATE millfield_bench_support CLI11::CLI11 ${occt_libraries})
