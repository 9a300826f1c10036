millfield_library(io)
target_link_libraries(millfield_io
    PUBLIC millfield_mesh millfield_nc
    PRIVATE ICU::i18n ICU::uc nlohmann_json::nlohmann_json PkgConfig::libzip PNG::PNG
            pugixml::pugixml tomlplusplus::tomlplusplus resolv ZLIB::ZLIB zstd::libzstd_shared)
# <resolv.h> defines macros with common names.
set_source_files_properties(text/base64.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
