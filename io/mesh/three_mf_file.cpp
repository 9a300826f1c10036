#include "io/mesh/three_mf_file.hpp"

#include <map>
#include <pugixml.hpp>

#include "core/support/diagnostic.hpp"
#include "core/support/parse_error.hpp"
#include "core/support/text.hpp"
#include "io/mesh/closed_mesh.hpp"
#include "io/mesh/zip_file.hpp"

namespace millfield {
namespace {

/// These leave room for `most_triangles`, and bound what a small file can cost.
constexpr std::size_t most_unpacked_bytes = 600'000'000;
constexpr std::size_t most_tags_and_attributes = 8 * most_triangles;
constexpr std::size_t most_placings = 1'000'000;
constexpr int deepest_nesting = 64;

using Transform = Eigen::Affine3d;

/// A writer may give a namespace any prefix.
template <class Named>
std::string_view local_name(const Named& named) {
    const std::string_view name = named.name();
    return name.substr(name.find(':') + 1);
}

std::vector<pugi::xml_node> all_named(pugi::xml_node parent, std::string_view name) {
    std::vector<pugi::xml_node> found;
    for (const pugi::xml_node child : parent) {
        if (local_name(child) == name) found.push_back(child);
    }
    return found;
}

pugi::xml_node first_named(pugi::xml_node parent, std::string_view name) {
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

/// Only those that leave the meshes as they are may be required.
void check_extensions(pugi::xml_node model) {
    for (const std::string_view prefix : words_in(model.attribute("requiredextensions").value())) {
        const std::string_view space =
            model.attribute(fmt::format("xmlns:{}", prefix).c_str()).as_string();
        if (space.find("/production/") == std::string_view::npos &&
            space.find("/material/") == std::string_view::npos)
            throw ParseError("it requires the extension {}, and only plain meshes are read",
                             quote(prefix));
    }
}

/// An item of the build, or a component.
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
    const pugi::xml_node mesh = first_named(node, "mesh");
    for (const pugi::xml_node vertex : all_named(first_named(mesh, "vertices"), "vertex")) {
        object.vertices.emplace_back(
            scale * Vec3{number_at(vertex, "x"), number_at(vertex, "y"), number_at(vertex, "z")});
    }
    for (const pugi::xml_node triangle : all_named(first_named(mesh, "triangles"), "triangle")) {
        const auto corner = [&](const char* key) {
            const double index = number_at(triangle, key);
            if (index >= 0 && index < static_cast<double>(object.vertices.size()) &&
                index == std::floor(index))
                return static_cast<std::uint32_t>(index);
            throw ParseError("a triangle names vertex {}, which its object lacks", index);
        };
        object.triangles.push_back({corner("v1"), corner("v2"), corner("v3")});
    }
    for (const pugi::xml_node part : all_named(first_named(node, "components"), "component"))
        object.components.push_back(reference_of(part, path, scale));
    return object;
}

/// One model file of the archive, in millimetres.
struct ModelPart {
    std::map<std::string, ModelObject> objects;
    std::vector<Reference> build;
};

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
        marks_ += std::ranges::count_if(text, [](char c) { return c == '<' || c == '='; });
        if (marks_ > most_tags_and_attributes)
            throw ParseError("it has more than {} tags and attributes, which is the limit",
                             most_tags_and_attributes);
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
        const pugi::xml_node model = first_named(document, "model");
        check_extensions(model);
        const double scale = mm_per_unit(model.attribute("unit").as_string("millimeter"));
        for (const pugi::xml_node node : all_named(first_named(model, "resources"), "object"))
            part.objects[node.attribute("id").value()] = object_of(node, path, scale);
        for (const pugi::xml_node item : all_named(first_named(model, "build"), "item"))
            part.build.push_back(reference_of(item, path, scale));
        return part;
    }

    void place(const Reference& reference, const Transform& outer, int depth) {
        if (depth > deepest_nesting)
            throw ParseError("its components hold themselves, or nest more than {} deep",
                             deepest_nesting);
        if (placed_.size() == most_placings)
            throw ParseError("it places more than {} objects, which is the limit", most_placings);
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
    std::size_t marks_ = 0;
};

}  // namespace

Mesh mesh_of_3mf(const std::string& name, std::string_view bytes) {
    std::optional<ZipFile> archive;
    return mesh_of_3mf_parts(name, [&](const std::string& path) {
        if (!archive) archive.emplace(bytes, most_unpacked_bytes);
        return archive->unpack(path);
    });
}

Mesh mesh_of_3mf_parts(const std::string& name, const Unpack& unpack) {
    try {
        const Package package(unpack);
        if (package.triangle_count() > most_triangles) refuse_triangles(name);
        return closed_mesh(name, package.triangles());
    } catch (const ParseError& fault) {
        throw InputError({name},
                         fmt::format("this 3MF file cannot be used: {}; export it again, or as STL",
                                     fault.what()));
    }
}

}  // namespace millfield
