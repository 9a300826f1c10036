#include "sdf/pose_exit.hpp"

#include <algorithm>
#include <cmath>

#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

/// A line in a tool's frame: its height above the tip, and its offset from the axis, both at its
/// origin and per unit of distance.
struct AxialLine {
    AxialLine(const Vec3& axis, const Ray& from_tip)
        : height(from_tip.origin.dot(axis)),
          climb(from_tip.direction.dot(axis)),
          outward(from_tip.origin - height * axis),
          drift(from_tip.direction - climb * axis) {}

    [[nodiscard]] Vec3 outward_at(double distance) const { return outward + distance * drift; }

    double height;
    double climb;
    Vec3 outward;
    Vec3 drift;
};

/// A face's unit normal in the half section.
struct SectionNormal {
    double radial = 0;
    double axial = 0;
};

/// The part of a line that is within every face so far, and the face through which it leaves.
class ClippedLine {
public:
    explicit ClippedLine(const AxialLine& line) : line_(line) {}

    [[nodiscard]] bool is_empty() const { return span_.from > span_.to; }
    [[nodiscard]] Span span() const { return span_; }
    [[nodiscard]] SectionNormal exit_normal() const { return normal_; }

    /// Keeps the points with `axial`·height <= `offset`, where `axial` is 1 or -1.
    void clip_to_plane(double axial, double offset) {
        const double room = offset - axial * line_.height;
        const double rate = axial * line_.climb;
        if (rate > 0) return leave_at(room / rate, {0, axial});
        if (rate < 0) return enter_at(room / rate);
        if (room < 0) enter_at(INFINITY);
    }

    /// Keeps the points with `normal`·(radius, height) <= `offset`: a cone, or else a cylinder.
    void clip_to_cone(SectionNormal normal, double offset) {
        // The cone's radius along the line is width + widening·distance, scaled by normal.radial.
        const double width = offset - normal.axial * line_.height;
        const double widening = -normal.axial * line_.climb;
        const double scale2 = normal.radial * normal.radial;
        const double a = scale2 * line_.drift.squaredNorm() - widening * widening;
        const double b = scale2 * line_.drift.dot(line_.outward) - width * widening;
        const double c = scale2 * line_.outward.squaredNorm() - width * width;
        // This is b² - a·c in a form that does not cancel for a line through the cone's point.
        const double discriminant =
            scale2 * ((widening * line_.outward - width * line_.drift).squaredNorm() -
                      scale2 * line_.outward.cross(line_.drift).squaredNorm());
        if (a >= 0 && (discriminant <= 0 || (width * a < widening * b && a > 0))) {
            const bool runs_inside = a == 0 && b == 0 && c <= 0 && width >= 0;
            if (!runs_inside) enter_at(INFINITY);
            return;
        }
        const double root = std::sqrt(std::max(discriminant, 0.0));
        const double q = b > 0 ? -b - root : root - b;
        const double other = q == 0 ? 0 : c / q;
        // The quadratic rises through the root `out`, and falls through the root `in`. A line that
        // is steeper than the cone crosses it once, and its mirror image once.
        const double out = b > 0 ? other : q / a;
        const double in = b > 0 ? q / a : other;
        if (a > 0 || widening < 0) leave_at(out, normal);
        if (a > 0 || widening > 0) enter_at(in);
    }

private:
    void enter_at(double distance) { span_.from = std::max(span_.from, distance); }

    void leave_at(double distance, SectionNormal normal) {
        if (distance >= span_.to) return;
        span_.to = distance;
        normal_ = normal;
    }

    const AxialLine& line_;
    Span span_{-4 * coordinate_limit, 4 * coordinate_limit};
    SectionNormal normal_;
};

/// The line, clipped to the piece as it would be with a sharp corner.
ClippedLine clip_to_faces(const Profile& piece, const AxialLine& line) {
    ClippedLine clipped(line);
    clipped.clip_to_plane(-1, skin - piece.bottom);
    clipped.clip_to_plane(1, skin + piece.top);
    clipped.clip_to_cone({1, 0}, skin + piece.radius);
    if (piece.flank_sin != 0 && piece.flank_cos != 0) {
        clipped.clip_to_cone({piece.flank_cos, -piece.flank_sin},
                             piece.core_radius * piece.flank_cos -
                                 piece.corner_height * piece.flank_sin + piece.corner_radius +
                                 skin);
    }
    return clipped;
}

/// A point that is closer than this to a corner's surface, in mm, is on it.
constexpr double corner_accuracy = rounding_noise / 20;

/// The exit through the corner, if a few steps from `guess` find it. The corner is swept by a
/// sphere whose centre goes round the core. Each step leaves the sphere that is nearest to the last
/// point, which squares the error, and for a ball is exact.
std::optional<PoseExit> exit_near(const Profile& piece, const Vec3& axis, const Ray& from_tip,
                                  double guess) {
    constexpr int max_steps = 6;
    const double radius = piece.corner_radius + skin;
    const Vec3 from_centre = from_tip.origin - piece.corner_height * axis;
    Vec3 point = from_centre + guess * from_tip.direction;
    Vec3 outward = point - point.dot(axis) * axis;
    for (int step = 0; step < max_steps; ++step) {
        const Vec3 core = piece.core_radius == 0 ? Vec3(Vec3::Zero())
                                                 : Vec3(piece.core_radius * outward.normalized());
        const double middle = (core - from_centre).dot(from_tip.direction);
        const double half_chord2 =
            radius * radius - (from_centre - core + middle * from_tip.direction).squaredNorm();
        if (half_chord2 < 0) break;
        const double distance = middle + std::sqrt(half_chord2);
        point = from_centre + distance * from_tip.direction;
        const double up = point.dot(axis);
        outward = point - up * axis;
        const double out = outward.norm() - piece.core_radius;
        const double height = up + piece.corner_height;
        if (out <= 0 || out * piece.flank_sin + up * piece.flank_cos >= 0 ||
            height < piece.bottom - skin || height > piece.top + skin ||
            out + piece.core_radius > piece.radius + skin) {
            break;
        }
        if (std::abs(radius * radius - out * out - up * up) < 2 * radius * corner_accuracy)
            return PoseExit{distance, (point - core) / radius};
    }
    return std::nullopt;
}

}  // namespace

std::optional<PoseExit> exit_at_rest(const Profile& piece, const Vec3& axis, const Ray& from_tip,
                                     double guess) {
    if (piece.corner_radius > 0) {
        if (std::optional<PoseExit> exit = exit_near(piece, axis, from_tip, guess)) return exit;
    }
    // A line that only touches the corner halves its error in each step.
    constexpr int max_steps = 50;
    const AxialLine line(axis, from_tip);
    const ClippedLine clipped = clip_to_faces(piece, line);
    if (clipped.is_empty()) return std::nullopt;
    double distance = clipped.span().to;
    SectionNormal section = clipped.exit_normal();
    // The field is convex, so steps back from outside the corner never pass its surface.
    for (int step = 0; step < max_steps && distance >= clipped.span().from; ++step) {
        const Vec3 outward = line.outward_at(distance);
        const double radius = outward.norm();
        const double out = radius - piece.core_radius;
        const double up = line.height + distance * line.climb - piece.corner_height;
        double excess = 0;
        if (piece.corner_radius > 0 && out > 0 &&
            out * piece.flank_sin + up * piece.flank_cos < 0) {
            const double from_core = std::sqrt(out * out + up * up);
            excess = from_core - piece.corner_radius - skin;
            if (step > 0 || excess > 0) section = {out / from_core, up / from_core};
        }
        const Vec3 normal =
            (radius > 0 ? section.radial / radius : 0) * outward + section.axial * axis;
        if (excess < corner_accuracy) return PoseExit{distance, normal};
        const double rise = normal.dot(from_tip.direction);
        if (rise <= 0) break;
        distance -= excess / rise;
    }
    return std::nullopt;
}

}  // namespace millfield
