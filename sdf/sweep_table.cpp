#include "sdf/sweep_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/parallel.hpp"

namespace millfield {
namespace {

// Arcs are divided into true sub-arcs that stray from their chords by at most this share of the
// tool's radius. Looser, and fine finishing passes stop hiding each other; tighter, and pockets
// of arcs have needlessly many sweeps. The surface is the same either way.
constexpr double stray_per_radius = 0.01;
/// The series for an arc's sine and cosine are exact up to here.
constexpr double widest_half_angle = radians(11.25);
constexpr double narrowest_half_angle = radians(0.1);

constexpr std::size_t moves_per_task = 16384;

std::uint32_t parts_of(const Arc& arc, double arc_radius, double tool_radius) {
    const double wanted = std::sqrt(2 * stray_per_radius * tool_radius / arc_radius);
    const double half_angle = std::clamp(wanted, narrowest_half_angle, widest_half_angle);
    return static_cast<std::uint32_t>(std::abs(arc.angle_rad) / (2 * half_angle)) + 1;
}

Form with_kernel(Form form, const Profile& profile, bool level) {
    form.level = level;
    form.kernel = kernel_for(profile, level);
    return form;
}

}  // namespace

Kernel kernel_for(const Profile& profile, bool level) {
    if (profile.is_ball()) return Kernel::ball;
    return level ? Kernel::level : Kernel::slanted;
}

/// Counts each chunk's knots and forms, and then fills them in, all chunks at once.
class SweepTable::Builder {
public:
    Builder(SweepTable& table, const Toolpath& path, const ToolProfiles& tools)
        : table_(table), path_(path), chunks_{path.moves.size(), moves_per_task} {
        table_.forms_.emplace_back();
        std::map<std::pair<int, std::uint32_t>, Cutter> known;
        for (const Setting& setting : path.settings) {
            auto [entry, fresh] = known.try_emplace({setting.tool, setting.program});
            const auto tool = tools.find(setting.tool);
            if (fresh && tool != tools.end()) entry->second = add_cutter(setting, tool->second);
            cutters_.push_back(entry->second);
        }
    }

    void build() {
        std::vector<Place> starts(chunks_.count());
        parallel_for(chunks_.count(), [&](std::size_t chunk) { starts[chunk] = count(chunk); });
        Place total{0, table_.forms_.size()};
        for (std::size_t chunk = 0; chunk < starts.size(); ++chunk) {
            const Place size = std::exchange(starts[chunk], total);
            total = {total.knot + size.knot, total.form + size.form};
            if (total.knot > most_sweeps) refuse(chunks_.end(chunk) - 1);
        }
        table_.knots_.resize(total.knot);
        table_.forms_.resize(total.form);
        table_.first_of_move_.resize(path_.moves.size() + 1);
        table_.first_of_move_.back() = static_cast<SweepId>(total.knot);
        parallel_for(chunks_.count(), [&](std::size_t chunk) { fill(chunk, starts[chunk]); });
    }

private:
    /// A tool within one program. Each piece has two forms in a row: slanted lines, then level.
    struct Cutter {
        std::uint32_t first_form = 0;
        std::uint32_t pieces = 0;
        double radius = 0;
    };

    struct Place {
        std::size_t knot = 0;
        std::size_t form = 0;
    };

    Cutter add_cutter(const Setting& setting, const std::vector<Profile>& pieces) {
        Cutter cutter{.first_form = static_cast<std::uint32_t>(table_.forms_.size())};
        for (const Profile& piece : pieces) {
            const Form form{.profile = static_cast<std::uint32_t>(table_.profiles_.size()),
                            .tool = setting.tool,
                            .program = setting.program};
            table_.profiles_.push_back(piece);
            table_.forms_.push_back(with_kernel(form, piece, false));
            table_.forms_.push_back(with_kernel(form, piece, true));
            cutter.radius = std::max(cutter.radius, piece.radius);
            ++cutter.pieces;
        }
        return cutter;
    }

    [[noreturn]] void refuse(std::size_t move) const {
        throw InputError(path_.location_of(move),
                         fmt::format("by this line the job needs more than {} sweeps, which is the "
                                     "limit; divide it into several jobs",
                                     most_sweeps));
    }

    [[nodiscard]] std::uint32_t pieces_of(const Move& move) const {
        return move.placing ? 0 : cutters_[move.setting].pieces;
    }

    [[nodiscard]] ArcPath arc_path(std::size_t index) const {
        const Move& move = path_.moves[index];
        return {path_.start_of(index), move.end, path_.arcs[move.arc]};
    }

    [[nodiscard]] std::uint32_t parts(const Move& move, const ArcPath& curve) const {
        return parts_of(path_.arcs[move.arc], curve.largest_radius(),
                        cutters_[move.setting].radius);
    }

    [[nodiscard]] Place count(std::size_t chunk) const {
        Place size;
        for (std::size_t index = chunks_.begin(chunk); index < chunks_.end(chunk); ++index) {
            const Move& move = path_.moves[index];
            const std::size_t pieces = pieces_of(move);
            const bool curved = move.kind == MoveKind::arc && pieces > 0;
            const std::size_t each = curved ? parts(move, arc_path(index)) : 1;
            size.knot += pieces == 0 ? 1 : pieces * (each + 1) - 1;
            size.form += curved ? pieces : 0;
        }
        return size;
    }

    void fill(std::size_t chunk, Place next) {
        for (std::size_t index = chunks_.begin(chunk); index < chunks_.end(chunk); ++index) {
            const Move& move = path_.moves[index];
            table_.first_of_move_[index] = static_cast<SweepId>(next.knot);
            const std::uint32_t pieces = pieces_of(move);
            if (pieces == 0) table_.knots_[next.knot++] = {move.end, move.line, Knot::no_sweep};
            for (std::uint32_t piece = 0; piece < pieces; ++piece) {
                const Vec3& start = path_.start_of(index);
                if (piece > 0) table_.knots_[next.knot++] = {start, move.line, Knot::no_sweep};
                const std::uint32_t slanted = cutters_[move.setting].first_form + 2 * piece;
                if (move.kind == MoveKind::arc) {
                    fill_arc(index, table_.forms_[slanted], next);
                } else {
                    const std::uint32_t form = start.z() == move.end.z() ? slanted + 1 : slanted;
                    table_.knots_[next.knot++] = {move.end, move.line, form};
                }
            }
        }
    }

    void fill_arc(std::size_t index, Form form, Place& next) {
        const Move& move = path_.moves[index];
        const Arc& arc = path_.arcs[move.arc];
        const ArcPath curve = arc_path(index);
        const std::uint32_t count = parts(move, curve);
        const auto form_id = static_cast<std::uint32_t>(next.form++);
        Vec3 last = path_.start_of(index);
        const bool level = last.z() == move.end.z() && std::abs(arc.normal.z()) == 1;
        double longest_chord = 0;
        for (std::uint32_t part = 1; part <= count; ++part) {
            const Vec3 tip = part == count ? move.end : curve.at(static_cast<double>(part) / count);
            longest_chord = std::max(longest_chord, (tip - last).cross(arc.normal).norm());
            table_.knots_[next.knot++] = {tip, move.line, form_id};
            last = tip;
        }
        form.normal = arc.normal;
        form.half_angle_rad = arc.angle_rad / count / 2;
        // Half of the acceleration r·a², which bounds the gap to the chord at equal times.
        const double half_angle = std::abs(form.half_angle_rad);
        form.stray = longest_chord / (4 * std::sin(half_angle)) * half_angle * half_angle;
        table_.forms_[form_id] = with_kernel(form, table_.profiles_[form.profile], level);
    }

    SweepTable& table_;
    const Toolpath& path_;
    Chunks chunks_;
    std::vector<Cutter> cutters_;  ///< one for each setting
};

SweepTable::SweepTable(const Toolpath& path, const ToolProfiles& tools) {
    Builder(*this, path, tools).build();
}

SweepTable::SweepTable(LargeVector<Knot> knots, std::vector<Form> forms,
                       std::vector<Profile> profiles)
    : knots_(std::move(knots)), forms_(std::move(forms)), profiles_(std::move(profiles)) {}

std::vector<SweepId> SweepTable::sweeps_in(SweepRange range) const {
    std::vector<SweepId> ids(range.last - range.first);
    std::size_t count = 0;
    for (SweepId id = range.first; id < range.last; ++id) {
        ids[count] = id;
        count += is_sweep(id) ? 1 : 0;
    }
    ids.resize(count);
    return ids;
}

std::size_t SweepTable::bytes() const {
    return knots_.size() * sizeof(Knot) + first_of_move_.size() * sizeof(SweepId) +
           forms_.size() * sizeof(Form);
}

}  // namespace millfield
