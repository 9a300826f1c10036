find_package(glfw3 3.3 QUIET)
find_package(Fontconfig QUIET)
find_program(GLAD_PROGRAM glad)

# Dear ImGui has no build system of its own, so each packager lays it out differently. conda-forge
# puts its headers straight into include/. Its CMake package is not used, since that also demands
# SDL and Vulkan. Debian has them in include/imgui/, with a pkg-config file.
find_path(IMGUI_INCLUDE_DIR imgui_impl_glfw.h)
if(IMGUI_INCLUDE_DIR)
    find_library(IMGUI_LIBRARY imgui HINTS ${IMGUI_INCLUDE_DIR}/../lib)
endif()
if(IMGUI_INCLUDE_DIR AND IMGUI_LIBRARY)
    add_library(millfield_imgui UNKNOWN IMPORTED)
    set_target_properties(millfield_imgui PROPERTIES
        IMPORTED_LOCATION ${IMGUI_LIBRARY}
        INTERFACE_INCLUDE_DIRECTORIES ${IMGUI_INCLUDE_DIR})
    set(imgui_target millfield_imgui)
else()
    pkg_check_modules(imgui QUIET IMPORTED_TARGET imgui)
    set(imgui_target PkgConfig::imgui)
endif()

if(NOT (glfw3_FOUND AND Fontconfig_FOUND AND TARGET ${imgui_target} AND GLAD_PROGRAM))
    message(STATUS "The viewer is left out: it needs GLFW, glad, Dear ImGui and Fontconfig")
    return()
endif()

enable_language(C)
set(glad_folder ${CMAKE_CURRENT_BINARY_DIR}/glad)
# The OpenGL loader is generated while configuring, so that the linter finds its header too.
if(NOT EXISTS ${glad_folder}/src/gl.c)
    execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND ${GLAD_PROGRAM} --quiet --reproducible
        --api gl:core=3.2 --extensions= --out-path ${glad_folder} c)
endif()
add_library(millfield_glad STATIC ${glad_folder}/src/gl.c)
target_include_directories(millfield_glad SYSTEM PUBLIC ${glad_folder}/include)

millfield_sources(sources .)
millfield_program(millfield-view ${sources})
millfield_optimise_lightly(millfield-view)
target_link_libraries(millfield-view PRIVATE
    millfield_viewer millfield_glad ${imgui_target} glfw Fontconfig::Fontconfig ${CMAKE_DL_LIBS})
add_dependencies(millfield millfield-view)
