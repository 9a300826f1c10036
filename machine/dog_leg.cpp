#include "machine/dog_leg.hpp"

#include <algorithm>

namespace millfield {
namespace {

/// More than a change of frame leaves on an axis that stands, and less than programs can write.
constexpr double shortest_leg = 5e-7;

}  // namespace

std::vector<Vec3> dog_leg_corners(const Vec3& from, const Vec3& to) {
    const Vec3 way = to - from;
    Vec3 arrivals = way.cwiseAbs();
    std::sort(arrivals.begin(), arrivals.end());
    std::vector<Vec3> corners;
    for (int i = 0; i < 2; ++i) {
        const double run = arrivals[i];
        if (run < shortest_leg || arrivals[i + 1] - run < shortest_leg) continue;
        const Vec3 underway = from + run * way.cwiseSign();
        corners.emplace_back((way.array().abs() <= run).select(to, underway));
    }
    return corners;
}

}  // namespace millfield
