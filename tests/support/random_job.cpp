#include "tests/support/random_job.hpp"

#include "nc/path_writer.hpp"
#include "octree/mill.hpp"

namespace millfield::test {
namespace {

ToolsByNumber assorted_tools(Dice& dice) {
    ToolsByNumber tools;
    const auto add = [&](ToolShape shape) -> Tool& {
        Tool& tool = tools[static_cast<int>(tools.size())];
        tool.shape = shape;
        tool.diameter = dice.between(3, 8);
        tool.flute_length = dice.between(6, 20);
        return tool;
    };
    add(ToolShape::flat);
    add(ToolShape::ball);
    add(ToolShape::bull).corner_radius = dice.between(0.2, 1.4);
    add(ToolShape::cone).tip_angle_deg = dice.between(50, 140);
    add(ToolShape::ball).taper_deg = dice.between(2, 12);
    Tool& chamfer = add(ToolShape::cone);
    chamfer.tip_angle_deg = 90;
    chamfer.tip_diameter = 1;
    return tools;
}

void add_arc(Dice& dice, Step& step) {
    const int axis = std::min(dice.below(4), 2);
    const Vec3 normal = (dice.below(2) == 0 ? 1 : -1) * Vec3::Unit(axis);
    const Vec3 spoke = dice.between(0.3, 5) * dice.direction().cross(normal).normalized();
    const double angle = dice.below(3) == 0 ? full_turn_rad : dice.between(0.1, 9);
    const double rise = dice.below(2) == 0 ? 0 : dice.between(-2, 2);
    step.arc = Arc{step.end - spoke, normal, angle};
    const double height = step.end[axis] + rise;
    step.end = step.arc->centre + Eigen::AngleAxisd(angle, normal) * spoke;
    step.end[axis] = height;
}

void add_line(Dice& dice, Step& step) {
    const int kind = dice.below(4);
    const Vec3 way = dice.within({Vec3(-8, -8, 0), Vec3(8, 8, 0)});
    if (kind != 0) step.end += way;
    if (kind != 1) step.end.z() = dice.between(-6, 1);
}

}  // namespace

Vec3 Dice::within(const Box& box) {
    Vec3 point;
    for (int axis = 0; axis < 3; ++axis) point[axis] = between(box.min()[axis], box.max()[axis]);
    return point;
}

Vec3 Dice::direction() {
    return within({Vec3::Constant(-1), Vec3::Constant(1)}).normalized();
}

Ray Dice::ray_into(const Box& box) {
    Vec3 way = below(4) == 0 ? Vec3::UnitZ() : direction();
    way.z() = -std::abs(way.z());
    return {within(box) - 200 * way, way};
}

Workpiece TestJob::blank() const {
    return prepare(stock, path, tools);
}

Workpiece TestJob::milled() const {
    Progress progress;
    return mill(stock, path, tools, progress);
}

TestJob random_job(Dice& dice, int moves) {
    const Box block(Vec3(0, 0, -8), Vec3(30, 30, 0));
    TestJob job{block, assorted_tools(dice), {}};
    if (dice.below(3) == 0) job.stock = Cylinder{Vec3(15, 15, -8), 30, 8, 2};
    PathWriter writer(job.path);
    Step step;
    step.setting.program = writer.add_program("random", moves);
    for (int move = 0; move < moves; ++move) {
        step.line = move + 1;
        step.arc.reset();
        step.placing = move % 4 == 0;
        if (step.placing) {
            step.setting.tool = move / 4 % static_cast<int>(job.tools.size());
            step.end = dice.within({Vec3(0, 0, -5), block.max()});
        } else if (dice.below(2) == 0) {
            add_arc(dice, step);
        } else {
            add_line(dice, step);
        }
        writer.add(step);
    }
    return job;
}

TestJob finishing_job(Dice& dice, int passes) {
    TestJob job{Box(Vec3(0, 0, -10), Vec3(30, 30, 0)), assorted_tools(dice), {}};
    PathWriter writer(job.path);
    Step step;
    step.setting = {.program = writer.add_program("finishing", 0), .tool = dice.below(3)};
    const double wave = dice.between(0.2, 0.5);
    for (int pass = 0; pass < passes; ++pass) {
        for (int i = 0; i < passes; ++i) {
            const double x = 30.0 * (pass % 2 == 0 ? i : passes - 1 - i) / passes;
            const double y = 30.0 * pass / passes;
            step.end = {x, y, std::max(-4 + 3 * std::sin(wave * x) * std::cos(wave * y), -5.0)};
            ++step.line;
            writer.add(step);
        }
    }
    return job;
}

}  // namespace millfield::test
