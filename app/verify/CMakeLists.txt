target_sources(millfield_app PRIVATE
    verdict.cpp)
