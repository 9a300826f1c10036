#include "benchmarks/accuracy/zone_errors.hpp"

#include <algorithm>
#include <numeric>

#include "core/support/parallel.hpp"
#include "tests/support/brute_force.hpp"

namespace millfield::bench {
namespace {

/// How far outside the cutter a point is sampled, in mm, so that the cutter's present pose does not
/// remove it. It is five times the kernel's skin.
constexpr double sample_offset = 1e-7;
/// The fraction of a move over which the cutter's approach to a point is measured. It is so short
/// that the cutter's velocity is constant over it.
constexpr double approach_u = 1e-7;
/// A point is approached, and not slid past, if its gap shrinks by more than this over
/// `approach_u`, in mm. It is over ten times the rounding error of a coordinate.
constexpr double min_approach = 1e-12;
/// This many halvings find the cutter's radius to the precision of a double.
constexpr int radius_bisections = 50;

/// The cutter's radius at a height above its tip, as the brute force has it.
double cutter_radius_at(const Tool& tool, double height) {
    Span bracket{0, radius_bound_of(tool)};
    for (int i = 0; i < radius_bisections; ++i) {
        const double middle = std::midpoint(bracket.from, bracket.to);
        const bool is_inside = test::clearance(tool, {middle, 0, height}, Vec3::UnitZ()) < 0;
        (is_inside ? bracket.from : bracket.to) = middle;
    }
    return bracket.to;
}

/// How fast the cutter's radius grows with height, by a central difference.
double cutter_slope_at(const Tool& tool, double height) {
    // This step, in mm, is far above the rounding of a radius, and far below any corner's radius.
    constexpr double step = 1e-5;
    return (cutter_radius_at(tool, height + step) - cutter_radius_at(tool, height - step)) /
           (2 * step);
}

bool is_in_zones(const Zones& zones, double height, double phi_rad) {
    return std::ranges::any_of(zones, [&](const Zone& zone) {
        return zone.heights.from <= height && height < zone.heights.to &&
               zone.phi_rad.from <= phi_rad && phi_rad < zone.phi_rad.to;
    });
}

/// Compares the zones of one station with brute force. By that, a point of the cutter is engaged if
/// the cutter is approaching it, and nothing has removed it yet.
class StationCheck {
public:
    StationCheck(const MaterialOracle& whole_job, const ZoneRecord& record)
        : path_(whole_job.job().path),
          tool_(path_.cutters.at(path_.setting_of(record.move).cutter.value_or(0))),
          zones_(record.zones),
          station_(station_at(path_, record.move, record.u)),
          just_before_(path_.pose_of(record.move, record.u - approach_u)),
          earlier_moves_(whole_job.before(record.move)),
          own_move_({whole_job.job().stock, path_.partial_move(record.move, record.u)}) {}

    [[nodiscard]] ZoneErrors of_slices(double slice) const {
        ZoneErrors errors;
        for (int i = 0; (i + 1) * slice <= tool_.flute_length.value_or(0); ++i)
            errors.add(of_circle((i + 0.5) * slice));
        return errors;
    }

private:
    [[nodiscard]] ZoneErrors of_circle(double height) const {
        const Vec3 centre = station_.pose.tip + height * station_.pose.axis;
        const double radius = cutter_radius_at(tool_, height) + sample_offset;
        const double slope = cutter_slope_at(tool_, height);
        const MaterialOracle nearby = earlier_moves_.near(centre, radius);
        ZoneErrors errors;
        for (int degree = 0; degree < 360; ++degree) {
            const double phi_rad = radians(degree + 0.5);
            const Vec3 point = centre + radius * station_.outward(phi_rad);
            const bool by_zones = is_in_zones(zones_, height, phi_rad);
            const bool by_oracle = is_approached(point, slope) && nearby.is_material(point) &&
                                   own_move_.is_material(point);
            if (by_zones || by_oracle) ++errors.engaged;
            if (by_zones != by_oracle) ++errors.wrong;
        }
        return errors;
    }

    /// Whether the radial gap between the cutter and a point beside it is shrinking. `slope` is
    /// that of the cutter's radius against height there.
    [[nodiscard]] bool is_approached(const Vec3& point, double slope) const {
        const auto gap_from = [&](const Pose& pose) {
            const Vec3 offset = point - pose.tip;
            return offset.cross(pose.axis).norm() - slope * offset.dot(pose.axis);
        };
        return gap_from(just_before_) - gap_from(station_.pose) > min_approach;
    }

    const Toolpath& path_;
    const Tool& tool_;
    const Zones& zones_;
    Station station_;
    Pose just_before_;
    MaterialOracle earlier_moves_;
    /// The station's own move, as far as it has come.
    MaterialOracle own_move_;
};

}  // namespace

void ZoneErrors::add(const ZoneErrors& other) {
    engaged += other.engaged;
    wrong += other.wrong;
}

std::vector<ZoneRecord> zone_records_of(const PreparedJob& job, EngagementRequest request) {
    request.zones = true;
    std::vector<ZoneRecord> all;
    const auto keep = [&](const EngagementRecords& records) {
        all.insert(all.end(), records.zones.begin(), records.zones.end());
    };
    Warnings warnings;
    Progress progress;
    engage(job, request, keep, warnings, progress);
    return all;
}

ZoneErrors zone_errors_of(const PreparedJob& job, const EngagementRequest& request, int count,
                          test::Rng& rng) {
    std::vector<ZoneRecord> records = zone_records_of(job, request);
    std::vector<ZoneErrors> each(std::min<std::size_t>(count, records.size()));
    // A partial shuffle brings the chosen stations to the front, with none of them twice.
    for (std::size_t i = 0; i < each.size(); ++i)
        std::swap(records[i], records[i + rng.below(static_cast<int>(records.size() - i))]);
    const MaterialOracle oracle({job.blank.stock(), job.path});
    parallel_for(each.size(), [&](std::size_t i) {
        each[i] = StationCheck(oracle, records[i]).of_slices(request.slice);
    });
    ZoneErrors all;
    for (const ZoneErrors& errors : each) all.add(errors);
    return all;
}

}  // namespace millfield::bench
