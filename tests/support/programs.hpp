#pragma once

// Jobs from a few lines of text.

#include <gmock/gmock.h>

#include <functional>

#include "core/model/job.hpp"
#include "octree/tracer.hpp"
#include "tests/support/random_job.hpp"

namespace millfield::test {

inline constexpr double nanometre = 1e-6;

/// A job for part.nc, from the rest of its file.
[[nodiscard]] Job job_with(const std::string& keys);

/// A program called part.nc, as it was understood.
struct ParsedProgram {
    explicit ParsedProgram(std::string_view text, const Job& job = {});

    [[nodiscard]] const Vec3& end() const { return path.moves.back().end; }
    [[nodiscard]] Vec3 axis() const { return path.axis_after(path.moves.size() - 1); }
    [[nodiscard]] std::vector<Vec3> feed_ends() const;
    [[nodiscard]] double feed_length() const { return totals_of(path, 1000).feed_length; }

    Toolpath path;
    std::string warnings;
};

/// A program that has been cut. `tool` and `stock` are written as on the command line.
struct MilledPart {
    MilledPart(std::string_view text, std::string_view tool,
               std::string_view stock = "0,-10,-10,30,15,0", const Job& job = {});

    [[nodiscard]] std::optional<Hit> hit(const Vec3& origin, const Vec3& direction) const;
    /// Not a number where nothing is left.
    [[nodiscard]] double height(double x, double y) const;
    [[nodiscard]] std::uint32_t line_at(double x, double y) const;
    [[nodiscard]] double removed() const;

    Workpiece part;
};

/// The message of the InputError that `action` throws, or "accepted".
[[nodiscard]] std::string refusal_of(const std::function<void()>& action);
[[nodiscard]] std::string refusal_of(std::string_view program, const Job& job = {});

[[nodiscard]] testing::Matcher<Vec3> is_at(double x, double y, double z, double within = 1e-9);

}  // namespace millfield::test
