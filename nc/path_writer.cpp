#include "nc/path_writer.hpp"

#include "nc/fault.hpp"

namespace millfield {

std::uint32_t PathWriter::add_program(const std::string& name, std::size_t expected_moves) {
    path_.moves.reserve(std::min(path_.moves.size() + expected_moves, most_moves));
    path_.programs.push_back(name);
    return static_cast<std::uint32_t>(path_.programs.size() - 1);
}

void PathWriter::add(const Step& step) {
    if (!(step.end.array().abs() <= coordinate_limit).all()) {
        throw Fault(
            "the move ends beyond the limit of {:g} mm from the origin; check its numbers "
            "and the units",
            coordinate_limit);
    }
    if (path_.moves.size() == most_moves) {
        throw Fault(
            "the job makes more than {} moves, which is the limit; look for an endless "
            "loop, or divide the job",
            most_moves);
    }
    if (path_.settings.empty() || path_.settings.back() != step.setting) {
        path_.settings.push_back(step.setting);
    }
    const MoveKind kind = step.rapid ? MoveKind::rapid : step.arc ? MoveKind::arc : MoveKind::line;
    path_.moves.push_back(
        {step.end, step.line, static_cast<std::uint32_t>(path_.settings.size() - 1),
         static_cast<std::uint32_t>(path_.arcs.size()), kind, step.placing || path_.moves.empty()});
    if (step.arc) path_.arcs.push_back(*step.arc);
}

}  // namespace millfield
