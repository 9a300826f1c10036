#include "machine/dog_leg.hpp"

#include <algorithm>

namespace millfield {
namespace {

/// A shorter leg, in millimetres, is left out. This is more than the rounding that a change of
/// frame leaves on an axis that stands still, and less than programs can write.
constexpr double min_leg_length = 5e-7;

}  // namespace

std::vector<Vec3> dog_leg_corners(const Vec3& from, const Vec3& to) {
    const Vec3 delta = to - from;
    // All axes run at one speed, so they arrive in the order of their distances.
    Vec3 distances = delta.cwiseAbs();
    std::sort(distances.begin(), distances.end());
    std::vector<Vec3> corners;
    for (int i = 0; i < 2; ++i) {
        const double distance = distances[i];
        if (distance < min_leg_length || distances[i + 1] - distance < min_leg_length) continue;
        const Vec3 at_full_speed = from + distance * delta.cwiseSign();
        corners.emplace_back((delta.array().abs() <= distance).select(to, at_full_speed));
    }
    return corners;
}

}  // namespace millfield
