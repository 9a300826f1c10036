#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "core/geometry/geometry.hpp"

namespace millfield {

/// A bounding hierarchy over numbered items, four children to a node. It holds its boxes in floats,
/// grown by their rounding, so a search may visit items that it need not and never misses one.
class BoxTree {
public:
    BoxTree() = default;
    /// Builds on all threads, which call `box_of`.
    BoxTree(std::size_t count, const std::function<Box(std::size_t)>& box_of);

    /// Calls `visit(item)` for the items whose boxes may meet `box`, until it returns false.
    template <class Visit>
    void visit_in(const Box& box, Visit visit) const {
        const Eigen::Vector3f low = box.min().cast<float>();
        const Eigen::Vector3f high = box.max().cast<float>();
        search([&](const Node& node) { return node.gaps_to(low, high); }, visit);
    }

    /// The same for a whole line.
    template <class Visit>
    void visit_along(const Ray& line, Visit visit) const {
        search([&](const Node& node) { return node.gaps_to(line); }, visit);
    }

    /// Visits items from about the nearest on. `reach2` is the square of the distance beyond which
    /// none are wanted, and `visit(item)` returns its new value.
    template <class Visit>
    void visit_near(const Vec3& point, double max_distance2, Visit visit) const {
        const Eigen::Vector3f at = point.cast<float>();
        std::array<float, max_stack_size> distances2;
        std::array<Link, max_stack_size> stack;
        stack[0] = root_;
        distances2[0] = 0;
        for (std::size_t count = 1; count > 0;) {
            if (distances2[--count] > max_distance2) continue;
            const Link link = stack[count];
            for (std::uint32_t i = 0; i < link.items; ++i)
                max_distance2 = visit(items_[link.first + i]);
            if (!link.is_node()) continue;
            MILLFIELD_ASSERT(link.first < nodes_.size() && count + 4 <= max_stack_size);
            const Node& node = nodes_[link.first];
            const Eigen::Array4f squares = node.squared_distances_to(at);
            for (std::size_t child = 0, first = count; child < 4; ++child) {
                if (squares[child] > max_distance2) continue;
                std::size_t place = count++;
                for (; place > first && distances2[place - 1] < squares[child]; --place) {
                    distances2[place] = distances2[place - 1];
                    stack[place] = stack[place - 1];
                }
                distances2[place] = squares[child];
                stack[place] = node.children[child];
            }
        }
    }

private:
    class Builder;

    /// A run of `items_`, or with no items a node. Node 0 is nothing.
    struct Link {
        std::uint32_t first;
        std::uint32_t items;

        [[nodiscard]] bool is_node() const { return items == 0 && first != 0; }
    };

    struct Node {
        std::array<Eigen::Array4f, 3> low;
        std::array<Eigen::Array4f, 3> high;
        std::array<Link, 4> children;

        /// Positive for the children that are missed.
        [[nodiscard]] Eigen::Array4f gaps_to(const Ray& line) const;
        [[nodiscard]] Eigen::Array4f gaps_to(const Eigen::Vector3f& from,
                                             const Eigen::Vector3f& to) const {
            const auto along = [&](int i) { return (low[i] - to[i]).max(from[i] - high[i]); };
            return along(0).max(along(1)).max(along(2));
        }
        /// Lower bounds on the squared distances from a point to the children's boxes.
        [[nodiscard]] Eigen::Array4f squared_distances_to(const Eigen::Vector3f& at) const {
            // This factor takes off more than the few float roundings below can add.
            constexpr float round_down = 0.999999F;
            const auto along = [&](int i) {
                return (low[i] - at[i]).max(at[i] - high[i]).max(0.0F).square();
            };
            return (along(0) + along(1) + along(2)) * round_down;
        }
    };

    /// Three for each level, of which the builder allows fewer than forty.
    static constexpr std::size_t max_stack_size = 128;

    template <class Gaps, class Visit>
    void search(Gaps gaps_of, Visit visit) const {
        std::array<Link, max_stack_size> stack;
        stack[0] = root_;
        for (std::size_t count = 1; count > 0;) {
            const Link link = stack[--count];
            for (std::uint32_t i = 0; i < link.items; ++i) {
                if (!visit(items_[link.first + i])) return;
            }
            if (!link.is_node()) continue;
            MILLFIELD_ASSERT(link.first < nodes_.size() && count + 4 <= max_stack_size);
            const Node& node = nodes_[link.first];
            const Eigen::Array4f gaps = gaps_of(node);
            for (int child = 0; child < 4; ++child) {
                stack[count] = node.children[child];
                count += gaps[child] <= 0 ? 1 : 0;
            }
        }
    }

    std::vector<Node> nodes_;
    std::vector<std::uint32_t> items_;
    Link root_{0, 0};
};

}  // namespace millfield
