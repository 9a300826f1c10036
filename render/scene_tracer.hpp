#pragma once

#include "octree/tracer.hpp"
#include "render/scene.hpp"

namespace millfield {

/// The nearest surface along a line. The hit's distance is negative behind the line's origin.
struct SceneHit {
    Hit hit;
    Surface surface = Surface::none;
};

/// The stretch of a line in which a solid can be seen, as a ray and its length.
struct ClippedRay {
    Ray ray;
    double length = 0;
    /// Where the ray starts on the line.
    double start = 0;
    bool starts_on_section = false;
};

/// Looks along lines at a scene, which must outlive it. Keep one for each worker.
class SceneTracer {
public:
    explicit SceneTracer(const Scene& scene, double slack = exact_slack);

    [[nodiscard]] SceneHit along(const Ray& line);

    /// The two halves of `along`, for a caller with its own way to find the part in its window.
    [[nodiscard]] ClippedRay window_on_part(const Ray& line) const {
        return window_on(scene_.part, line);
    }
    [[nodiscard]] SceneHit completed(const Ray& line, const ClippedRay& window,
                                     const std::optional<Hit>& in_part);

private:
    [[nodiscard]] ClippedRay window_on(const Workpiece& solid, const Ray& line) const;
    [[nodiscard]] SceneHit on_solid(const ClippedRay& window, Hit hit, Surface surface) const;
    [[nodiscard]] SceneHit past_underway(const ClippedRay& window, Hit hit, Tracer& underway);
    void look_at_fixtures(const Ray& line, SceneHit& nearest);

    const Scene& scene_;
    Tracer part_;
    std::optional<Tracer> underway_;
    Box underway_bounds_;
    std::vector<Tracer> fixtures_;
};

}  // namespace millfield
