#include "analysis/forces/forces.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "analysis/engagement/station_scheduler.hpp"
#include "app/cli/line_options.hpp"
#include "app/cli/option_values.hpp"
#include "app/commands/table_export.hpp"
#include "core/support/text.hpp"
#include "io/csv/table.hpp"
#include "simulation/prepared_job.hpp"

namespace millfield {
namespace {

constexpr std::string_view load_columns =
    "line,u,x,y,z,fx_mean_n,fy_mean_n,fz_mean_n,force_peak_n,torque_mean_nm,power_mean_w,"
    "chip_max_mm,feed_per_tooth_mm,tool,program";
constexpr std::string_view turn_columns =
    "line,u,x,y,z,angle_deg,time_s,fx_n,fy_n,fz_n,force_n,torque_nm,tool,program";

constexpr std::size_t rows_per_turn = 720;

/// Why a cut's forces are not to be believed, if so.
const char* doubt_about(const Toolpath& path, std::size_t move, MoveTiming timing) {
    if (timing.spindle_rpm == 0)
        return "the tool cuts with the spindle stopped, so its forces are given as 0; program S "
               "and M3 or M4 first";
    if (timing.duration_s == 0 && path.setting_of(move).feed_mm_min > 0)
        return "the tool cuts by tilting about its tip, which the tip's feed gives no duration, so "
               "its forces are given as 0; move the tip too, or use inverse time";
    if (timing.duration_s == 0)
        return "the tool cuts with no feed, so its forces are given as 0; program F first";
    if (path.moves[move].kind == MoveKind::rapid)
        return "the tool cuts in a rapid move, so its forces are those at the rapid rate; check "
               "the stock and the retract";
    return nullptr;
}

class ForceStudy {
public:
    ForceStudy(const Options& options, const Job& job, Console& console)
        : step_(options.step),
          lines_(LineRange::of(options.lines)),
          work_(prepare_job(job, console.warnings(), console.progress())),
          coefficients_(coefficients_of(job.material, console.warnings())),
          survey_(work_, work_.blank, step_) {
        for (const std::string& file : options.outputs) tables_.emplace_back(file, load_columns);
        load_tables_ = tables_.size();
        if (!options.turn.empty()) tables_.emplace_back(options.turn, turn_columns);
        for (const std::string& text : options.at)
            require_move(moments_.emplace_back(LinePlace::of(text)).line);
        lines_.warn_if_idle(work_.path, options.lines, console.warnings());
    }

    [[nodiscard]] const std::vector<Table>& tables() const { return tables_; }
    [[nodiscard]] std::size_t shares() const { return survey_.shard_count(); }

    [[nodiscard]] std::string inputs() const {
        return fmt::format("{} {} {} {}", fmt::join(coefficients_.cutting_n_mm2, " "),
                           fmt::join(coefficients_.edge_n_mm, " "), coefficients_.mc,
                           saved_workpiece_of(work_, work_.path.moves.size()));
    }

    /// After the tables' texts comes one that lists the moves that cut and are in doubt.
    std::vector<std::string> fill(std::size_t share, const Progress& progress) {
        if (!is_wanted(survey_.moves_of(share)))
            return std::vector<std::string>(tables_.size() + 1);
        const auto of_task = [&](ContactFinder& finder, MoveRange moves) {
            return texts_of(finder, moves, progress);
        };
        return joined_texts(survey_.map(share, progress, of_task));
    }

    void heed(std::string_view doubted, Warnings& warnings) const {
        while (!doubted.empty()) {
            const std::size_t move = std::stoull(std::string(take_until(doubted, ' ')));
            warnings.warn(work_.path.location_of(move),
                          doubt_about(work_.path, move, timing_of(work_, move)));
        }
    }

private:
    void require_move(std::uint32_t line) const {
        const Toolpath& path = work_.path;
        for (std::size_t move = 0; move < path.moves.size(); ++move) {
            if (path.moves[move].line == line && station_count(path, move, step_) > 0) return;
        }
        throw InputError({}, fmt::format("--at {}: the tool does not travel on this line; "
                                         "millfield moves lists those on which it does",
                                         line));
    }

    [[nodiscard]] bool is_wanted(MoveRange moves) const {
        return (load_tables_ > 0 && lines_.holds_any(work_.path, moves)) ||
               std::ranges::any_of(moments_, [&](const LinePlace& moment) {
                   return LineRange{moment.line, moment.line}.holds_any(work_.path, moves);
               });
    }

    /// A move with stations has one.
    [[nodiscard]] const Tool& cutter_of(std::size_t move) const {
        return work_.path.cutters[work_.path.setting_of(move).cutter.value_or(0)];
    }

    [[nodiscard]] std::vector<std::string> texts_of(ContactFinder& finder, MoveRange moves,
                                                    const Progress& progress) const {
        std::vector<Rows> rows(tables_.begin(), tables_.end());
        std::string doubted;
        for (std::size_t move = moves.first; move < moves.last; ++move) {
            if (station_count(work_.path, move, step_) == 0) continue;
            bool cuts = load_tables_ > 0 && lines_.holds(work_.path.moves[move]) &&
                        add_loads(finder, move, std::span(rows).first(load_tables_), progress);
            for (const LinePlace& moment : moments_) {
                if (moment.line == work_.path.moves[move].line)
                    cuts = add_turn(finder.contact(move, moment.u), rows.back()) || cuts;
            }
            if (cuts && doubt_about(work_.path, move, timing_of(work_, move)) != nullptr)
                doubted += fmt::format("{} ", move);
        }
        std::vector<std::string> texts = take_texts(rows);
        texts.push_back(std::move(doubted));
        return texts;
    }

    /// Returns whether the move cuts at any station.
    bool add_loads(ContactFinder& finder, std::size_t move, std::span<Rows> sheets,
                   const Progress& progress) const {
        const Toolpath& path = work_.path;
        const Tool& tool = cutter_of(move);
        const MoveTiming timing = timing_of(work_, move);
        const double teeth = timing.duration_s * std::abs(timing.spindle_rpm) / 60 * tool.flutes;
        const double feed_per_tooth = teeth > 0 ? path.length_of(move) / teeth : 0;
        const std::vector<bool> repeats = finder.repeats(move, station_count(path, move, step_));
        bool cuts = false;
        CuttingLoad load;
        for (std::size_t i = 0; i < repeats.size(); ++i) {
            progress.check();
            const double u = static_cast<double>(i + 1) / static_cast<double>(repeats.size());
            if (!repeats[i]) {
                const Contact contact = finder.contact(move, u);
                cuts = cuts || !contact.bands.empty();
                load = load_of(contact, tool, coefficients_, timing);
            }
            for (Rows& rows : sheets) {
                rows << path.moves[move].line << u << path.pose_of(move, u).tip << load.mean_n
                     << load.peak_n << load.torque_mean_nm << load.power_mean_w << load.chip_max
                     << feed_per_tooth;
                end_row(move, rows);
            }
        }
        return cuts;
    }

    /// Returns whether the tool cuts.
    bool add_turn(const Contact& contact, Rows& rows) const {
        const Station& station = contact.station;
        const MoveTiming timing = timing_of(work_, station.move);
        const double turn_s = timing.spindle_rpm != 0 ? 60 / std::abs(timing.spindle_rpm) : 0;
        const std::vector<InstantLoad> loads =
            loads_over_turn(contact, cutter_of(station.move), coefficients_, timing, rows_per_turn);
        for (std::size_t i = 0; i < loads.size(); ++i) {
            const double share = static_cast<double>(i) / rows_per_turn;
            rows << work_.path.moves[station.move].line << station.u << station.pose.tip
                 << 360 * share << turn_s * share << loads[i].force_n << loads[i].force_n.norm()
                 << loads[i].torque_nm;
            end_row(station.move, rows);
        }
        return !contact.bands.empty();
    }

    void end_row(std::size_t move, Rows& rows) const {
        const MoveSetting& setting = work_.path.setting_of(move);
        rows << setting.tool << setting.program + 1;
    }

    double step_;
    LineRange lines_;
    PreparedJob work_;
    ForceCoefficients coefficients_;
    StationScheduler survey_;
    /// Those of -o, and then that of --turn.
    std::vector<Table> tables_;
    std::size_t load_tables_ = 0;
    std::vector<LinePlace> moments_;
};

}  // namespace

Report forces_report(const Options& options, Console& console) {
    if (options.turn.empty() != options.at.empty())
        throw InputError({}, "--turn and --at go together, as in --turn turn.csv --at 120,0.5");
    std::vector<std::string> files = options.outputs;
    if (!options.turn.empty()) files.push_back(options.turn);
    if (files.empty())
        throw InputError({}, "there is nothing to write; give -o FILE.csv or --turn");

    const auto study =
        std::make_shared<ForceStudy>(options, job_of(options, console.warnings()), console);
    console.print_warnings();
    Report report;
    for (std::size_t i = 0; i < files.size(); ++i)
        report.sheets.push_back({files[i], study->tables()[i].head()});
    report.shares = study->shares();
    report.fill = std::bind_front(&ForceStudy::fill, study);
    report.heed = std::bind_front(&ForceStudy::heed, study);
    report.inputs = std::bind_front(&ForceStudy::inputs, study);
    return report;
}

}  // namespace millfield
