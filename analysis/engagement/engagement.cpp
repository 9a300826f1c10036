#include "analysis/engagement/engagement.hpp"

#include <map>
#include <numeric>

#include "analysis/engagement/carried_contact.hpp"
#include "analysis/engagement/engaged_arc_finder.hpp"
#include "analysis/engagement/level_faces.hpp"
#include "analysis/engagement/repeated_stations.hpp"
#include "analysis/engagement/wall_arcs.hpp"
#include "core/support/assert.hpp"

namespace millfield {
namespace {

/// The arcs just above and just below a level face are taken this far from it, in mm. That is well
/// clear of the margin within which a surface counts as cut.
constexpr double face_offset = 2e-6;
/// A level face is an edge of the engagement if it changes an arc by at least this much.
constexpr double min_edge_rad = 2e-3;

/// Before refinement, bands are this many to the cutter's radius, unless a tall cut would then have
/// more than the maximum.
constexpr double bands_per_radius = 8;
constexpr double max_bands_per_cut = 32;
/// A band is divided in three, up to this many times, while its engaged angle differs from a
/// neighbour's by more than the fraction.
constexpr int max_refinements = 3;
constexpr double refinement_fraction = 0.12;
/// Unless the engagement ends there, it is not divided if that difference is below this fraction of
/// the whole. The error is a small part of the difference.
constexpr double negligible_fraction = 0.02;

bool differ(const Arcs& one, const Arcs& other) {
    return !std::ranges::equal(one, other, [](const Span& a, const Span& b) {
        return std::abs(a.from - b.from) + std::abs(a.to - b.to) < min_edge_rad;
    });
}

/// The parts into which the edges within `span` divide it.
std::vector<Span> divided(Span span, const std::vector<double>& edges) {
    std::vector<Span> parts;
    for (const double edge : edges) {
        if (edge <= span.from + face_offset || edge >= span.to - face_offset) continue;
        parts.push_back({std::exchange(span.from, edge), edge});
    }
    parts.push_back(span);
    return parts;
}

}  // namespace

class ContactFinder::Impl {
public:
    Impl(const Operation& operation, const Workpiece& before, std::size_t done, Observer observer)
        : observer_(std::move(observer)),
          operation_(operation),
          before_(before),
          done_(done),
          may_have_level_faces_(
              !std::ranges::all_of(before.sweeps().columns().profiles, &Profile::is_ball)),
          recent_(before.sweeps(), before.sweeps().of_moves(done, done).first),
          level_faces_(before),
          arc_finder_(before) {}

    Contact contact(std::size_t move, double u) {
        if (u != 1) return search_contact(move, u);
        if (!last_end_ || last_end_->station.move != move) last_end_ = search_contact(move, 1);
        return *last_end_;
    }

    Contact first_contact(std::size_t move, double u) {
        const Station start = station_at(operation_.path, move, u);
        if (move > done_ && goes_on_smoothly(operation_.path, start, cutter_of(move)))
            return carried_into(start, contact(move - 1, 1));
        return search_contact(move, u);
    }

    Contact search_contact(std::size_t move, double u) {
        if (!move_to(move, u)) return {station_};
        Contact found{station_};
        for (const OutlineSegment& segment : cutter_->segments) {
            const Span heights{std::max(segment.heights().from, nearby_.heights.from),
                               std::min(segment.heights().to, nearby_.heights.to)};
            if (segment.is_face() && heights.from <= heights.to) add_bands(segment, {0, 1}, found);
            if (heights.from >= heights.to) continue;
            for (const Span& part : divided(heights, edges_))
                add_bands(segment, {segment.fraction_at(part.from), segment.fraction_at(part.to)},
                          found);
        }
        return found;
    }

    Contact slices(std::size_t move, double u, double slice, double up_to) {
        MILLFIELD_ASSERT(slice > 0);
        if (!move_to(move, u)) return {station_};
        Contact found{station_};
        std::vector<double> edges = edges_;
        for (const OutlineSegment& segment : cutter_->segments) {
            if (segment.is_face()) edges.push_back(segment.heights().from);
        }
        std::ranges::sort(edges);
        for (auto k = static_cast<std::int64_t>(nearby_.heights.from / slice);
             static_cast<double>(k) * slice < std::min(nearby_.heights.to, up_to) - face_offset;
             ++k) {
            const Span whole{static_cast<double>(k) * slice, static_cast<double>(k + 1) * slice};
            const double middle = std::midpoint(whole.from, whole.to);
            for (const Span& part :
                 divided({whole.from, std::min(whole.to, cutter_->top)}, edges)) {
                const bool has_middle =
                    middle > part.from + face_offset && middle < part.to - face_offset;
                Band band =
                    with_arcs(outline_at(has_middle ? middle : std::midpoint(part.from, part.to)));
                band.heights = part;
                band.width = (part.to - part.from) / band.radial;
                if (!band.arcs.empty()) found.bands.push_back(std::move(band));
            }
        }
        return found;
    }

    std::vector<bool> repeats(std::size_t move, std::size_t count) {
        if (count == 0) return {};
        return repeated_stations(operation_.path, move, count, cutter_of(move), before_, recent_);
    }

private:
    /// A band, with the fractions of its outline segment between which it lies.
    struct PlacedBand {
        Span fractions;
        Band band;
    };

    const CutterOutline& cutter_of(std::size_t move) {
        const std::uint32_t index = operation_.path.setting_of(move).cutter.value_or(0);
        return cutters_
            .try_emplace(index, operation_.path.cutters[index], operation_.default_length)
            .first->second;
    }

    /// Sets up the search for a station, unless it is the last one again. Returns false if the
    /// cutter is in the air.
    bool move_to(std::size_t move, double u) {
        if (cutter_ != nullptr && station_.move == move && station_.u == u)
            return is_near_material_;
        MILLFIELD_ASSERT(move >= done_ && operation_.path.setting_of(move).cutter);
        if (observer_) observer_(move, u);
        station_ = station_at(operation_.path, move, u);
        cutter_ = &cutter_of(move);
        std::optional<NearbyMaterial> nearby =
            nearby_material_of(station_, *cutter_, before_, recent_, may_have_level_faces_);
        is_near_material_ = nearby.has_value();
        if (!nearby) return false;
        nearby_ = std::move(*nearby);
        arc_finder_.move_to(station_, nearby_);
        LevelFaces faces = level_faces_.near(station_, *cutter_, nearby_);
        wall_.reset(wall_stretches_below(faces.lowest_overhang));
        edges_ = std::move(faces.heights);
        std::erase_if(edges_, [&](double height) {
            return !differ(arcs_at(height - face_offset), arcs_at(height + face_offset));
        });
        return true;
    }

    /// The parts of the cutter's walls that WallArcs can serve.
    [[nodiscard]] std::vector<Span> wall_stretches_below(double overhang) const {
        const SweepTable& table = before_.sweeps();
        const SweepType& own = table.type_of(table.of_moves(station_.move, station_.move).first);
        if (!may_have_level_faces_ || own.axis_motion > AxisMotion::inclined) return {};
        // The ends keep clear of the faces there, but include the heights at which those are
        // tested.
        constexpr double inset = face_offset / 2;
        std::vector<Span> stretches;
        for (const OutlineSegment& segment : cutter_->segments) {
            const Span stretch{
                std::max(segment.heights().from, nearby_.heights.from) + inset,
                std::min({segment.heights().to, nearby_.heights.to, overhang}) - inset};
            if (segment.is_wall() && stretch.from < stretch.to) stretches.push_back(stretch);
        }
        return stretches;
    }

    Arcs arcs_at(double height) {
        return wall_.covers(height) ? wall_.at(height) : search_at(height);
    }

    Arcs search_at(double height) { return arc_finder_.arcs_of(outline_at(height)); }

    /// The band of no width at one height, without its arcs.
    [[nodiscard]] Band outline_at(double height) const {
        for (const OutlineSegment& segment : cutter_->segments) {
            if (height <= segment.heights().from || height > segment.heights().to) continue;
            const double fraction = segment.fraction_at(height);
            return segment.band({fraction, fraction}, fraction);
        }
        return {};
    }

    Band with_arcs(Band band) {
        band.arcs = band.axial == 0 && wall_.covers(band.height) ? wall_.at_next_step(band.height)
                                                                 : arc_finder_.arcs_of(band);
        return band;
    }

    PlacedBand band_over(const OutlineSegment& segment, Span fractions) {
        return {fractions,
                with_arcs(segment.band(fractions, std::midpoint(fractions.from, fractions.to)))};
    }

    /// Divides in three the bands at which the engagement changes fast. The middle part has the
    /// circle of the whole, so its arcs need no new search.
    std::vector<PlacedBand> refined(const OutlineSegment& segment,
                                    const std::vector<PlacedBand>& bands) {
        const auto width_of = [&](std::size_t i) { return bands[i].band.width; };
        double total = 0;
        for (const auto& [fractions, band] : bands) total += band.width * angle_rad_of(band.arcs);
        const auto differs_from_next = [&](std::size_t i) {
            if (i + 1 >= bands.size()) return false;
            const double own = angle_rad_of(bands[i].band.arcs);
            const double next = angle_rad_of(bands[i + 1].band.arcs);
            const double change = std::abs(own - next);
            return (own == 0) != (next == 0) ||
                   (change > refinement_fraction * std::max(own, next) &&
                    change * std::max(width_of(i), width_of(i + 1)) > negligible_fraction * total);
        };
        std::vector<PlacedBand> finer;
        for (std::size_t i = 0; i < bands.size(); ++i) {
            if (!differs_from_next(i) && (i == 0 || !differs_from_next(i - 1))) {
                finer.push_back(bands[i]);
                continue;
            }
            const Span whole = bands[i].fractions;
            const Span middle{std::lerp(whole.from, whole.to, 1.0 / 3),
                              std::lerp(whole.from, whole.to, 2.0 / 3)};
            finer.push_back(band_over(segment, {whole.from, middle.from}));
            finer.push_back({middle, segment.band(middle, std::midpoint(whole.from, whole.to))});
            finer.back().band.arcs = bands[i].band.arcs;
            finer.push_back(band_over(segment, {middle.to, whole.to}));
        }
        return finer;
    }

    /// Covers a part of a segment with bands, and adds those that are engaged.
    void add_bands(const OutlineSegment& segment, Span fractions, Contact& found) {
        const Span inner{segment.height_at(fractions.from) + face_offset,
                         segment.height_at(fractions.to) - face_offset};
        if (wall_.is_constant(inner)) return append(band_over(segment, fractions).band, found);
        const double spacing = std::max(
            cutter_->radius / bands_per_radius,
            segment.is_face() ? 0
                              : (nearby_.heights.to - nearby_.heights.from) / max_bands_per_cut);
        const int count =
            2 + static_cast<int>(segment.length() * (fractions.to - fractions.from) / spacing);
        const auto at = [&](double i) {
            return std::lerp(fractions.from, fractions.to, i / count);
        };
        // A light finishing cut engages only the very end of such a part, so each end gets a band
        // of its own with this fraction of the usual width.
        constexpr double end_band_fraction = 1.0 / 16;
        std::vector<PlacedBand> bands = {band_over(segment, {at(0), at(end_band_fraction)})};
        for (int i = 0; i < count; ++i)
            bands.push_back(
                band_over(segment, {at(std::max<double>(i, end_band_fraction)),
                                    at(std::min<double>(i + 1, count - end_band_fraction))}));
        bands.push_back(band_over(segment, {at(count - end_band_fraction), at(count)}));
        for (int pass = 0; pass < max_refinements; ++pass) bands = refined(segment, bands);
        for (PlacedBand& one : bands) append(std::move(one.band), found);
    }

    /// Adds a band if it is engaged. On a wall that does not turn, bands with the same arcs are
    /// one.
    void append(Band band, Contact& found) const {
        if (band.arcs.empty()) return;
        Band* last = found.bands.empty() ? nullptr : &found.bands.back();
        if (last == nullptr || !wall_.covers(band.height) || band.axial != 0 || last->axial != 0 ||
            last->heights.to != band.heights.from || last->radius != band.radius ||
            !std::ranges::equal(last->arcs, band.arcs, is_same_arc))
            return found.bands.push_back(std::move(band));
        last->heights.to = band.heights.to;
        last->width += band.width;
        last->height = std::midpoint(last->heights.from, last->heights.to);
    }

    Observer observer_;
    const Operation& operation_;
    const Workpiece& before_;
    std::size_t done_;
    /// False if all sweeps are of balls, which leave no flat floor.
    bool may_have_level_faces_;
    std::map<std::uint32_t, CutterOutline> cutters_;
    RecentSweeps recent_;
    LevelFaceFinder level_faces_;
    EngagedArcFinder arc_finder_;

    /// The contact at the end of the last move that was asked for one.
    std::optional<Contact> last_end_;

    // These describe the last station.
    Station station_;
    const CutterOutline* cutter_ = nullptr;
    bool is_near_material_ = false;
    NearbyMaterial nearby_;
    /// The heights of the level faces that change the arcs.
    std::vector<double> edges_;
    WallArcs wall_{[this](double height) { return search_at(height); }};
};

ContactFinder::ContactFinder(const Operation& operation, const Workpiece& before, std::size_t done,
                             Observer observer)
    : impl_(std::make_unique<Impl>(operation, before, done, std::move(observer))) {}

ContactFinder::~ContactFinder() = default;

Contact ContactFinder::contact(std::size_t move, double u) {
    return impl_->contact(move, u);
}

Contact ContactFinder::first_contact(std::size_t move, double u) {
    return impl_->first_contact(move, u);
}

Contact ContactFinder::slices(std::size_t move, double u, double slice, double up_to) {
    return impl_->slices(move, u, slice, up_to);
}

std::vector<bool> ContactFinder::repeats(std::size_t move, std::size_t count) {
    return impl_->repeats(move, count);
}

}  // namespace millfield
