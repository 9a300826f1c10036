set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
if(NOT MPI_CXX_FOUND)
    message(STATUS "millfield-mpi is left out: it needs MPI")
    return()
endif()

millfield_program(millfield-mpi
    foreman.cpp
    hand.cpp
    main.cpp
    post.cpp
    protocol.cpp)
target_link_libraries(millfield-mpi PRIVATE millfield_app MPI::MPI_CXX ZLIB::ZLIB)
target_compile_definitions(millfield-mpi PRIVATE MILLFIELD_VERSION="${PROJECT_VERSION}")
add_dependencies(millfield millfield-mpi)
