#include "tests/support/random_job.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "nc/control/path_writer.hpp"
#include "octree/mill.hpp"

namespace millfield::test {
namespace {

/// Eleven tools of random sizes, which between them have every shape.
std::vector<Tool> assorted_tools(Rng& rng) {
    std::vector<Tool> tools;
    const auto add = [&](ToolShape shape) -> Tool& {
        Tool& tool = tools.emplace_back();
        tool.shape = shape;
        tool.diameter = rng.between(3, 8);
        tool.flute_length = rng.between(6, 20);
        return tool;
    };
    add(ToolShape::flat);
    add(ToolShape::ball);
    add(ToolShape::bull).corner_radius = rng.between(0.2, 1.4);
    add(ToolShape::cone).tip_angle_deg = rng.between(50, 140);
    add(ToolShape::ball).taper_deg = rng.between(2, 12);
    add(ToolShape::cone).tip_angle_deg = 90;
    tools.back().tip_diameter = 1;
    add(ToolShape::bull).corner_radius = 0.5;
    tools.back().taper_deg = 6;
    add(ToolShape::dovetail).taper_deg = 30;
    add(ToolShape::tslot).corner_radius = 0.6;
    tools.back().flute_length = 2;
    add(ToolShape::lollipop);
    set_outline(add(ToolShape::profile), {{1, 0}, {2.5, 6, 15}, {1.5, 8}, {3, 8}, {3, 10}});
    return tools;
}

/// Adds a move to a new pose, and from there a move of a machine with a tilting head and a rotary
/// table. Neither pivot is at the origin.
void add_rotary_move(Rng& rng, PendingMove& step, PathWriter& writer) {
    const auto linkage = std::make_shared<Linkage>(Linkage{{{Vec3::UnitY(), Vec3(0, 0, 20), 1}},
                                                           {{Vec3::UnitZ(), Vec3(15, 15, 0), 2}},
                                                           rng.below(2) == 0});
    const Box angles(Vec3(0, -15, -25), Vec3(0, 15, 25));
    const RotaryMove rotary{{step.end, rng.within(angles)},
                            {step.end + 4 * rng.direction(), rng.within(angles)},
                            {},
                            linkage};
    for (const double u : {0.0, 1.0}) {
        step.end = rotary.at(u).tip;
        step.axis = rotary.at(u).axis;
        step.start_unknown = u == 0;
        ++step.line;
        step.start_unknown ? writer.add(step) : writer.add(step, rotary);
    }
}

/// A tool axis within 30° of +Z.
Vec3 random_tilt(Rng& rng) {
    return (Vec3::UnitZ() + 0.5 * rng.direction()).normalized();
}

/// Makes the step an arc or a helix from where it ends now. Half of them are about Z.
void add_arc(Rng& rng, PendingMove& step) {
    const int axis = std::min(rng.below(4), 2);
    const Vec3 normal = (rng.below(2) == 0 ? 1 : -1) * Vec3::Unit(axis);
    const double radius = rng.between(0.3, 5);
    const Vec3 spoke = radius * rng.direction().cross(normal).normalized();
    const double angle = rng.below(3) == 0 ? full_turn_rad : rng.between(0.1, 9);
    const double rise = rng.below(2) == 0 ? 0 : rng.between(-2, 2);
    step.arc = Arc{step.end - spoke, normal, angle};
    const double height = step.end[axis] + rise;
    step.end = step.arc->centre + Eigen::AngleAxisd(angle, normal) * spoke;
    step.end[axis] = height;
}

/// Moves the end of the step by a plunge, a level move or a ramp.
void add_line(Rng& rng, PendingMove& step) {
    const int kind = rng.below(4);
    const Vec3 offset = rng.within({Vec3(-8, -8, 0), Vec3(8, 8, 0)});
    if (kind != 0) step.end += offset;
    if (kind != 1) step.end.z() = rng.between(-6, 1);
}

/// The numbers below `count` in a random order. Unlike std::shuffle, this gives the same order with
/// every standard library.
std::vector<std::uint32_t> shuffled_numbers(Rng& rng, std::size_t count) {
    std::vector<std::uint32_t> numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0);
    for (auto left = static_cast<int>(count); left > 1; --left)
        std::swap(numbers[left - 1], numbers[rng.below(left)]);
    return numbers;
}

}  // namespace

Vec3 Rng::within(const Box& box) {
    Vec3 point;
    for (int axis = 0; axis < 3; ++axis) point[axis] = between(box.min()[axis], box.max()[axis]);
    return point;
}

Vec3 Rng::direction() {
    return within({Vec3::Constant(-1), Vec3::Constant(1)}).normalized();
}

Ray Rng::ray_into(const Box& box) {
    Vec3 down = below(4) == 0 ? Vec3::UnitZ() : direction();
    down.z() = -std::abs(down.z());
    return {within(box) - 200 * down, down};
}

Workpiece TestJob::blank() const {
    return prepare(stock, path);
}

Workpiece TestJob::milled() const {
    Progress progress;
    return mill(stock, path, progress);
}

TestJob random_job(Rng& rng, int moves) {
    const Box block(Vec3(0, 0, -8), Vec3(30, 30, 0));
    TestJob job{block, {}};
    job.path.cutters = assorted_tools(rng);
    if (rng.below(3) == 0) job.stock = Cylinder{Vec3(15, 15, -8), 30, 8, 2};
    PathWriter writer(job.path, 2 * moves);
    PendingMove step;
    step.setting.program = writer.add_file("random", moves);
    // Two moves in three cut. Long jobs keep each tool for three of them, and short jobs change
    // sooner, so that they too get through all the tools.
    const std::vector<std::uint32_t> tool_order = shuffled_numbers(rng, job.path.cutters.size());
    const int cuts_per_tool = std::clamp(moves / 18, 1, 3);
    // Moves come in groups of four. The first of each only places the tool.
    for (int move = 0; step.line < static_cast<std::uint32_t>(moves); ++move) {
        const bool tilts = move / 4 % 2 == 1;
        const int cuts_before = move / 4 * 3 + std::max(move % 4 - 1, 0);
        step.setting.cutter = tool_order[cuts_before / cuts_per_tool % tool_order.size()];
        step.arc.reset();
        step.start_unknown = move % 4 == 0;
        if (step.start_unknown) {
            step.end = rng.within({Vec3(0, 0, -5), block.max()});
            step.axis = tilts ? random_tilt(rng) : Vec3::UnitZ();
        } else if (tilts && move % 4 == 3) {
            add_rotary_move(rng, step, writer);
            continue;
        } else if (rng.below(2) == 0) {
            add_arc(rng, step);
        } else {
            add_line(rng, step);
            if (tilts && rng.below(4) != 0) step.axis = random_tilt(rng);
        }
        ++step.line;
        writer.add(step);
    }
    return job;
}

TestJob finishing_job(Rng& rng, int passes, double lean) {
    TestJob job{Box(Vec3(0, 0, -10), Vec3(30, 30, 0)), {}};
    job.path.cutters = assorted_tools(rng);
    PathWriter writer(job.path, passes * passes);
    PendingMove step;
    step.setting = {.program = writer.add_file("finishing", 0), .cutter = rng.below(3)};
    const double wave = rng.between(0.2, 0.5);
    for (int pass = 0; pass < passes; ++pass) {
        for (int i = 0; i < passes; ++i) {
            const double x = 30.0 * (pass % 2 == 0 ? i : passes - 1 - i) / passes;
            const double y = 30.0 * pass / passes;
            step.end = {x, y, std::max(-4 + 3 * std::sin(wave * x) * std::cos(wave * y), -5.0)};
            step.axis = Vec3(lean * std::sin(x / 6), lean * std::cos(y / 5), 1).normalized();
            ++step.line;
            writer.add(step);
        }
    }
    return job;
}

}  // namespace millfield::test
