function(millfield_compile_options target)
    target_compile_options(${target} PRIVATE
        -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
        -fno-math-errno
        $<$<BOOL:${MILLFIELD_WERROR}>:-Werror>)
endfunction()

# Makes the library millfield_NAME from the given sources.
function(millfield_library name)
    add_library(millfield_${name} STATIC ${ARGN})
    target_include_directories(millfield_${name} PUBLIC ${PROJECT_SOURCE_DIR})
    millfield_compile_options(millfield_${name})
endfunction()
