#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "octree/workpiece.hpp"

namespace millfield {

enum class Colouring : std::uint8_t { metal, tool, depth, move, deviation };

/// What the part should be.
struct Design {
    Mesh mesh;
    double tolerance = 0;
};

enum class Surface : std::uint8_t {
    none,
    stock,
    cut,
    fresh,  ///< cut by the move that is underway
    section,
    fixture,
    flutes,
    shank,
    holder
};

/// Hides the part and the fixtures where normal·point is greater than `offset`.
struct SectionPlane {
    Vec3 normal;
    double offset = 0;

    bool operator==(const SectionPlane&) const = default;
};

struct PlacedTool {
    std::shared_ptr<const AssemblyProfiles> parts;
    Pose pose;
    int flutes = 2;
    /// The tangent of the helix angle.
    double twist = 0;

    bool operator==(const PlacedTool& other) const {
        return parts == other.parts && pose.tip == other.pose.tip && pose.axis == other.pose.axis;
    }
    [[nodiscard]] Box bounds() const;
};

/// All that a picture shows. It is a value, and cheap to copy.
struct Scene {
    Workpiece part;
    /// The same stock less only the move that is underway, as far as it has come. What is seen is
    /// the material that both have.
    std::optional<Workpiece> underway{};
    std::shared_ptr<const std::vector<Workpiece>> fixtures{};
    std::optional<PlacedTool> tool{};
    std::optional<SectionPlane> section{};
    Colouring colouring = Colouring::metal;
    /// The surfaces of these sweeps stand out.
    SweepRange marked{};
    /// For colour by deviation.
    std::shared_ptr<const Design> design{};

    /// Whether the two are sure to look alike.
    [[nodiscard]] bool is_same_as(const Scene& other) const;
    /// Holds all that the move underway has removed.
    [[nodiscard]] Box bounds_of_underway() const;
    /// Tells one state of the move underway from another. Null if there is none.
    [[nodiscard]] const Branch* underway_root() const {
        return underway ? &underway->root() : nullptr;
    }
    /// The sweep that made a cut or fresh surface.
    [[nodiscard]] Sweep sweep_of(Surface surface, SweepId id) const {
        return (surface == Surface::fresh && underway ? *underway : part).sweeps()[id];
    }
};

[[nodiscard]] constexpr bool is_cut(Surface surface) {
    return surface == Surface::cut || surface == Surface::fresh;
}

}  // namespace millfield
