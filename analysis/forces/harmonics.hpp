#pragma once

// Loads as closed forms in an angle. A chip's thickness is a sinusoid and the edge turns with the
// same angle, so no load has more than the second harmonic.

#include <cmath>

#include "core/geometry/geometry.hpp"

namespace millfield {

/// A force's x, y and z in N, and the torque in N·mm.
using Wrench = Eigen::Vector4d;

/// An angle that carries its sine and cosine, so that adding angles needs no trigonometric calls.
struct Phase {
    double rad = 0;
    double sin = 0;
    double cos = 1;

    [[nodiscard]] static Phase of(double angle_rad) {
        return {angle_rad, std::sin(angle_rad), std::cos(angle_rad)};
    }
    Phase operator-() const { return {-rad, -sin, cos}; }
    Phase operator+(const Phase& other) const {
        return {rad + other.rad, sin * other.cos + cos * other.sin,
                cos * other.cos - sin * other.sin};
    }
};

/// A Wrench as a function of the angle t: level + slope · t + sine · sin(t) + cosine · cos(t) +
/// sine2 · sin(2t) + cosine2 · cos(2t).
struct Harmonics {
    Wrench level = Wrench::Zero();
    Wrench slope = Wrench::Zero();
    Wrench sine = Wrench::Zero();
    Wrench cosine = Wrench::Zero();
    Wrench sine2 = Wrench::Zero();
    Wrench cosine2 = Wrench::Zero();

    [[nodiscard]] Wrench at(const Phase& t) const {
        const Phase twice = t + t;
        return level + t.rad * slope + t.sin * sine + t.cos * cosine + twice.sin * sine2 +
               twice.cos * cosine2;
    }

    /// The series whose value at t is this one's at t + `by`.
    [[nodiscard]] Harmonics shifted(const Phase& by) const {
        const Phase twice = by + by;
        return {level + by.rad * slope,
                slope,
                by.cos * sine - by.sin * cosine,
                by.cos * cosine + by.sin * sine,
                twice.cos * sine2 - twice.sin * cosine2,
                twice.cos * cosine2 + twice.sin * sine2};
    }

    /// An antiderivative. The slope must be zero.
    [[nodiscard]] Harmonics integral() const {
        return {Wrench::Zero(), level, cosine, -sine, 0.5 * cosine2, -0.5 * sine2};
    }

    Harmonics operator*(double factor) const {
        return {factor * level,  factor * slope, factor * sine,
                factor * cosine, factor * sine2, factor * cosine2};
    }

    Harmonics& operator+=(const Harmonics& other) {
        level += other.level;
        slope += other.slope;
        sine += other.sine;
        cosine += other.cosine;
        sine2 += other.sine2;
        cosine2 += other.cosine2;
        return *this;
    }
};

}  // namespace millfield
