#pragma once

#include "mesh/fan.hpp"

namespace millfield {

/// A cube to be judged, and the landmarks in it: points of the stock's surface that are still
/// there.
struct Cube {
    Site site;
    std::vector<Vec3> landmarks{};
    /// What it passed with, if it is being judged again.
    std::optional<std::vector<Patch>> patches{};
};

struct Ruling {
    enum class Kind : std::uint8_t { uniform, meshed, divide };

    Kind kind;
    std::vector<Patch> patches{};
};

/// The corners of mesh stock, or one point of other stock, as far as the cuts have left them.
[[nodiscard]] std::vector<Vec3> landmarks_of(const Workpiece& part);

/// Meshes a cube, unless it must be divided. The lattice must not change while it lives.
class Judge {
public:
    Judge(const Workpiece& part, const Lattice& lattice, double accuracy)
        : lattice_(lattice), gauge_(part, accuracy), outliner_(lattice, gauge_) {}

    [[nodiscard]] Ruling judge(const Cube& cube);

private:
    [[nodiscard]] double least_radius(const std::vector<SweepId>& sweeps) const;
    bool misses_something(const Cube& cube, const std::vector<Patch>& patches, double radius);

    const Lattice& lattice_;
    Gauge gauge_;
    Outliner outliner_;
};

}  // namespace millfield
