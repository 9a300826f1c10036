#include "nc/control/compensator.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/support/parse_error.hpp"

namespace millfield {
namespace {

/// CAM's rounding leaves gaps and overlaps up to this size between moves that are meant to be
/// tangent.
constexpr double rounding = 0.002;
constexpr std::size_t most_waiting = 1000;

double angle_about(const Arc& arc, const Vec3& from, const Vec3& to) {
    return angle_rad_about(arc.normal, from - arc.centre, to - arc.centre);
}

/// The arc from where the tool is that ends as the offset contour does.
std::optional<Arc> leading_arc(const Contour& contour, Arc arc, const Vec3& from, const Vec3& end) {
    const Vec3 inward = contour.flat(arc.centre - end).normalized();
    const Vec3 back = contour.flat(from - end);
    if (back.dot(inward) < rounding) return std::nullopt;
    arc.centre = end + back.squaredNorm() / (2 * back.dot(inward)) * inward;
    const double angle = angle_about(arc, from, end);
    arc.angle_rad = angle > 0 ? angle : angle + full_turn_rad;
    return arc;
}

}  // namespace

void Compensator::set_offset(const Vec3& normal, double offset) {
    if (offset == offset_ && normal == normal_) return;
    flush();
    normal_ = normal;
    offset_ = offset;
}

void Compensator::restate(const Vec3& position) {
    if (offset_ != 0)
        throw ParseError("tip control changes during cutter compensation; give G40 first");
    reached_.position += position - programmed_;
    programmed_ = position;
}

void Compensator::flush() {
    if (held_) release(*held_, held_->contour.beside(held_->contour.end));
    held_.reset();
}

void Compensator::pass_on(const PendingMove& step) {
    reached_ = {step.end, step.angles_deg};
    sink_(step);
}

void Compensator::add(const PendingMove& step) {
    if (offset_ == 0) {
        if (step.arc && (reached_.position - programmed_).norm() > rounding) {
            throw InputError(writer_.location_of(step),
                             "the move that leaves cutter compensation is an arc; make it a line");
        }
        programmed_ = step.end;
        return pass_on(step);
    }
    const Contour contour{std::exchange(programmed_, step.end), step.end, step.arc, normal_,
                          offset_};
    if (step.arc && step.arc->normal.cross(normal_).norm() > 1e-4) {
        throw InputError(writer_.location_of(step),
                         "the arc is not in the plane of cutter compensation; end that first");
    }
    if (step.arc && contour.offset_radius_at(step.end) < -rounding) refuse_gouge(step);
    if (!step.arc && contour.flat(contour.end - contour.start).norm() < 1e-7) {
        if (waiting_.size() == most_waiting) flush();
        return held_ ? waiting_.push_back(step) : pass_on(step);
    }
    if (held_) turn_corner(*held_, step, contour);
    held_ = {step, contour, reached_.position, !held_};
}

void Compensator::turn_corner(const Held& held, const PendingMove& step, const Contour& next) {
    const Contour& last = held.contour;
    const Vec3 before = last.tangent_at(last.end);
    const Vec3 after = next.tangent_at(next.start);
    const double angle = angle_rad_between(before, after);
    const double gap = angle * std::abs(offset_);
    if (gap < rounding) return release(held, last.beside(last.end));
    if (normal_.dot(before.cross(after)) * offset_ < 1e-9) {
        release(held, last.beside(last.end));
        return round_corner(step, next, angle);
    }
    const std::optional<Vec3> crossing = crossing_of(last, next);
    if (held.leads_in && (!crossing || last.flat(*crossing - last.start).dot(before) < 0)) {
        return release(held, next.beside(next.start));
    }
    // Arcs that CAM meant to be tangent may miss each other altogether.
    if (!crossing && angle > 0.05) refuse_gouge(step);
    release(held, crossing.value_or(last.beside(last.end)));
}

void Compensator::round_corner(const PendingMove& step, const Contour& next, double angle_rad) {
    PendingMove corner = step;
    corner.end = next.beside(next.start);
    corner.angles_deg = reached_.angles_deg;
    corner.setting.duration_s = 0;
    corner.arc = Arc{next.start, offset_ > 0 ? Vec3(-normal_) : normal_, angle_rad};
    if (step.rapid) corner.arc.reset();
    pass_on(corner);
}

std::optional<Arc> Compensator::arc_of(const Held& held, const Arc& arc, const Vec3& end) const {
    const Contour& contour = held.contour;
    if (held.leads_in) return leading_arc(contour, arc, held.from, end);
    const double radius = contour.offset_radius_at(contour.end);
    if (radius < 2 * rounding) return std::nullopt;
    const double angle = arc.angle_rad + angle_about(arc, held.from, contour.start) +
                         angle_about(arc, contour.end, end);
    if (angle * radius < -rounding) refuse_gouge(held.step);
    return angle * radius > rounding ? std::optional(Arc{arc.centre, arc.normal, angle})
                                     : std::nullopt;
}

void Compensator::release(const Held& held, const Vec3& end) {
    const Contour& contour = held.contour;
    const auto over_end = [&](const PendingMove& step) {
        return Vec3(step.end + contour.flat(end - step.end));
    };
    PendingMove step = held.step;
    step.end = over_end(step);
    if (step.arc) {
        step.arc = arc_of(held, *step.arc, step.end);
    } else if (!held.leads_in &&
               (step.end - held.from).dot(contour.tangent_at(contour.end)) < -rounding) {
        refuse_gouge(step);
    }
    pass_on(step);
    for (PendingMove& later : waiting_) {
        later.end = over_end(later);
        pass_on(later);
    }
    waiting_.clear();
}

void Compensator::refuse_gouge(const PendingMove& step) const {
    throw InputError(
        writer_.location_of(step),
        fmt::format("a tool of Ø{:g} cannot follow the contour here without gouging it; check the "
                    "tool, or add --compensation wear if the program gives the tool's centre",
                    2 * std::abs(offset_)));
}

}  // namespace millfield
