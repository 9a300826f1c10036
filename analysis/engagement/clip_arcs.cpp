#include "analysis/engagement/clip_arcs.hpp"

#include <numeric>

namespace millfield {
namespace {

/// Bounds are tried on arcs up to this wide, for a convex field and for a curved sweep's.
constexpr double widest_convex_rad = std::numbers::pi / 2 + 1e-6;
constexpr double widest_curved_rad = 0.4;
/// Where the ring lies on a surface, as in a repeated pass, bounds would need thousands of samples.
/// On an arc this narrow the field is therefore taken to bend one way only.
constexpr double smooth_rad = 0.02;

/// The field less the level, at one angle.
struct Reading {
    double phi;
    double value;
    double slope;
    /// How fast the ring's own curve bends it below its tangent.
    double bend;
};

/// Turns on from a table's nearest angle. That is within 1e-15, and far quicker than the library.
std::pair<double, double> sine_and_cosine(double phi_rad) {
    constexpr unsigned steps = 256;
    constexpr double step_rad = full_turn_rad / steps;
    static const auto table = [] {
        std::array<std::pair<double, double>, steps> all;
        for (unsigned i = 0; i < steps; ++i)
            all[i] = {std::sin((i + 0.5) * step_rad), std::cos((i + 0.5) * step_rad)};
        return all;
    }();
    const auto nearest = static_cast<int>(phi_rad * (1 / step_rad));
    const double rest = phi_rad - (nearest + 0.5) * step_rad;
    const double square = rest * rest;
    const double sin = rest + rest * square * (square * (1.0 / 120) - 1.0 / 6);
    const double fall = square * (0.5 - square * (1.0 / 24 - square * (1.0 / 720)));
    const auto [far_sin, far_cos] = table[static_cast<unsigned>(nearest) % steps];
    return {far_sin + (far_cos * sin - far_sin * fall), far_cos - (far_sin * sin + far_cos * fall)};
}

class Carver {
public:
    Carver(const Ring& ring, const Blade& blade, double level, bool keep_inside, Arcs& gone)
        : ring_(ring), blade_(blade), level_(level), keep_inside_(keep_inside), gone_(gone) {}

    void examine(Span arc) {
        const double widest = blade_.convex ? widest_convex_rad : widest_curved_rad;
        const int count = static_cast<int>(std::ceil((arc.to - arc.from) / widest));
        Reading last = read(arc.from);
        if (count == 1 && settles(last, arc.to - arc.from))
            return (last.value < 0) != keep_inside_ ? add(arc) : void();
        for (int i = 1; i <= count; ++i) {
            const Reading next = read(std::lerp(arc.from, arc.to, static_cast<double>(i) / count));
            between(std::exchange(last, next), next);
        }
    }

private:
    [[nodiscard]] Reading read(double phi) const {
        const auto [sin, cos] = sine_and_cosine(phi);
        const Vec3 spoke = ring_.radius * (sin * ring_.x + cos * ring_.y);
        const FieldSample sample = blade_.field(ring_.centre + spoke);
        return {phi, sample.value - level_,
                ring_.radius *
                    (cos * sample.gradient.dot(ring_.x) - sin * sample.gradient.dot(ring_.y)),
                sample.gradient.dot(spoke)};
    }

    /// The angle for which value + slope·sin(angle) - bend·(1 - cos(angle)) stays above zero.
    static double positive_for(double value, double slope, double bend) {
        // A rising sine keeps 2/π of its first slope over a quarter turn.
        const double rise = slope > 0 ? 0.63 * slope : slope;
        bend = std::max(bend, 1e-30);
        const double root = std::sqrt(rise * rise + 2 * bend * value);
        return rise < 0 ? 2 * value / (root - rise) : (rise + root) / bend;
    }

    /// `way` is 1 towards greater angles, and -1 towards smaller ones.
    [[nodiscard]] double outside_for(const Reading& from, double way) const {
        return positive_for(from.value, way * from.slope,
                            std::max(from.bend, 0.0) + (blade_.convex ? 0 : ring_.radius / 2));
    }

    /// The nearest ball alone holds a ring that is nearly its own far longer than chords can show.
    [[nodiscard]] double in_ball_for(const Reading& from, double way) const {
        const double radius = blade_.ball_radius + level_;
        const double distance = radius + from.value;
        return positive_for(-from.value * (radius + distance) / 2, -way * distance * from.slope,
                            ring_.radius * ring_.radius - distance * from.bend);
    }

    /// Whether one reading proves that the field keeps its sign for `width_rad` further on.
    [[nodiscard]] bool settles(const Reading& from, double width_rad) const {
        if (from.value > 0) return outside_for(from, 1) >= width_rad;
        return from.value < 0 && blade_.ball_radius > 0 && in_ball_for(from, 1) >= width_rad;
    }

    [[nodiscard]] bool stays_inside(const Reading& a, const Reading& b) const {
        const double width = b.phi - a.phi;
        if (blade_.ball_radius > 0 && in_ball_for(a, 1) + in_ball_for(b, -1) >= width) return true;
        const double bow = width * width * ring_.radius * (blade_.convex ? 0.5 : 1);
        const double peak = std::clamp(0.5 + (b.value - a.value) / (2 * bow), 0.0, 1.0);
        return std::lerp(a.value, b.value, peak) + bow * peak * (1 - peak) <= 0;
    }

    /// Whether the tangents at both ends lead to the other side of zero.
    static bool may_turn_back(const Reading& a, const Reading& b, double side) {
        const double width = b.phi - a.phi;
        return side * (a.value + a.slope * width) < 0 && side * (b.value - b.slope * width) < 0;
    }

    [[nodiscard]] Reading crossing(Reading a, Reading b) const {
        constexpr int most_steps = 50;
        Reading best = std::abs(a.value * b.slope) < std::abs(b.value * a.slope) ? a : b;
        for (int step = 0; step < most_steps && b.phi - a.phi > 1e-10; ++step) {
            const double newton = best.phi - best.value / best.slope;
            const bool usable = newton >= a.phi && newton <= b.phi;
            if (usable && std::abs(newton - best.phi) < 1e-6)
                return {newton, 0, best.slope, best.bend};
            best = read(usable && step % 6 != 5 ? newton : std::midpoint(a.phi, b.phi));
            ((best.value < 0) == (a.value < 0) ? a : b) = best;
        }
        return {best.phi, 0, best.slope, best.bend};
    }

    void between(const Reading& a, const Reading& b) {
        const double width = b.phi - a.phi;
        const bool crosses = a.value * b.value < 0;
        const bool inside = a.value + b.value != 0 ? a.value + b.value < 0 : a.slope < 0;
        const auto is_proved = [&] {
            if (width <= smooth_rad && !may_turn_back(a, b, inside ? -1 : 1)) return true;
            return inside ? stays_inside(a, b) : outside_for(a, 1) + outside_for(b, -1) >= width;
        };
        if (width < narrowest_arc_rad / 4 || (!crosses && is_proved()))
            return inside != keep_inside_ ? add({a.phi, b.phi}) : void();
        const Reading middle = crosses ? crossing(a, b) : read(std::midpoint(a.phi, b.phi));
        between(a, middle);
        between(middle, b);
    }

    void add(Span arc) {
        if (gone_.empty() || gone_.back().to != arc.from) gone_.push_back(arc);
        gone_.back().to = arc.to;
    }

    const Ring& ring_;
    const Blade& blade_;
    double level_;
    bool keep_inside_;
    Arcs& gone_;
};

}  // namespace

bool carve(Arcs& arcs, const Ring& ring, const Blade& blade, double level, bool keep_inside) {
    thread_local Arcs gone;
    gone.clear();
    Carver carver(ring, blade, level, keep_inside, gone);
    for (const Span& arc : arcs) carver.examine(arc);
    bool removed = false;
    for (const Span& arc : gone) {
        remove_arc(arcs, arc);
        removed |= arc.to - arc.from >= narrowest_arc_rad;
    }
    return removed;
}

}  // namespace millfield
