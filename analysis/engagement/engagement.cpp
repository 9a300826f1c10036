#include "analysis/engagement/engagement.hpp"

#include <map>
#include <numeric>

#include "analysis/engagement/engaged_arc_finder.hpp"
#include "analysis/engagement/level_faces.hpp"
#include "analysis/engagement/repeated_stations.hpp"

namespace millfield {
namespace {

/// A level face is an edge if the arcs this far above and below it differ by more than so much.
constexpr double beside_face = 2e-6;
constexpr double edge_rad = 2e-3;

/// The bands of a contact start this many to the cutter's radius, or this many to a tall cut.
constexpr double bands_per_radius = 12;
constexpr double most_bands = 64;
/// A band is divided in three, up to so many times, if its angle is this unlike a neighbour's.
constexpr int most_divisions = 3;
constexpr double unlike_share = 0.12;

bool differ(const Arcs& one, const Arcs& other) {
    return !std::ranges::equal(one, other, [](const Span& a, const Span& b) {
        return std::abs(a.from - b.from) + std::abs(a.to - b.to) < edge_rad;
    });
}

/// `span`, divided at the edges within it.
std::vector<Span> divided(Span span, const std::vector<double>& edges) {
    std::vector<Span> parts;
    for (const double edge : edges) {
        if (edge <= span.from + beside_face || edge >= span.to - beside_face) continue;
        parts.push_back({std::exchange(span.from, edge), edge});
    }
    parts.push_back(span);
    return parts;
}

}  // namespace

class ContactFinder::Search {
public:
    Search(const Operation& operation, const Workpiece& before, std::size_t done)
        : operation_(operation),
          before_(before),
          has_faces_(!std::ranges::all_of(before.sweeps().columns().profiles, &Profile::is_ball)),
          recent_(before.sweeps(), before.sweeps().of_moves(done, done).first),
          rings_(before) {}

    Contact contact(std::size_t move, double u) {
        if (!move_to(move, u)) return {station_};
        Contact found{station_};
        for (const OutlineSegment& stretch : cutter_->stretches) {
            const Span heights{std::max(stretch.heights().from, near_.heights.from),
                               std::min(stretch.heights().to, near_.heights.to)};
            if (stretch.is_face() && heights.from <= heights.to) add_run(stretch, {0, 1}, found);
            if (heights.from >= heights.to) continue;
            for (const Span& part : divided(heights, edges_))
                add_run(stretch, {stretch.share_at(part.from), stretch.share_at(part.to)}, found);
        }
        return found;
    }

    Contact slices(std::size_t move, double u, double slice, double up_to) {
        if (!move_to(move, u)) return {station_};
        Contact found{station_};
        std::vector<double> edges = edges_;
        for (const OutlineSegment& stretch : cutter_->stretches) {
            if (stretch.is_face()) edges.push_back(stretch.heights().from);
        }
        std::ranges::sort(edges);
        for (auto k = static_cast<std::int64_t>(near_.heights.from / slice);
             static_cast<double>(k) * slice < std::min(near_.heights.to, up_to) - beside_face;
             ++k) {
            const Span whole{static_cast<double>(k) * slice, static_cast<double>(k + 1) * slice};
            const double middle = std::midpoint(whole.from, whole.to);
            for (const Span& part :
                 divided({whole.from, std::min(whole.to, cutter_->top)}, edges)) {
                const bool has_middle =
                    middle > part.from + beside_face && middle < part.to - beside_face;
                Band band = band_at(has_middle ? middle : std::midpoint(part.from, part.to));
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
    /// A stretch between two shares, and its band.
    struct Sample {
        Span shares;
        Band band;
    };

    const CutterOutline& cutter_of(std::size_t move) {
        const std::uint32_t index = operation_.path.setting_of(move).cutter.value_or(0);
        return cutters_
            .try_emplace(index, operation_.path.cutters[index], operation_.default_length)
            .first->second;
    }

    /// Returns false in the air.
    bool move_to(std::size_t move, double u) {
        if (cutter_ != nullptr && station_.move == move && station_.u == u) return in_reach_;
        station_ = station_at(operation_.path, move, u);
        cutter_ = &cutter_of(move);
        std::optional<Vicinity> near =
            vicinity_of(station_, *cutter_, before_, recent_, has_faces_);
        in_reach_ = near.has_value();
        if (!near) return false;
        near_ = std::move(*near);
        rings_.move_to(station_, near_);
        edges_ = level_faces_near(station_, *cutter_, near_, before_);
        std::erase_if(edges_, [&](double height) {
            return !differ(band_at(height - beside_face).arcs, band_at(height + beside_face).arcs);
        });
        return true;
    }

    Band band_at(double height) {
        for (const OutlineSegment& stretch : cutter_->stretches) {
            if (height <= stretch.heights().from || height > stretch.heights().to) continue;
            const double share = stretch.share_at(height);
            return sample(stretch, {share, share}).band;
        }
        return {};
    }

    Sample sample(const OutlineSegment& stretch, Span shares) {
        Band band = stretch.band(shares, std::midpoint(shares.from, shares.to));
        band.arcs = rings_.arcs_of(band);
        return {shares, std::move(band)};
    }

    /// Divides the bands at which the engagement changes fast. Each keeps its circle, as the middle
    /// of its three parts.
    std::vector<Sample> refined(const OutlineSegment& stretch, const std::vector<Sample>& samples) {
        const auto is_unlike_next = [&](std::size_t i) {
            if (i + 1 >= samples.size()) return false;
            const double own = angle_rad_of(samples[i].band.arcs);
            const double next = angle_rad_of(samples[i + 1].band.arcs);
            return std::abs(own - next) > unlike_share * std::max(own, next);
        };
        std::vector<Sample> finer;
        for (std::size_t i = 0; i < samples.size(); ++i) {
            if (!is_unlike_next(i) && (i == 0 || !is_unlike_next(i - 1))) {
                finer.push_back(samples[i]);
                continue;
            }
            const Span whole = samples[i].shares;
            const Span middle{std::lerp(whole.from, whole.to, 1.0 / 3),
                              std::lerp(whole.from, whole.to, 2.0 / 3)};
            finer.push_back(sample(stretch, {whole.from, middle.from}));
            finer.push_back({middle, stretch.band(middle, std::midpoint(whole.from, whole.to))});
            finer.back().band.arcs = samples[i].band.arcs;
            finer.push_back(sample(stretch, {middle.to, whole.to}));
        }
        return finer;
    }

    void add_run(const OutlineSegment& stretch, Span shares, Contact& found) {
        const double spacing =
            std::max(cutter_->radius / bands_per_radius,
                     stretch.is_face() ? 0 : (near_.heights.to - near_.heights.from) / most_bands);
        const int count =
            2 + static_cast<int>(stretch.length() * (shares.to - shares.from) / spacing);
        const auto at = [&](double i) { return std::lerp(shares.from, shares.to, i / count); };
        // A skim is all at one end of a run, so each end has a narrow band of its own.
        constexpr double skim = 1.0 / 16;
        std::vector<Sample> samples = {sample(stretch, {at(0), at(skim)})};
        for (int i = 0; i < count; ++i)
            samples.push_back(sample(stretch, {at(std::max<double>(i, skim)),
                                               at(std::min<double>(i + 1, count - skim))}));
        samples.push_back(sample(stretch, {at(count - skim), at(count)}));
        for (int division = 0; division < most_divisions; ++division)
            samples = refined(stretch, samples);
        for (Sample& one : samples) {
            if (!one.band.arcs.empty()) found.bands.push_back(std::move(one.band));
        }
    }

    const Operation& operation_;
    const Workpiece& before_;
    bool has_faces_;
    std::map<std::uint32_t, CutterOutline> cutters_;
    RecentSweeps recent_;
    RingSearch rings_;

    // Of the last station.
    Station station_;
    const CutterOutline* cutter_ = nullptr;
    bool in_reach_ = false;
    Vicinity near_;
    std::vector<double> edges_;
};

ContactFinder::ContactFinder(const Operation& operation, const Workpiece& before, std::size_t done)
    : search_(std::make_unique<Search>(operation, before, done)) {}

ContactFinder::~ContactFinder() = default;

Contact ContactFinder::contact(std::size_t move, double u) {
    return search_->contact(move, u);
}

Contact ContactFinder::slices(std::size_t move, double u, double slice, double up_to) {
    return search_->slices(move, u, slice, up_to);
}

std::vector<bool> ContactFinder::repeats(std::size_t move, std::size_t count) {
    return search_->repeats(move, count);
}

}  // namespace millfield
