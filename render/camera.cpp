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

Eigen::Matrix3d frame_of(View view) {
    const ExactAngle azimuth(view.azimuth_deg);
    const ExactAngle elevation(view.elevation_deg);
    const Vec3 right(azimuth.cos, azimuth.sin, 0);
    const Vec3 back = elevation.cos * right.cross(Vec3::UnitZ()) + elevation.sin * Vec3::UnitZ();
    Eigen::Matrix3d frame;
    frame << right.transpose(), back.cross(right).transpose(), back.transpose();
    return frame;
}

std::optional<View> view_named(std::string_view name) {
    const auto* found = std::ranges::find(presets, name, &Preset::name);
    return found != presets.end() ? std::optional(found->view) : std::nullopt;
}

std::vector<std::string_view> view_names() {
    std::vector<std::string_view> names(presets.size());
    std::ranges::transform(presets, names.begin(), &Preset::name);
    return names;
}

Camera::Camera(View view, Size size, const Workpiece& part, const std::vector<Box>& others)
    : view_(view), view_from_part_(frame_of(view)), size_(size) {
    const Box stock = seen(part.stock(), view_from_part_);
    Box left;
    add_material(part, part.root(), part.root_cell(), view_from_part_, left);
    left = left.isEmpty() ? stock : left.intersection(stock);
    for (const Box& other : others) left.extend(seen(other, view_from_part_));
    middle_ = left.center();
    mm_per_pixel_ = std::max(left.sizes().x() / size.width, left.sizes().y() / size.height) / fill;
}

void Camera::focus_on(const Vec3& point, double width) {
    middle_ = view_from_part_ * point;
    mm_per_pixel_ = width / size_.width;
}

void Camera::turn_to(View view, const Vec3& pivot) {
    Vec3 offset = view_from_part_ * pivot - middle_;
    offset.z() = 0;
    view_ = view;
    view_from_part_ = frame_of(view);
    middle_ = view_from_part_ * pivot - offset;
}

void Camera::pan(const ImagePoint& by) {
    middle_ += mm_per_pixel_ * Vec3(-by.x(), by.y(), 0);
}

void Camera::zoom(double factor, const ImagePoint& about) {
    const ImagePoint offset = about - ImagePoint(size_.width, size_.height) / 2;
    pan(-offset);
    mm_per_pixel_ = std::clamp(mm_per_pixel_ / factor, pixel_limits.from, pixel_limits.to);
    pan(offset);
}

Camera Camera::coarsened(double factor) const {
    Camera coarse = *this;
    coarse.mm_per_pixel_ *= factor;
    coarse.size_ = {static_cast<int>(std::ceil(size_.width / factor)),
                    static_cast<int>(std::ceil(size_.height / factor))};
    return coarse;
}

PixelRect Camera::rect_of(const Box& box) const {
    if (box.isEmpty()) return {};
    const ImagePoint centre = project(box.center()).head<2>();
    const ImagePoint half =
        view_from_part_.topRows<2>().cwiseAbs() * box.sizes() / (2 * mm_per_pixel_);
    const ImagePoint corner(size_.width, size_.height);
    const Eigen::Vector2i low = (centre - half).cwiseMax(0).cwiseMin(corner).cast<int>();
    const Eigen::Vector2i high =
        (centre + half + ImagePoint::Ones()).cwiseMax(0).cwiseMin(corner).cast<int>();
    return {low.x(), low.y(), high.x(), high.y()};
}

}  // namespace millfield
