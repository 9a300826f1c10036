#include "app/charts/station_chart.hpp"

#include <fmt/core.h>

#include "analysis/engagement/cutter_outline.hpp"
#include "app/charts/ticks.hpp"

namespace millfield {
namespace {

constexpr double quarter_rad = full_turn_rad / 4;
/// Of the strip below the map.
constexpr double strip_em = 7.4;
/// With its labels. Where there is less room, the strip is left out.
constexpr double lowest_map_em = 4.5;
constexpr double figures_em = 10.4;

double top_of(const StationDetails& readout) {
    double top = 0;
    for (const Band& band : readout.bands) top = std::max(top, band.heights.to);
    return top;
}

void draw_map(const StationDetails& readout, const Rectangle& area, Drawing& drawing) {
    const double em = drawing.em;
    const Rectangle frame(area.min() + ImagePoint(2.8 * em, 1.7 * em),
                          area.max() - ImagePoint(em, 1.4 * em));
    const double top = top_of(readout);
    const std::vector<Tick> heights =
        ticks_up_to(top > 0 ? top : 1, std::min(frame.sizes().y() / (1.3 * em), 8.0));
    const PlotArea plot_area{frame, {0, full_turn_rad}, {0, heights.back().value}};
    drawing.add(Caption{area.min() + ImagePoint(0, 0.5 * em),
                        "Height above the tip in mm, against the angle"});
    draw_horizontal_grid(plot_area, heights, drawing);
    const int step_deg = frame.sizes().x() > 30 * em ? 30 : 90;
    for (int degrees = 0; degrees <= 360; degrees += step_deg) {
        const ImagePoint foot = plot_area.at(radians(degrees), 0);
        drawing.add_hairline(foot, {foot.x(), frame.min().y()});
        drawing.add(
            Caption{foot + ImagePoint(0, 0.75 * em), fmt::format("{}°", degrees), Anchor::middle});
    }
    FilledRectangles zones{{}, tint::engaged};
    for (const Zone& zone : readout.zones)
        zones.areas.push_back(plot_area.block(zone.phi_rad, zone.heights));
    drawing.add(std::move(zones));
    if (!readout.zones.empty()) return;
    drawing.add(Caption{frame.center() - ImagePoint(0, 0.7 * em),
                        readout.bands.empty() ? "Not cutting" : "Only a flat face cuts",
                        Anchor::middle, tint::text});
}

/// Up the left side and down the right, as far as the graph reaches.
Polygon silhouette_of(const Profile& piece, const PlotArea& plot_area) {
    constexpr int levels = 32;
    Polygon polygon{{}, tint::cutter};
    for (int i = 0; i <= 2 * levels + 1; ++i) {
        const bool is_left = i <= levels;
        const double share = static_cast<double>(is_left ? i : 2 * levels + 1 - i) / levels;
        // Closer near the bottom, where a corner is.
        const double height =
            std::lerp(piece.bottom, std::min(piece.top, plot_area.up.to), share * share);
        const ImagePoint corner =
            plot_area.at((is_left ? -1 : 1) * radius_at(piece, height), height);
        if (polygon.corners.empty() || (corner - polygon.corners.back()).norm() > 0.01)
            polygon.corners.push_back(corner);
    }
    return polygon;
}

/// With the tool coming towards the viewer, +y is at the right.
void draw_from_ahead(const StationDetails& readout, const std::vector<Profile>& cutter,
                     const PlotArea& plot_area, Drawing& drawing) {
    for (const Profile& piece : cutter) {
        if (piece.bottom < plot_area.up.to) drawing.add(silhouette_of(piece, plot_area));
    }
    for (const auto& [half, tint] :
         {std::pair{Span{2 * quarter_rad, full_turn_rad}, tint::engaged_behind},
          {Span{0, 2 * quarter_rad}, tint::engaged}}) {
        FilledRectangles patch{{}, tint};
        for (const Band& band : readout.bands) {
            for (const Span arc : band.arcs) {
                const Span seen{std::max(arc.from, half.from), std::min(arc.to, half.to)};
                if (seen.to <= seen.from) continue;
                patch.areas.push_back(plot_area.block(
                    {band.radius * std::cos(seen.from), band.radius * std::cos(seen.to)},
                    band.heights));
            }
        }
        drawing.add(std::move(patch));
    }
}

std::vector<ImagePoint> points_along(Span arc, double radius, const PlotArea& plot_area) {
    const int pieces = 1 + static_cast<int>((arc.to - arc.from) / radians(8));
    std::vector<ImagePoint> points;
    for (int i = 0; i <= pieces; ++i) {
        const double phi = std::lerp(arc.from, arc.to, static_cast<double>(i) / pieces);
        points.push_back(plot_area.at(radius * std::sin(phi), radius * std::cos(phi)));
    }
    return points;
}

/// The feed is to the right, so the angle runs clockwise from the top.
void draw_from_above(const StationDetails& readout, double radius, const PlotArea& plot_area,
                     Drawing& drawing) {
    const double em = drawing.em;
    const double scale = plot_area.area.sizes().x() / (plot_area.across.to - plot_area.across.from);
    Polygon disc{points_along({0, full_turn_rad}, radius, plot_area), tint::cutter};
    disc.corners.pop_back();
    drawing.add(std::move(disc));
    for (const Band& band : readout.bands) {
        const double width = std::max(scale * band.width * std::abs(band.axial) + 1, 0.16 * em);
        for (const Span arc : band.arcs)
            drawing.add(Polyline{points_along(arc, band.radius, plot_area), tint::engaged, width});
    }
    const ImagePoint centre = plot_area.at(0, 0);
    const ImagePoint head = centre + ImagePoint(1.1 * em, 0);
    drawing.add(Polyline{{centre, head - ImagePoint(0.3 * em, 0)}, tint::text, 0.09 * em});
    drawing.add(
        Polygon{{head, head + em * ImagePoint(-0.45, 0.22), head + em * ImagePoint(-0.45, -0.22)},
                tint::text});
    drawing.add(Caption{plot_area.at(0, radius) - ImagePoint(0, 0.6 * em), "0°", Anchor::middle});
}

void draw_cutter(const StationDetails& readout, const std::vector<Profile>& cutter,
                 const Rectangle& area, Drawing& drawing) {
    const double em = drawing.em;
    const double top = top_of(readout);
    double radius = 0;
    for (const Profile& piece : cutter) {
        // A long taper is shown only as far as a few times the height of the cut.
        const double height =
            std::min(piece.top, 2 * (top + piece.corner_radius + piece.core_radius));
        const double widest =
            piece.flank_sin > 0 && height > 0 ? radius_at(piece, height) : piece.radius;
        radius = std::max(radius, widest);
    }
    if (radius <= 0) return;
    const double side = std::min(area.sizes().x() / 2 - 0.7 * em, area.sizes().y() - 2.8 * em);
    const auto square_at = [&](double share, const char* name) {
        const ImagePoint foot(area.min().x() + share * area.sizes().x(), area.max().y() - 1.5 * em);
        drawing.add(Caption{foot + ImagePoint(0, 0.9 * em), name, Anchor::middle});
        return Rectangle(foot - ImagePoint(side / 2, side), foot + ImagePoint(side / 2, 0));
    };
    const Span across{-radius, radius};
    draw_from_above(readout, radius, {square_at(0.25, "From above"), across, across}, drawing);
    const double reach = std::max(radius, 0.6 * top);
    draw_from_ahead(readout, cutter,
                    {square_at(0.75, "From ahead"), {-reach, reach}, {0, 2 * reach}}, drawing);
}

void draw_figures(const StationLoad& station_load, const Rectangle& area, Drawing& drawing) {
    ImagePoint place = area.min() + ImagePoint(0, 0.8 * drawing.em);
    const auto row = [&](const char* name, double value, const char* unit) {
        drawing.add(Caption{place, name});
        drawing.add(Caption{{area.max().x(), place.y()},
                            rounded_text(value) + " " + unit,
                            Anchor::right,
                            tint::text});
        place.y() += 1.2 * drawing.em;
    };
    row("Removal", station_load.removal_cm3_min, "cm³/min");
    if (!station_load.load) return;
    if (station_load.is_spindle_stopped)
        return drawing.add(Caption{place, "The spindle is stopped"});
    row("Peak force", station_load.load->peak_n, "N");
    row("Mean force", station_load.load->mean_n.norm(), "N");
    row("Torque", station_load.load->torque_mean_nm, "N m");
    row("Power", station_load.load->power_mean_w, "W");
    row("Thickest chip", station_load.load->chip_max, "mm");
}

}  // namespace

void draw_station(const StationDetails& readout, const std::vector<Profile>& cutter,
                  const Rectangle& area, Drawing& drawing) {
    const double em = drawing.em;
    if (area.sizes().y() < (strip_em + lowest_map_em) * em) return draw_map(readout, area, drawing);
    const double strip = area.max().y() - strip_em * em;
    const double figures = std::max(area.max().x() - figures_em * em, area.min().x());
    draw_map(readout, {area.min(), ImagePoint(area.max().x(), strip - 0.3 * em)}, drawing);
    if (figures > area.min().x() + 9 * em) {
        draw_cutter(
            readout, cutter,
            {ImagePoint(area.min().x(), strip), ImagePoint(figures - 0.6 * em, area.max().y())},
            drawing);
    }
    draw_figures(readout.station_load, {ImagePoint(figures, strip), area.max()}, drawing);
}

}  // namespace millfield
