#pragma once

#include "analysis/collisions/penetration.hpp"
#include "analysis/collisions/tool_assembly.hpp"
#include "octree/recent_sweeps.hpp"

namespace millfield {

/// What is asked of a move. The first three are in the order of ToolPart.
enum class Question : std::uint8_t { flutes, shank, holder, flute_length, stick_out };

[[nodiscard]] constexpr bool is_about_length(Question question) {
    return question == Question::flute_length || question == Question::stick_out;
}

/// One question about one solid, for some moves of one tool.
struct Errand {
    Question question = Question::flutes;
    /// Those that are still to be checked.
    MoveRange moves;
    /// None for the material.
    std::optional<std::size_t> fixture{};
    /// The flute length or stick-out that is known to be needed.
    double length = 0;
    /// The moves in which flutes are checked against the material.
    bool rapids = true;
    bool stopped_cuts = true;
    /// Whether near misses are looked for, if there is a clearance.
    bool near_misses = true;
    /// As `retraced_heights` gives them, or none.
    std::span<const Span> retraced{};
    /// A length is raised wherever it takes long to prove that it clears.
    bool in_a_hurry = false;
    std::vector<Finding> findings{};
    /// The work that it took.
    std::size_t cells = 0;

    /// Without the moves at either end that it has nothing to ask of.
    [[nodiscard]] MoveRange moves_of_concern(const Toolpath& path) const;
};

class OwnSweeps;

/// Does one errand. Moves are tried together, and only those that may touch are tried alone.
class Inspector {
public:
    /// `material` is as it was before the move `cut_until`.
    Inspector(const CollisionScene& setup, const ToolAssembly& kit, const Workpiece& material,
              std::size_t cut_until, Sounder sounder, Errand& errand);

    /// Takes moves off the front of the errand while they clear the material as it was.
    void pass_what_is_clear();
    /// Does the rest, which adds to the errand's findings or raises its length.
    void run();

private:
    [[nodiscard]] std::vector<Profile> pieces_at(double length) const;
    [[nodiscard]] double clearance_for(MoveRange moves) const;
    [[nodiscard]] bool is_within(const Profile& piece, std::size_t move, const Span& cleared) const;
    [[nodiscard]] bool is_settled(std::size_t move) const;
    [[nodiscard]] double axial_travel(std::size_t move) const;
    [[nodiscard]] MoveRange open_part_of(MoveRange moves) const;
    [[nodiscard]] bool is_retract(std::size_t move) const;
    [[nodiscard]] bool may_touch(MoveRange moves, bool with_recent);
    [[nodiscard]] bool may_meet(const Probe& probe, std::size_t move, double clearance,
                                bool with_recent);
    [[nodiscard]] std::optional<std::size_t> first_that_may_touch(MoveRange moves);
    void visit(MoveRange moves);
    void find_recent(const Box& box, std::size_t move);
    [[nodiscard]] std::optional<Intrusion> deepest_in(std::size_t move, double inset);
    [[nodiscard]] std::optional<Obstacle> obstacle_to(const Profile& piece, const Stroke& stroke,
                                                      const OwnSweeps& own, double clearance);
    void report(std::size_t move);
    void lengthen(std::size_t move);

    const Toolpath& path_;
    const ToolAssembly& kit_;
    const SweepTable& sweeps_;
    /// The material or a fixture.
    const Workpiece& solid_;
    Sounder sounder_;
    Errand& errand_;
    std::vector<Profile> pieces_;
    /// None for a fixture.
    std::optional<RecentSweeps> recent_;
    std::vector<SweepId> since_;
    std::vector<Sweep> present_;
    Profile shortened_;
};

}  // namespace millfield
