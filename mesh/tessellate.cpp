#include "mesh/tessellate.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>

#include "mesh/draft.hpp"
#include "mesh/lattice.hpp"
#include "mesh/simplify.hpp"

namespace millfield {
namespace {

// The tolerance is shared out. The draft may be off by 4/3 of its share between the points where
// it is measured, and rounding may take a tenth. The last tenth is for what merging does between
// the draft's vertices: without it, a point in some ten thousand is just outside the tolerance.
constexpr double draft_share = 0.3;
constexpr double simplify_share = 0.4;
constexpr double fewest_float_steps = 8;

/// The distance between neighbouring floats, at the far end of the box.
double float_step(const Box& box) {
    const auto far =
        static_cast<float>(box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs()).maxCoeff());
    return std::nextafter(far, INFINITY) - far;
}

/// Upwards to two digits, so that a tolerance which a message offers is accepted.
double rounded_up(double value) {
    const double unit = std::pow(10, std::floor(std::log10(value)) - 1);
    return unit * std::ceil(value / unit * (1 + 1e-9));
}

/// Rounds to floats. A vertex that would fall on another, or in line with two that it makes a
/// triangle with, takes the nearest place that will do.
TriangleMesh rounded(DraftMesh draft, double step) {
    TriangleMesh mesh{{}, std::move(draft.triangles)};
    // Each triangle is checked when its last vertex is placed.
    std::vector<std::pair<std::uint32_t, std::size_t>> due;
    due.reserve(mesh.triangles.size());
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i)
        due.emplace_back(std::ranges::max(mesh.triangles[i]), i);
    std::ranges::sort(due);
    std::set<std::array<float, 3>> taken;
    auto first = due.begin();
    for (const Vec3& exact : draft.vertices) {
        const auto last = std::find_if(first, due.end(), [&](const auto& entry) {
            return entry.first != mesh.vertices.size();
        });
        Eigen::Vector3f& vertex = mesh.vertices.emplace_back();
        const auto is_flat = [&](const auto& entry) {
            return area_vector(mesh.corners_of(entry.second)).isZero(0);
        };
        // The places tried wind outwards, evenly in all directions.
        for (double attempt = 0;; ++attempt) {
            const Vec3 way = (attempt * Vec3(1.1, 2.3, 3.7)).array().sin();
            vertex = (exact + step * std::cbrt(attempt / 2) * way).cast<float>();
            if (std::none_of(first, last, is_flat) &&
                taken.insert({vertex.x(), vertex.y(), vertex.z()}).second) {
                break;
            }
        }
        first = last;
    }
    return mesh;
}

DraftMesh draft_of(const Workpiece& part, double tolerance, Progress& progress) {
    try {
        return contour(part, draft_share * tolerance, progress);
    } catch (const TooManyTriangles& excess) {
        // On curved faces the count goes with the inverse of the tolerance, in steps of up to four.
        throw InputError(
            {},
            fmt::format("a tolerance of {:g} mm needs about {:.0f} million triangles before they "
                        "are merged, and the limit is {:.0f} million; try --tolerance {:.2g}",
                        tolerance, excess.expected / 1e6, most_draft_triangles / 1e6,
                        rounded_up(2 * tolerance * excess.expected / most_draft_triangles)));
    }
}

void check_tolerance(const Box& stock_bounds, double tolerance) {
    if (!(tolerance > 0 && tolerance <= coordinate_limit))
        throw InputError({}, "the tolerance must be a length above zero, as in --tolerance 0.01");
    const double for_place = fewest_float_steps * float_step(stock_bounds);
    const double for_size = 2 * Lattice(stock_bounds).smallest_side();
    if (tolerance >= std::max(for_place, for_size)) return;
    throw InputError(
        {},
        fmt::format("a tolerance of {:g} mm is too fine for single precision {}; use "
                    "--tolerance {:.2g} or more",
                    tolerance, for_place > for_size ? "so far from the origin" : "on this stock",
                    rounded_up(std::max(for_place, for_size))));
}

}  // namespace

TriangleMesh tessellate(const Workpiece& part, double tolerance, Progress& progress) {
    check_tolerance(part.bounds(), tolerance);
    // A coarser mesh would lose the stock itself.
    tolerance = std::min(tolerance, part.bounds().sizes().maxCoeff() / 20);
    progress.begin("Meshing");
    DraftMesh draft = draft_of(part, tolerance, progress);
    if (draft.triangles.empty()) {
        throw InputError({},
                         "the program removes all of the stock, so there is nothing to mesh; "
                         "check the stock's size and place, or stop earlier with --until");
    }
    progress.begin("Simplifying");
    const double step = float_step(part.bounds());
    return rounded(simplified(std::move(draft), simplify_share * tolerance, 2 * step, progress),
                   step);
}

}  // namespace millfield
