#pragma once

#include "app/charts/drawing.hpp"
#include "simulation/load_curves.hpp"

namespace millfield {

/// The plots of the curves, one below the other over one axis of time.
class CurveChart {
public:
    /// Of the room at the left of the plots, for their labels.
    static constexpr float margin_em = 3.25F;

    /// Without forces, the removal rate has all of `area`. `curves` must outlive it.
    CurveChart(const LoadCurves& curves, bool has_forces, const Rectangle& area, double em);

    /// The time after `known_s` is shown as still to come.
    void draw(double known_s, Drawing& drawing) const;
    /// A bar for each tool's stint, at the plots' scale of time.
    void draw_tools(const Toolpath& path, const Timeline& timeline, Span ys,
                    Drawing& drawing) const;

    /// All the plots, without the first heading and the labels.
    [[nodiscard]] Rectangle plots() const;
    [[nodiscard]] double x_of(double seconds) const;
    /// Where a click there goes: to the greatest station within a few pixels, since a narrow peak
    /// could not be hit otherwise, or else to the time itself.
    [[nodiscard]] Moment moment_at(const ImagePoint& spot, const Timeline& timeline) const;
    /// The peaks near there, in words.
    [[nodiscard]] std::string peaks_at(const ImagePoint& spot) const;

private:
    struct Plot {
        Quantity quantity;
        Rectangle area;
    };

    [[nodiscard]] double seconds_at(double x) const;
    [[nodiscard]] Span stretch_about(double x) const;
    void draw_plot(const Plot& plot, Drawing& drawing) const;

    const LoadCurves& curves_;
    double em_;
    std::vector<Plot> plots_;
};

}  // namespace millfield
