find_package(glfw3 3.3 QUIET)
find_package(Fontconfig QUIET)
pkg_check_modules(imgui QUIET IMPORTED_TARGET imgui)
find_program(GLAD_PROGRAM glad)
if(NOT (glfw3_FOUND AND Fontconfig_FOUND AND imgui_FOUND AND GLAD_PROGRAM))
    message(STATUS "The viewer is left out: it needs GLFW, glad, Dear ImGui and Fontconfig")
    return()
endif()

enable_language(C)
set(glad_folder ${CMAKE_CURRENT_BINARY_DIR}/glad)
# Made now and not in the build, so that the linter finds its header too.
if(NOT EXISTS ${glad_folder}/src/gl.c)
    execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND ${GLAD_PROGRAM} --quiet --reproducible
        --api gl:core=3.2 --extensions= --out-path ${glad_folder} c)
endif()
add_library(millfield_glad STATIC ${glad_folder}/src/gl.c)
target_include_directories(millfield_glad SYSTEM PUBLIC ${glad_folder}/include)

millfield_sources(sources .)
millfield_program(millfield-view ${sources})
target_link_libraries(millfield-view PRIVATE
    millfield_viewer millfield_glad glfw PkgConfig::imgui Fontconfig::Fontconfig ${CMAKE_DL_LIBS})
add_dependencies(millfield millfield-view)
