#include "analysis/engagement/clip_arcs.hpp"

#include <numeric>

#include "analysis/engagement/quick_trig.hpp"

namespace millfield {
namespace {

/// Newton's method ends at a step this small. It converges quadratically, so the error that is left
/// is far smaller.
constexpr double newton_tolerance_rad = 1e-6;
/// Where Newton's method fails, bisection ends at a bracket this narrow: a nanometre at 10 m.
constexpr double bisection_tolerance_rad = 1e-10;
constexpr int max_newton_steps = 50;
/// One step in this many bisects, so that the bracket shrinks even if Newton's steps stall.
constexpr int steps_per_bisection = 6;
/// The widest arc on which the bounds hold. It has a little to spare, so that rounding does not
/// divide a half turn in three.
constexpr double max_bounded_arc_rad = std::numbers::pi / 2 + 1e-6;
/// Up to this far from a sample, a curved sweep's surface is taken to bend away from the cutter no
/// more than half as fast as the circle does.
constexpr double max_curved_arc_rad = 0.4;
/// On an arc this narrow the field is taken to bend one way only. Without that, a circle that lies
/// on a surface, as in a repeated pass, would need thousands of samples.
constexpr double smooth_arc_rad = 0.02;

/// The field at one angle of the circle.
struct AngleSample {
    double phi;
    /// The field less the level, and its derivative with respect to phi.
    double value;
    double slope;
    /// How fast the circle's own curvature takes the field below its tangent: the gradient's
    /// component away from the centre, times the radius.
    double bend;
};

/// Collects in `removed` the ranges of angle that are on the unwanted side of one field. Its
/// innermost functions are always inlined: as calls they slow all of engagement by a twentieth.
class ArcClipper {
public:
    ArcClipper(const BandCircle& circle, const ClipField& shape, double level, bool keep_inside,
               Arcs& removed)
        : circle_(circle),
          shape_(shape),
          is_convex_(shape.nonconvexity.at(1) == 0),
          level_(level),
          keep_inside_(keep_inside),
          removed_(removed) {}

    [[gnu::always_inline]] void clip(const Span& arc) {
        const int count = static_cast<int>(std::ceil((arc.to - arc.from) / max_bounded_arc_rad));
        AngleSample last = sample_at(arc.from);
        if (count == 1 && keeps_sign(last, arc.to - arc.from))
            return (last.value < 0) != keep_inside_ ? add(arc) : void();
        for (int i = 1; i <= count; ++i) {
            const AngleSample next =
                sample_at(std::lerp(arc.from, arc.to, static_cast<double>(i) / count));
            clip_between(std::exchange(last, next), next);
        }
    }

private:
    [[nodiscard, gnu::always_inline]] FieldSample field_at(const Vec3& point) const {
        if (!shape_.line) return shape_.field(point);
        const Vec3 away = shape_.line->away(point);
        const double distance = std::max(away.norm(), rounding_noise);
        return {distance - shape_.ball_radius, away * (1 / distance)};
    }

    [[nodiscard, gnu::always_inline]] AngleSample sample_at(double phi) const {
        const auto [sin, cos] = sine_and_cosine(phi);
        const Vec3 radial = circle_.radius * (sin * circle_.x + cos * circle_.y);
        const FieldSample sample = field_at(circle_.centre + radial);
        return {phi, sample.value - level_,
                circle_.radius *
                    (cos * sample.gradient.dot(circle_.x) - sin * sample.gradient.dot(circle_.y)),
                sample.gradient.dot(radial)};
    }

    /// A lower bound on the angle for which value + slope·sin(angle) - bend·(1 - cos(angle)) stays
    /// positive.
    static double positive_angle(double value, double slope, double bend) {
        // Over a quarter turn, sin(angle) is at least 2/π of the angle.
        constexpr double min_sine_slope = 0.63;
        // A bend, in mm, that changes no result but keeps the quotient finite.
        constexpr double min_bend = 1e-30;
        const double rise = slope > 0 ? min_sine_slope * slope : slope;
        bend = std::max(bend, min_bend);
        const double root = std::sqrt(rise * rise + 2 * bend * value);
        return rise < 0 ? 2 * value / (root - rise) : (rise + root) / bend;
    }

    /// The angle for which the circle is sure to stay outside, from a sample that is outside.
    /// `direction` is 1 towards greater angles, and -1 towards smaller ones.
    [[nodiscard]] double angle_outside(const AngleSample& from, double direction) const {
        const double slope = direction * from.slope;
        const double bend = std::max(from.bend, 0.0);
        if (is_convex_) return positive_angle(from.value, slope, bend);
        const auto [sag, tilt_rad] = shape_.nonconvexity;
        const double near = std::min(positive_angle(from.value, slope, bend + circle_.radius / 2),
                                     max_curved_arc_rad);
        if (from.value <= sag) return near;
        return std::max(
            near, positive_angle(from.value - sag, slope - 2 * tilt_rad * circle_.radius, bend));
    }

    /// The angle for which the circle stays inside the ball that is nearest to a sample. On a
    /// circle that almost lies on that ball, this proves far more than chords can.
    [[nodiscard]] double angle_in_ball(const AngleSample& from, double direction) const {
        const double radius = shape_.ball_radius + level_;
        const double distance = radius + from.value;
        return positive_angle(-from.value * (radius + distance) / 2,
                              -direction * distance * from.slope,
                              circle_.radius * circle_.radius - distance * from.bend);
    }

    /// Whether one sample proves that the field keeps its sign for `width_rad` further on.
    [[nodiscard]] bool keeps_sign(const AngleSample& from, double width_rad) const {
        if (from.value > 0) return angle_outside(from, 1) >= width_rad;
        return from.value < 0 && shape_.ball_radius > 0 && angle_in_ball(from, 1) >= width_rad;
    }

    /// Whether the field is sure to be negative between two samples that are inside. It is below
    /// their chord, plus what the circle's bulge can add.
    [[nodiscard]] bool stays_inside(const AngleSample& a, const AngleSample& b) const {
        const double width = b.phi - a.phi;
        if (shape_.ball_radius > 0 && angle_in_ball(a, 1) + angle_in_ball(b, -1) >= width)
            return true;
        const auto peak_with = [&](double bulge) {
            const double at = std::clamp(0.5 + (b.value - a.value) / (2 * bulge), 0.0, 1.0);
            return std::lerp(a.value, b.value, at) + bulge * at * (1 - at);
        };
        const double bulge = width * width * circle_.radius / 2;
        return peak_with(bulge) + shape_.nonconvexity.at(width * circle_.radius) / 4 <= 0 ||
               (!is_convex_ && width <= max_curved_arc_rad && peak_with(2 * bulge) <= 0);
    }

    /// Whether the tangents at both ends lead to the other side of zero. `side` is the sign of the
    /// ends.
    static bool may_cross_twice(const AngleSample& a, const AngleSample& b, double side) {
        const double width = b.phi - a.phi;
        return side * (a.value + a.slope * width) < 0 && side * (b.value - b.slope * width) < 0;
    }

    /// The zero between two samples of opposite sign, by Newton's method within a shrinking
    /// bracket.
    [[nodiscard]] AngleSample root_between(AngleSample a, AngleSample b) const {
        AngleSample best = std::abs(a.value * b.slope) < std::abs(b.value * a.slope) ? a : b;
        for (int step = 0; step < max_newton_steps && b.phi - a.phi > bisection_tolerance_rad;
             ++step) {
            const double newton = best.phi - best.value / best.slope;
            const bool usable = newton >= a.phi && newton <= b.phi;
            if (usable && std::abs(newton - best.phi) < newton_tolerance_rad) {
                const AngleSample root{newton, 0, best.slope, best.bend};
                if (is_convex_ || shape_.ball_radius > 0 || best.value >= 0) return root;
                // A curved sweep's negative value may be that of a pose which is not the deepest,
                // and where that pose ends another may go on. So the far side must be outside.
                const double beyond = newton + std::copysign(newton_tolerance_rad, best.slope);
                if (beyond <= a.phi || beyond >= b.phi) return root;
                best = sample_at(beyond);
                if (best.value >= 0) return root;
            } else {
                const bool must_bisect = (step + 1) % steps_per_bisection == 0;
                best = sample_at(usable && !must_bisect ? newton : std::midpoint(a.phi, b.phi));
            }
            ((best.value < 0) == (a.value < 0) ? a : b) = best;
        }
        return {best.phi, 0, best.slope, best.bend};
    }

    /// Classifies the arc between two samples, and divides it if its sign cannot be proved.
    void clip_between(const AngleSample& a, const AngleSample& b) {
        const double width = b.phi - a.phi;
        const bool crosses = a.value * b.value < 0;
        const bool inside = a.value + b.value != 0 ? a.value + b.value < 0 : a.slope < 0;
        const auto is_proved = [&] {
            if (width <= smooth_arc_rad && !may_cross_twice(a, b, inside ? -1 : 1)) return true;
            return inside ? stays_inside(a, b)
                          : angle_outside(a, 1) + angle_outside(b, -1) >= width;
        };
        if (width < min_arc_rad / 4 || (!crosses && is_proved()))
            return inside != keep_inside_ ? add({a.phi, b.phi}) : void();
        const AngleSample middle =
            crosses ? root_between(a, b) : sample_at(std::midpoint(a.phi, b.phi));
        clip_between(a, middle);
        clip_between(middle, b);
    }

    void add(Span arc) {
        if (removed_.empty() || removed_.back().to != arc.from) removed_.push_back(arc);
        removed_.back().to = arc.to;
    }

    const BandCircle& circle_;
    const ClipField& shape_;
    bool is_convex_;
    double level_;
    bool keep_inside_;
    Arcs& removed_;
};

}  // namespace

bool clip_arcs(Arcs& arcs, const Arcs& within, const BandCircle& circle, const ClipField& shape,
               double level, bool keep_inside) {
    thread_local Arcs removed;
    removed.clear();
    ArcClipper clipper(circle, shape, level, keep_inside, removed);
    for (const Span& arc : within) clipper.clip(arc);
    bool any_removed = false;
    for (const Span& arc : removed) {
        remove_arc(arcs, arc);
        any_removed |= arc.to - arc.from >= min_arc_rad;
    }
    return any_removed;
}

}  // namespace millfield
