#include "app/reports/station_tables.hpp"

#include <cmath>
#include <numbers>

namespace millfield {
namespace {

/// Rounds to a millionth of a degree, which is below a nanometre on any cutter.
double rounded_deg(double rad) {
    return std::round(rad * 180e6 / std::numbers::pi) / 1e6;
}

/// The columns line, u, x, y and z.
void begin_station(const Toolpath& path, std::size_t move, double u, const Vec3& tip, Rows& rows) {
    rows << path.moves[move].line << u << tip;
}

/// The columns tool and program, with which every row ends.
void finish_row(const Toolpath& path, std::size_t move, Rows& rows) {
    const MoveSetting& setting = path.setting_of(move);
    rows << setting.tool << setting.program + 1;
}

void add_zone(const Zone& zone, Rows& rows) {
    rows << rounded_deg(zone.phi_rad.from) << rounded_deg(zone.phi_rad.to) << zone.heights.from
         << zone.heights.to;
}

void add_summary(const StationSummary& summary, Rows& rows) {
    rows << name_of(summary.milling) << summary.axial_depth << summary.radial_depth << summary.area
         << summary.face_area;
}

void write_zone_rows(const Toolpath& path, const EngagementRecords& records, Rows& rows) {
    for (const auto& [move, u, zones] : records.zones) {
        const Vec3 tip = path.pose_of(move, u).tip;
        for (const Zone& zone : zones) {
            begin_station(path, move, u, tip, rows);
            add_zone(zone, rows);
            finish_row(path, move, rows);
        }
    }
}

void write_station_rows(const Toolpath& path, const EngagementRecords& records, Rows& rows) {
    for (const auto& [move, u, summary, removed_mm3, rate_mm3_min] : records.stations) {
        begin_station(path, move, u, path.pose_of(move, u).tip, rows);
        add_summary(summary, rows);
        rows << removed_mm3 << rate_mm3_min;
        finish_row(path, move, rows);
    }
}

void write_move_rows(const Toolpath& path, const EngagementRecords& records, Rows& rows) {
    for (const auto& [move, greatest, removed_mm3, mean_mm3_min, peak_mm3_min] : records.moves) {
        rows << path.moves[move].line << path.pose_of(move, 1).tip << path.length_of(move);
        add_summary(greatest, rows);
        rows << removed_mm3 << mean_mm3_min << peak_mm3_min;
        finish_row(path, move, rows);
    }
}

void write_feature_rows(const Toolpath& path, const EngagementRecords& records, Rows& rows) {
    for (const auto& [move, feature, kind, removed_mm3] : records.features) {
        const Span u = feature.times;
        rows << path.moves[move].line << kind << u.from << u.to << path.pose_of(move, u.from).tip
             << path.pose_of(move, u.to).tip << static_cast<double>(feature.zones);
        add_zone(feature.limits, rows);
        rows << removed_mm3;
        finish_row(path, move, rows);
    }
}

void write_load_rows(const Toolpath& path, const ForceRecords& records, Rows& rows) {
    for (const auto& [move, u, load, feed_per_tooth] : records.stations) {
        begin_station(path, move, u, path.pose_of(move, u).tip, rows);
        rows << load.mean_n << load.peak_n << load.torque_mean_nm << load.power_mean_w
             << load.chip_max << feed_per_tooth;
        finish_row(path, move, rows);
    }
}

void write_turn_rows(const Toolpath& path, const ForceRecords& records, Rows& rows) {
    for (const auto& [move, u, turn_s, loads] : records.turns) {
        const Vec3 tip = path.pose_of(move, u).tip;
        for (std::size_t i = 0; i < loads.size(); ++i) {
            const double turned = static_cast<double>(i) / static_cast<double>(loads.size());
            begin_station(path, move, u, tip, rows);
            rows << 360 * turned << turn_s * turned << loads[i].force_n << loads[i].force_n.norm()
                 << loads[i].torque_nm;
            finish_row(path, move, rows);
        }
    }
}

}  // namespace

const StationTable<EngagementRecords> zone_table{
    "line,u,x,y,z,phi_start_deg,phi_end_deg,d_min_mm,d_max_mm,tool,program", write_zone_rows};

const StationTable<EngagementRecords> station_table{
    "line,u,x,y,z,milling,axial_depth_mm,radial_depth_mm,contact_area_mm2,face_area_mm2,"
    "removed_volume_mm3,removal_rate_mm3_min,tool,program",
    write_station_rows};

const StationTable<EngagementRecords> move_table{
    "line,x,y,z,length_mm,milling,axial_depth_mm,radial_depth_mm,contact_area_mm2,face_area_mm2,"
    "removed_volume_mm3,removal_rate_mm3_min,removal_rate_peak_mm3_min,tool,program",
    write_move_rows};

const StationTable<EngagementRecords> feature_table{
    "line,kind,u_start,u_end,x_start,y_start,z_start,x_end,y_end,z_end,zones,phi_start_deg,"
    "phi_end_deg,d_min_mm,d_max_mm,removed_volume_mm3,tool,program",
    write_feature_rows};

const StationTable<ForceRecords> load_table{
    "line,u,x,y,z,fx_mean_n,fy_mean_n,fz_mean_n,force_peak_n,torque_mean_nm,power_mean_w,"
    "chip_max_mm,feed_per_tooth_mm,tool,program",
    write_load_rows};

const StationTable<ForceRecords> turn_table{
    "line,u,x,y,z,angle_deg,time_s,fx_n,fy_n,fz_n,force_n,torque_nm,tool,program", write_turn_rows};

}  // namespace millfield
