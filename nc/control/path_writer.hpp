#pragma once

#include "nc/control/pending_move.hpp"

namespace millfield {

/// Appends steps to a toolpath, in the part frame. Throws InputError past a stated limit.
class PathWriter {
public:
    PathWriter(Toolpath& path, std::size_t most_moves) : path_(path), most_moves_(most_moves) {}

    void begin_program(const Frame& part_from_work);
    /// Returns the number for Setting::program.
    std::uint32_t add_file(const std::string& name, std::size_t expected_moves);
    void add(const PendingMove& step);
    /// The swing's linkage must already have the program's placement.
    void add(const PendingMove& step, const RotaryMove& rotary);
    /// Only now is it known which moves lack a start: an axis that is never given is 0.
    void end_program(AxisSet given, Warnings& warnings);

    [[nodiscard]] Toolpath& path() { return path_; }
    [[nodiscard]] const Frame& part_from_work() const { return part_from_work_; }
    [[nodiscard]] Location location_of(const PendingMove& step) const {
        return {path_.programs[step.setting.program], step.line};
    }

private:
    void check_limits(const PendingMove& step, const Vec3& end) const;

    Toolpath& path_;
    std::size_t most_moves_;
    Frame part_from_work_ = Frame::Identity();
    bool placed_ = false;
    std::size_t first_move_ = 0;
    /// Of each of the program's first moves, for as long as there are any.
    std::vector<std::uint8_t> ungiven_;
};

}  // namespace millfield
