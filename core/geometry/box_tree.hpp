#pragma once

// A bounding volume hierarchy, for finding the items that lie in a box, along a line or near a
// point.

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "core/geometry/geometry.hpp"

namespace millfield {

/// A tree of boxes over numbered items, with four children to a node, which SIMD tests at once. The
/// boxes are in floats and are grown by their rounding, so a search may visit an item that it need
/// not, but never misses one.
class BoxTree {
public:
    BoxTree() = default;
    /// Indexes the items from 0 up to `count`. `box_of` is called from several threads.
    BoxTree(std::size_t count, const std::function<Box(std::size_t)>& box_of);

    /// Calls `visit(item)` for the items whose boxes may meet `box`, until it returns false.
    template <class Visit>
    void visit_in(const Box& box, Visit visit) const {
        const Eigen::Vector3f low = box.min().cast<float>();
        const Eigen::Vector3f high = box.max().cast<float>();
        search([&](const Node& node) { return node.gaps_to(low, high); }, visit);
    }

    /// Calls `visit(item)` for the items whose boxes may meet a line, on either side of its origin,
    /// until it returns false.
    template <class Visit>
    void visit_along(const Ray& line, Visit visit) const {
        search([&](const Node& node) { return node.gaps_to(line); }, visit);
    }

    /// Calls `visit(item)` for the items whose boxes may lie within a distance of `point`, roughly
    /// the nearest first. `max_distance2` is the square of that distance, and `visit` returns its
    /// new value, so that the search narrows as it finds nearer items.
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
            // The children go on the stack by an insertion sort, which leaves the nearest on top.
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

    /// A child of a node. If `items` is positive, it is a leaf with that many of `items_` from
    /// `first` on. Otherwise it is the node with the index `first`, or nothing if that is 0.
    struct Link {
        std::uint32_t first;
        std::uint32_t items;

        [[nodiscard]] bool is_node() const { return items == 0 && first != 0; }
    };

    /// The boxes of four children. `low[axis]` and `high[axis]` have a lane for each child.
    struct Node {
        std::array<Eigen::Array4f, 3> low;
        std::array<Eigen::Array4f, 3> high;
        std::array<Link, 4> children;

        /// For each child, a number that is positive if the line misses its box.
        [[nodiscard]] Eigen::Array4f gaps_to(const Ray& line) const;
        /// The same for the box between two corners.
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

    /// A search leaves at most three links on its stack at each level, and the tree has fewer than
    /// forty levels.
    static constexpr std::size_t max_stack_size = 128;

    /// Depth-first search, into the children whose gaps are not positive.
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
