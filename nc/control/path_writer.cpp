#include "nc/control/path_writer.hpp"

#include <fmt/core.h>

namespace millfield {

void PathWriter::begin_program(const Frame& part_from_work) {
    part_from_work_ = part_from_work;
    placed_ = !part_from_work.matrix().isIdentity(0);
    first_move_ = path_.moves.size();
    ungiven_.clear();
}

std::uint32_t PathWriter::add_file(const std::string& name, std::size_t expected_moves) {
    if (expected_moves > path_.moves.size()) {
        path_.moves.reserve(std::min(path_.moves.size() + expected_moves, most_moves_));
        touch_pages(path_.moves.data() + path_.moves.size(),
                    (path_.moves.capacity() - path_.moves.size()) * sizeof(Move));
    }
    path_.programs.push_back(name);
    return static_cast<std::uint32_t>(path_.programs.size() - 1);
}

void PathWriter::check_limits(const PendingMove& step, const Vec3& end) const {
    if (!(end.array().abs() <= coordinate_limit).all()) {
        throw InputError(location_of(step),
                         fmt::format("the move ends beyond the limit of {:g} mm from the "
                                     "origin; check its numbers and the units",
                                     coordinate_limit));
    }
    if (path_.moves.size() == most_moves_) {
        throw InputError(location_of(step),
                         fmt::format("the job makes more than {} moves, which is the limit; look "
                                     "for an endless loop, or divide the job",
                                     most_moves_));
    }
}

void PathWriter::add(const PendingMove& step) {
    const Vec3 end = placed_ ? part_from_work_ * step.end : step.end;
    const Vec3 axis = placed_ ? part_from_work_.linear() * step.axis : step.axis;
    check_limits(step, end);
    if (path_.settings.empty() || path_.settings.back() != step.setting)
        path_.settings.push_back(step.setting);
    if (!path_.axes.empty() || axis != Vec3::UnitZ()) {
        if (path_.axes.empty()) path_.axes.reserve(path_.moves.capacity());
        path_.axes.resize(path_.moves.size(), Vec3::UnitZ());
        path_.axes.push_back(axis);
    }
    if (step.ungiven != 0) ungiven_.push_back(static_cast<std::uint8_t>(step.ungiven));
    const MoveKind kind = step.rapid ? MoveKind::rapid : step.arc ? MoveKind::arc : MoveKind::line;
    path_.moves.push_back({end, step.line, static_cast<std::uint32_t>(path_.settings.size() - 1),
                           static_cast<std::uint32_t>(path_.arcs.size()), kind,
                           step.start_unknown || path_.moves.size() == first_move_, false});
    if (step.arc) path_.arcs.push_back(placed_ ? step.arc->moved(part_from_work_) : *step.arc);
}

void PathWriter::add(const PendingMove& step, const RotaryMove& rotary) {
    add(step);
    path_.moves.back().is_rotary = true;
    path_.moves.back().curve = static_cast<std::uint32_t>(path_.rotary_moves.size());
    path_.rotary_moves.push_back(rotary);
}

void PathWriter::end_program(AxisSet given, Warnings& warnings) {
    if (path_.moves.size() == first_move_) return;
    for (std::size_t i = 0; i < ungiven_.size(); ++i) {
        if ((ungiven_[i] & given) != 0) path_.moves[first_move_ + i].start_unknown = true;
    }
    for (unsigned axis = 0; axis < 3; ++axis) {
        if ((given >> axis & 1U) != 0) continue;
        warnings.warn({path_.location_of(first_move_).file},
                      fmt::format("{} is never given, and is taken to be 0", "XYZ"[axis]));
    }
    for (std::size_t move = first_move_; move < path_.moves.size(); ++move) {
        if (!path_.moves[move].start_unknown || path_.moves[move].kind == MoveKind::rapid) continue;
        warnings.warn(path_.location_of(move),
                      "this feed move starts from an unknown place, so it cuts nothing");
    }
}

}  // namespace millfield
