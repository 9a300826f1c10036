#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "core/large_vector.hpp"
#include "core/toolpath.hpp"
#include "sdf/profile.hpp"

namespace millfield {

/// Names a sweep: one convex piece of a tool along one straight move or one short part of an arc.
/// Ids rise with time.
using SweepId = std::uint32_t;

/// The ids from `first` up to, and without, `last`.
struct SweepRange {
    SweepId first = 0;
    SweepId last = 0;
};

/// How the pose nearest to a point is found.
enum class Kernel : std::uint8_t {
    ball,     ///< an untapered ball on any chord: closed form
    level,    ///< any other piece at constant height: closed form
    slanted,  ///< the rest: a search along the move
};

[[nodiscard]] Kernel kernel_for(const Profile& profile, bool level);

/// What many sweeps have in common.
struct Form {
    std::uint32_t profile = 0;
    Kernel kernel = Kernel::slanted;
    /// The path lies in a horizontal plane.
    bool level = false;
    int tool = 0;
    std::uint32_t program = 0;
    /// The farthest that the path gets from its chord. 0 for a straight move.
    double stray = 0;
    /// An arc's path turns by twice this about `normal`, and rises evenly along it.
    double half_angle_rad = 0;
    Vec3 normal = Vec3::UnitZ();
};

/// The end of one sweep, which is also the start of the next.
struct Knot {
    Vec3 tip;
    std::uint32_t line;
    /// The form of the sweep that ends here, or `no_sweep` where the tip only jumps.
    std::uint32_t form;

    static constexpr std::uint32_t no_sweep = 0;
};

/// A view of one row of a SweepTable.
struct Sweep {
    const Vec3& start;
    const Vec3& end;
    const Form& form;
    const Profile& profile;
    std::uint32_t line;
};

/// The pieces of each tool, by its number. Moves of a tool that is not listed cut nothing.
using ToolProfiles = std::map<int, std::vector<Profile>>;

/// Every sweep of a toolpath, at 32 bytes each. It never changes once it is built.
class SweepTable {
public:
    /// Throws InputError if the toolpath needs more than `most_sweeps`.
    SweepTable(const Toolpath& path, const ToolProfiles& tools);

    /// A table that belongs to no toolpath.
    SweepTable(LargeVector<Knot> knots, std::vector<Form> forms, std::vector<Profile> profiles);

    static constexpr std::size_t most_sweeps = 200'000'000;

    [[nodiscard]] Sweep operator[](SweepId id) const {
        const Form& form = forms_[knots_[id].form];
        return {knots_[id - 1].tip, knots_[id].tip, form, profiles_[form.profile], knots_[id].line};
    }
    [[nodiscard]] const Form& form_of(SweepId id) const { return forms_[knots_[id].form]; }
    [[nodiscard]] const Knot& knot(SweepId id) const { return knots_[id]; }
    [[nodiscard]] bool is_sweep(SweepId id) const { return knots_[id].form != Knot::no_sweep; }

    /// The ids of the moves from `first` up to, and without, `last`. Not all of them are sweeps.
    [[nodiscard]] SweepRange of_moves(std::size_t first, std::size_t last) const {
        return {first_of_move_[first], first_of_move_[last]};
    }
    [[nodiscard]] SweepRange all() const { return {0, static_cast<SweepId>(knots_.size())}; }
    /// The ids in a range that are sweeps.
    [[nodiscard]] std::vector<SweepId> sweeps_in(SweepRange range) const;
    [[nodiscard]] const std::vector<Profile>& profiles() const { return profiles_; }
    [[nodiscard]] std::size_t bytes() const;

private:
    class Builder;

    LargeVector<Knot> knots_;
    LargeVector<SweepId> first_of_move_;
    std::vector<Form> forms_;
    std::vector<Profile> profiles_;
};

}  // namespace millfield
