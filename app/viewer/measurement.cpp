#include "app/viewer/measurement.hpp"

#include <limits>

namespace millfield::viewer {
namespace {

constexpr std::size_t profile_samples = 1001;

void level(std::vector<double>& heights) {
    const auto is_there = [](double height) { return !std::isnan(height); };
    const auto first = std::ranges::find_if(heights, is_there);
    const auto last = std::find_if(heights.rbegin(), heights.rend(), is_there).base();
    if (last - first < 2) return;
    const double start = *first;
    const double slope = (last[-1] - start) / static_cast<double>(last - first - 1);
    for (auto at = first; at != last; ++at) *at -= start + slope * static_cast<double>(at - first);
}

}  // namespace

std::optional<Pick> pick_along(const Ray& line, Scene scene, const Document& document,
                               Moment moment) {
    scene.tool.reset();
    const SceneHit seen = SceneTracer(scene).along(line);
    if (seen.surface == Surface::none) return std::nullopt;
    Pick pick{seen.hit.point, seen.hit.normal, seen.surface};
    if (!is_cut(seen.surface) || !seen.hit.sweep) return pick;
    const Sweep sweep = scene.sweep_of(seen.surface, *seen.hit.sweep);
    pick.cut_by = {document.work.programs[sweep.type.program], sweep.line};
    pick.tool = sweep.type.tool;
    pick.move = seen.surface == Surface::fresh ? moment.moves : sweep.table.move_of(sweep.id);
    return pick;
}

HeightProfile profile_of(const Scene& scene, const Vec3& from, const Vec3& to, Span along,
                         bool levelled) {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    const Scene bare{scene.part, scene.underway};
    SceneTracer sight(bare);
    const Vec3 way = Vec3(to.x() - from.x(), to.y() - from.y(), 0).normalized();
    HeightProfile profile{along, std::vector<double>(profile_samples), {infinity, -infinity}};
    for (std::size_t i = 0; i < profile_samples; ++i) {
        const double distance =
            std::lerp(along.from, along.to, static_cast<double>(i) / (profile_samples - 1));
        const SceneHit seen = sight.along({from + distance * way, -Vec3::UnitZ()});
        profile.heights[i] = seen.surface == Surface::none ? std::nan("") : seen.hit.point.z();
    }
    if (levelled) level(profile.heights);
    for (const double height : profile.heights)
        profile.range = {std::fmin(profile.range.from, height),
                         std::fmax(profile.range.to, height)};
    return profile;
}

}  // namespace millfield::viewer
