#include "render/scene_tracer.hpp"

#include "sdf/field.hpp"
#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

bool is_nearer(double distance, const SceneHit& than) {
    return than.surface == Surface::none || distance < than.hit.distance;
}

/// The field is convex, so Newton's steps from outside never pass its surface.
std::optional<Hit> entry_to(const Profile& piece, const Pose& pose, const Ray& line) {
    constexpr int most_steps = 40;
    const Vec3 across = line.direction.cross(pose.axis);
    const double gap = across.dot(pose.tip - line.origin);
    if (gap * gap > piece.radius * piece.radius * across.squaredNorm()) return std::nullopt;
    double distance = line.direction.dot(pose.tip - line.origin) - piece.top - 2 * piece.radius;
    for (int step = 0; step < most_steps; ++step) {
        const FieldSample sample = field_at(piece, pose, line.at(distance));
        if (sample.value < skin) return Hit{distance, line.at(distance), sample.gradient, {}};
        const double fall = -sample.gradient.dot(line.direction);
        if (fall * coordinate_limit <= sample.value) break;
        distance += sample.value / fall;
    }
    return std::nullopt;
}

void look_at_tool(const PlacedTool& tool, const Ray& line, SceneHit& nearest) {
    const auto look_at = [&](const std::vector<Profile>& pieces, Surface surface) {
        for (const Profile& piece : pieces) {
            const std::optional<Hit> hit = entry_to(piece, tool.pose, line);
            if (hit && is_nearer(hit->distance, nearest)) nearest = {*hit, surface};
        }
    };
    look_at(tool.parts->flutes, Surface::flutes);
    look_at(tool.parts->shank, Surface::shank);
    look_at(tool.parts->holder, Surface::holder);
}

}  // namespace

SceneTracer::SceneTracer(const Scene& scene, double slack)
    : scene_(scene), part_(scene.part, slack), underway_bounds_(scene.bounds_of_underway()) {
    if (scene.underway) underway_.emplace(*scene.underway, slack);
    if (!scene.fixtures) return;
    for (const Workpiece& fixture : *scene.fixtures) fixtures_.emplace_back(fixture);
}

ClippedRay SceneTracer::window_on(const Workpiece& solid, const Ray& line) const {
    const double middle = line.direction.dot(solid.bounds().center() - line.origin);
    const double reach = solid.root_cell().side;
    Span span{middle - reach, middle + reach};
    bool on_section = false;
    if (scene_.section) {
        const double above = scene_.section->normal.dot(line.origin) - scene_.section->offset;
        const double climb = scene_.section->normal.dot(line.direction);
        if (climb == 0 && above > 0) span.to = span.from;
        if (climb > 0) span.to = std::min(span.to, -above / climb);
        on_section = climb < 0 && -above / climb > span.from;
        if (on_section) span.from = std::min(-above / climb, span.to);
    }
    return {{line.at(span.from), line.direction}, span.to - span.from, span.from, on_section};
}

SceneHit SceneTracer::on_solid(const ClippedRay& window, Hit hit, Surface surface) const {
    if (scene_.section && window.starts_on_section && hit.distance == 0) {
        hit.normal = scene_.section->normal;
        surface = Surface::section;
    }
    hit.distance += window.start;
    return {hit, surface};
}

/// Goes on through the two workpieces by turns, until it stands in the material of both.
SceneHit SceneTracer::past_underway(const ClippedRay& window, Hit hit, Tracer& underway) {
    bool fresh = false;
    for (bool its_turn = true;; its_turn = !its_turn) {
        // Rounding may have put a point of the stock's own face just outside it.
        const double from = hit.distance + rounding_noise;
        const std::optional<Hit> next =
            (its_turn ? underway : part_)
                .first_hit({window.ray.at(from), window.ray.direction}, window.length - from);
        if (!next) return {};
        if (next->distance <= skin) break;
        hit = *next;
        hit.distance += from;
        fresh = its_turn;
    }
    return on_solid(window, hit,
                    !hit.sweep ? Surface::stock
                    : fresh    ? Surface::fresh
                               : Surface::cut);
}

void SceneTracer::look_at_fixtures(const Ray& line, SceneHit& nearest) {
    for (std::size_t i = 0; i < fixtures_.size(); ++i) {
        const ClippedRay window = window_on((*scene_.fixtures)[i], line);
        const std::optional<Hit> hit = fixtures_[i].first_hit(window.ray, window.length);
        if (!hit || !is_nearer(window.start + hit->distance + skin, nearest)) continue;
        nearest = on_solid(window, *hit, Surface::fixture);
        nearest.surface = Surface::fixture;
    }
}

SceneHit SceneTracer::completed(const Ray& line, const ClippedRay& window,
                                const std::optional<Hit>& in_part) {
    SceneHit nearest;
    if (in_part) {
        nearest = underway_ && underway_bounds_.contains(in_part->point)
                      ? past_underway(window, *in_part, *underway_)
                      : on_solid(window, *in_part, in_part->sweep ? Surface::cut : Surface::stock);
    }
    look_at_fixtures(line, nearest);
    if (scene_.tool) look_at_tool(*scene_.tool, line, nearest);
    return nearest;
}

SceneHit SceneTracer::along(const Ray& line) {
    const ClippedRay window = window_on_part(line);
    return completed(line, window, part_.first_hit(window.ray, window.length));
}

}  // namespace millfield
