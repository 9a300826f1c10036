#include "render/camera.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "sdf/stock_field.hpp"

namespace millfield {
namespace {

struct Preset {
    std::string_view name;
    View view;
};

constexpr std::array presets = {
    Preset{"iso", {}},        Preset{"top", {0, 90}},   Preset{"bottom", {0, -90}},
    Preset{"front", {0, 0}},  Preset{"back", {180, 0}}, Preset{"left", {-90, 0}},
    Preset{"right", {90, 0}},
};

/// The share of the picture that the stock fills.
constexpr double fill = 0.9;

Eigen::Matrix3d frame_of(View view) {
    const double azimuth = radians(view.azimuth_deg);
    const double elevation = radians(view.elevation_deg);
    const Vec3 right(std::cos(azimuth), std::sin(azimuth), 0);
    const Vec3 back =
        std::cos(elevation) * right.cross(Vec3::UnitZ()) + std::sin(elevation) * Vec3::UnitZ();
    Eigen::Matrix3d frame;
    frame << right.transpose(), back.cross(right).transpose(), back.transpose();
    return frame;
}

/// How far the stock, or for a mesh its box, reaches from its centre along a direction.
double reach_of(const Stock& stock, const Vec3& direction) {
    const auto* bar = std::get_if<Cylinder>(&stock);
    if (bar == nullptr) return direction.cwiseAbs().dot(bounds_of(stock).sizes()) / 2;
    const double along = std::min(std::abs(direction[bar->axis]), 1.0);
    return (along * bar->length + std::sqrt(1 - along * along) * bar->diameter) / 2;
}

/// Its bounds in the view's frame.
Box seen(const Stock& stock, const Eigen::Matrix3d& view_from_part) {
    const Vec3 centre = view_from_part * bounds_of(stock).center();
    Vec3 reach;
    for (int axis = 0; axis < 3; ++axis) reach[axis] = reach_of(stock, view_from_part.row(axis));
    return {centre - reach, centre + reach};
}

void add_material(const Workpiece& part, const Branch& branch, const Cell& cell,
                  const Eigen::Matrix3d& view_from_part, Box& bounds) {
    constexpr double cells_across = 100;
    for (unsigned i = 0; i < 8; ++i) {
        const std::optional<Box> box = cell.child(i).box_in(part.stock(), part.bounds());
        if (!box || branch.is_empty(i)) continue;
        if (branch.branches[i] && cell.side * cells_across > 2 * part.root_cell().side) {
            add_material(part, *branch.branches[i], cell.child(i), view_from_part, bounds);
        } else {
            bounds.extend(seen(*box, view_from_part));
        }
    }
}

}  // namespace

std::optional<View> view_named(std::string_view name) {
    const auto* found = std::ranges::find(presets, name, &Preset::name);
    return found != presets.end() ? std::optional(found->view) : std::nullopt;
}

std::vector<std::string_view> view_names() {
    std::vector<std::string_view> names(presets.size());
    std::ranges::transform(presets, names.begin(), &Preset::name);
    return names;
}

Camera::Camera(View view, Size size, const Workpiece& part)
    : view_from_part_(frame_of(view)), size_(size) {
    const Box stock = seen(part.stock(), view_from_part_);
    Box left;
    add_material(part, part.root(), part.root_cell(), view_from_part_, left);
    left = left.isEmpty() ? stock : left.intersection(stock);
    middle_ << left.center().head<2>(), stock.max().z() + 1;
    mm_per_pixel_ = std::max(left.sizes().x() / size.width, left.sizes().y() / size.height) / fill;
}

void Camera::focus_on(const Vec3& point, double width) {
    middle_.head<2>() = (view_from_part_ * point).head<2>();
    mm_per_pixel_ = width / size_.width;
}

Ray Camera::ray_through(double x, double y) const {
    const Vec3 offset(x - size_.width / 2.0, size_.height / 2.0 - y, 0);
    return {view_from_part_.transpose() * (middle_ + mm_per_pixel_ * offset),
            -view_from_part_.row(2)};
}

}  // namespace millfield
