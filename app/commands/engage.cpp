#include "analysis/engagement/features.hpp"
#include "analysis/engagement/move_removal.hpp"
#include "analysis/engagement/station_scheduler.hpp"
#include "app/cli/line_options.hpp"
#include "app/cli/option_values.hpp"
#include "app/commands/table_export.hpp"
#include "io/csv/table.hpp"
#include "simulation/prepared_job.hpp"

namespace millfield {
namespace {

enum class Topic : std::uint8_t { zones, stations, moves, features };

std::string_view columns_of(Topic topic) {
    static constexpr std::array<std::string_view, 4> all = {
        "line,u,x,y,z,phi_start_deg,phi_end_deg,d_min_mm,d_max_mm,tool,program",
        "line,u,x,y,z,milling,axial_depth_mm,radial_depth_mm,contact_area_mm2,face_area_mm2,"
        "removed_volume_mm3,removal_rate_mm3_min,tool,program",
        "line,x,y,z,length_mm,milling,axial_depth_mm,radial_depth_mm,contact_area_mm2,"
        "face_area_mm2,removed_volume_mm3,removal_rate_mm3_min,removal_rate_peak_mm3_min,tool,"
        "program",
        "line,kind,u_start,u_end,x_start,y_start,z_start,x_end,y_end,z_end,zones,phi_start_deg,"
        "phi_end_deg,d_min_mm,d_max_mm,removed_volume_mm3,tool,program"};
    return all[static_cast<std::size_t>(topic)];
}

/// A millionth of a degree is below a nanometre on any cutter.
double rounded_deg(double rad) {
    return std::round(rad * 180e6 / std::numbers::pi) / 1e6;
}

/// Writes the rows of one move, and works out only what its tables need.
class MoveWriter {
public:
    MoveWriter(const PreparedJob& work, ContactFinder& finder, std::size_t move,
               const Options& options)
        : path_(work.path),
          finder_(finder),
          move_(move),
          slice_(options.slice),
          repeats_(finder.repeats(move, station_count(path_, move, options.step))) {
        const double seconds = path_.duration_s_of(move, work.rapid_mm_min);
        per_minute_ = seconds > 0 ? 60 / seconds : 0;
    }

    void write(Topic topic, Rows& rows) {
        if (repeats_.empty()) return;
        switch (topic) {
            case Topic::zones: return write_zones(rows);
            case Topic::stations: return write_stations(rows);
            case Topic::moves: return write_move(rows);
            case Topic::features: return write_features(rows);
        }
    }

private:
    const std::vector<Zones>& zones() {
        return zones_ ? *zones_ : zones_.emplace(zones_along(finder_, move_, repeats_, slice_));
    }
    const MoveRemoval& removal() {
        return removal_ ? *removal_ : removal_.emplace(finder_, path_, move_, repeats_);
    }
    [[nodiscard]] double u_at(std::size_t stations) const {
        return static_cast<double>(stations) / static_cast<double>(repeats_.size());
    }
    [[nodiscard]] Vec3 tip_at(double u) const { return path_.pose_of(move_, u).tip; }

    Rows& begin(Rows& rows) const { return rows << path_.moves[move_].line; }
    void end(Rows& rows) const {
        rows << path_.setting_of(move_).tool << path_.setting_of(move_).program + 1;
    }
    static Rows& add(Rows& rows, const Zone& zone) {
        return rows << rounded_deg(zone.phi_rad.from) << rounded_deg(zone.phi_rad.to)
                    << zone.heights.from << zone.heights.to;
    }
    static Rows& add(Rows& rows, const StationSummary& tally) {
        return rows << name_of(tally.milling) << tally.axial_depth << tally.radial_depth
                    << tally.area << tally.face_area;
    }

    void write_zones(Rows& rows) {
        for (std::size_t i = 0; i < repeats_.size(); ++i) {
            const double u = u_at(i + 1);
            const Vec3 tip = tip_at(u);
            for (const Zone& zone : zones()[i]) end(add(begin(rows) << u << tip, zone));
        }
    }

    void write_stations(Rows& rows) {
        for (std::size_t i = 0; i < repeats_.size(); ++i) {
            const StationSummary& tally = removal().summaries()[i];
            const double u = u_at(i + 1);
            end(add(begin(rows) << u << tip_at(u), tally)
                << removal().volume({u_at(i), u}) << tally.removal_rate * per_minute_);
        }
    }

    void write_move(Rows& rows) {
        StationSummary most =
            std::ranges::max(removal().summaries(), {}, &StationSummary::removal_rate);
        for (const StationSummary& tally : removal().summaries()) {
            for (double StationSummary::* size :
                 {&StationSummary::axial_depth, &StationSummary::radial_depth,
                  &StationSummary::area, &StationSummary::face_area})
                most.*size = std::max(most.*size, tally.*size);
        }
        const double volume = removal().volume({0, 1});
        end(add(begin(rows) << tip_at(1) << path_.length_of(move_), most)
            << volume << volume * per_minute_ << std::max(most.removal_rate, volume) * per_minute_);
    }

    void write_features(Rows& rows) {
        for (const EngagementFeature& feature :
             features_of(finder_, path_, move_, zones(), slice_)) {
            const Span times = feature.times;
            const double volume = removal().volume(times);
            // Zones leave out a flat end face, so a plunge with one has none and is still a cut.
            const bool plunges =
                feature.zones == 0 &&
                !finder_.contact(move_, times.to - 0.01 * (times.to - times.from)).bands.empty() &&
                volume > 0;
            begin(rows) << (plunges ? "face" : feature.kind()) << times.from << times.to
                        << tip_at(times.from) << tip_at(times.to)
                        << static_cast<double>(feature.zones);
            end(add(rows, feature.limits) << volume);
        }
    }

    const Toolpath& path_;
    ContactFinder& finder_;
    std::size_t move_;
    double slice_;
    std::vector<bool> repeats_;
    double per_minute_;
    std::optional<std::vector<Zones>> zones_;
    std::optional<MoveRemoval> removal_;
};

using Tables = std::vector<std::pair<Topic, Table>>;

struct Engagement {
    Engagement(const Options& given, Tables wanted, Console& console)
        : options(given),
          lines(LineRange::of(given.lines)),
          tables(std::move(wanted)),
          work(prepare_job(job_of(given, console.warnings()), console.warnings(),
                           console.progress())),
          survey(work, work.blank, given.step) {}

    std::vector<std::string> texts_of(ContactFinder& finder, MoveRange moves,
                                      const Progress& progress) const {
        std::vector<Rows> rows;
        for (const auto& [topic, table] : tables) rows.emplace_back(table);
        for (std::size_t move = moves.first; move < moves.last; ++move) {
            progress.check();
            if (!lines.holds(work.path.moves[move])) continue;
            MoveWriter writer(work, finder, move, options);
            for (std::size_t i = 0; i < tables.size(); ++i) writer.write(tables[i].first, rows[i]);
        }
        return take_texts(rows);
    }

    std::vector<std::string> fill(std::size_t share, const Progress& progress) {
        if (!lines.holds_any(work.path, survey.moves_of(share)))
            return std::vector<std::string>(tables.size());
        const auto of_task = [&](ContactFinder& finder, MoveRange moves) {
            return texts_of(finder, moves, progress);
        };
        return joined_texts(survey.map(share, progress, of_task));
    }

    Options options;
    LineRange lines;
    Tables tables;
    PreparedJob work;
    StationScheduler survey;
};

}  // namespace

Report engage_report(const Options& options, Console& console) {
    Report report;
    Tables tables;
    const auto add = [&](Topic topic, const std::string& file) {
        if (file.empty()) return;
        tables.emplace_back(topic, Table(file, columns_of(topic)));
        report.sheets.push_back({file, tables.back().second.head()});
    };
    for (const std::string& file : options.outputs) add(Topic::zones, file);
    add(Topic::stations, options.stations);
    add(Topic::moves, options.moves);
    add(Topic::features, options.features);
    if (tables.empty())
        throw InputError(
            {}, "there is nothing to write; give -o FILE.csv, --stations, --moves or --features");
    const auto engagement = std::make_shared<Engagement>(options, std::move(tables), console);
    engagement->lines.warn_if_idle(engagement->work.path, options.lines, console.warnings());
    console.print_warnings();
    report.shares = engagement->survey.shard_count();
    report.fill = std::bind_front(&Engagement::fill, engagement);
    report.inputs = [engagement] {
        return saved_workpiece_of(engagement->work, engagement->work.path.moves.size());
    };
    return report;
}

}  // namespace millfield
