millfield_library(io)
target_link_libraries(millfield_io
    PUBLIC millfield_mesh millfield_nc
    PRIVATE ICU::i18n ICU::uc nlohmann_json::nlohmann_json PkgConfig::libzip PNG::PNG
            pugixml::pugixml tomlplusplus::tomlplusplus ZLIB::ZLIB zstd::libzstd_shared)
