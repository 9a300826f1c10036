#pragma once

#include "octree/tracer.hpp"
#include "render/scene.hpp"

namespace millfield {

/// The nearest surface along a line. The hit's distance is negative behind the line's origin.
struct Sighting {
    Hit hit;
    Surface surface = Surface::none;
};

/// The stretch of a line in which a solid can be seen, as a ray and its length.
struct Window {
    Ray ray;
    double length = 0;
    /// Where the ray starts on the line.
    double start = 0;
    bool starts_on_section = false;
};

/// Looks along lines at a scene, which must outlive it. Keep one for each worker.
class Sight {
public:
    explicit Sight(const Scene& scene, double slack = exact_slack);

    [[nodiscard]] Sighting along(const Ray& line);

    /// The two halves of `along`, for a caller with its own way to find the part in its window.
    [[nodiscard]] Window window_on_part(const Ray& line) const {
        return window_on(scene_.part, line);
    }
    [[nodiscard]] Sighting completed(const Ray& line, const Window& window,
                                     const std::optional<Hit>& in_part);

private:
    [[nodiscard]] Window window_on(const Workpiece& solid, const Ray& line) const;
    [[nodiscard]] Sighting on_solid(const Window& window, Hit hit, Surface surface) const;
    [[nodiscard]] Sighting past_underway(const Window& window, Hit hit, Tracer& underway);
    void look_at_fixtures(const Ray& line, Sighting& nearest);

    const Scene& scene_;
    Tracer part_;
    std::optional<Tracer> underway_;
    Box underway_bounds_;
    std::vector<Tracer> fixtures_;
};

}  // namespace millfield
