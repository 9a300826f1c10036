#include "analysis/forces/forces.hpp"

#include <algorithm>
#include <array>

#include "analysis/forces/tooth_load.hpp"

namespace millfield {
namespace {

constexpr double mm_per_m = 1000;
constexpr double seconds_per_minute = 60;
/// A chip's variance is all rounding if it is below this fraction of its mean square.
constexpr double min_relative_variance = 1e-10;
/// Kienzle's law is taken as this many straight lines over each arc. With one, peaks are 3.5 %
/// high.
constexpr int kienzle_lines_per_arc = 5;

double value_at(const Sinusoid& sinusoid, const Phase& phi) {
    return sinusoid.level + sinusoid.sine * phi.sin + sinusoid.cosine * phi.cos;
}

/// The greatest value of a sinusoid between two angles.
double max_between(const Sinusoid& sinusoid, const Phase& from, const Phase& to) {
    const bool rises_first = sinusoid.sine * from.cos > sinusoid.cosine * from.sin;
    const bool falls_last = sinusoid.sine * to.cos < sinusoid.cosine * to.sin;
    const bool holds_peak = to.rad - from.rad > std::numbers::pi ? rises_first || falls_last
                                                                 : rises_first && falls_last;
    if (holds_peak)
        return sinusoid.level +
               std::sqrt(sinusoid.sine * sinusoid.sine + sinusoid.cosine * sinusoid.cosine);
    return std::max(value_at(sinusoid, from), value_at(sinusoid, to));
}

/// Kienzle's power law as the straight line that fits it best over the chips of one arc. The
/// residual is orthogonal to a constant and to the chip, so the torque and a slot's mean forces are
/// those of the law.
ForceCoefficients linearised(const ForceCoefficients& law, const Sinusoid& chip, Span arc) {
    // The nodes and weights of Gauss-Legendre quadrature on 0 to 1. Where a chip thins to nothing
    // the power is not smooth, and with fewer than five the torque is off by over 0.1 %.
    constexpr std::array<std::pair<double, double>, 5> nodes = {{{0.0469100770, 0.1184634425},
                                                                 {0.2307653449, 0.2393143353},
                                                                 {0.5, 0.2844444444},
                                                                 {0.7692346551, 0.2393143353},
                                                                 {0.9530899230, 0.1184634425}}};
    double mean = 0;
    double mean_square = 0;
    double mean_power = 0;
    double mean_product = 0;
    for (const auto& [node, weight] : nodes) {
        const double thickness = std::max(chip.at(std::lerp(arc.from, arc.to, node)), 0.0);
        const double power = std::pow(thickness, 1 - law.mc);
        mean += weight * thickness;
        mean_square += weight * thickness * thickness;
        mean_power += weight * power;
        mean_product += weight * thickness * power;
    }
    // Where the chip is even, as in a plunge, the variance is all rounding and any slope will do.
    const double variance = mean_square - mean * mean;
    const double slope = variance > min_relative_variance * mean_square
                             ? (mean_product - mean * mean_power) / variance
                             : 0;
    return {slope * law.cutting_n_mm2,
            law.edge_n_mm + (mean_power - slope * mean) * law.cutting_n_mm2};
}

/// The load on one flute's part of a band, against phi. The tangential force opposes the flute's
/// motion, the radial one is along the inward normal, and the axial one is up the outline. `sense`
/// is 1 for M3 and -1 for M4.
Harmonics load_on(const Band& band, const Sinusoid& chip, const ForceCoefficients& linear,
                  double sense) {
    // Resolves coefficients into the force along rising phi, outwards and upwards, and the torque.
    const auto resolve = [&](const Vec3& k) -> Wrench {
        return band.width * Wrench(-sense * k[0], -band.radial * k[1] - band.axial * k[2],
                                   band.radial * k[2] - band.axial * k[1], band.radius * k[0]);
    };
    const Wrench cutting = resolve(linear.cutting_n_mm2);
    const Wrench level = chip.level * cutting + resolve(linear.edge_n_mm);

    // In the station's frame, such a load w is fixed(w) + by_sin(w) sin(phi) + by_cos(w) cos(phi).
    const auto fixed = [](const Wrench& w) { return Wrench(0, 0, w[2], w[3]); };
    const auto by_sin = [](const Wrench& w) { return Wrench(w[1], -w[0], 0, 0); };
    const auto by_cos = [](const Wrench& w) { return Wrench(w[0], w[1], 0, 0); };
    const Wrench half_sin = by_sin(cutting) / 2;
    const Wrench half_cos = by_cos(cutting) / 2;
    return {.level = fixed(level) + chip.sine * half_sin + chip.cosine * half_cos,
            .sine = by_sin(level) + chip.sine * fixed(cutting),
            .cosine = by_cos(level) + chip.cosine * fixed(cutting),
            .sine2 = chip.sine * half_cos + chip.cosine * half_sin,
            .cosine2 = chip.cosine * half_cos - chip.sine * half_sin};
}

bool makes_chips(const Contact& contact, MoveTiming timing) {
    return !contact.bands.empty() && timing.duration_s > 0 && timing.spindle_rpm != 0;
}

/// The load of a whole contact against the spindle's angle, and its thickest chip.
struct ToothCut {
    ToothLoad load_curve;
    double chip_max = 0;
};

ToothCut tooth_cut_of(const Contact& contact, const Tool& tool,
                      const ForceCoefficients& coefficients, MoveTiming timing) {
    const double sense = timing.spindle_rpm > 0 ? 1 : -1;
    const double u_per_tooth =
        seconds_per_minute / (std::abs(timing.spindle_rpm) * tool.flutes * timing.duration_s);
    // The flutes have a constant lead, and the helix angle is that at the tool's diameter.
    const double lag_rad_per_mm = sense * std::tan(radians(tool.helix_deg)) / (tool.diameter / 2);

    const int lines = coefficients.mc == 0 ? 1 : kienzle_lines_per_arc;
    ToothCut cut{ToothLoad(tool.flutes, lines * contact.bands.size())};
    for (const Band& band : contact.bands) {
        const Sinusoid speed = normal_speed_of(contact.station, band);
        const Sinusoid chip{u_per_tooth * speed.level, u_per_tooth * speed.sine,
                            u_per_tooth * speed.cosine};
        const auto [min_lag_rad, max_lag_rad] =
            std::minmax({lag_rad_per_mm * band.heights.from, lag_rad_per_mm * band.heights.to});
        for (const Span& arc : band.arcs) {
            Phase entry = Phase::of(arc.from);
            for (int line = 1; line <= lines; ++line) {
                const Phase exit =
                    Phase::of(std::lerp(arc.from, arc.to, static_cast<double>(line) / lines));
                const ForceCoefficients linear =
                    coefficients.mc == 0 ? coefficients
                                         : linearised(coefficients, chip, {entry.rad, exit.rad});
                cut.load_curve.add(load_on(band, chip, linear, sense), entry, exit,
                                   {min_lag_rad, max_lag_rad});
                cut.chip_max = std::max(cut.chip_max, max_between(chip, entry, exit));
                entry = exit;
            }
        }
    }
    return cut;
}

}  // namespace

MoveTiming timing_of(const Operation& operation, std::size_t move) {
    return {operation.path.duration_s_of(move, operation.rapid_mm_min),
            operation.path.setting_of(move).spindle_rpm};
}

CuttingLoad load_of(const Contact& contact, const Tool& tool, const ForceCoefficients& coefficients,
                    MoveTiming timing) {
    if (!makes_chips(contact, timing)) return {};
    const auto [load_curve, chip_max] = tooth_cut_of(contact, tool, coefficients, timing);
    const double torque_nm = load_curve.mean()[3] / mm_per_m;
    return {.mean_n = load_curve.mean().head<3>(),
            .peak_n = load_curve.peak_n(),
            .torque_mean_nm = torque_nm,
            .power_mean_w =
                torque_nm * std::abs(timing.spindle_rpm) * full_turn_rad / seconds_per_minute,
            .chip_max = chip_max};
}

std::vector<InstantLoad> loads_over_turn(const Contact& contact, const Tool& tool,
                                         const ForceCoefficients& coefficients, MoveTiming timing,
                                         std::size_t count) {
    std::vector<InstantLoad> loads(count);
    if (!makes_chips(contact, timing)) return loads;
    const ToothLoad load_curve = tooth_cut_of(contact, tool, coefficients, timing).load_curve;
    const double step_rad =
        std::copysign(full_turn_rad, timing.spindle_rpm) / static_cast<double>(count);
    for (std::size_t i = 0; i < count; ++i) {
        const Wrench load = load_curve.at(static_cast<double>(i) * step_rad);
        loads[i] = {load.head<3>(), load[3] / mm_per_m};
    }
    return loads;
}

}  // namespace millfield
