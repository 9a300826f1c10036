#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "octree/workpiece.hpp"
#include "render/image.hpp"

namespace millfield {

/// Where the part is seen from. Azimuth 0 is the operator's place, at -Y, and 90 is at +X.
struct View {
    double azimuth_deg = 30;
    double elevation_deg = 40;
};

[[nodiscard]] std::optional<View> view_named(std::string_view name);
[[nodiscard]] std::vector<std::string_view> view_names();

/// A parallel projection, as in a drawing.
class Camera {
public:
    /// Shows all that is left of the part.
    Camera(View view, Size size, const Workpiece& part);

    /// Puts `point` in the middle of a picture that is `width` millimetres wide.
    void focus_on(const Vec3& point, double width);

    /// `x` and `y` are in pixels from the top left corner. The ray starts outside the stock.
    [[nodiscard]] Ray ray_through(double x, double y) const;

    [[nodiscard]] Size size() const { return size_; }
    [[nodiscard]] double mm_per_pixel() const { return mm_per_pixel_; }
    /// Its rows are the picture's right, its up, and the way back to the viewer.
    [[nodiscard]] const Eigen::Matrix3d& view_from_part() const { return view_from_part_; }

private:
    Eigen::Matrix3d view_from_part_;
    /// The middle of the picture, in the view's frame.
    Vec3 middle_ = Vec3::Zero();
    Size size_;
    double mm_per_pixel_ = 1;
};

}  // namespace millfield
