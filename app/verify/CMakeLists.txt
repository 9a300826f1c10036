target_sources(millfield_app PRIVATE
    audit.cpp
    caveats.cpp
    excerpts.cpp
    figures.cpp
    incidents.cpp
    json.cpp
    page.cpp
    photos.cpp
    text.cpp
    verdict.cpp
    verify.cpp)
