#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/support/image.hpp"
#include "octree/workpiece.hpp"
#include "render/tile.hpp"

namespace millfield {

/// Where the part is seen from. Azimuth 0 is the operator's place, at -Y, and 90 is at +X.
struct View {
    double azimuth_deg = 30;
    double elevation_deg = 40;

    bool operator==(const View&) const = default;
};

/// A place in a picture, in pixels from its top left corner.
using ImagePoint = Eigen::Vector2d;

/// Its rows are the picture's right, its up, and the way back to the viewer.
[[nodiscard]] Eigen::Matrix3d frame_of(View view);
[[nodiscard]] std::optional<View> view_named(std::string_view name);
[[nodiscard]] std::vector<std::string_view> view_names();

/// A parallel projection, as in a drawing.
class Camera {
public:
    /// The most and the least that a pixel may span, in millimetres.
    static constexpr Span pixel_limits{1e-8, 1e4};

    /// Shows all that is left of the part, and `others` too.
    Camera(View view, Size size, const Workpiece& part, const std::vector<Box>& others = {});

    /// Puts `point` in the middle of a picture that is `width` millimetres wide.
    void focus_on(const Vec3& point, double width);
    /// Looks from elsewhere, with `pivot` staying where it is in the picture.
    void turn_to(View view, const Vec3& pivot);
    /// Moves what is shown by so many pixels.
    void pan(const ImagePoint& by);
    /// Magnifies about a spot that stays where it is.
    void zoom(double factor, const ImagePoint& about);
    /// Keeps the middle and the scale.
    void resize(Size size) { size_ = size; }
    /// The same view, or a little more, in pixels that are `factor` times as wide.
    [[nodiscard]] Camera coarsened(double factor) const;

    /// A whole line, given from where it passes through the camera's plane.
    [[nodiscard]] Ray ray_through(const ImagePoint& spot) const {
        const Vec3 offset(spot.x() - size_.width / 2.0, size_.height / 2.0 - spot.y(), 0);
        return {view_from_part_.transpose() * (middle_ + mm_per_pixel_ * offset), direction()};
    }
    /// A point's spot, and its depth behind the camera's plane in pixels.
    [[nodiscard]] Vec3 project(const Vec3& point) const {
        const Vec3 offset = (view_from_part_ * point - middle_) * (1 / mm_per_pixel_);
        return {size_.width / 2.0 + offset.x(), size_.height / 2.0 - offset.y(), -offset.z()};
    }
    /// The pixels that the box may show in.
    [[nodiscard]] PixelRect rect_of(const Box& box) const;

    [[nodiscard]] View view() const { return view_; }
    [[nodiscard]] Size size() const { return size_; }
    [[nodiscard]] double mm_per_pixel() const { return mm_per_pixel_; }
    [[nodiscard]] Vec3 direction() const { return -view_from_part_.row(2); }
    [[nodiscard]] const Eigen::Matrix3d& view_from_part() const { return view_from_part_; }

    bool operator==(const Camera&) const = default;

private:
    View view_;
    Eigen::Matrix3d view_from_part_;
    /// The middle of the picture, in the view's frame.
    Vec3 middle_ = Vec3::Zero();
    Size size_;
    double mm_per_pixel_ = 1;
};

}  // namespace millfield
