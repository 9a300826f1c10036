#include "io/mesh/three_mf_file.hpp"

#include <fmt/format.h>

#include <array>
#include <iterator>
#include <map>
#include <pugixml.hpp>

#include "core/support/diagnostic.hpp"
#include "core/support/parse_error.hpp"
#include "core/support/text.hpp"
#include "io/mesh/closed_mesh.hpp"
#include "io/zip_file.hpp"

namespace millfield {
namespace {

/// These leave room for `max_mesh_triangles`, and bound what a small file can cost.
constexpr std::size_t max_unpacked_bytes = 600'000'000;
constexpr std::size_t max_tags_and_attributes = 8 * max_mesh_triangles;
constexpr std::size_t max_instances = 1'000'000;
constexpr int max_nesting = 64;

using Transform = Eigen::Affine3d;

/// The name of an element or an attribute without its namespace's prefix, which a writer may
/// choose.
template <class Named>
std::string_view local_name(const Named& named) {
    const std::string_view name = named.name();
    return name.substr(name.find(':') + 1);
}

std::vector<pugi::xml_node> children_named(pugi::xml_node parent, std::string_view name) {
    std::vector<pugi::xml_node> found;
    for (const pugi::xml_node child : parent) {
        if (local_name(child) == name) found.push_back(child);
    }
    return found;
}

pugi::xml_node child_named(pugi::xml_node parent, std::string_view name) {
    return parent.find_child([&](pugi::xml_node child) { return local_name(child) == name; });
}

std::vector<std::string_view> words_in(std::string_view text) {
    std::vector<std::string_view> words = split(text, ' ');
    std::erase(words, "");
    return words;
}

double number_at(pugi::xml_node node, const char* key) {
    const std::optional<double> number = parse_number(trimmed(node.attribute(key).value()));
    if (!number) throw ParseError("a {} has no number for {}", local_name(node), key);
    return *number;
}

double mm_per_unit(std::string_view unit) {
    static const std::map<std::string_view, double> units = {
        {"micron", 0.001},     {"millimeter", 1},          {"centimeter", 10},
        {"inch", mm_per_inch}, {"foot", 12 * mm_per_inch}, {"meter", 1000}};
    if (!units.contains(unit)) throw ParseError("the unit {} is unknown", quote(unit));
    return units.at(unit);
}

/// Throws ParseError if the model requires an extension that could change the shape of its meshes.
void check_extensions(pugi::xml_node model) {
    for (const std::string_view prefix : words_in(model.attribute("requiredextensions").value())) {
        const std::string_view uri =
            model.attribute(fmt::format("xmlns:{}", prefix).c_str()).as_string();
        if (uri.find("/production/") == std::string_view::npos &&
            uri.find("/material/") == std::string_view::npos)
            throw ParseError("it requires the extension {}, and only plain meshes are read",
                             quote(prefix));
    }
}

/// An item of the build, or a component: the object `id` of the part at `path`, with a transform.
struct Reference {
    std::string path;
    std::string id;
    Transform transform = Transform::Identity();
};

Reference reference_of(pugi::xml_node node, const std::string& own_path, double scale) {
    const pugi::xml_attribute path =
        node.find_attribute([](pugi::xml_attribute key) { return local_name(key) == "path"; });
    Reference reference{path.as_string(own_path.c_str()), node.attribute("objectid").value()};
    const std::vector<std::string_view> words = words_in(node.attribute("transform").value());
    for (int i = 0; i < 12 && !words.empty(); ++i) {
        const std::optional<double> number =
            words.size() == 12 ? parse_number(words[i]) : std::nullopt;
        if (!number) throw ParseError("a transform is not twelve numbers");
        reference.transform(i % 3, i / 3) = *number;
    }
    reference.transform.translation() *= scale;
    return reference;
}

struct ModelObject {
    std::vector<Vec3> vertices;
    std::vector<std::array<std::uint32_t, 3>> triangles;
    std::vector<Reference> components;
};

ModelObject object_of(pugi::xml_node node, const std::string& path, double scale) {
    ModelObject object;
    const std::string_view type = node.attribute("type").as_string("model");
    if (type != "model") return object;
    const pugi::xml_node mesh = child_named(node, "mesh");
    for (const pugi::xml_node vertex : children_named(child_named(mesh, "vertices"), "vertex")) {
        object.vertices.emplace_back(
            scale * Vec3{number_at(vertex, "x"), number_at(vertex, "y"), number_at(vertex, "z")});
    }
    for (const pugi::xml_node triangle :
         children_named(child_named(mesh, "triangles"), "triangle")) {
        const auto corner = [&](const char* key) {
            const double index = number_at(triangle, key);
            if (index >= 0 && index < static_cast<double>(object.vertices.size()) &&
                index == std::floor(index))
                return static_cast<std::uint32_t>(index);
            throw ParseError("a triangle names vertex {}, which its object lacks", index);
        };
        object.triangles.push_back({corner("v1"), corner("v2"), corner("v3")});
    }
    for (const pugi::xml_node part : children_named(child_named(node, "components"), "component"))
        object.components.push_back(reference_of(part, path, scale));
    return object;
}

/// One model part of the archive, with its lengths in millimetres.
struct ModelPart {
    std::map<std::string, ModelObject> objects;
    std::vector<Reference> build;
};

/// Follows the build through the parts that it refers to, and lists each instance of an object.
class Package {
public:
    explicit Package(const Unpack& unpack) : unpack_(unpack) {
        for (const Reference& item : part_at(root_path()).build)
            place(item, Transform::Identity(), 0);
        if (triangle_count_ == 0) throw ParseError("its build holds no mesh");
    }

    [[nodiscard]] std::size_t triangle_count() const { return triangle_count_; }

    [[nodiscard]] std::vector<Triangle> triangles() const {
        std::vector<Triangle> all;
        all.reserve(triangle_count_);
        for (const auto& [object, transform] : placed_) {
            const bool mirrored = transform.linear().determinant() < 0;
            for (const std::array<std::uint32_t, 3>& corners : object->triangles) {
                Triangle& triangle = all.emplace_back();
                for (int i = 0; i < 3; ++i)
                    triangle[mirrored ? 2 - i : i] = transform * object->vertices[corners[i]];
            }
        }
        return all;
    }

private:
    pugi::xml_document parse(const std::string& path) {
        const std::string text = unpack_(path.substr(path.starts_with('/') ? 1 : 0));
        tags_and_attributes_ +=
            std::ranges::count_if(text, [](char c) { return c == '<' || c == '='; });
        if (tags_and_attributes_ > max_tags_and_attributes)
            throw ParseError("it has more than {} tags and attributes, which is the limit",
                             max_tags_and_attributes);
        pugi::xml_document document;
        const pugi::xml_parse_result result = document.load_buffer(text.data(), text.size());
        if (result) return document;
        const std::string_view before = std::string_view(text).substr(0, result.offset);
        throw ParseError("line {} of {} is not XML", std::ranges::count(before, '\n') + 1,
                         quote(path));
    }

    std::string root_path() {
        const pugi::xml_document document = parse("/_rels/.rels");
        for (const pugi::xml_node link : document.document_element()) {
            if (std::string_view(link.attribute("Type").value()).ends_with("/3dmodel"))
                return link.attribute("Target").value();
        }
        throw ParseError("it names no model");
    }

    const ModelPart& part_at(const std::string& path) {
        const auto [entry, is_new] = parts_.try_emplace(path);
        ModelPart& part = entry->second;
        if (!is_new) return part;
        const pugi::xml_document document = parse(path);
        const pugi::xml_node model = child_named(document, "model");
        check_extensions(model);
        const double scale = mm_per_unit(model.attribute("unit").as_string("millimeter"));
        for (const pugi::xml_node node : children_named(child_named(model, "resources"), "object"))
            part.objects[node.attribute("id").value()] = object_of(node, path, scale);
        for (const pugi::xml_node item : children_named(child_named(model, "build"), "item"))
            part.build.push_back(reference_of(item, path, scale));
        return part;
    }

    void place(const Reference& reference, const Transform& outer, int depth) {
        if (depth > max_nesting)
            throw ParseError("its components hold themselves, or nest more than {} deep",
                             max_nesting);
        if (placed_.size() == max_instances)
            throw ParseError("it places more than {} objects, which is the limit", max_instances);
        const ModelPart& part = part_at(reference.path);
        const auto found = part.objects.find(reference.id);
        if (found == part.objects.end())
            throw ParseError("{} has no object {}", quote(reference.path), quote(reference.id));
        const Transform transform = outer * reference.transform;
        placed_.emplace_back(&found->second, transform);
        triangle_count_ += found->second.triangles.size();
        for (const Reference& component : found->second.components)
            place(component, transform, depth + 1);
    }

    const Unpack& unpack_;
    std::map<std::string, ModelPart> parts_;
    std::vector<std::pair<const ModelObject*, Transform>> placed_;
    std::size_t triangle_count_ = 0;
    std::size_t tags_and_attributes_ = 0;
};

// What follows is for writing.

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

/// The model part. Each number has the fewest digits that read back as the same float.
std::string model_xml_of(const TriangleMesh& mesh, const Progress& progress) {
    std::string xml = R"(<?xml version="1.0" encoding="UTF-8"?>
<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">
<metadata name="Application">Millfield</metadata>
<resources><object id="1" type="model"><mesh>
<vertices>
)";
    const auto out = std::back_inserter(xml);
    for (const Eigen::Vector3f& at : mesh.vertices) {
        progress.check();
        fmt::format_to(out, "<vertex x=\"{}\" y=\"{}\" z=\"{}\"/>\n", at.x(), at.y(), at.z());
    }
    xml += "</vertices>\n<triangles>\n";
    for (const auto& [a, b, c] : mesh.triangles) {
        progress.check();
        fmt::format_to(out, "<triangle v1=\"{}\" v2=\"{}\" v3=\"{}\"/>\n", a, b, c);
    }
    xml += R"(</triangles>
</mesh></object></resources>
<build><item objectid="1"/></build>
</model>
)";
    return xml;
}

}  // namespace

Mesh mesh_of_3mf(const std::string& name, std::string_view bytes) {
    std::optional<ZipReader> archive;
    return mesh_of_3mf_parts(name, [&](const std::string& path) {
        if (!archive) archive.emplace(bytes, max_unpacked_bytes);
        return archive->unpack(path);
    });
}

Mesh mesh_of_3mf_parts(const std::string& name, const Unpack& unpack) {
    try {
        const Package package(unpack);
        if (package.triangle_count() > max_mesh_triangles) refuse_too_many_triangles(name);
        return closed_mesh(name, package.triangles());
    } catch (const ParseError& error) {
        throw InputError({name},
                         fmt::format("this 3MF file cannot be used: {}; export it again, or as STL",
                                     error.what()));
    }
}

std::string three_mf_of(const TriangleMesh& mesh, Progress& progress) {
    const std::string model = model_xml_of(mesh, progress);
    return zip_of(
        std::array{ZipEntry{"[Content_Types].xml", content_types},
                   ZipEntry{"_rels/.rels", relationships}, ZipEntry{"3D/3dmodel.model", model}},
        progress);
}

}  // namespace millfield
