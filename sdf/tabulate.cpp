#include "sdf/tabulate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <map>
#include <utility>

#include "core/support/parallel.hpp"
#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

// Moves are divided into true parts that stray from their chords by at most this share of the
// tool's radius. Looser, and fine finishing passes stop hiding each other; tighter, and pockets
// of arcs have needlessly many sweeps. The surface is the same either way.
constexpr double stray_per_radius = 0.01;
/// The series for an arc's sine and cosine are exact up to twice this.
constexpr double widest_arc = radians(22.5);
/// The polynomials for a turning tool are exact up to here.
constexpr double widest_turn = radians(2);
constexpr double narrowest_part = radians(0.02);

constexpr std::size_t moves_per_task = 16384;

/// `bend` is the angle that the whole move turns through, and `stray` what it would have in one
/// part.
std::size_t parts_for(double bend_rad, double widest_rad, double chord_error, double tool_radius) {
    const double wanted = std::sqrt(chord_error / (stray_per_radius * tool_radius));
    const double parts = std::clamp(wanted, bend_rad / widest_rad, bend_rad / narrowest_part);
    return 1 + static_cast<std::size_t>(std::min(parts, double{max_sweeps}));
}

bool tilts(const Toolpath& path) {
    return !path.axes.empty() || !path.rotary_moves.empty();
}

/// A table that toolpaths are being added to.
struct Draft {
    SweepTable::Columns columns;
    bool has_bearings = false;
    /// Equal pieces share a number, so that a cut is known for a repeat of another program's.
    std::map<std::array<double, sizeof(Profile) / sizeof(double)>, std::uint32_t> profiles;

    std::uint32_t number_of(const Profile& piece) {
        const auto [entry, fresh] = profiles.try_emplace(
            std::bit_cast<decltype(profiles)::key_type>(piece), profiles.size());
        if (fresh) columns.profiles.push_back(piece);
        return entry->second;
    }
};

/// Adds one toolpath. Counts each chunk's knots and forms, and then fills them in, all at once.
class Tabulator {
public:
    Tabulator(Draft& draft, const Toolpath& path, double default_length, std::size_t first_program)
        : draft_(draft),
          table_(draft.columns),
          path_(path),
          chunks_{path.moves.size(), moves_per_task},
          first_program_(static_cast<std::uint32_t>(first_program)),
          first_swing_(static_cast<std::uint32_t>(table_.rotary_moves.size())) {
        table_.rotary_moves.insert(table_.rotary_moves.end(), path.rotary_moves.begin(),
                                   path.rotary_moves.end());
        std::map<std::pair<std::optional<std::uint32_t>, std::uint32_t>, Cutter> known;
        cutters_.reserve(path.settings.size());
        for (const MoveSetting& setting : path.settings) {
            auto [entry, fresh] = known.try_emplace({setting.cutter, setting.program});
            if (fresh && setting.cutter) {
                entry->second =
                    add_cutter(setting, profiles_of(path.cutters[*setting.cutter], default_length));
            }
            cutters_.push_back(entry->second);
        }
    }

    void add() {
        std::vector<Place> starts(chunks_.count());
        parallel_for(chunks_.count(), [&](std::size_t chunk) { starts[chunk] = count(chunk); });
        Place total{table_.knots.size(), table_.types.size()};
        for (std::size_t chunk = 0; chunk < starts.size(); ++chunk) {
            const Place size = std::exchange(starts[chunk], total);
            total = {total.knot + size.knot, total.type + size.type};
            if (total.knot > max_sweeps) refuse(chunks_.end(chunk) - 1);
        }
        table_.knots.resize(total.knot);
        table_.axes.resize(draft_.has_bearings ? total.knot : 0);
        table_.types.resize(total.type);
        table_.first_of_move.resize(path_.moves.size() + 1);
        table_.first_of_move.back() = static_cast<SweepId>(total.knot);
        parallel_for(chunks_.count(), [&](std::size_t chunk) { fill(chunk, starts[chunk]); });
    }

private:
    /// A tool within one program. Each piece has a row of forms for straight moves: for each
    /// attitude but the last, slanted and then level.
    struct Cutter {
        std::uint32_t first_form = 0;
        std::uint32_t pieces = 0;
        double radius = 0;
    };
    static constexpr std::uint32_t forms_per_piece = 6;

    struct Place {
        std::size_t knot = 0;
        std::size_t type = 0;
    };

    Cutter add_cutter(const MoveSetting& setting, const std::vector<Profile>& pieces) {
        Cutter cutter{.first_form = static_cast<std::uint32_t>(table_.types.size())};
        for (const Profile& piece : pieces) {
            for (std::uint32_t i = 0; i < forms_per_piece; ++i) {
                table_.types.push_back({.profile = draft_.number_of(piece),
                                        .kernel = kernel_for(piece, i % 2 == 1),
                                        .axis_motion = static_cast<AxisMotion>(i / 2),
                                        .level = i % 2 == 1,
                                        .tool = setting.tool,
                                        .program = first_program_ + setting.program});
            }
            cutter.radius = std::max(cutter.radius, piece.radius);
            ++cutter.pieces;
        }
        return cutter;
    }

    [[noreturn]] void refuse(std::size_t move) const {
        throw InputError(path_.location_of(move),
                         fmt::format("by this line the job needs more than {} sweeps, which is the "
                                     "limit; divide it into several jobs",
                                     max_sweeps));
    }

    [[nodiscard]] std::uint32_t pieces_of(const Move& move) const {
        return move.start_unknown ? 0 : cutters_[move.setting].pieces;
    }

    [[nodiscard]] static bool has_own_form(const Move& move) {
        return move.is_rotary || move.kind == MoveKind::arc;
    }

    [[nodiscard]] std::size_t parts_of(std::size_t index) const {
        const Move& move = path_.moves[index];
        const double radius = cutters_[move.setting].radius;
        if (move.is_rotary) {
            const RotaryMove& rotary = path_.rotary_moves[move.curve];
            const double chord_error =
                (rotary.acceleration() + 2 * rotary.turn_rad() * rotary.speed()) / 8;
            return parts_for(path_.bend_rad_of(index), widest_turn, chord_error, radius);
        }
        if (move.kind == MoveKind::arc) {
            const double bend = path_.bend_rad_of(index);
            const ArcPath arc(path_.start_of(index), move.end, path_.arcs[move.curve]);
            return parts_for(bend, widest_arc, arc.largest_radius() * bend * bend / 8, radius);
        }
        if (path_.axes.empty()) return 1;
        const double gap = (path_.axes[index] - path_.axes[index - 1]).norm();
        const double turn = gap < widest_turn / 2
                                ? gap
                                : angle_rad_between(path_.axes[index], path_.axes[index - 1]);
        return parts_for(turn, widest_turn, turn * (move.end - path_.start_of(index)).norm() / 4,
                         radius);
    }

    [[nodiscard]] Place count(std::size_t chunk) const {
        Place size;
        for (std::size_t index = chunks_.begin(chunk); index < chunks_.end(chunk); ++index) {
            const Move& move = path_.moves[index];
            const std::size_t pieces = pieces_of(move);
            size.knot += pieces == 0 ? 1 : pieces * (parts_of(index) + 1) - 1;
            size.type += has_own_form(move) ? pieces : 0;
        }
        return size;
    }

    /// The place in a piece's row of forms, as if the move were straight.
    [[nodiscard]] std::uint32_t column_of(std::size_t index) const {
        const Vec3 travel = path_.moves[index].end - path_.start_of(index);
        const Vec3 axis = path_.axis_after(index);
        if (axis != path_.axis_after(index - 1))
            return 2 * static_cast<std::uint32_t>(AxisMotion::turning);
        const AxisMotion axis_motion =
            axis == Vec3::UnitZ() ? AxisMotion::upright : AxisMotion::inclined;
        return 2 * static_cast<std::uint32_t>(axis_motion) +
               (std::abs(travel.dot(axis)) < rounding_noise / 10 ? 1 : 0);
    }

    void add_knot(const Pose& pose, std::uint32_t line, std::uint32_t type, Place& next) {
        if (!table_.axes.empty()) table_.axes[next.knot] = {pose.axis, 0};
        table_.knots[next.knot++] = {pose.tip, line, type};
    }

    void fill(std::size_t chunk, Place next) {
        for (std::size_t index = chunks_.begin(chunk); index < chunks_.end(chunk); ++index) {
            const Move& move = path_.moves[index];
            table_.first_of_move[index] = static_cast<SweepId>(next.knot);
            const std::uint32_t pieces = pieces_of(move);
            if (pieces == 0) add_knot(path_.pose_of(index, 1), move.line, Knot::no_sweep, next);
            for (std::uint32_t piece = 0; piece < pieces; ++piece) {
                if (piece > 0)
                    add_knot(path_.pose_of(index - 1, 1), move.line, Knot::no_sweep, next);
                fill_piece(
                    index,
                    cutters_[move.setting].first_form + forms_per_piece * piece + column_of(index),
                    next);
            }
        }
    }

    void fill_piece(std::size_t index, std::uint32_t straight_form, Place& next) {
        const Move& move = path_.moves[index];
        const auto parts = static_cast<std::uint32_t>(parts_of(index));
        const auto type =
            static_cast<std::uint32_t>(has_own_form(move) ? next.type++ : straight_form);
        if (has_own_form(move)) {
            SweepType& own = table_.types[type] = table_.types[straight_form];
            own.first_part = static_cast<SweepId>(next.knot);
            own.parts = parts;
            move.is_rotary ? describe_swing(move, own) : describe_arc(index, own);
            own.kernel = kernel_for(table_.profiles[own.profile], own.level);
        }
        for (std::uint32_t part = 1; part < parts; ++part) {
            add_knot(path_.pose_of(index, static_cast<double>(part) / parts), move.line, type,
                     next);
        }
        add_knot({move.end, path_.axis_after(index)}, move.line, type, next);
    }

    /// An eighth of the acceleration bounds the gap to the chord at equal times.
    void describe_swing(const Move& move, SweepType& type) const {
        const RotaryMove& rotary = path_.rotary_moves[move.curve];
        const double share = 1.0 / type.parts;
        type.axis_motion = AxisMotion::rotary;
        type.level = false;
        type.rotary_move = first_swing_ + move.curve;
        type.chord_error = rotary.acceleration() * share * share / 8;
        type.axis_error_rad = std::pow(rotary.turn_rad() * share, 2) / 4;
    }

    void describe_arc(std::size_t index, SweepType& type) const {
        const Move& move = path_.moves[index];
        const Arc& arc = path_.arcs[move.curve];
        const ArcPath curve(path_.start_of(index), move.end, arc);
        const double share = 1.0 / type.parts;
        const double longest_chord =
            std::max((curve.at(share) - curve.at(0)).cross(arc.normal).norm(),
                     (curve.at(1) - curve.at(1 - share)).cross(arc.normal).norm());
        type.level = type.level && arc.normal.cross(path_.axis_after(index)).norm() < 1e-14;
        type.normal = arc.normal;
        type.half_angle_rad = arc.angle_rad * share / 2;
        const double half_angle = std::abs(type.half_angle_rad);
        type.chord_error = longest_chord / (4 * std::sin(half_angle)) * half_angle * half_angle;
    }

    Draft& draft_;
    SweepTable::Columns& table_;
    const Toolpath& path_;
    Chunks chunks_;
    std::uint32_t first_program_;
    std::uint32_t first_swing_;
    std::vector<Cutter> cutters_;  ///< one for each setting
};

}  // namespace

SweepTable tabulate(const Toolpath& path, double default_length,
                    std::span<const Operation> earlier) {
    Draft draft;
    draft.columns.types.emplace_back();
    draft.has_bearings = tilts(path) || std::ranges::any_of(earlier, tilts, &Operation::path);
    std::size_t first_program = path.programs.size();
    for (const Operation& operation : earlier) {
        Tabulator(draft, operation.path, operation.default_length, first_program).add();
        first_program += operation.path.programs.size();
    }
    Tabulator(draft, path, default_length, 0).add();
    return SweepTable(std::move(draft.columns));
}

}  // namespace millfield
