#include <fmt/core.h>

#include <vector>

#include "benchmarks/support/program_text.hpp"
#include "benchmarks/support/workloads.hpp"
#include "core/model/motion.hpp"

namespace millfield::bench {
namespace {

constexpr int blades = 8;

/// The zigzag layers with which one ball clears each passage between two blades.
struct PassageOperation {
    int tool;
    double radius;
    int feed_mm_min;
    /// The heights of its layers above the hub.
    std::vector<double> lifts;
    /// The rows of a layer, from -1 at one blade to 1 at the next.
    Spacing across;
    /// The points of a row, from 0 at the inlet to 1 at the outlet.
    Spacing along;
};

/// The pose of a ball of `radius` at one point of a PassageOperation.
Pose pose_in_passage(int passage, double along, double across, double lift, double radius) {
    const double bend_rad = 0.25 + 1.2 * along;
    const double out = std::cos(bend_rad);
    const double up = std::sin(bend_rad);
    const double r = 66 + (lift + radius - 42) * out;
    const double z = 12 + (lift + radius - 44) * up;
    const double angle_rad = full_turn_rad * passage / blades + 0.7 * along + 0.008 * lift +
                             across * (full_turn_rad / (2 * blades) - (radius + 1.2) / r);
    const Eigen::AngleAxisd turn(angle_rad, Vec3::UnitZ());
    const Vec3 axis = turn * Vec3(out, 0.008 * r, up).normalized();
    return {turn * Vec3(r, 0, z) - radius * axis, axis};
}

std::vector<Pose> poses_of(const PassageOperation& operation, int passage) {
    std::vector<Pose> poses;
    int layer = 0;
    for (const double lift : operation.lifts) {
        for (int row = 0; row < operation.across.count; ++row) {
            const int pass = layer * operation.across.count + row;
            for (int i = 0; i < operation.along.count; ++i) {
                poses.push_back(pose_in_passage(passage, operation.along.zigzag(pass, i),
                                                operation.across.zigzag(layer, row), lift,
                                                operation.radius));
            }
        }
        ++layer;
    }
    return poses;
}

/// Builds the impeller's APT program.
class AptText {
public:
    void clear(const PassageOperation& operation) {
        text_ += fmt::format("LOADTL/{}\nSPINDL/8000,RPM,CLW\nFEDRAT/{},MMPM\n", operation.tool,
                             operation.feed_mm_min);
        for (int passage = 0; passage < blades; ++passage) cut(poses_of(operation, passage));
    }

    [[nodiscard]] std::string text() const { return text_ + "FINI\n"; }

private:
    static Pose backed_off(const Pose& pose) { return {pose.tip + 55 * pose.axis, pose.axis}; }
    static Vec3 high_above(const Pose& pose) { return {pose.tip.x(), pose.tip.y(), 60}; }

    void cut(const std::vector<Pose>& poses) {
        const Pose entry = backed_off(poses.front());
        const Pose exit = backed_off(poses.back());
        rapid({high_above(entry), axis_});
        rapid({high_above(entry), entry.axis});
        rapid(entry);
        for (const Pose& pose : poses) go_to(pose);
        rapid(exit);
        rapid({high_above(exit), axis_});
    }

    void rapid(const Pose& pose) {
        text_ += "RAPID\n";
        go_to(pose);
    }

    void go_to(const Pose& pose) {
        const auto& [tip, axis] = pose;
        text_ += fmt::format("GOTO/{:.4f},{:.4f},{:.4f},{:.7f},{:.7f},{:.7f}\n", tip.x(), tip.y(),
                             tip.z(), axis.x(), axis.y(), axis.z());
        axis_ = axis;
    }

    std::string text_ = "PARTNO/IMPELLER\nUNITS/MM\nMULTAX/ON\n";
    Vec3 axis_ = Vec3::UnitZ();
};

}  // namespace

std::filesystem::path write_impeller(const std::filesystem::path& folder, double scale) {
    const Spacing layers{{36, 0.3}, 30};
    std::vector<double> lifts(layers.count);
    for (int i = 0; i < layers.count; ++i) lifts[i] = layers[i];
    AptText program;
    program.clear({1, 3, 2000, lifts, {{-1, 1}, 15}, Spacing{{0, 1}, 70}.scaled(scale)});
    program.clear({2,
                   2,
                   1000,
                   {0.0},
                   Spacing{{-1, 1}, 249}.scaled(scale),
                   Spacing{{0, 1}, 200}.scaled(scale)});
    return save_job(
        folder, "program.cl", program.text(),
        "stock = { shape = 'cylinder', base = [0, 0, -40], diameter = 120, length = 40 }\n"
        "tool = [{ number = 1, shape = 'ball', diameter = 6, flute_length = 50 },\n"
        "        { number = 2, shape = 'ball', diameter = 4, flute_length = 50 }]\n");
}

}  // namespace millfield::bench
