#include "tests/support/programs.hpp"

#include "io/job/job_reader.hpp"
#include "io/job/open_job.hpp"
#include "io/job/specs.hpp"
#include "io/mesh/solid_file.hpp"
#include "io/text/text_file.hpp"
#include "nc/reader.hpp"
#include "octree/volume.hpp"

namespace millfield::test {
namespace {

Workpiece cut_text(std::string_view text, std::string_view tool, std::string_view stock, Job job) {
    add_tool(job, tool);
    const ParsedProgram read(text, job);
    return TestJob{stock_of(solid_of_spec(stock)), read.path}.milled();
}

// NOLINTNEXTLINE: the macro's own code.
MATCHER_P2(IsWithin, distance, point, "") {
    *result_listener << "which is (" << arg.transpose() << "), not (" << point.transpose() << ")";
    return (arg - point).norm() <= distance;
}

}  // namespace

Job job_with(const std::string& keys) {
    return read_job_file(decode_text("job.toml", "program = 'part.nc'\n" + keys));
}

std::vector<Vec3> ParsedProgram::feed_ends() const {
    std::vector<Vec3> ends;
    for (const Move& move : path.moves) {
        if (move.kind != MoveKind::rapid) ends.push_back(move.end);
    }
    return ends;
}

ParsedProgram::ParsedProgram(std::string_view text, const Job& job) {
    Warnings given;
    path = read_program(decode_text("part.nc", text), job, JobFiles(job), given);
    for (const std::string& line : given.lines()) warnings += line + "\n";
}

MilledPart::MilledPart(std::string_view text, std::string_view tool, std::string_view stock,
                       const Job& job)
    : part(cut_text(text, tool, stock, job)) {}

std::optional<Hit> MilledPart::hit(const Vec3& origin, const Vec3& direction) const {
    return Tracer(part).first_hit({origin, direction.normalized()});
}

double MilledPart::height(double x, double y) const {
    const std::optional<Hit> top = hit({x, y, 100}, -Vec3::UnitZ());
    return top ? top->point.z() : NAN;
}

std::uint32_t MilledPart::line_at(double x, double y) const {
    const std::optional<Hit> top = hit({x, y, 100}, -Vec3::UnitZ());
    return top && top->sweep ? part.sweeps()[*top->sweep].line : 0;
}

double MilledPart::removed() const {
    Progress progress;
    return removed_volume(part, progress).mm3;
}

std::string refusal_of(const std::function<void()>& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

std::string refusal_of(std::string_view program, const Job& job) {
    return refusal_of([&] { const ParsedProgram read(program, job); });
}

testing::Matcher<Vec3> is_at(double x, double y, double z, double within) {
    return IsWithin(within, Vec3(x, y, z));
}

}  // namespace millfield::test
