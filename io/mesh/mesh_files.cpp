#include "io/mesh/mesh_files.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <bit>
#include <ctime>
#include <memory>
#include <stdexcept>

namespace millfield {
namespace {

constexpr std::string_view content_types = R"(<?xml version="1.0" encoding="UTF-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>
)";

constexpr std::string_view relationships = R"(<?xml version="1.0" encoding="UTF-8"?>
<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/3D/3dmodel.model"
 Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>
)";

/// Higher levels are much slower on digits and save little, and none at all makes huge files.
constexpr zip_uint32_t deflate_level = 2;

void append_little_endian(std::string& bytes, std::uint32_t word) {
    for (unsigned shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(word >> shift);
}

void append_vector(std::string& bytes, const Eigen::Vector3f& vector) {
    for (const float number : vector)
        append_little_endian(bytes, std::bit_cast<std::uint32_t>(number));
}

/// Each number has the fewest digits that give its float back.
std::string model_of(const TriangleMesh& mesh) {
    std::string xml = R"(<?xml version="1.0" encoding="UTF-8"?>
<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">
<metadata name="Application">Millfield</metadata>
<resources><object id="1" type="model"><mesh>
<vertices>
)";
    const auto out = std::back_inserter(xml);
    for (const Eigen::Vector3f& at : mesh.vertices)
        fmt::format_to(out, "<vertex x=\"{}\" y=\"{}\" z=\"{}\"/>\n", at.x(), at.y(), at.z());
    xml += "</vertices>\n<triangles>\n";
    for (const auto& [a, b, c] : mesh.triangles)
        fmt::format_to(out, "<triangle v1=\"{}\" v2=\"{}\" v3=\"{}\"/>\n", a, b, c);
    xml += R"(</triangles>
</mesh></object></resources>
<build><item objectid="1"/></build>
</model>
)";
    return xml;
}

void require(bool done) {
    if (!done) throw std::runtime_error("cannot pack the 3MF file; free some memory, or write STL");
}

/// A zip file holds local time, so this is the same date in every zone.
std::time_t fixed_date() {
    std::tm date{};
    date.tm_year = 100;
    date.tm_mday = 1;
    date.tm_hour = 12;
    date.tm_isdst = -1;
    return std::mktime(&date);
}

/// `contents` must last until the archive is closed.
void add_file(zip_t* archive, const char* name, std::string_view contents) {
    zip_source_t* source = zip_source_buffer(archive, contents.data(), contents.size(), 0);
    require(source != nullptr);
    const zip_int64_t index = zip_file_add(archive, name, source, 0);
    if (index < 0) zip_source_free(source);
    require(index >= 0 &&
            zip_set_file_compression(archive, index, ZIP_CM_DEFLATE, deflate_level) == 0 &&
            zip_file_set_mtime(archive, index, fixed_date(), 0) == 0);
}

std::string contents_of(zip_source_t* source) {
    zip_stat_t status;
    require(zip_source_stat(source, &status) == 0 && zip_source_open(source) == 0);
    std::string bytes(status.size, '\0');
    const zip_int64_t count = zip_source_read(source, bytes.data(), bytes.size());
    require(zip_source_close(source) == 0 && std::cmp_equal(count, bytes.size()));
    return bytes;
}

}  // namespace

std::string stl_of(const TriangleMesh& mesh) {
    std::string bytes = fmt::format("{:80}", "Millfield binary STL, in millimetres");
    bytes.reserve(84 + 50 * mesh.triangles.size());
    append_little_endian(bytes, static_cast<std::uint32_t>(mesh.triangles.size()));
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        append_vector(bytes, area_vector(mesh.corners_of(i)).normalized().cast<float>());
        for (const std::uint32_t vertex : mesh.triangles[i])
            append_vector(bytes, mesh.vertices[vertex]);
        bytes.append(2, '\0');
    }
    return bytes;
}

std::string three_mf_of(const TriangleMesh& mesh) {
    const std::string model = model_of(mesh);
    const std::unique_ptr<zip_source_t, decltype(&zip_source_free)> memory(
        zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
    require(memory != nullptr);
    std::unique_ptr<zip_t, decltype(&zip_discard)> archive(
        zip_open_from_source(memory.get(), ZIP_TRUNCATE, nullptr), zip_discard);
    require(archive != nullptr);
    // The archive takes its source with it when it goes.
    zip_source_keep(memory.get());
    add_file(archive.get(), "[Content_Types].xml", content_types);
    add_file(archive.get(), "_rels/.rels", relationships);
    add_file(archive.get(), "3D/3dmodel.model", model);
    require(zip_close(archive.get()) == 0);
    std::ignore = archive.release();
    return contents_of(memory.get());
}

}  // namespace millfield
